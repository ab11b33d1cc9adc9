#include "base/declarations.h"
#include "base/heap.h"
#include "base/parallel.h"
#include "command_line.h"
#include "map/quality.h"
#include "peer.h"
#include "pipeline/pipeline.h"
#include "summary.h"

#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <sys/resource.h>

#include <algorithm>
#include <cstdio>

namespace
{
  using namespace harmap;

  const char *const usage = R"(usage: benchmark CASE.prm|OUTLINE [options]

Times the solve by stage, and compares it with the plain path.

  --layout TYPE  --refine N  --threads N  --set "Section/Key=value"  as for harmap
  --repeat N       report the median of N runs (default 5)
  --no-plain       leave out the plain path, which is slow on large spaces
  --peer PROGRAM   also time "PROGRAM -r N OUTLINE", a G+Smo program)";

  struct Options
  {
    Parameters parameters;
    unsigned int threads = 0, repeats = 5;
    bool plain = true;
    std::string peer;
  };

  Options
  parse(const std::vector<std::string> &words)
  {
    Options options;
    using Word = const std::string &;
    const CommandLine line(
      words,
      "benchmark",
      {{"--repeat",
        [&](Word n) { options.repeats = whole_number(n, 1, 10000); }},
       {"--no-plain", [&](Word) { options.plain = false; }, false},
       {"--peer", [&](Word program) { options.peer = program; }}});
    if (line.task != CommandLine::Task::solve)
      throw InputError(usage);
    options.parameters = line.parameters();
    options.threads = line.threads;
    if (!options.peer.empty() && options.parameters.geometry.files.size() != 1)
      throw InputError("--peer needs an outline in one file. Name that file.");
    return options;
  }

  struct Timing
  {
    Report report;
    double winslow = 0;
    std::size_t control_points = 0;
  };

  /** The median run. */
  Timing
  measure(const Outline &outline,
          const Parameters &parameters,
          const unsigned int repeats)
  {
    std::vector<Timing> runs;
    while (runs.size() < repeats)
      {
        Parameteriser solver(for_one_solve(parameters), {MPI_COMM_WORLD});
        const Map map = solver.solve(outline);
        runs.push_back({solver.report(),
                        measure_quality(map.patches(), Ranks(MPI_COMM_WORLD))
                          .winslow_per_patch,
                        n_control_points(map.patches())});
      }
    std::sort(runs.begin(), runs.end(), [](const Timing &a, const Timing &b) {
      return a.report.seconds < b.report.seconds;
    });
    return runs[runs.size() / 2];
  }

  void
  print(const Timing &timing)
  {
    std::printf(
      "%-20s %14s %6s %10s\n", "stage", "control points", "steps", "seconds");
    double rest = timing.report.seconds;
    for (const Report::Stage &stage : timing.report.stages)
      {
        std::printf("%-20s %14u %6u %10.4f\n",
                    stage.name.c_str(),
                    stage.control_points,
                    stage.iterations,
                    stage.seconds);
        rest -= stage.seconds;
      }
    std::printf("%-42s %10.4f\n", "between the stages", rest);
    std::printf("solve: %.4f s for %zu control points, %.2f microseconds each; "
                "Winslow energy per patch %.7f\n",
                timing.report.seconds,
                timing.control_points,
                1e6 * timing.report.seconds / timing.control_points,
                timing.winslow);
  }

  void
  run(Options options, const Ranks &ranks)
  {
    set_thread_limit(options.threads);
    const Outline outline = read_outline(options.parameters.geometry);
    const Timing tuned = measure(outline, options.parameters, options.repeats);
    rusage own{};
    getrusage(RUSAGE_SELF, &own);
    const double megabytes = ranks.max(own.ru_maxrss / 1024.);
    if (ranks.rank() == 0)
      {
        print(tuned);
        std::printf(
          "peak memory: %.0f MB per rank; %u rank(s) of %u thread(s)\n",
          megabytes,
          ranks.size(),
          n_threads());
      }
    if (options.plain)
      {
        options.parameters.solver.plain_path = true;
        const Timing plain = measure(outline, options.parameters, 1);
        if (ranks.rank() == 0)
          std::printf("plain path: %.4f s, %.1f times as long; Winslow energy "
                      "per patch %.7f\n",
                      plain.report.seconds,
                      plain.report.seconds / tuned.report.seconds,
                      plain.winslow);
      }
    if (!options.peer.empty() && ranks.rank() == 0)
      {
        const PeerRun peer = run_peer(options.peer,
                                      options.parameters.geometry.files[0],
                                      options.parameters.space.refinements);
        std::printf("peer (%s): %.4f s, %.1f times as long; %.0f MB\n",
                    peer.solve_alone ? "solve alone" : "whole run",
                    peer.seconds,
                    peer.seconds / tuned.report.seconds,
                    peer.peak_megabytes);
      }
  }
} // namespace

int
main(int argc, char **argv)
try
  {
    prepare_heap();
    run(parse({argv + 1, argv + argc}), Ranks(MPI_COMM_WORLD));
    return 0;
  }

catch (const std::exception &error)
  {
    std::fprintf(stderr, "%s\n", error.what());
    return dynamic_cast<const InputError *>(&error) != nullptr ? 2 : 1;
  }
