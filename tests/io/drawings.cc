#include "io/drawing_text.h"

#include <cstring>

namespace harmap
{
  namespace
  {

    TEST_F(Dxf, ReadsLinesArcsCirclesAndEllipsesInAnyOrder)
    {
      expect_area(
        dxf(segment(0, 0, 4, 0) + segment(0, 3, 0, 0) + segment(0, 3, 4, 0)),
        6);
      expect_area(dxf(hole + plate), 100 - pi);
      expect_area(
        dxf(segment(0, 2, 0, -2) + "0 ARC 10 0 20 0 40 2 50 270 51 90"),
        2 * pi);
      expect_area(dxf("0 ARC 10 0 20 0 40 1 50 0 51 360"), pi);
      expect_area(dxf("0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.2 41 0 42 6.283185"),
                  5 * pi);
      expect_box(
        dxf("0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 3.141592653589793" +
            segment(-2, 0, 2, 0)),
        {-2, 0},
        {2, 1});
    }

    TEST_F(Dxf, ReadsPolylinesWithBulges)
    {
      expect_area(dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 "
                      "0 20 2 42 1"),
                  8 + pi);
      expect_area(dxf("0 LWPOLYLINE 10 0 20 0 10 4 20 0 10 4 20 4 10 3 20 4 42 "
                      "-1 10 1 20 4 10 0 20 4 10 0 20 0"),
                  16 - pi / 2);
      expect_area(
        dxf(concat(
          "0 POLYLINE 66 1 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 1 20 0 42 ",
          exact_text(std::tan(3 * pi / 8)),
          " 0 VERTEX 10 0 20 -1 0 SEQEND")),
        0.75 * pi);
      // The frame of a smoothed polyline is no part of it.
      expect_area(
        dxf("0 POLYLINE 70 13 0 VERTEX 70 16 10 9 20 9 0 VERTEX 70 8 10 0 20 0 "
            "0 VERTEX 70 8 10 2 20 0 0 VERTEX 70 8 10 0 20 1 0 SEQEND"),
        1);
    }

    TEST_F(Dxf, ReadsSplines)
    {
      const std::string base = segment(0, 0, 2, 0);
      expect_area(dxf(base + "0 SPLINE 71 2 40 0 40 0 40 0 40 5 40 5 40 5 10 0 "
                             "20 0 10 1 20 2 10 2 20 0"),
                  4. / 3);
      expect_area(
        dxf(segment(0, 0, 1, 0) + segment(0, 0, 0, 1) +
            "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 1 20 0 41 1 "
            "10 1 20 1 41 0.7071067811865476 10 0 20 1 41 1"),
        pi / 4);
      // Periodic: the parabolas between the midpoints of a square's sides.
      expect_area(
        dxf("0 SPLINE 70 11 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 "
            "10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2 10 0 20 0 10 2 20 0"),
        10. / 3);
      // Without end tangents y = (3 x - x^3) / 2 on the first half.
      expect_area(dxf(base + "0 SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0"),
                  1.25);
      // With them the Bezier points are a third of the chord from the ends.
      expect_area(dxf(segment(0, 0, 3, 0) +
                      "0 SPLINE 12 0 22 7 13 0 23 -1 11 0 21 0 11 3 21 0"),
                  1.8);
      // Closed: the slopes have the length 3 / (2 sqrt 2).
      expect_area(
        dxf("0 SPLINE 70 1 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1"), 3.05);
      expect_error(
        dxf("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 1"),
        {"(SPLINE)", "2 control points"});
    }

    TEST_F(Dxf, FollowsExtrusionsAndPlanes)
    {
      expect_box(dxf("0 ARC 10 5 20 0 40 1 50 270 51 90 230 -1" +
                     segment(-5, -1, -5, 1)),
                 {-6, -1},
                 {-5, 1});
      expect_box(dxf(plate + "230 -1"), {-10, 0}, {0, 10});
      expect_box(dxf("0 ELLIPSE 10 0 20 0 11 2 21 0 230 -1 40 0.5 41 0 42 "
                     "3.141592653589793" +
                     segment(-2, 0, 2, 0)),
                 {-2, -1},
                 {2, 0});
      expect_area(dxf(plate + "210 1 220 2 230 2" + hole + "210 1 220 2 230 2"),
                  100 - pi);
      expect_area(dxf(plate + hole + "30 4"), 100 - pi);
      expect_words(notes, {"several heights"});
      expect_error(dxf(plate + hole + "210 1 230 0"),
                   {"(CIRCLE)", "one plane"});
    }

