#include "base/numbers.h"
#include "io/text_file.h"
#include "parameters/parameter_file.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/io/files.h>

#include <deal.II/base/parameter_handler.h>

namespace harmap
{
  namespace
  {
    class Prm : public testing::Test
    {
    protected:
      Parameters
      read(const std::string &text) const
      {
        return read_parameters(folder.write("case.prm", text));
      }

      void
      expect_rejected(const std::string &text,
                      const std::vector<std::string> &words) const
      {
        expect_input_error([&] { read(text); }, words);
      }

      ScratchFolder folder;
    };
  } // namespace

  TEST_F(Prm, ReadsCommentsContinuationsAndIncludedFiles)
  {
    folder.write("common/base.prm",
                 "subsection Geometry\nset File = a b.xml, \"c,d.dxf\"\nend\n");
    const Parameters parameters =
      read("include common/base.prm\n"
           "subsection\tspace # comment \\\n"
           "  SET knot  Spans=7\n"
           "  set Degree = \\ # why\n"
           "    # more\n"
           "\n    3 \\\n\n"
           "END\n"
           "subsection Output\n set Directory = run \\#1\nend");
    EXPECT_EQ(parameters.space.knot_spans, 7U);
    EXPECT_EQ(parameters.space.degree, 3U);
    EXPECT_EQ(parameters.geometry.files,
              (std::vector<std::string>{folder.path("common/a b.xml"),
                                        folder.path("common/c,d.dxf")}));
    EXPECT_EQ(parameters.output.directory, folder.path("run #1"));
  }

  TEST_F(Prm, ReadsCurvesWithKnotsAndWeights)
  {
    const Parameters parameters =
      read("subsection Geometry\n"
           "set Curves = degree 1 points (0, 1) (0, 0) (1, 0); \\\n"
           "  degree 2 knots 2 2 2 3 3 3 points 1 0, 1 1, 0 1 weights 1 1 2\n"
           "end\n");
    EXPECT_NEAR(read_outline(parameters.geometry).area(), pi / 4, 1e-14);
  }

  TEST_F(Prm, ReadsADecimalCommaUnlessItMayGroupThousands)
  {
    const std::string start = "subsection Geometry\nset Far field size = ";
    EXPECT_EQ(read(start + "2,5\nend").geometry.import.far_field_size, 2.5);
    EXPECT_EQ(read(start + "1.0D+1\nend").geometry.import.far_field_size, 10);
    expect_rejected(start + "1,000\nend", {"line 2", "'1,000'", "thousands"});
  }

  TEST_F(Prm, NamesTheLineAndSuggestsTheName)
  {
    const auto in = [](const std::string &section,
                       const std::string &statement) {
      return "subsection " + section + "\n" + statement + "\nend\n";
    };
    expect_rejected(in("Space", "set Knot spnas = 3"),
                    {"case.prm, line 2", "Did you mean 'Space/Knot spans'"});
    expect_rejected(in("Solver", "set Degree = 3"),
                    {"Did you mean 'Space/Degree'"});
    expect_rejected(
      in("Spaces", ""),
      {"line 1", "no subsection 'Spaces'", "Geometry, Layout, Space"});
    expect_rejected(in("Space", "set Degree = 2.5"),
                    {"line 2", "Space/Degree", "'2.5'", "whole number"});
    expect_rejected(in("Geometry", "set Tolerance = nan"),
                    {"Geometry/Tolerance", "'nan'"});
    expect_rejected(in("Space", "Degree = 3"), {"line 2", "no statement"});
    expect_rejected(in("Space", "subsection Layout"), {"line 2", "still open"});
    expect_rejected("subsection Space\nset Degree = 3", {"line 2", "cut off"});
    expect_rejected("\nend", {"line 2", "closes no subsection"});
    expect_rejected("include case.prm", {"include itself"});
    expect_rejected("include none.prm", {"line 1", "none.prm", "no such file"});
    expect_rejected("set Format version = 2", {"newer harmap"});
    expect_rejected(in("Geometry", "set File = \"a.xml"), {"closing quote"});
    expect_rejected(in("Output", "set Picture window = 1 1, 0 0"),
                    {"lower left"});

    const std::string curves = "set Curves = degree 1 points 0 0 1 0; ";
    expect_rejected(in("Geometry", curves + "points 0 0 1 1"),
                    {"line 2", "curve 1", "degree is missing"});
    expect_rejected(in("Geometry", curves + "degree 2 points 0 0 1 1"),
                    {"curve 1", "3 pairs"});
    expect_rejected(in("Geometry", curves + "degree 1 points 0 0 1 x"),
                    {"curve 1", "'x'"});
    expect_rejected(in("Geometry", curves + "degree 1 points 0 0 1 1 degree 1"),
                    {"semicolon"});
    expect_rejected(
      in("Geometry", curves + "degree 1 knots 0 1 0 1 points 0 0 1 1"),
      {"curve 1", "fall"});
  }

  TEST_F(Prm, PrintsWhatItAndDealIiReadBack)
  {
    Parameters parameters = read_parameters("prm/smooth_rotor.prm");
    parameters.geometry.files = {"/a, \"b\" #c\n\\x41\xff.xml",
                                 "/" + std::string(70, 'd') +
                                   "   e \xc3\xa9.svg"};
    parameters.geometry.tolerance = 0.1 / 3;
    set_parameter(parameters, "output/picture window = 0 0, 1/3 1");
    const std::string text = parameter_file(parameters, true);
    EXPECT_EQ(read(text).geometry.files, parameters.geometry.files);
    EXPECT_EQ(parameter_file(read(text), true), text);

    Parameters parsed;
    dealii::ParameterHandler handler;
    handler.enter_subsection("Mesh");
    add_parameters(handler, parsed);
    handler.leave_subsection();
    EXPECT_EQ(parameter_file(parsed, false), parameter_file({}, false));
    handler.parse_input_from_string("subsection Mesh\n" + text + "end\n");
    EXPECT_EQ(parameter_file(parsed, true), text);
    expect_input_error(
      [&] {
        handler.parse_input_from_string(
          "subsection Mesh\nsubsection Space\nset Degree = 9\nend\nend");
      },
      {"Space/Degree", "'9'"});
  }

  TEST_F(Prm, OpensTheStoredFormatOfVersionOne)
  {
    const Parameters stored =
      read_parameters("tests/io/format_1/parameters.prm");
    EXPECT_EQ(stored.layout.type, LayoutParameters::Type::leaf);
    EXPECT_EQ(stored.space.knot_spans, 2U);
    EXPECT_NEAR(read_outline(stored.geometry).area(), 563. / 300, 1e-14);
  }

  TEST(ParameterReference, IsCurrent)
  {
    EXPECT_TRUE(read_text_file("docs/parameters.md") == parameter_reference())
      << "Run: build/harmap --print-parameters=markdown > docs/parameters.md";
  }
} // namespace harmap
