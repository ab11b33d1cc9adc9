#include "base/numbers.h"
#include "base/text.h"
#include "io/picture/picture.h"
#include "io/text_file.h"
#include "io/xml_source.h"
#include "map/quality.h"
#include "spline/interpolation.h"
#include "support/gismo_text.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/io/files.h>

namespace harmap
{
  namespace
  {
    using namespace gismo_text;

    const std::string stored_map = "tests/io/format_1/map.xml";

    std::string
    replaced(std::string text, const std::string &from, const std::string &to)
    {
      return text.replace(text.find(from), from.size(), to);
    }

    std::vector<unsigned int>
    boundary_ids(const Outline &outline)
    {
      std::vector<unsigned int> ids;
      for (const BoundaryCurve &curve : outline.curves())
        ids.push_back(curve.boundary_id);
      return ids;
    }

    class Xml : public testing::Test
    {
    protected:
      Outline
      outline(const std::string &text)
      {
        geometry.files = {folder.write("part.xml", text)};
        return read_outline(geometry,
                            [&](const std::string &note) { notes += note; });
      }

      Map
      map(const std::string &text) const
      {
        return read_map(folder.write("map.xml", text));
      }

      void
      expect_rejected(const std::string &text,
                      const std::vector<std::string> &words)
      {
        expect_input_error([&] { outline(text); }, words);
      }

      ScratchFolder folder;
      GeometryParameters geometry;
      std::string notes;
    };

    /** The area under the paths of one fill colour, in square pixels. */
    double
    filled_area(const XmlSource &svg, const std::string &colour)
    {
      double area = 0;
      for (const pugi::xml_node path : svg.elements("path"))
        if (path.parent().attribute("fill").value() == colour)
          for (const std::string &loop :
               split(path.attribute("d").value(), "Mz"))
            {
              std::vector<Point> points;
              for (const std::string &pair : split(loop, " "))
                points.emplace_back(std::stod(pair),
                                    std::stod(pair.substr(pair.find(',') + 1)));
              for (std::size_t i = 0; i < points.size(); ++i)
                area += cross(points[i], points[(i + 1) % points.size()]) / 2;
            }
      return std::abs(area);
    }
  } // namespace

  TEST_F(Xml, ReadsCurvesAsTheyAreReallyWritten)
  {
    const std::string line_basis = basis("1", "0 0 1 1");
    const std::string arc = gismo_text::geometry(
      "Nurbs",
      "<Basis>" + basis("2", "3 3 3 5 5 5") +
        "<weights>1 0.7071067811865476 1</weights></Basis>",
      "1 0 7 1 1 7 <!-- the end -->0 1 7",
      "geoDim=\"3\"");
    const Outline quarter = outline(
      "<!-- first -->\n" +
      file(
        curve("2", "0 0 0 1/2 1/2 1 1 1", "0 1 0 8/9 0 1/3 +0 1.0E-1 0 0") +
        arc +
        gismo_text::geometry(
          "BSpline",
          R"(<Basis><KnotVector degree="1" mode="uniform" csize="3"/></Basis>)",
          "0 0.5 1 0 0 0",
          R"(geoDim="2" order="coordinates")") +
        gismo_text::geometry("BSpline", line_basis, "1 2", "geoDim=\"1\"")));
    EXPECT_NEAR(quarter.area(), pi / 4, 1e-14);
    EXPECT_EQ(boundary_ids(quarter), (std::vector<unsigned int>{0, 1, 2}));
    expect_words(notes, {"line 7: skipped a scalar field"});
  }

  TEST_F(Xml, ReadsDecimalCommasButNoPairsBetweenCommas)
  {
    EXPECT_NEAR(
      outline(file(triangle("0 0 2,5 0 0 1,0D0 0 0"))).area(), 1.25, 1e-14);
    expect_rejected(file(triangle("0,0 2,0 0,1 0,0")),
                    {"2 control points", "call for 4"});
    expect_rejected(file(triangle("0 0 2,5 0 0 1.5 0 0")),
                    {"a comma in <coefs>"});
  }

  TEST_F(Xml, GivesEachOfSeveralLoopsOneBoundaryId)
  {
    const std::string text = file(
      "<PlanarDomain><CurveLoop>" + segment("-1 -1 9 -1") +
      segment("9 -1 -1 9") + segment("-1 9 -1 -1") + "</CurveLoop><CurveLoop>" +
      triangle() + "</CurveLoop></PlanarDomain>");
    EXPECT_NEAR(outline(text).area(), 49, 1e-12);
    EXPECT_EQ(boundary_ids(outline(text)),
              (std::vector<unsigned int>{0, 0, 0, 1}));
    geometry.new_boundary_ids = {7, 3, 7, 0};
    expect_rejected(text, {"4 entries", "2 boundary ids"});
    geometry.import.boundary_ids = ImportParameters::BoundaryIds::per_curve;
    EXPECT_EQ(boundary_ids(outline(text)), geometry.new_boundary_ids);
  }