    TEST_F(Dxf, PlacesBlocks)
    {
      const std::string blocks = "0 BLOCK 2 Hole 10 5 20 5" + hole +
                                 "0 ENDBLK "
                                 "0 BLOCK 2 Pair 10 0 20 0 0 INSERT 2 HOLE 10 "
                                 "0 20 0 0 INSERT 2 hole 10 3 20 0 0 ENDBLK "
                                 "0 BLOCK 2 Plate 10 10 20 0" +
                                 plate +
                                 "0 ENDBLK "
                                 "0 BLOCK 2 Other 70 4 1 other.dxf 0 ENDBLK";
      expect_area(dxf(plate, blocks), 100);
      expect_area(
        dxf(plate + "0 INSERT 2 Pair 10 5 20 2 41 1.5 42 -2 50 90", blocks),
        100 - 6 * pi);
      expect_area(
        dxf(plate + "0 INSERT 2 Hole 10 2 20 2 70 3 71 2 44 3 45 4", blocks),
        100 - 6 * pi);
      expect_box(dxf("0 INSERT 2 Plate 10 1 20 2 41 2 50 90", blocks),
                 {-9, -18},
                 {1, 2});
      expect_area(dxf(plate + "0 INSERT 2 Other 10 0 20 0", blocks), 100);
      expect_words(notes, {"references to other drawings (1)"});
      expect_error(dxf("0 INSERT 2 Lost 10 0 20 0"),
                   {"'Lost' is not in the file"});
      expect_error(dxf("0 INSERT 2 A 10 0 20 0",
                       "0 BLOCK 2 A 0 INSERT 2 A 10 1 20 0 0 ENDBLK"),
                   {"contains itself"});
      expect_error(
        dxf("0 INSERT 2 A 10 0 20 0 70 30000 71 30000", "0 BLOCK 2 A 0 ENDBLK"),
        {"limit of 1000000"});
    }

    TEST_F(Dxf, SkipsAndCountsWhatIsNoOutline)
    {
      expect_area(
        dxf(plate + hole + hole + segment(10, 0, 0, 0) + segment(0, 2, 0, 7) +
              "0 ARC 10 5 20 5 40 1 50 20 51 200 0 TEXT 1 a 0 MTEXT 1 b 0 "
              "DIMENSION 0 TEXT" +
              segment(3, 3, 3, 3) + segment(-1, 5, 11, 5) + "6 CENTER2" +
              segment(1, 1, 2, 2) + "8 Off" + segment(1, 1, 2, 3) + "67 1",
            "",
            "0 LAYER 2 OFF 62 -7"),
        100 - pi);
      expect_words(notes,
                   {"TEXT (2)",
                    "MTEXT (1)",
                    "DIMENSION (1)",
                    "duplicates (4)",
                    "dashed curves (1)",
                    "hidden entities (1)",
                    "paper space (1)",
                    "below the tolerance (1)"});
    }

    TEST_F(Dxf, ChoosesLayers)
    {
      const std::string text =
        dxf(plate + "8 Au\\U+00DFen 0 INSERT 2 B 8 Holes 10 0 20 0" +
              segment(1, 1, 2, 2) + "8 Notes",
            "0 BLOCK 2 B" + hole + "8 0 0 ENDBLK");
      expect_area(text, 100 - pi);
      expect_words(notes,
                   {"dropped the curve", "Holes, Notes", "Geometry/Layers"});
      geometry.import.layers = {"au\u00DFen", "HOLES"};
      expect_area(text, 100 - pi);
      geometry.import.layers = {"Au\u00DFen"};
      expect_area(text, 100);
      expect_area(dxf(plate +
                      "8 Au\xDF"
                      "en" +
                      hole),
                  100);
      geometry.import.layers = {"Wall"};
      expect_error(text, {"'Wall'", "Holes, Notes"});
    }

