#include "solve_case.h"

#include "base/quoting.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "io/export/export.h"
#include "io/import/unclear_drawing.h"
#include "io/map_file.h"
#include "io/name_list.h"
#include "io/picture/picture.h"
#include "io/result_folder.h"
#include "io/text_file.h"
#include "io/vtu.h"
#include "map/lagrange_error.h"
#include "parameters/parameter_file.h"
#include "pipeline/pipeline.h"
#include "report_file.h"
#include "summary.h"
#include "volume_results.h"

#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <algorithm>
#include <iomanip>

namespace harmap
{
  namespace
  {
    /** A boundary this close, relative to the region's size, counts as exact.
     */
    constexpr double round_off = 1e-13;

    namespace fs = std::filesystem;

    /** The first line of parameters.prm. */
    constexpr std::string_view generated_mark = "# Written by harmap";

    /** map.vtu, or on several ranks the name of one's piece of map.pvtu. */
    std::string
    vtu_name(const unsigned int rank, const unsigned int n_ranks)
    {
      return n_ranks == 1 ? "map.vtu" : concat("map.", rank, ".vtu");
    }

    /** The file that a case is named after. */
    fs::path
    main_input(const CommandLine &line, const Parameters &parameters)
    {
      if (line.files.empty() && !line.prm_file.empty())
        return line.prm_file;
      return parameters.geometry.files.empty() ? "curves" :
                                                 parameters.geometry.files[0];
    }

    /** The parameters, read and checked. */
    struct Case
    {
      explicit Case(const CommandLine &line)
        : parameters(line.parameters())
        , name(main_input(line, parameters).stem())
      {
        // Only a parameters.prm of an earlier run may be replaced.
        if (!line.prm_file.empty() &&
            read_text_file(line.prm_file).rfind(generated_mark, 0) != 0)
          precious_files.push_back(line.prm_file);
      }

      fs::path
      directory() const
      {
        return parameters.output.directory.empty() ?
                 fs::path("output") /
                   (name == "." || name == ".." ? "map" : name) :
                 fs::path(parameters.output.directory);
      }

      PictureOptions
      picture_options(const std::string &caption) const
      {
        PictureOptions options{name, caption};
        if (!parameters.output.picture_window.empty())
          options.window = box_around(parameters.output.picture_window);
        return options;
      }

      /** parameters.prm: it runs from anywhere, and by itself does not write
       * over the result that it belongs to. */
      std::string
      record() const
      {
        Parameters used = parameters;
        for (std::string &file : used.geometry.files)
          file = fs::weakly_canonical(fs::absolute(file).parent_path()) /
                 fs::path(file).filename();
        used.output.directory.clear();
        return concat(generated_mark,
                      " " HARMAP_VERSION ". Run it to compute the same map.\n",
                      parameter_file(used, false));
      }

      Parameters parameters;
      std::string name;

      std::vector<std::string> precious_files = parameters.geometry.files;
    };

    /** Draws the readings of a drawing that has two. */
    Outline
    read(const Case &problem,
         const std::string &prm_file,
         const Team &team,
         std::vector<std::string> &notes)
    {
      std::optional<Outline> outline;
      std::optional<UnclearDrawing> doubt;
      team.together([&] {
        const std::string prefix = prm_file.empty() ? "" : prm_file + ": ";
        try
          {
            outline = read_outline(
              problem.parameters.geometry,
              [&](const std::string &note) { notes.push_back(note); });
          }
        catch (const UnclearDrawing &error)
          {
            doubt = UnclearDrawing(prefix + error.what(), error);
          }
        catch (const InputError &error)
          {
            throw InputError(prefix + error.what());
          }
      });
      if (doubt)
        {
          const ResultFolder folder(
            problem.directory(), problem.precious_files, team);
          team.on_first([&] {
            throw InputError(concat(
              doubt->what(), '\n', folder.show_failure(*doubt->picture)));
          });
        }
      return std::move(outline).value();
    }