  TEST_F(Xml, TakesTheOutlineOfPatches)
  {
    const Outline two =
      outline(file(patch("0 0 1 0 0 1 1 1") +
                   patch("2 1 1 1 2 0 1 0", basis("1", "-1 2 5 9"))));
    EXPECT_NEAR(two.area(), 2, 1e-14);
    EXPECT_EQ(two.curves().size(), 6U);
    ASSERT_EQ(two.patches().size(), 2U);
    EXPECT_EQ(two.patches()[1].bases[0].knots,
              (std::vector<double>{0, 0, 1, 1}));

    const Outline rational = outline(file(quarter_annulus()));
    EXPECT_NEAR(rational.area(), 3 * pi / 4, 1e-14);
    EXPECT_EQ(rational.patches().size(), 1U);
  }

  TEST_F(Xml, ReadsTheFirstOfSeveralMultipatches)
  {
    const auto numbered = [](const std::string &id, const std::string &points) {
      return replaced(patch(points), ">", " id=\"" + id + "\">") +
             "<MultiPatch><patches type=\"id_index\">" + id +
             "</patches></MultiPatch>";
    };
    EXPECT_NEAR(outline(file(numbered("4", "0 0 1 0 0 1 1 1") +
                             numbered("2", "0 0 2 0 0 2 2 2")))
                  .area(),
                1,
                1e-14);
    expect_words(notes, {"first of 2"});
  }

  TEST_F(Xml, MendsCornersMadeOfRepeatedControlPoints)
  {
    const Outline corner =
      outline(file(curve("2", "0 0 0 1 2 2 2", "2 0 2 1 2 1 0 1") +
                   curve("1", "0 0 1 2 3 3", "0 1 0 0 0 0 2 0")));
    EXPECT_NEAR(corner.area(), 2, 1e-14);
    EXPECT_EQ(boundary_ids(corner), (std::vector<unsigned int>{0, 0, 1, 1}));
    expect_words(notes, {"line 3: the curve stops at repeated control points"});
    EXPECT_NEAR(outline(file(curve("3", "0 0 0 0 1 1 1 1", "0 0 0 0 0 1 1 1") +
                             curve("1", "0 0 1 2 2", "1 1 1 0 0 0")))
                  .area(),
                0.8,
                2e-6);
  }

  TEST_F(Xml, NamesTheLineAndTheCauseOfAFault)
  {
    const std::string good = file(triangle());
    expect_rejected("", {"part.xml", "empty"});
    expect_rejected(good.substr(0, 150), {"part.xml, line 3", "cut off"});
    expect_rejected(replaced(good, "</Basis>", "</basis>"),
                    {"line 3", "not well formed"});
    expect_rejected(file(""), {"no planar <Geometry>"});
    expect_rejected(replaced(good, "\"BSpline\"", "\"THBSpline2\""),
                    {"line 3", "'THBSpline2' is not supported"});
    expect_rejected(replaced(good, "\"BSpline\"", "\"Nurbs\""),
                    {"no <weights>"});
    expect_rejected(replaced(good, "\"BSpline\"", "\"TensorBSpline2\""),
                    {"<KnotVector> is missing"});
    expect_rejected(replaced(good, " degree=\"1\"", ""),
                    {"degree of <KnotVector> is missing"});
    expect_rejected(replaced(good, "degree=\"1\"", "degree=\"4000000000\""),
                    {"'4000000000'"});
    expect_rejected(replaced(good,
                             "degree=\"1\"",
                             R"(degree="1" mode="uniform" csize="999999999")"),
                    {"csize"});
    expect_rejected(replaced(good, "geoDim", "format=\"B64Float64\" geoDim"),
                    {"'b64float64'", "plain"});
    expect_rejected(replaced(good, "</coefs>", "</coefs><transform/>"),
                    {"<transform>"});
    expect_rejected(replaced(good, "1 2 3 3", "2 1 3 3"),
                    {"line 3", "fall from 2 to 1"});
    expect_rejected(file(triangle("0 0\n2 0\nnan 1\n0 0")),
                    {"line 5", "'nan'", "not a finite number"});
    expect_rejected(file(triangle("0 0 2,500 0 0 1 0 0")),
                    {"line 3", "a comma in <coefs>", "decimal point"});
    expect_rejected(file(triangle("0 0 2 0 0 1/0 0 0")), {"'1/0'"});
    expect_rejected(file(triangle("0 0 2 0 0 1 0")), {"7 coordinates"});
    expect_rejected(file(triangle("0 0 2 0 0 1")),
                    {"3 control points", "call for 4"});
    expect_rejected(file(triangle("0 0 2e300 0 0 1 0 0")), {"2e+300"});
    expect_rejected(
      replaced(file(triangle("0 0 0 2 0 1 0 1 0 0 0 0")), "\"2\"", "\"3\""),
      {"third coordinate varies"});
    expect_rejected(
      file(segment("0 0 1 0") + segment("1 0 0 1") + segment("0 1 0 0.01")),
      {"line 3", "line 5", "gap of 0.01"});
    expect_rejected(file(patch("0 0 1 0 0 1 1 1") + patch("0 0 1 0 0 1 1 1")),
                    {"no outline", "duplicate"});
  }

