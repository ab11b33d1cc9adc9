#include "io/export/export.h"
#include "io/reading.h"
#include "io/text_file.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    using Points = std::vector<Point>;

    std::string
    listed(const Points &points)
    {
      std::string text;
      for (const Point point : points)
        text += exact_text(point.x) + ' ' + exact_text(point.y) + '\n';
      return text;
    }

    /** The ends of n equal steps along an arc, between angles in degrees. */
    Points
    arc(const Point centre,
        const double r,
        const double from,
        const double to,
        const int n)
    {
      Points points;
      for (int i = 0; i <= n; ++i)
        points.push_back(
          centre + r * rotation((from + (to - from) * i / n) * pi / 180).u);
      return points;
    }

    /** A surface of a NACA 0012 from nose to tail, where it is 0.00126 thick
     * less @p taper. */
    Points
    surface(const double side, const double taper, const int n = 30)
    {
      Points points;
      for (int i = 0; i <= n; ++i)
        {
          const double x = (1 - std::cos(pi * i / n)) / 2;
          points.emplace_back(
            x,
            side *
              (0.6 * (0.2969 * std::sqrt(x) -
                      x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015)))) -
               taper * std::pow(x, 4)));
        }
      return points;
    }

    double
    airfoil_area(const double taper)
    {
      return 1.2 * (0.2969 * 2 / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 -
                    0.1015 / 5) -
             0.4 * taper;
    }

    std::string
    selig(const double taper, const int n = 30)
    {
      const Points upper = surface(1, taper, n);
      return "NACA 0012\n" + listed({upper.rbegin(), upper.rend()}) +
             listed(surface(-1, taper, n));
    }

    struct PointLists : Reading
    {
      PointLists()
      {
        name = "points.txt";
      }
    };

    TEST_F(PointLists, ReadTablesAsPeopleSaveThem)
    {
      for (const char *text :
           {"0 0\n2.5 0\n0 -1.5",
            "0,0\r\n2.5,0\r\n0,-1.5\r\n0,0\r\n",
            "0\t0\r2.5\t0\r0\t-1.5\r",
            "x;y\n0;0\n;\n2,5;0\n0;-1,5\n;\n",
            "sep=;\nTeil 7\n\n\"x\";\"y\"\n0;0\n\"2,5\";\"0\"\n0;\"-1,5\"\n",
            "\"0\",\"0\"\n\"2,5\",\"0\"\n\"0\",\"-1,5\"\n",
            "0,0 0,0\n2,5 0,0\n0,0 -1,5\n",
            "  0.0D0  0.0d0\n\n 2500.0D-3 +0.\n\n .0 -.15E+01\n\x1A",
            "0.0 0.0\n2.5-0.0\n0.0-1.5\nEND\n",
            "# A part\n3\n0, 0, ! first\n2.5, 0, # second\n0, \u22121.5,\n",
            "(0, 0),\n(2.5, 0),\n(0, -1.5)\n",
            "1 0 0 7\n2 2.5 0 7\n3 0 -1.5 7\n",
            "Name,Y [mm],X [mm],t\nP 1,0,0,3\nP 2,0,2.5,1\nP 3,-1.5,0,4\n",
            "Points,3,\nA,0,0\nB,2.5,0\nC,0,-1.5\nSum,2.5,-1.5\n",
            "0mm\t0mm\t0mm\n2.5mm\t0mm\t0mm\n0mm\t-1.5mm\t0mm\n",
            "c,2.5\nX,Y\n0,0\n2.5,0\n0,-1.5\n,\nChord line,\n0,0\n2.5,0\n",
            "x y z\n0 4 0\n2.5 4 0\n0 4 -1.5\n",
            "0 0\n2.5 0\n2.5 0\n0 -1.5\n1e-17 0\n"})
        expect_box(text, {0, -1.5}, {2.5, 0});
    }

    TEST_F(PointLists, NameWhatIsDamagedOrAmbiguous)
    {
      for (const char *row :
           {"1.0 O.5", "l.0 0.5", "1.0", "1 nan", "1 2 3", "1..0 2..0"})
        expect_error(concat("0 0\n2 0\n", row, "\n0 2\n"), {"line 3", row});
      for (const char *row : {"P1,NaN,0",
                              "P1,,0",
                              "P1,about 0,0",
                              "A&amp;B,0.0,0.0",
                              "#N/A,#N/A,0"})
        expect_error(concat("Name,x,y\n", row, "\nP2,2,0\nP3,2,2\nP4,0,2\n"),
                     {"line 2", "not a point"});
      expect_error("nan 0\n2 0\n2 2\n0 2\n", {"line 1"});
      expect_error("0,0\n2,0\n#DIV/0!,2\n0,2\n", {"line 3"});
      expect_error("0.5 O.5\n2 0\n2 2\n0 2\n", {"line 1"});
      expect_error("0,0\n2,0\n,1\n0,2\n", {"line 3"});
      expect_error("0,0,0,0\n0,5,0,0\n0,0,0,5\n", {"decimals or columns"});
      expect_error("0;0\n1,250;0\n0;500\n", {"line 2", "thousands"});
      expect_error("0 0 0\n5 0 1\n0 2 4\n", {"3 columns vary"});
      expect_error("0 0\n1 1\n", {"fewer than three"});
      expect_error("Dear reader\n", {"no line holds two coordinates"});
    }

    TEST_F(PointLists, KeepCornersAndLines)
    {
      expect_area("0 0\n1 0\n2 0\n2 1\n1 1\n1 2\n0 2\n0 1\n", 3);
      expect_area("0 0\n1 0\n2 0\n3 0.3\n4 0.3\n5 0.3\n5 2\n0 2\n", 9.25);
      expect_area("0 0\n4 0\n4 1\n3.5 1.8\n2 2.2\n0 2.2\n", 8.1);
      expect_area(listed(arc({}, 1, 0, 360, 8)), 2 * std::sqrt(2.));
      expect_area(listed(arc({}, 1, 0, 180, 8)), pi / 2, 2e-3);
      expect_words(notes, {"corners at 2 of 9"});
      expect_area(
        listed(arc({}, 1, 30, 330, 30)), 5 * pi / 6 + std::sqrt(3.) / 4, 1e-4);
    }

    TEST_F(PointLists, OfAFewSharpTurnsArePolygons)
    {
      expect_area(listed(arc({}, 1, 0, 360, 9)), 4.5 * std::sin(2 * pi / 9));
      expect_words(notes, {"as a polygon", "Geometry/Corner angle"});
      expect_area(listed(arc({}, 1, 0, 360, 12)), 3);
      expect_area(
        "0 0\n40 -6\n85 2\n110 30\n104 66\n70 88\n28 84\n-4 58\n-12 24\n",
        8784);
    }

    TEST_F(PointLists, EndBeforeTheirRemarks)
    {
      const std::string points = "0 0\n2 0\n2 2\n0 2\n";
      for (const char *remarks : {"\nThickness 12.0 30.0\nCamber 2.0 50.0\n",
                                  "Thickness 12.0 30.0\n",
                                  "\nRe 1000000\n",
                                  "\n12.0 30.0 percent thick\n",
                                  "\nPolar\n1.0 0.5 0.01\n2.0 0.6 0.01\n"})
        {
          expect_area(points + remarks, 4);
          expect_words(notes, {"remarks after the points"});
        }
      expect_area("P1,0,0\nP2,2,0\nP3,2,2\nP4,0,2\n\nCentre,1,1\n", 4);
      expect_error(points + "about 0.5\n", {"line 5", "not a point"});
    }

    TEST_F(PointLists, PassSplinesThroughSmoothStretchesWithoutOvershoot)
    {
      expect_area(listed(arc({}, 1, 0, 360, 24)), pi, 2e-5);
      const std::string slot =
        listed(arc({5, 0}, 1, -90, 90, 8)) + listed(arc({}, 1, 90, 270, 8));
      expect_area(slot, 10 + pi, 1e-4);
      expect_box(slot, {-1, -1}, {6, 1});
      // A bump on a flat floor: an ordinary cubic spline dips below it.
      Points floor{{8, 5}, {0, 5}};
      for (const double y : {0.,
                             0.,
                             0.,
                             0.02,
                             0.2,
                             0.5,
                             0.7,
                             0.75,
                             0.7,
                             0.5,
                             0.2,
                             0.02,
                             0.,
                             0.,
                             0.})
        floor.emplace_back((floor.size() - 2) * 8. / 14, y);
      expect_box(listed(floor), {0, 0}, {8, 5});
      expect_words(notes, {"corners at 4 of"});
    }

    TEST_F(PointLists, TakeThePolygonOrACornerAngleOnRequest)
    {
      const std::string dodecagon = listed(arc({}, 1, 0, 360, 12)),
                        hexagon = listed(arc({}, 1, 0, 360, 6));
      geometry.import.corner_angle = 29;
      expect_area(dodecagon, 3);
      geometry.import.corner_angle = 61;
      expect_area(hexagon, pi, 1e-2);
      geometry.import.point_lists = ImportParameters::PointLists::polygon;
      expect_area(hexagon, 1.5 * std::sqrt(3.));
    }

    TEST_F(PointLists, ReadAirfoilsWithAnyTail)
    {
      // Blunt, sharp, slightly open and slightly crossed.
      for (const double taper : {0., 0.00126, 0.00125, 0.00127})
        {
          expect_area(selig(taper), airfoil_area(taper), 1e-4);
          const Outline airfoil = read(selig(taper));
          EXPECT_EQ(airfoil.curves().size(), taper == 0 ? 2U : 1U);
          const std::string upper = listed(surface(1, taper)),
                            lower = listed(surface(-1, taper));
          for (const char *counts : {"31. 31.\n\n", "30 33\n", ""})
            for (const char *between : {"\n", "", "Lower side\n"})
              expect_area(concat("NACA 0012\n", counts, upper, between, lower),
                          airfoil.area());
        }
    }

    TEST_F(PointLists, CutOffATailWhoseSidesMeet)
    {
      for (const int n : {100, 150, 200, 300})
        for (const double taper : {0.00126, 0.0015})
          {
            Points upper = surface(1, taper, n), lower = surface(-1, taper, n);
            upper.insert(upper.begin(), lower.rbegin(), lower.rend());
            for (Point &point : upper)
              point =
                Point(std::round(1e4 * point.x), std::round(1e4 * point.y)) /
                1e4;
            expect_area(listed(upper), airfoil_area(taper), 1e-3);
          }
      expect_words(notes, {"cut off the tail at (0.99"});
    }

    TEST_F(PointLists, ThinDensePoints)
    {
      expect_area(selig(0, 1000), airfoil_area(0), 2e-5);
      EXPECT_LT(read(selig(0, 1000)).curves()[0].curve.points.size(), 150U);
      Points rounded = arc({}, 1000, 0, 360, 3000);
      for (Point &point : rounded)
        point = {std::round(point.x), std::round(point.y)};
      expect_area(listed(rounded), 1e6 * pi, 2e-3);
      const Outline circle = read(listed(rounded));
      ASSERT_EQ(circle.curves().size(), 1U);
      EXPECT_LT(circle.curves()[0].curve.points.size(), 100U);
    }

    TEST_F(PointLists, HoldSeveralLoops)
    {
      const std::string outer = "0 0\n4 0\n4 4\n0 4\n",
                        inner = "1 2\n2 2\n2 1\n1 1\n";
      expect_area(outer + "0 0\n" + inner, 15);
      expect_area(outer + "\n" + inner, 15);
      expect_area(outer + "999.0 999.0\n" + inner, 15);
      expect_area(outer + "\n20 0\n21 0\n20 2\n", 17);
      expect_area("0 0\n2 0\n2 1\n\n1 1\n1 2\n0 2\n", 3);
    }

    struct Files : Reading
    {
    };

    const double tilted_area = 32 - 2.5 * pi, wire_area = 10. / 3 - pi / 16;

    const std::vector<std::pair<std::string, double>> samples{
      {"bracket.dxf", 94 + 1.25 + 4. / 3 + 13.25 * pi},
      {"bracket.svg", 4 * 94 + 6 + 20 + pi},
      {"curves.xml", 4 - pi / 4 + 2. / 3},
      {"curves.prm", 4 - pi / 4 + 2. / 3},
      {"map.xml", 563. / 300},
      {"polygon.csv", 1201 * 400 + 600.5 * 600.5},
      {"tilted_face.step", tilted_area},
      {"tilted_face.iges", tilted_area},
      {"wires.step", wire_area},
      {"wires.iges", wire_area / 100}};

    /** UTF-8 of characters below 256 in units of one or more bytes. */
    std::string
    recoded(const std::string &text,
            const unsigned int width,
            const bool big_endian = false)
    {
      std::string bytes;
      for (std::size_t i = 0; i < text.size(); ++i)
        {
          char c = text[i];
          if (c & 0x80)
            c = static_cast<char>((c & 3) << 6 | (text[++i] & 0x3F));
          bytes.append(big_endian ? width - 1 : 0, '\0');
          bytes += c;
          bytes.append(big_endian ? 0 : width - 1, '\0');
        }
      return bytes;
    }

    std::string
    replaced(std::string text, const std::string &from, const std::string &to)
    {
      for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos;
           at += to.size())
        text.replace(at, from.size(), to);
      return text;
    }

    TEST_F(Files, GiveOneResultHoweverTheyAreSavedOrNamed)
    {
      for (const auto &[file, area] : samples)
        {
          const std::string text = read_text_file(sample_folder + file);
          name = file;
          // The IGES file has ten digits.
          expect_area(text, area, 1e-7);
          const double clean = read(text).area();
          for (const std::string &saved :
               {"\xEF\xBB\xBF" + text,
                "\xFF\xFE" + recoded(replaced(text, "\n", "\r\n"), 2),
                "\xFE\xFF" + recoded(text, 2, true),
                recoded(text, 2),
                std::string("\xFF\xFE\0\0", 4) + recoded(text, 4),
                recoded(text, 1),
                replaced(text, "\n", "\r"),
                "\n\n" + replaced(text, "\n", " \n\n")})
            expect_area(saved, clean, 1e-14);
          for (const char *misleading : {"outline", "outline.txt"})
            if (file != "curves.prm")
              {
                name = misleading;
                expect_area(text, clean, 1e-14);
              }
        }
    }

    TEST_F(Files, DecodeDeclaredCodePages)
    {
      EXPECT_EQ(decode_text("\x80 \xE4", "a"), "\u20AC \u00E4");
      expect_words(decode_text("<?xml encoding='windows-1251'?>\xC4", "a"),
                   {"\u0414"});
      expect_words(decode_text("$DWGCODEPAGE\n3\nANSI_932\n\x8A\x4F", "a"),
                   {"\u5916"});
    }

    TEST_F(Files, ThatHoldNoTextAreNamedForWhatTheyAre)
    {
      name = "part.dxf";
      expect_error(" \r\n", {"part.dxf", "empty"});
      expect_error(std::string("AC1027\0\0\0\0\0x", 12), {"DWG"});
      expect_error("\x1F\x8B\x08", {"gunzip"});
      expect_error(std::string("\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 16),
                   {"binary"});
      expect_input_error([&] { read_files({"no/such.svg"}); },
                         {"no such file"});
      expect_input_error([&] { read_files({sample_folder}); }, {"directory"});
      expect_input_error(
        [&] { read_text_file(sample_folder + "wires.step", 100); }, {"limit"});
    }

    TEST_F(Files, KeepTheUnitAndThePlaneOfCadFiles)
    {
      name = "sketch.stp";
      const std::string text = read_text_file(sample_folder + "wires.step");
      expect_box(text, {0, 0}, {2, 2});
      for (const char *prefix : {"$", ".MICRO."})
        expect_box(replaced(text, ".MILLI.", prefix), {0, 0}, {2, 2});
      expect_error(replaced(text, "(2.,5.,0.)", "(2.,6.,0.)"), {"one plane"});
      expect_error(text.substr(0, text.size() / 2), {"sketch.stp", "again"});
      expect_error(replaced(text, "CIRCLE(", "CIRCEL("),
                   {"sketch.stp", "again"});
      name = "sketch.igs";
      const std::string cards = read_text_file(sample_folder + "wires.iges");
      expect_area(replaced(cards, "\n", ""), wire_area / 100, 1e-7);
      expect_area(replaced(cards, "\n", " remark\n"), wire_area / 100, 1e-7);
      expect_error(cards.substr(0, cards.size() - 2 * 81),
                   {"sketch.igs", "again"});
    }

    TEST_F(Files, LeaveOutWhatCadFilesHide)
    {
      name = "sketch.stp";
      const std::string text = read_text_file(sample_folder + "wires.step");
      for (const char *hiding :
           {"#901 = STYLED_ITEM('',(#902),#158); #903 = INVISIBILITY((#901));",
            "#901 = PRESENTATION_LAYER_ASSIGNMENT('a','',(#157)); #903 = "
            "INVISIBILITY((#901));",
            "#901 = ANNOTATION_OCCURRENCE('',(#902),#158);",
            "#901 = CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(#158),#35);"})
        {
          expect_area(
            replaced(
              text,
              "DATA;",
              concat("DATA; #902 = "
                     "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.))); ",
                     hiding)),
            10. / 3);
          expect_words(notes,
                       {"hidden, construction and annotation entities (1)"});
        }

      name = "sketch.igs";
      const std::string cards = read_text_file(sample_folder + "wires.iges");
      const std::size_t status = cards.find("\n     100") + 65;
      for (const char *hiding : {"01000000", "00000100", "00000600"})
        expect_area(
          std::string(cards).replace(status, 8, hiding), 1. / 30, 1e-7);
    }

    TEST_F(Files, ExportedFacesUniteToTheirOutline)
    {
      const Map map({bilinear_patch({{{0, 0}, {2, 0}, {3, 1}, {0, 1}}}),
                     bilinear_patch({{{5, 1}, {3, 1}, {2, 0}, {5, 0}}})},
                    {{{0, 1}, {1, 1}, true}},
                    {});
      ExportParameters parameters;
      parameters.formats = {ExportParameters::Format::step,
                            ExportParameters::Format::iges};
      for (const int unit : {0, 1, 2, 3, 4})
        {
          parameters.length_unit =
            static_cast<ExportParameters::LengthUnit>(unit);
          for (const ExportedFile &file : exported_files(map, parameters))
            {
              name = file.name;
              expect_box(file.content, {0, 0}, {5, 1});
              expect_words(notes, {"do not bound the filled region (1)"});
            }
        }
    }

    TEST_F(Files, FormOneRegionWithAFarField)
    {
      const std::vector<std::string> paths{
        scratch.write("a.csv", "0,0\n2,0\n0,1\n"),
        scratch.write("b.svg", "<svg><circle cx='3' cy='-1' r='1'/></svg>"),
        scratch.write(
          "c.svg", "<svg><rect x='-2' y='-5' width='10' height='10'/></svg>")};
      EXPECT_NEAR(read_files(paths).area(), 99 - pi, 1e-9);
      geometry.import.far_field = ImportParameters::FarField::circle;
      const Outline disc = read_files({paths[0], paths[1]});
      EXPECT_NEAR(disc.area(), 1599 * pi - 1, 1e-7);
      EXPECT_EQ(disc.curves().back().boundary_id, 2U);
      geometry.import.far_field = ImportParameters::FarField::box;
      geometry.import.far_field_size = 2;
      const Outline box = read_files({paths[0]});
      EXPECT_NEAR(box.area(), 63, 1e-9);
      EXPECT_EQ(box.curves().back().boundary_id, 4U);
    }
  } // namespace
} // namespace harmap