    TEST_F(Dxf, ReportsAGapWithTheToleranceThatClosesIt)
    {
      const std::string text =
        dxf(segment(0, 0, 10, 0) + segment(10, 0, 0, 10) +
            segment(0, 10, 0, 0.01) + "0 HELIX");
      expect_error(text,
                   {"gap of 0.01",
                    "(0, 0.01)",
                    "Geometry/Tolerance to 0.0011",
                    "HELIX (1)"});
      geometry.tolerance = 0.0011;
      expect_area(text, 50, 2e-3);
    }

    TEST_F(Dxf, NumbersBoundariesByLoopOrByCurve)
    {
      const std::string text = dxf(hole + plate);
      EXPECT_EQ(read(text).curves().back().boundary_id, 1U);
      geometry.import.boundary_ids = ImportParameters::BoundaryIds::per_curve;
      EXPECT_EQ(read(text).curves().back().boundary_id, 4U);
    }

    TEST_F(Dxf, RejectsDamage)
    {
      const std::string text = dxf(plate + hole);
      expect_error(text.substr(0, text.find("0\nCIRCLE")),
                   {"ends among its entities"});
      expect_error(dxf("0 CIRCLE 10 5 20 five 40 1"), {"line 22", "'five'"});
      expect_error(dxf("0 CIRCLE 10 5 20 5"), {"group 40 is missing"});
      expect_error(dxf("0 CIRCLE 10 20 5 40 1"), {"group code"});
      expect_error(dxf("0 TEXT 1 a"), {"no curves", "TEXT (1)"});
      expect_area(dxf("0 CIRCLE 10 0 20 0 40 0,5"), pi / 4);
    }

    TEST_F(Dxf, ReadsBinaryFiles)
    {
      for (const unsigned int width : {1, 2})
        {
          std::string bytes("AutoCAD Binary DXF\r\n\x1A\0", 22);
          const std::vector<std::string> words = split(dxf(plate + hole), "\n");
          for (std::size_t i = 0; i < words.size(); i += 2)
            {
              const int code = std::stoi(words[i]);
              const double number = parse_number(words[i + 1]).value_or(0);
              const int whole = static_cast<int>(number);
              bytes.append(reinterpret_cast<const char *>(&code), width);
              if (code < 10)
                bytes += words[i + 1] + '\0';
              else if (code < 60)
                bytes.append(reinterpret_cast<const char *>(&number), 8);
              else
                bytes.append(reinterpret_cast<const char *>(&whole),
                             code < 90 ? 2 : 4);
            }
          expect_area(bytes, 100 - pi);
          expect_error(bytes.substr(0, bytes.size() - 20), {"cut short"});
        }
    }

    std::string
    path(const std::string &data, const std::string &attributes = "")
    {
      return svg("<path d='" + data + "' " + attributes + "/>");
    }

    TEST_F(Svg, ReadsEveryPathCommand)
    {
      for (const char *data : {"M1 1L4 1 4 3H1V1Z",
                               "m1,1 3,0 0,2h-3v-2z",
                               "M1 1l3e0-0v.2e1H1",
                               "M9 9zM1 1h1.5.5+1v2h-3z"})
        expect_area(path(data), 6);
      for (const char *data :
           {"M0 0Q1 2 2 0T4 0V-3H0z", "m0 0q1 2 2 0t2 0v-3h-4z"})
        expect_area(path(data), 12);
      expect_area(path("M0 0Q1 2 2 0z"), 4. / 3);
      for (const char *data : {"M0 0C0 1 3 1 3 0S6 -2 6 0V5H-2z",
                               "m0 0c0 1 3 1 3 0s3-2 3 0v5H-2z"})
        expect_area(path(data), 35 - 1.8 + 2.7);
      expect_area(path("M1 0A1 1 0 0 1 0 1L0 0z"), pi / 4);
      expect_area(path("M1 0a1 1 0 10-1 1L0 0z"), 0.75 * pi);
      expect_area(path("M1 0A1 1 0 0 0 0 1L-1 -1z"), 2 - pi / 4);
      expect_area(path("M1 0A1 1 0 1 1 0 1L0 0z"), 1 + 0.75 * pi);
      expect_area(path("M0 0A1 .5 90 0 1 0 4z"), pi);
      expect_area(path("M0 0A0 1 0 0 1 2 0V2z"), 2);
      expect_error(path("M0 0L1 0 1"), {"line 2 (path)", "expected a number"});
      expect_error(path("M0 0X1 0"), {"path command", "'X1 0'"});
    }