    void
    introduce(const Outline &outline,
              const std::vector<std::string> &notes,
              std::ostream &log)
    {
      for (const std::string &note : notes)
        log << printable(note) << '\n';
      log << concat("outline: ",
                    counted(outline.curves().size(), "curve", "curves"),
                    " in ",
                    counted(outline.loops().size(), "loop", "loops"),
                    ", area ",
                    std::setprecision(7),
                    outline.area())
          << std::endl;
    }

    std::string
    failure_picture(const Case &problem,
                    const Outline &outline,
                    const Map *attempt)
    {
      PictureOptions options{problem.name + ": no certified map",
                             "the outline"};
      if (attempt == nullptr)
        return svg_picture(outline, options);
      options.marks = fault_places(*attempt, certify(*attempt));
      options.caption =
        options.marks.empty() ?
          "the closest attempt" :
          "the closest attempt, with rings around its worst faults";
      return svg_picture(*attempt, options);
    }

    void
    note_lost_weights(const Map &map,
                      const ExportParameters &exports,
                      std::vector<std::string> &notes)
    {
      if (const double distance = lagrange_error(map); distance > 0)
        notes.push_back(
          concat("map.vtu",
                 asks_for_gmsh(exports) ? " and map.msh hold" : " holds",
                 " no weights. The polynomial cells there are within ",
                 std::setprecision(2),
                 distance,
                 " of the map."));
    }

    Map
    solve(const Case &problem,
          const Outline &outline,
          const ResultFolder &folder,
          const Team &team,
          std::ostream &log,
          RunRecord &run)
    {
      std::optional<Map> map;
      std::optional<NoCertificate> refusal;
      const auto step = [&] {
        Parameteriser solver(
          for_one_solve(problem.parameters),
          {team.ranks().communicator(), [&](const std::string &line) {
             log << "  " << printable(line) << std::endl;
           }});
        try
          {
            map = solver.solve(outline);
          }
        catch (const NoCertificate &error)
          {
            refusal = error;
            throw;
          }
        run.solver = solver.report();
        note_lost_weights(
          *map, problem.parameters.output.exports, run.solver.notes);
        run.notes.insert(
          run.notes.end(), run.solver.notes.begin(), run.solver.notes.end());
        run.quality = measure_quality(*map, team.ranks());
      };
      try
        {
          team.together(step);
        }
      catch (const Failure &failure)
        {
          if (!refusal || !team.is_first())
            throw;
          throw Failure(failure.exit_code,
                        concat(failure.what(),
                               '\n',
                               folder.show_failure(failure_picture(
                                 problem, outline, refusal->attempt()))));
        }
      return std::move(map).value();
    }

    /** From ten times the map's estimate, as poor, to a tenth of it. */
    Colouring
    by_estimate(const CellFigures &cells)
    {
      const auto label = [&](const double factor) {
        return concat(
          std::scientific, std::setprecision(0), factor * cells.estimate);
      };
      return {
        "estimated error",
        {label(10), label(1), label(0.1)},
        [&](const unsigned int patch, const Point at) {
          return std::clamp(
            (1 - std::log10(cells.local_estimate(patch, at) / cells.estimate)) /
              2,
            0.01,
            1.);
        }};
    }

    /** The files that the first rank writes, apart from the report. */
    void
    add_shared_files(const Case &problem,
                     const Map &map,
                     const CellFigures &cells,
                     const RunRecord &run,
                     ResultFolder &folder)
    {
      write_map(map, folder.add("map.xml"));
      PictureOptions options =
        problem.picture_options(concat(size_summary(map.patches()),
                                       ", least scaled Jacobian ",
                                       std::setprecision(2),
                                       run.quality.min_scaled_jacobian));
      if (problem.parameters.output.picture_colour ==
          OutputParameters::Colour::estimate)
        options.colouring = by_estimate(cells);
      folder.add("map.svg").write(svg_picture(map, options));
      if (run.solver.control_map)
        folder.add("control_map.svg")
          .write(svg_picture(*run.solver.control_map,
                             {problem.name, "the control map"}));
      if (run.n_ranks > 1)
        {
          std::vector<std::string> pieces(run.n_ranks);
          for (unsigned int rank = 0; rank < run.n_ranks; ++rank)
            pieces[rank] = vtu_name(rank, run.n_ranks);
          folder.add("map.pvtu")
            .write(pvtu_file(pieces, !map.features().materials.empty()));
        }
      for (const ExportedFile &file :
           exported_files(map, problem.parameters.output.exports))
        folder.add(file.name).write(file.content);
      folder.add("parameters.prm").write(problem.record());
    }