  TEST_F(Xml, RefusesPastItsLimits)
  {
    std::string nested = triangle();
    for (unsigned int level = 0; level < 70; ++level)
      nested.insert(0, "<a>").append("</a>");
    expect_rejected(file(nested), {"limit of 64 levels"});
    expect_rejected("<!DOCTYPE xml [<!ENTITY a \"0 0\">]><xml>" +
                      triangle("&a; 2 0 0 1 &a;") + "</xml>",
                    {"'&a;'"});
    std::filesystem::resize_file(folder.path("part.xml"), max_file_size + 1);
    expect_input_error([&] { read_outline(folder.path("part.xml")); },
                       {"limit of 64 MiB"});
  }

  TEST_F(Xml, OpensTheStoredFormatOfVersionOne)
  {
    const Map stored = read_map(stored_map);
    EXPECT_EQ(stored.patches().size(), 3U);
    EXPECT_EQ(stored.interfaces().size(), 3U);
    EXPECT_EQ(stored.boundary().size(), 6U);
    EXPECT_NEAR(measure_quality(stored.patches()).area, 563. / 300, 1e-14);
    EXPECT_NEAR(read_outline(stored_map).area(), 563. / 300, 1e-14);
  }

  TEST_F(Xml, WritesAMapThatReadsBackIdentically)
  {
    const KnotVector along{2, {0, 0, 0, 1e-13, 1. / 3, 1, 1, 1}};
    const auto surface = [](const Point at) {
      return Point(5e6 + at.x, std::exp(at.y + at.x));
    };
    const Map written({interpolate({along, along}, surface),
                       interpolate({uniform_knots(3, 2), reversed(along)},
                                   [&](const Point at) {
                                     return surface({2 - at.x, 1 - at.y});
                                   })},
                      {{{0, 1}, {1, 1}, true}},
                      {{0, 2, 0, 1. / 3, 4}, {0, 2, 1. / 3, 1, 1000000000}});
    write_map(written, folder.path("map.xml"));
    EXPECT_TRUE(read_map(folder.path("map.xml")) == written);
    expect_words(folder.read("map.xml"), {"\n0 2 1 2 0 1 1 0\n"});
    expect_input_error([&] { write_map(written, folder.path("no/map.xml")); },
                       {"no/map.xml", "cannot be written"});
  }

  TEST_F(Xml, RejectsDamagedAndNewerMaps)
  {
    const std::string good = read_text_file(stored_map);
    const auto expect = [&](const std::string &from,
                            const std::string &to,
                            const std::string &fault) {
      expect_input_error([&] { map(replaced(good, from, to)); },
                         {"map.xml, line", fault});
    };
    expect("harmap_format=\"1\"", "harmap_format=\"3\"", "newer harmap");
    expect("<interfaces>", "<interfaces>0 1 9 1 0 1 1 1", "row 1");
    expect("<interfaces>", "<interfaces>0 1 0 2 0 1 1 1", "do not coincide");
    expect("<boundaryIds>", "<boundaryIds>0", "incomplete");
  }

  TEST_F(Xml, FindsTheTopologyOfAForeignMap)
  {
    const std::string square = patch("0 0 1 0 0 1 1 1");
    const Map two = map(file(square + patch("1 1 2 1 1 0 2 0")));
    EXPECT_NEAR(measure_quality(two.patches()).min_det, 1, 1e-14);
    ASSERT_EQ(two.interfaces().size(), 1U);
    EXPECT_TRUE(two.interfaces()[0].reversed);
    EXPECT_EQ(two.boundary().size(), 6U);

    expect_input_error([&] { map(file(square + patch("1 0 2 0 1 2 2 2"))); },
                       {"line 3", "conform"});
    EXPECT_NEAR(
      measure_quality(map(file(quarter_annulus()))).area, 3 * pi / 4, 1e-13);
    expect_input_error([&] { map(file(triangle())); },
                       {"curves, not the patches"});
  }

  TEST(Picture, ColoursTheFoldedPartAndStaysSmall)
  {
    // det J = 2 u - 1 / 2 is negative on the strip from x = -1 / 16 to 0.
    const KnotVector fine = uniform_knots(2, 700);
    const Map folded({interpolate({fine, fine},
                                  [](const Point at) {
                                    return Point(at.x * (at.x - 0.5), at.y);
                                  })},
                     {},
                     {});
    const std::string text = svg_picture(folded);
    EXPECT_LT(text.size(), 40000U);
    const XmlSource svg(text, "map.svg");
    EXPECT_NEAR(filled_area(svg, "#b0106a") / (760 * 760), 1. / 16, 1e-3);

    PictureOptions zoom;
    zoom.window = Box{{0.25, 0.5}, {0.26, 0.51}};
    const std::string detail = svg_picture(folded, zoom);
    EXPECT_LT(detail.size(), 5000U);
    // The window is covered, and just the cells that may reach it are drawn.
    const double windows =
      filled_area(XmlSource(detail, "map.svg"), "#7db8d9") / (760 * 760);
    EXPECT_GT(windows, 1);
    EXPECT_LT(windows, 2);
  }
} // namespace harmap
