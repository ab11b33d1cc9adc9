#include "run_study.h"

#include "base/declarations.h"
#include "base/team.h"
#include "base/text.h"
#include "command_line.h"
#include "io/result_folder.h"
#include "plot.h"
#include "tables.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <ostream>

namespace harmap
{
  namespace
  {
    namespace fs = std::filesystem;

    const char *const study_usage =
      R"(convergence compares harmap's schemes on one case, over refinements and degrees.

Usage: convergence CASE.prm|OUTLINE [options]

  --degrees 2,3,4,5     default: the case's
  --levels N            the number of spaces, each the bisection of the last
                        (default: 4); a rate takes three
  --spans N             Space/Knot spans of the first (default: 4)
  --schemes LIST        out of dg, hessian recovery, rotation free, weak and
                        winslow (default: all)
  --iterations LIST     out of newton, fixed point and anderson (default: newton,
                        and fixed point for rotation free)
  -o DIR                default: output/NAME-convergence
  --layout, --set, --threads, --quiet   as for harmap

Results: table.txt, convergence.csv, errors.svg and jacobian.svg.
Exit code: 0 done, 1 some run did not converge, 2 bad input.
)";

    /** The different items of a list between commas. */
    template <typename Item, typename Read>
    std::vector<Item>
    read_list(const std::string &text, const Read &read)
    {
      std::vector<Item> items;
      for (const std::string &word : split(text, ","))
        items.push_back(static_cast<Item>(read(word)));
      std::sort(items.begin(), items.end());
      items.erase(std::unique(items.begin(), items.end()), items.end());
      if (items.empty())
        throw InputError("the list is empty; give its items between commas");
      return items;
    }

    template <typename Enum>
    std::vector<Enum>
    read_names(const std::string &text, const std::vector<std::string> &names)
    {
      return read_list<Enum>(text, [&](const std::string &word) {
        return Declarations::index_of(word, names);
      });
    }

    std::vector<CommandLine::Option>
    options_of(StudyPlan &plan)
    {
      using Word = const std::string &;
      const auto degrees = [&](Word list) {
        plan.degrees = read_list<unsigned int>(
          list, [](Word word) { return whole_number(word, 2, 6); });
      };
      return {
        {"--degrees", degrees},
        {"--degree", degrees},
        {"--levels", [&](Word n) { plan.n_levels = whole_number(n, 1, 12); }},
        {"--spans", [&](Word n) { plan.n_spans = whole_number(n, 1, 4096); }},
        {"--schemes",
         [&](Word list) {
           plan.schemes = read_names<Scheme>(list, scheme_names());
         }},
        {"--iterations",
         [&](Word list) {
           plan.iterations = read_names<Iteration>(list, iteration_names());
         }},
        {"--refine", [](Word) {
           throw InputError(
             "a study refines by itself; use --spans and --levels");
         }}};
    }

    void
    study_case(const CommandLine &line,
               const StudyPlan &plan,
               const Team &team,
               std::ostream &log)
    {
      const std::string name =
        fs::path(line.files.empty() ? line.prm_file : line.files[0]).stem();
      const fs::path folder = line.directory.empty() ?
                                fs::path("output") / (name + "-convergence") :
                                fs::path(line.directory);
      Parameters parameters;
      std::optional<Outline> outline;
      team.together([&] {
        parameters = line.parameters();
        outline = read_outline(parameters.geometry);
      });
      ResultFolder results(folder, parameters.geometry.files, team);
      team.on_first([&] { results.check("table.txt"); });
      std::vector<Series> study;
      team.together([&] {
        study =
          carry_out(plan,
                    *outline,
                    parameters,
                    team.ranks(),
                    [&](const std::string &text) { log << text << std::endl; });
      });
      team.on_first([&] {
        results.add("table.txt").write(text_table(study));
        results.add("convergence.csv").write(csv_table(study));
        results.add("errors.svg")
          .write(
            log_log_plot(study, name + ": relative H1 error", &Run::error));
        results.add("jacobian.svg")
          .write(log_log_plot(
            study, name + ": least det J", &Run::least_determinant));
      });
      results.commit();
      log << '\n'
          << text_table(study) << "\nresults in " << folder.string() << '\n';
      for (const Series &series : study)
        for (const Run &run : series.runs)
          if (!run.converged)
            throw Failure(exit_no_certificate,
                          concat(series.name(),
                                 " did not converge at degree ",
                                 series.degree,
                                 " on ",
                                 run.n_spans,
                                 " spans. The results mark every such run. "
                                 "Try more --spans, or another --layout."));
    }
  } // namespace

  int
  run_study(const std::vector<std::string> &arguments,
            std::ostream &out,
            std::ostream &errors)
  {
    const Team team(MPI_COMM_WORLD, errors);
    std::ostream nowhere(nullptr);
    std::ostream &screen = team.is_first() ? out : nowhere;
    try
      {
        StudyPlan plan;
        CommandLine line;
        line.task = CommandLine::Task::help;
        team.together([&] {
          if (!arguments.empty())
            line = CommandLine(arguments, "convergence", options_of(plan));
        });
        if (line.task != CommandLine::Task::solve)
          {
            screen << study_usage;
            return line.task == CommandLine::Task::help && !arguments.empty() ?
                     0 :
                     exit_bad_input;
          }
        set_thread_limit(line.threads);
        study_case(line, plan, team, line.quiet ? nowhere : screen);
        return 0;
      }
    catch (const Failure &failure)
      {
        failure.print(team.is_first() ? errors : nowhere);
        return failure.exit_code;
      }
  }
} // namespace harmap