    void
    summarise(const Map &map,
              const CellFigures &cells,
              const RunRecord &run,
              const ResultFolder &folder,
              std::ostream &log)
    {
      log << concat("certified: det J > 0 on ",
                    size_summary(map.patches()),
                    " (",
                    run.solver.layout,
                    " layout, ",
                    std::fixed,
                    std::setprecision(2),
                    run.solver.seconds,
                    " s)\n")
          << quality_summary(run.quality) << '\n'
          << concat(std::setprecision(3),
                    "cell edges: least ",
                    cells.least_edge,
                    ", median ",
                    cells.median_edge,
                    ", greatest ",
                    cells.greatest_edge,
                    "; estimated error ",
                    std::scientific,
                    std::setprecision(1),
                    cells.estimate,
                    '\n');
      log << feature_summary(map);
      if (run.solver.boundary_distance >
          round_off * std::sqrt(run.quality.area))
        log << concat("the boundary is within ",
                      std::setprecision(2),
                      run.solver.boundary_distance,
                      " of the outline\n");
      if (run.volume)
        log << volume_summary(*run.volume) << '\n';
      for (const std::string &note : run.solver.notes)
        log << "note: " << note << '\n';
      log << "results in " << printable(folder.path().string()) << ": "
          << comma_list(folder.names()) << std::endl;
    }

  } // namespace

  void
  solve_case(const CommandLine &line, const Team &team, std::ostream &log)
  {
    const Stopwatch clock;
    std::optional<Case> given;
    team.together([&] { given.emplace(line); });
    const Case &problem = given.value();
    std::vector<std::string> notes;
    const Outline outline = read(problem, line.prm_file, team, notes);
    const Ranks &ranks = team.ranks();
    const std::string own_vtu = vtu_name(ranks.rank(), ranks.size());
    ResultFolder folder(problem.directory(), problem.precious_files, team);
    team.together([&] {
      for (const char *name : {"map.xml",
                               "map.svg",
                               "report.json",
                               "parameters.prm",
                               own_vtu.c_str()})
        folder.check(name);
      check_sweep(outline, problem.parameters, notes);
    });
    introduce(outline, notes, log);

    RunRecord run{
      problem.parameters.geometry.files, notes, {}, {}, ranks.size()};
    const Map map = solve(problem, outline, folder, team, log, run);
    const CellFigures cells(map);

    std::vector<double> checksums(ranks.size());
    team.together([&] {
      StagedFile &file = folder.add(own_vtu);
      write_vtu(map, ranks, file, map.features().materials);
      checksums[ranks.rank()] = file.checksum();
    });
    ranks.sum(checksums);
    FileRecord earlier;
    team.on_first([&] {
      add_shared_files(problem, map, cells, run, folder);
      const std::size_t n_notes = run.notes.size();
      run.volume = add_volume(map, problem.parameters, folder, run.notes);
      run.solver.notes.insert(
        run.solver.notes.end(), run.notes.begin() + n_notes, run.notes.end());
      earlier = recorded_files(folder.path() / "report.json");
      run.files = folder.record();
      for (unsigned int rank = 1; rank < ranks.size(); ++rank)
        run.files[vtu_name(rank, ranks.size())] = checksums[rank];
      run.total_seconds = clock.seconds();
      folder.add("report.json").write(report_file(map, cells, run));
    });
    // The pieces of the other ranks are fresh, too.
    for (const auto &[name, sum] : run.files)
      earlier.erase(name);
    folder.commit(earlier);
    summarise(map, cells, run, folder, log);
  }
} // namespace harmap
