#include "run_study.h"

#include "base/declarations.h"
#include "base/text.h"
#include "command_line.h"
#include "io/staged_file.h"
#include "plot.h"
#include "tables.h"
#include "team.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <list>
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

    unsigned int
    whole_number(const std::string &word,
                 const unsigned int least,
                 const unsigned int most)
    {
      unsigned int number = 0;
      Declarations list;
      list.integer("", number, least, most, "");
      list.entries()[0].parse(word);
      return number;
    }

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

    /** False for an option that is left to harmap's command line. */
    bool
    apply_option(const std::string &name,
                 const std::string &value,
                 StudyPlan &plan)
    {
      if (name == "--degrees" || name == "--degree")
        plan.degrees =
          read_list<unsigned int>(value, [](const std::string &word) {
            return whole_number(word, 2, 6);
          });
      else if (name == "--levels")
        plan.n_levels = whole_number(value, 1, 12);
      else if (name == "--spans")
        plan.n_spans = whole_number(value, 1, 4096);
      else if (name == "--schemes")
        plan.schemes = read_names<Scheme>(value, scheme_names());
      else if (name == "--iterations")
        plan.iterations = read_names<Iteration>(value, iteration_names());
      else if (name == "--refine")
        throw InputError("a study refines by itself; use --spans and --levels");
      else
        return false;
      return true;
    }

    /** Fills in the plan, and gives the other arguments. */
    std::vector<std::string>
    read_plan(const std::vector<std::string> &words, StudyPlan &plan)
    {
      std::vector<std::string> rest;
      for (std::size_t k = 0; k < words.size(); ++k)
        {
          const std::string name = words[k].substr(0, words[k].find('='));
          const bool joined = name != words[k];
          const std::string value = joined ? words[k].substr(name.size() + 1) :
                                    k + 1 < words.size() ? words[k + 1] :
                                                           "";
          try
            {
              if (!apply_option(name, value, plan))
                rest.push_back(words[k]);
              else if (!joined)
                ++k;
            }
          catch (const InputError &error)
            {
              throw InputError(
                concat(name, ": ", error.what(), ". See convergence --help."));
            }
        }
      return rest;
    }

    /** The four results, which replace earlier ones together. */
    class ResultFiles
    {
    public:
      explicit ResultFiles(const fs::path &folder)
      {
        // A failure shows when the first file is opened.
        std::error_code ignored;
        fs::create_directories(folder, ignored);
        StagedFile::remove_abandoned(folder);
        for (const char *name :
             {"table.txt", "convergence.csv", "errors.svg", "jacobian.svg"})
          files.emplace_back(folder / name);
      }

      void
      write(const std::vector<Series> &study, const std::string &name)
      {
        auto file = files.begin();
        for (const std::string &content :
             {text_table(study),
              csv_table(study),
              log_log_plot(study, name + ": relative H1 error", &Run::error),
              log_log_plot(
                study, name + ": least det J", &Run::least_determinant)})
          {
            file->write(content);
            (file++)->close();
          }
        for (StagedFile &staged : files)
          staged.commit();
      }

    private:
      std::list<StagedFile> files;
    };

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
      std::optional<ResultFiles> files;
      team.on_first([&] { files.emplace(folder); });
      std::vector<Series> study;
      team.together([&] {
        study =
          carry_out(plan,
                    *outline,
                    parameters,
                    team.ranks(),
                    [&](const std::string &text) { log << text << std::endl; });
      });
      team.on_first([&] { files->write(study, name); });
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
            line = CommandLine(read_plan(arguments, plan));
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