    TEST_F(Svg, RefitsCurvesWhoseSpeedVanishes)
    {
      expect_area(path("M0 0C0 0 2 2 2 0z"), 1.2, 1e-5);
      expect_area(path("M0 0S2 2 2 0z"), 1.2, 1e-5);
      EXPECT_LT(read(path("M0 0S2 2 2 0z")).curves()[0].curve.points.size(),
                14U);
      const Outline triangle = read(path("M0 0C0 0 2 0 2 0T2 2l0 0z"));
      EXPECT_EQ(triangle.curves().size(), 3U);
      for (const BoundaryCurve &side : triangle.curves())
        EXPECT_EQ(side.curve.basis.degree, 1U);
    }

    TEST_F(Svg, AbsorbsTheRoundingOfRelativeSteps)
    {
      EXPECT_EQ(read(path("M0 0h9.001v9h-9v-9z")).curves().size(), 4U);
      expect_words(notes, {"rounding"});
      expect_area(path("M0 0h9v9h-9v-8l-1-1z"), 81.5);
    }

    TEST_F(Svg, KeepsAShortClosingEdge)
    {
      expect_area(path("M0 0h100v.1H0z"), 10);
      expect_area(svg("<path d='M0 0h1000v500H-500V1H0z'/>", ""), 749500);
    }

    TEST_F(Svg, ReadsBasicShapesInUserUnits)
    {
      expect_box(
        svg("<rect x='1' y='2' width='3' height='4'/>"), {1, -6}, {4, -2});
      expect_area(svg("<rect width='6' height='4' rx='1'/>"), 20 + pi);
      expect_area(svg("<rect width='6' height='4' rx='9' ry='9'/>"), 6 * pi);
      expect_area(svg("<rect width='50%' height='1in'/>"), 9600);
      expect_area(svg("<circle r='2px'/><ellipse cx='9' rx='3' ry='1'/>"),
                  7 * pi);
      expect_area(
        svg("<polygon points='0,0 4,0 0,3'/><polyline points='5 0 6 0 5 2'/>"),
        7);
      expect_area(svg("<g stroke='red' fill='none'><line x2='4'/><polyline "
                      "points='0 0 0 3 4 0'/>"
                      "<circle cx='1' cy='1' r='.5'/></g>"),
                  6 - pi / 4);
      expect_error(svg("<circle r='2em'/>"), {"'2em'", "user units"});
    }

    TEST_F(Svg, AppliesNestedTransformsAndUse)
    {
      const auto under = [](const std::string &transform) {
        return svg("<g transform='translate(1)'><g transform='" + transform +
                   "'>" + square + "</g></g>");
      };
      expect_box(under("translate(1,2) scale(2 3)"), {2, -32}, {22, -2});
      expect_box(under("rotate(90)"), {-9, -10}, {1, 0});
      expect_box(under("rotate(180 10 10)"), {11, -20}, {21, -10});
      expect_box(under("skewX(45)"), {1, -10}, {21, 0});
      expect_box(under("skewY(45)"), {1, -20}, {11, 0});
      expect_box(under("matrix(0 1 2 0 3 4)"), {4, -14}, {24, -4});
      const std::string defs = "<defs><g id='a'>" + square +
                               "</g><use id='b' href='#a' x='20'/></defs>"
                               "<symbol id='s' viewBox='0 0 10 10'>" +
                               square + "</symbol>";
      expect_box(
        svg(defs + "<use xlink:href='#b' y='1' transform='scale(2)'/>"),
        {40, -22},
        {60, -2});
      expect_box(
        svg(defs + "<use href='#s' width='4' height='2'/>"), {1, -2}, {3, 0});
      expect_area(svg("<svg width='4' height='2' viewBox='0 0 10 10' "
                      "preserveAspectRatio='none'>" +
                      square + "</svg>"),
                  8);
      expect_error(svg("<g id='a'><use href='#a'/></g>"), {"refers to itself"});
      expect_error(svg("<use href='other.svg#a'/>"), {"never opened"});
      expect_error(svg("<use href='#a'/>"), {"no element has the id 'a'"});
    }

