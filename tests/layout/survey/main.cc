#include "base/parallel.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "map/quality.h"
#include "pipeline/pipeline.h"
#include "support/random_outlines.h"
#include "support/random_partitions.h"

#include <harmap/io/files.h>
#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <regex>

namespace
{
  using namespace harmap;

  constexpr const char *usage =
    R"(Usage: survey [--verbose] [--exact] [--threads N] [--keep DIR] OUTLINES...

Maps outlines with the default parameters, and checks each map by sampling.
Exits 1 if a certificate is false or if under 99% are certified.

  7, 0-499    the random outlines with these seeds
  p7, p0-199  the random drawings of several materials with these seeds
  10x10       a plate with so many columns and rows of irregular holes
  part.dxf    a file, or the geometry of a .prm file
  --verbose   print the stages
  --exact     set Space/Rational, and report the largest distance of a boundary
  --threads N use so many, and not one
  --keep DIR  write each map there, as NAME.xml and NAME.svg
)";

  class Survey
  {
  public:
    bool is_verbose = false;
    Parameters parameters;
    std::filesystem::path folder;

    void
    run(const std::string &word)
    {
      std::smatch numbers;
      if (std::regex_match(word, numbers, std::regex(R"((\d+)x(\d+))")))
        map_outline("plate_" + word,
                    testing::perforated_plate(
                      std::stoul(numbers[1]), std::stoul(numbers[2]), true));
      else if (std::regex_match(
                 word, numbers, std::regex(R"((p?)(\d+)-?(\d+)?)")))
        for (unsigned int seed = std::stoul(numbers[2]);
             seed <= std::stoul(numbers[numbers[3].matched ? 3 : 2]);
             ++seed)
          if (numbers[1].length() == 0)
            map_outline(concat(testing::random_outline_kind(seed), "_", seed),
                        testing::random_outline(seed));
          else
            {
              const auto [kind, geometry, areas] =
                testing::random_partition(seed);
              map_outline(
                concat(kind, "_", seed), read_outline(geometry), areas);
            }
      else if (const std::filesystem::path path(word);
               path.extension() == ".prm")
        map_outline(path.stem(), read_outline(read_parameters(word).geometry));
      else
        map_outline(path.stem(), read_outline(word));
    }

    /** Prints the totals; true if they pass. */
    bool
    conclude()
    {
      std::printf("%zu of %zu certified, %u of them falsely\n",
                  qualities.size(),
                  seconds.size(),
                  n_false);
      for (const auto &[name, list] :
           {std::pair("least scaled Jacobian", &qualities),
            std::pair("seconds", &seconds)})
        if (!list->empty())
          {
            std::sort(list->begin(), list->end());
            std::printf("%s: least %.3f, median %.3f, most %.3f\n",
                        name,
                        list->front(),
                        (*list)[list->size() / 2],
                        list->back());
          }
      if (area_error > 0)
        std::printf("largest error in the area of a material: %.1e\n",
                    area_error);
      if (distance > 0)
        std::printf("largest distance of a boundary with weights: %.1e\n",
                    distance);
      return n_false == 0 && 100 * qualities.size() >= 99 * seconds.size();
    }

  private:
    void
    map_outline(const std::string &name,
                const Outline &outline,
                const std::vector<double> &areas = {})
    {
      Context context;
      if (is_verbose)
        context.progress = [](const std::string &line) {
          std::cout << line << std::endl;
        };
      Parameteriser parameteriser(for_one_solve(parameters), context);
      std::optional<Map> map;
      std::string verdict;
      const Stopwatch watch;
      try
        {
          map = parameteriser.solve(outline);
        }
      catch (const NoCertificate &error)
        {
          verdict = error.what();
        }
      seconds.push_back(watch.seconds());
      if (map)
        verdict =
          concat(parameteriser.report().layout, judge(*map, outline, areas));
      std::printf("%-22s %3zu loops %6.2f s  %s\n",
                  name.c_str(),
                  outline.loops().size(),
                  seconds.back(),
                  verdict.c_str());
      std::fflush(stdout);
      if (map && !map->features().weights.empty())
        distance = std::max(
          distance, parameteriser.report().boundary_distance / outline.size());
      if (map && !folder.empty())
        {
          std::filesystem::create_directories(folder);
          write_map(*map, folder / (name + ".xml"));
          write_svg(*map, folder / (name + ".svg"));
        }
    }

    /** A valid map has no sample with det J <= 0, and the areas of the outline
     * and its materials. */
    std::string
    judge(const Map &map,
          const Outline &outline,
          const std::vector<double> &areas)
    {
      const Quality quality = measure_quality(map);
      const std::vector<double> found = material_areas(map);
      double error = 0;
      for (std::size_t m = 0; m < areas.size(); ++m)
        error = std::max(error,
                         std::abs(found.at(m) - areas[m]) /
                           (outline.size() * outline.size()));
      area_error = std::max(area_error, error);
      // The tolerance, along two lines of the outline's size.
      const bool is_valid = quality.min_det > 0 &&
                            error < 2 * outline.tolerance() &&
                            std::abs(quality.area - outline.area()) <
                              1e-5 * outline.size() * outline.size();
      n_false += !is_valid;
      qualities.push_back(quality.min_scaled_jacobian);
      std::size_t n_points = 0;
      for (const Patch &patch : map.patches())
        n_points += patch.points.size();
      return concat(": ",
                    map.patches().size(),
                    " patches, ",
                    n_points,
                    " control points, least scaled Jacobian ",
                    std::round(1000 * quality.min_scaled_jacobian) / 1000,
                    is_valid ? "" : "  FALSE CERTIFICATE");
    }

    std::vector<double> seconds, qualities;
    unsigned int n_false = 0;
    /** The largest of a material, over the square of the size. */
    double area_error = 0;
    /** Over the size. */
    double distance = 0;
  };
} // namespace

int
main(const int argc, char **argv)
try
  {
    if (argc < 2)
      throw InputError(usage);
    start_mpi();
    set_thread_limit(1);
    Survey survey;
    for (int i = 1; i < argc; ++i)
      if (const std::string word = argv[i]; word == "--verbose")
        survey.is_verbose = true;
      else if (word == "--exact")
        survey.parameters.space.rational = true;
      else if (word == "--threads" && i + 1 < argc)
        set_thread_limit(std::stoul(argv[++i]));
      else if (word == "--keep" && i + 1 < argc)
        survey.folder = argv[++i];
      else if (word[0] == '-')
        throw InputError(usage);
      else
        survey.run(word);
    return survey.conclude() ? 0 : 1;
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 2;
  }
