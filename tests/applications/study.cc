#include "base/text.h"
#include "convergence/run_study.h"
#include "io/xml_source.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <sstream>

namespace harmap
{
  namespace
  {
    using Words = std::vector<std::string>;

    class Study : public testing::Test
    {
    protected:
      /** Expects an exit code, and gives what is printed. */
      std::string
      run(Words arguments, const int exit_code = 0)
      {
        arguments.insert(arguments.end(),
                         {"--threads", "1", "-o", folder.path("out")});
        std::ostringstream printed;
        EXPECT_EQ(run_study(arguments, printed, printed), exit_code)
          << printed.str();
        return printed.str();
      }

      /** A column of convergence.csv, in the one line that starts so. */
      double
      figure(const std::string &start, const unsigned int column) const
      {
        const std::string table = folder.read("out/convergence.csv");
        std::istringstream line(table.substr(table.find('\n' + start + ',')));
        std::string field;
        for (unsigned int k = 0; k <= column; ++k)
          std::getline(line, field, ',');
        return std::stod(field);
      }

      static constexpr unsigned int error = 6, rate = 7, min_det = 8;
      ScratchFolder folder;
    };

    TEST_F(Study, BatHasTheRatesOfAnIndependentImplementation)
    {
      const std::string printed = run({"prm/bat.prm",
                                       "--degrees=2,3",
                                       "--spans=8",
                                       "--levels=3",
                                       "--schemes=dg,weak,winslow"});
      for (const auto &[series, expected] : {std::pair{"dg,newton,2", 1.25},
                                             {"weak,newton,2", 1.76},
                                             {"winslow,newton,2", 1.64},
                                             {"dg,newton,3", 1.64},
                                             {"weak,newton,3", 1.98},
                                             {"winslow,newton,3", 1.77}})
        {
          EXPECT_NEAR(figure(concat(series, ",32"), rate), expected, 0.01);
          EXPECT_LT(figure(concat(series, ",16"), error),
                    figure(concat(series, ",8"), error) / 2);
        }
      expect_words(printed, {folder.read("out/table.txt"), "1.98"});
      for (const char *plot : {"out/errors.svg", "out/jacobian.svg"})
        {
          pugi::xml_document picture;
          ASSERT_TRUE(picture.load_string(folder.read(plot).c_str()));
          // Three points in each series, and two for each line of the legend.
          EXPECT_EQ(picture.select_nodes("//circle").size(), 6 * 3 + 3 * 2);
        }
    }

    TEST_F(Study, JacobianDecaysAtAConcaveCorner)
    {
      // At an angle of 270 degrees, det J falls like the cube root of h.
      run({"prm/custom_layout.prm", "--degrees=3", "--schemes=weak,winslow"});
      for (const std::string series : {"weak,newton,3", "winslow,newton,3"})
        EXPECT_NEAR(std::log2(figure(series + ",16", min_det) /
                              figure(series + ",32", min_det)),
                    1. / 3,
                    0.1);
    }

    TEST_F(Study, MarksRunsThatDoNotConverge)
    {
      expect_words(run({"prm/bat.prm",
                        "--levels=1",
                        "--schemes=dg",
                        "--iterations=fixed point",
                        "--set",
                        "Solver/Most iterations=8"},
                       1),
                   {"dg, fixed point did not converge"});
      expect_words(folder.read("out/table.txt"), {"not converged"});
    }

    TEST_F(Study, BadInputLeavesAnEarlierResult)
    {
      run({"prm/bat.prm", "--levels=1"});
      const auto earlier = folder.contents("out");
      EXPECT_EQ(earlier.size(), 4U);
      for (const auto &[option, word] : {std::pair{"--degrees=1", "--degrees"},
                                         {"--schemes=wake", "winslow"},
                                         {"--iterations=newton", "anderson"},
                                         {"--levels=12", "limit"},
                                         {"--refine=2", "--levels"}})
        expect_words(run({"prm/bat.prm", "--schemes=rotation free", option}, 2),
                     {word});
      EXPECT_EQ(folder.contents("out"), earlier);
    }
  } // namespace
} // namespace harmap