    TEST_F(Svg, FillsByBothRules)
    {
      const std::string same = "M0 0H9V9H0zM1 1H3V3H1z",
                        opposite = "M0 0H9V9H0zM1 1V3H3V1z";
      expect_area(path(same), 81);
      expect_area(path(opposite), 77);
      expect_area(path(same, "fill-rule='evenodd'"), 77);
      expect_area(path(same, "fill-rule='nonzero' style='fill-rule: evenodd'"),
                  77);
      expect_area(svg("<style>/* */g .a, #z {fill-rule: evenodd} path "
                      "{fill-rule: nonzero}</style>"
                      "<g><path class='b a' d='" +
                      same + "'/></g>"),
                  77);
    }

    TEST_F(Svg, UnitesErasesAndClipsShapes)
    {
      expect_area(svg(square + square + "<circle cx='5' cy='5' r='1'/>"), 100);
      expect_area(svg(square + "<rect x='10' y='2' width='5' height='3'/>"),
                  115);
      expect_area(svg(square + "<rect x='5' width='10' height='10'/>"), 150);
      expect_area(svg("<circle r='1'/><circle cx='1' r='1'/>"),
                  4 * pi / 3 + std::sqrt(0.75));
      expect_area(svg("<rect width='100%' height='100%' fill='white'/>" +
                      square + "<circle cx='10' cy='10' r='2' fill='#FFF'/>"),
                  100 - pi);
      expect_area(
        svg(
          "<clipPath id='c'><circle r='2'/></clipPath><g clip-path='url(#c)'>" +
          square + "</g>"),
        pi);
      expect_error(svg("<g mask='url(#m)'>" + square + "</g>"), {"mask"});
    }

    TEST_F(Svg, PartsCornersThatTouch)
    {
      const std::string apart =
                          svg(square +
                              "<rect x='10' y='10' width='5' height='5'/>"),
                        notched =
                          path("M0 0H9V9H0zM4 0L3 2H5z", "fill-rule='evenodd'");
      expect_area(apart, 125, 1e-5);
      expect_words(notes, {"touches itself at 1 point"});
      EXPECT_EQ(read(apart).loops().size(), 2U);
      expect_area(notched, 79, 1e-5);
      EXPECT_EQ(read(notched).loops().size(), 1U);
    }

    TEST_F(Svg, SkipsWhatIsNotDrawnOrNotChosen)
    {
      const std::string text =
        svg("<g inkscape:label='Part'>" + square +
            "</g><circle id='pin' cx='20' r='1'/><text>a</text>"
            "<image href='a.png'/><circle r='30' style='display:none'/><circle "
            "r='30' opacity='0'/>"
            "<g visibility='hidden'><circle r='30'/></g><circle r='4' "
            "fill='none' stroke='red'/>");
      expect_area(text, 100 + pi);
      expect_words(
        notes,
        {"text (1)", "image (1)", "hidden elements (3)", "without fill (1)"});
      geometry.import.layers = {"Part"};
      expect_area(text, 100);
    }

    TEST_F(Svg, BoundsEntitiesAndReferences)
    {
      expect_area("<!DOCTYPE svg [<!ENTITY n '3'><!ENTITY r \"r='&n;'\">]>" +
                    svg("<circle &r;/>"),
                  9 * pi);
      expect_error("<!DOCTYPE svg [<!ENTITY e SYSTEM 'other.svg'>]>" +
                     svg("&e;"),
                   {"never opened"});
      std::string entities = "<!ENTITY e0 ''>", uses = "<g id='u0'/>", nest;
      for (int k = 1; k < 40; ++k)
        {
          entities +=
            concat("<!ENTITY e", k, " '&e", k - 1, ";&e", k - 1, ";'>");
          uses += concat("<g id='u",
                         k,
                         "'><use href='#u",
                         k - 1,
                         "'/><use href='#u",
                         k - 1,
                         "'/></g>");
          nest = concat("<g><g><g>", nest, "</g></g></g>");
        }
      expect_error("<!DOCTYPE svg [" + entities + "]>" + svg("&e39;"),
                   {"limit"});
      expect_error(svg(uses), {"limit"});
      expect_error(svg(nest), {"limit of 100"});
      expect_error(svg("<g>"), {"line 2", "well-formed"});
    }
  } // namespace
} // namespace harmap
