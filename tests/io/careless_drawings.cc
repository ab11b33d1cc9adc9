#include "io/drawing_text.h"

namespace harmap
{
  namespace
  {
    /** The sides of a square, which run past its corners. */
    std::string
    overshot(const double low, const double high, const double past)
    {
      return segment(low - past, low, high + past, low) +
             segment(high, low - past, high, high + past) +
             segment(high + past, high, low - past, high) +
             segment(low, low - past, low, high + past);
    }

    const std::string three_sides =
      segment(0, 0, 10, 0) + segment(10, 0, 10, 10) + segment(10, 10, 0, 10);
  } // namespace

  TEST_F(Dxf, DropsWhatBoundsNothing)
  {
    expect_area(dxf(plate + hole + segment(1, 1, 2, 3)), 100 - pi);
    expect_words(notes, {"(LINE): dropped the curve from (1, 1) to (2, 3)"});
    for (const std::string &marks :
         {segment(3, 5, 7, 5) + segment(5, 3, 5, 7),
          segment(-1, 5, 11, 5),
          segment(0, 0, 7, 7),
          segment(10, 5, 13, 5),
          segment(6, 5, 10, 5),
          segment(1, 1, 2, 1.2) + segment(1, 1, 2, 0.8),
          segment(0, -0.2, 0, -3) + segment(10, -0.2, 10, -3) +
            segment(0, -2, 10, -2)})
      {
        expect_area(dxf(concat(plate, hole, marks)), 100 - pi);
        EXPECT_EQ(read(dxf(concat(plate, hole, marks))).curves().size(), 5U);
      }
    // A keyhole: one polyline runs in to the hole and out again.
    expect_area(dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 4 10 4 20 6 10 6 20 4 "
                    "10 4 20 4 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10"),
                98);
  }

  TEST_F(Dxf, TellsCentreLinesFromCarelessCorners)
  {
    expect_area(dxf(overshot(0, 10, 0.04) + hole), 100 - pi);
    expect_words(notes,
                 {"trimmed the curve's loose part from (-0.04, 0) to (0, 0)"});
    expect_area(dxf(overshot(0, 10, 20) + hole + segment(-1, 5, 11, 5)),
                100 - pi);
    expect_area(dxf(plate + overshot(3, 7, 0.2)), 84);
    expect_area(dxf(plate + overshot(4, 5, 2)), 100);
    expect_error(dxf(plate + overshot(3, 7, 1.5)),
                 {"far past the corner at (", "Geometry/Layers"});
    std::string bolts;
    for (const int x : {3, 7})
      for (const int y : {3, 7})
        bolts += concat("0 CIRCLE 10 ", x, " 20 ", y, " 40 0.5 ");
    expect_area(dxf(plate + bolts + overshot(3, 7, 0.7)), 100 - pi);
    // A line runs on past the start of a fillet.
    expect_area(dxf(segment(0, 0, 9.7, 0) + "0 ARC 10 9 20 1 40 1 50 270 51 0" +
                    segment(10, 1, 10, 10) + segment(10, 10, 0, 10) +
                    segment(0, 10, 0, 0)),
                99 + pi / 4);
  }

  TEST_F(Dxf, ClosesASmallGapThatHasOneWay)
  {
    expect_area(dxf(three_sides + segment(0, 10, 0, 0.0009)), 100);
    expect_words(notes, {"closed a gap of 0.0009 at (0, 0)"});
    expect_area(
      dxf(three_sides + segment(0, 10, 0, 0.0009) + segment(-1, 0, 3, 0)), 100);
    expect_words(notes, {"closed a gap of 0.0009 at (0, 0.0009)"});
    expect_area(
      dxf(plate + "0 ARC 10 5 20 5 40 1 50 0 51 359.97"), 100 - pi, 1e-5);
    expect_area(dxf(plate + segment(0.0005, 1, 0.0003, 9)), 100);
    expect_error(dxf(three_sides + segment(0, 10, 0, 0.0011)),
                 {"gap of 0.0011", "Geometry/Tolerance"});
    // Four ends: the loops may be two, or one.
    expect_error(
      dxf(
        three_sides + segment(0, 10, 0, 0.0005) +
        "0 LWPOLYLINE 10 -0.0004 20 0 10 -3 20 0 10 -3 20 -3 10 0 20 -0.0004"),
      {"two loops cross or touch at (", "Geometry/Layers"});
  }

  TEST_F(Dxf, NeverTakesAnOpenLoopForAMark)
  {
    expect_error(dxf(three_sides + hole), {"gap of 10", "(0, 10)"});
    expect_error(dxf(plate + "0 ARC 10 5 20 5 40 1 50 0 51 350"),
                 {"(ARC)", "gap of 0.174", "(6, 5)"});
    expect_error(
      dxf(
        plate +
        "0 ARC 10 5 20 5 40 1 50 0 51 175 0 ARC 10 5 20 5 40 1 50 180 51 355"),
      {"gap of 0.0872"});
    expect_error(dxf("0 ARC 10 5 20 5 40 1 50 0 51 350" + segment(5, 3, 5, 7)),
                 {"gap of 0.174"});
    expect_error(dxf(three_sides + segment(0, 10, 0, 7) + segment(0, 0, 0, 3) +
                     segment(5, -1, 5, 11)),
                 {"gap of 4"});
    expect_error(dxf("0 ARC 10 5 20 3 40 9 50 0 51 180" + hole), {"gap of 18"});
  }

  TEST_F(Dxf, RefusesTwoReadingsWithAPicture)
  {
    expect_error(dxf(plate + segment(4, 0, 4, 10)),
                 {"branches at (4, ", "adjoining faces", "Geometry/Layers"});
    expect_error(dxf(plate + "0 CIRCLE 10 10 20 5 40 1"),
                 {"two loops cross or touch at (10, "});
    try
      {
        read(dxf(plate + segment(4, 0, 4, 10)));
        ADD_FAILURE() << "the drawing was read";
      }
    catch (const UnclearDrawing &error)
      {
        expect_words(*error.picture,
                     {"fill=\"#a2d1e0\"", "fill=\"#f8e6a0\"", "<circle"});
      }
  }

  TEST_F(Dxf, JudgesALineTypeByItsPattern)
  {
    const std::string types = "0 LTYPE 2 Achse 73 2 49 8 49 -2 0 LTYPE 2 "
                              "CENTERLESS 73 0 0 LAYER 2 Axes 6 ACHSE";
    expect_area(dxf(plate + hole + "6 achse", "", types), 100);
    expect_area(dxf(plate + hole + "8 Axes", "", types), 100);
    expect_area(dxf(plate + hole + "6 CENTERLESS", "", types), 100 - pi);
  }

  TEST_F(Dxf, ReadsPaperSpaceIfTheModelIsEmpty)
  {
    expect_area(dxf(plate + "67 1" + hole + "67 1 0 TEXT 1 a 0 VIEWPORT 67 1"),
                100 - pi);
    expect_words(notes, {"read those in paper space"});
  }

  TEST_F(Dxf, HidesABlockOnAFrozenLayerButNotOnOneThatIsOff)
  {
    const std::string block = "0 BLOCK 2 B" + hole +
                              "8 Holes 0 CIRCLE 10 2 20 2 40 1 0 ENDBLK",
                      insert = plate + "0 INSERT 2 B 8 L 10 0 20 0";
    expect_area(dxf(insert, block, "0 LAYER 2 L 62 -7"), 100 - pi);
    expect_area(dxf(insert, block, "0 LAYER 2 L 70 1"), 100);
  }

  TEST_F(Dxf, RefusesByNameWhatItCannotOutline)
  {
    expect_error(dxf(plate + "0 REGION 8 Holes"),
                 {"REGION is not read", "Geometry/Layers"});
    expect_error(dxf(plate + "0 POLYLINE 70 64 0 SEQEND"),
                 {"mesh is not read"});
    expect_error(dxf(plate + "0 INSERT 5 A1 2 B 10 0 20 0 0 ENDSEC 0 SECTION 2 "
                             "OBJECTS 0 DICTIONARY 5 A2 330 A1 0 DICTIONARY 5 "
                             "A3 330 A2 0 SPATIAL_FILTER 330 A3 71 1",
                     "0 BLOCK 2 B" + hole + "0 ENDBLK"),
                 {"(INSERT)", "XCLIP"});
  }

  TEST_F(Dxf, ArrangesSeveralFilesInTheUnitOfTheFirst)
  {
    const std::string millimetres = scratch.write(
                        "mm.dxf", dxf(plate, "", "", "9 $INSUNITS 70 4")),
                      inches =
                        scratch.write("inch.dxf",
                                      dxf("0 CIRCLE 10 0.2 20 0.2 40 0.1",
                                          "",
                                          "",
                                          "9 $INSUNITS 70 1"));
    const double area = 100 - pi * 2.54 * 2.54;
    EXPECT_NEAR(read_files({millimetres, inches}).area(), area, 1e-9);
    expect_words(notes, {"inch.dxf: lengths are multiplied by 25.4"});
    EXPECT_NEAR(
      read_files({inches, millimetres}).area(), area / (25.4 * 25.4), 1e-12);
    EXPECT_NEAR(
      read_files(
        {millimetres,
         scratch.write("cm.svg",
                       svg("<circle cx='1' cy='-1' r='.5'/>",
                           "width='2cm' height='2cm' viewBox='0 -4 4 4'"))})
        .area(),
      100 - pi * 2.5 * 2.5,
      1e-9);

    // Each file's part of a loop has an id of its own.
    geometry.curves = {line({0, 10}, {0, 5})};
    const Outline parts =
      read_files({scratch.write("a.dxf", dxf(three_sides)),
                  scratch.write("b.dxf", dxf(segment(0, 5, 0, -1)))});
    EXPECT_NEAR(parts.area(), 100, 1e-12);
    EXPECT_EQ(parts.curves().at(3).boundary_id, 1U);
    EXPECT_EQ(parts.curves().at(4).boundary_id, 2U);
  }
} // namespace harmap
