#include "command.h"

#include "base/text.h"
#include "io/xml_source.h"
#include "support/gismo_text.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

namespace harmap
{
  namespace
  {
    using namespace gismo_text;
    using Words = std::vector<std::string>;

    class Command : public testing::Test
    {
    protected:
      /** Expects an exit code, and words in what is printed. */
      void
      run(const Words &arguments, const int exit_code, const Words &words = {})
      {
        std::ostringstream out, errors;
        EXPECT_EQ(run_command(arguments, out, errors), exit_code)
          << errors.str();
        EXPECT_EQ(errors.str().empty(), exit_code == 0);
        printed = out.str() + errors.str();
        expect_words(printed, words);
      }

      void
      solve(Words arguments, const int exit_code, const Words &words = {})
      {
        arguments.insert(arguments.begin(),
                         {"-o", folder.path("out"), "--threads", "1"});
        run(arguments, exit_code, words);
      }

      void
      check(const std::string &patches, const int exit_code, const Words &words)
      {
        solve({"check", folder.write("given.xml", file(patches))},
              exit_code,
              words);
      }

      Words
      result_names() const
      {
        Words names;
        for (const auto &entry : folder.contents("out"))
          names.push_back(entry.first);
        return names;
      }

      ScratchFolder folder;
      std::string printed;
      const std::string square =
        folder.write("square.xml", file(patch("0 0 2 0 0 1 2 1")));
      const Words five_files{
        "map.svg", "map.vtu", "map.xml", "parameters.prm", "report.json"};
    };
  } // namespace

  TEST_F(Command, WritesFiveFilesThatRunAgainAndPassTheCheck)
  {
    solve({std::filesystem::relative(square),
           "--layout=single",
           "--degree",
           "3",
           "--refine",
           "1",
           "--set",
           "Space/Knot spans=3"},
          0,
          {"4 curves in 1 loop, area 2\n",
           "certified: det J > 0 on 1 patch of degree 3, 153 control points"});
    EXPECT_EQ(result_names(), five_files);
    expect_words(folder.read("out/report.json"),
                 {"\"certified\": true",
                  "\"control_points\": 153,",
                  "\"seconds\": {\n    \"solve\": "});

    run({folder.path("out/parameters.prm"),
         "-o",
         folder.path("again/deeper"),
         "--quiet",
         "--threads",
         "1"},
        0);
    EXPECT_EQ(printed, "");
    EXPECT_EQ(folder.read("again/deeper/map.xml"), folder.read("out/map.xml"));
    solve({folder.path("out/parameters.prm")}, 0);
    run(
      {"check", folder.path("out/map.xml")}, 0, {"valid: 1 patch", "area 2;"});
  }

  TEST_F(Command, SaysThatTheBarrierSteppedIn)
  {
    solve(
      {"prm/l_bend.prm", "--layout=single", "--set", "Solver/Schemes=dg, weak"},
      0,
      {"note: Solver/Schemes alone gave no valid map"});
    expect_words(folder.read("out/report.json"),
                 {"\"made_by\": \"weak\"", "the barrier had untangled"});
  }

  TEST_F(Command, PrintsHelpVersionAndParameters)
  {
    run({"--help"}, 0, {"Usage:", "--refine N"});
    run({"--version"}, 0, {"harmap 1."});
    run({"--print-parameters"},
        0,
        {"subsection Space", "# Values: ", "set Knot spans = 0\n"});
    run({"--print-parameters", "prm/bat.prm", "--refine", "2"},
        0,
        {"set Type = leaf", "set Refinements = 2"});
  }

  TEST_F(Command, TakesOptionsInOrderAndInEverySpelling)
  {
    run({"--print-parameters",
         "--refine",
         "1",
         "--set=Space/Refinements=3",
         "--refine=2",
         "--set",
         "Space/Degree=4",
         "-o=there",
         "--",
         "--odd.dxf",
         "[a,b]"},
        0,
        {"set Refinements = 2",
         "set Degree = 4",
         "set Directory = there",
         "set File = --odd.dxf, \"[a,b]\""});
    run({"--print-parameters=markdown"}, 0, {"# Parameters"});
    run({"-h"}, 0, {"Usage:"});
    run({"--print-parameters=html"}, 2, {"--print-parameters", "markdown"});
    run({square, "--quiet=no"}, 2, {"--quiet", "takes no value"});
    run({square, "-o", ""}, 2, {"-o needs a value"});
  }

  TEST_F(Command, RejectsBadUsage)
  {
    run({}, 2, {"give a .prm file or an outline", "--help"});
    run({square, "--refnie", "1"}, 2, {"'--refnie'", "Did you mean --refine?"});
    run({square, "--degree"}, 2, {"--degree needs a value"});
    run({square, "--threads", "-1"}, 2, {"--threads", "'-1'"});
    run(
      {square, "--layout", "star"}, 2, {"--layout", "'star'", "single, leaf"});
    run({square, "--set", "Space/Degree"}, 2, {"has no value"});
    run({square, "--set", "Space/Degre=3"},
        2,
        {"--set", "Did you mean 'Space/Degree'"});
    run({"a.prm", "b.PRM"}, 2, {"both parameter files"});
    run({"check"}, 2, {"check takes one file"});
    run({"check", square, "--refine", "1"}, 2, {"--refine does not apply"});
  }

  TEST_F(Command, LeavesAnEarlierResultAloneOnBadInput)
  {
    solve({square, "--refine", "30"}, 2, {"--refine", "'30'"});
    solve({square, "--refine", "12"}, 2, {"Space/Refinements", "limit"});
    EXPECT_FALSE(std::filesystem::exists(folder.path("out")));

    solve({square}, 0);
    const auto before = folder.contents("out");
    const auto reject = [&](const std::string &curves, const Words &words) {
      solve({folder.write("bad.xml", file(curves))}, 2, words);
      expect_words(printed, {"bad.xml, line 3"});
    };
    reject(triangle("0 0 2 0 0 1 0 0.1"), {"gap of 0.1", "Geometry/Tolerance"});
    reject(curve("1", "0 0 1 2 3 4 4", "0 0 2 2 2 0 0 2 0 0"),
           {"crosses or touches itself at (1, 1)"});
    reject(curve("2", "0 0 0 1 1 1", "0 0 1 0 1 1") +
             curve("1", "0 0 1 2 2", "1 1 2 0 0 0"),
           {"cusp at (0, 0)"});
    reject(segment("2 0 2 0") + triangle(), {"zero length"});
    solve({folder.path("none.xml")}, 2, {"none.xml", "no such file"});
    solve({folder.write("blank.prm", "# nothing\n")},
          2,
          {"blank.prm", "no outline"});
    solve({"prm/l_bend.prm",
           "--set",
           "Geometry/Curves=degree 1 points 0 0, 2 0, 2 1"},
          2,
          {"l_bend.prm", "curve 0 of Geometry/Curves", "gap"});
    solve({folder.write("dart.xml",
                        file(segment("0 0 2 1") + segment("2 1 0 2") +
                             segment("0 2 1 1") + segment("1 1 0 0"))),
           "--layout",
           "single"},
          2,
          {"'single'", "dart.xml, line 6", "270 degrees"});
    EXPECT_EQ(folder.contents("out"), before);
  }

  TEST_F(Command, FindsAnUnwritableFolderBeforeSolving)
  {
    run({square, "-o", square + "/out"},
        2,
        {"square.xml/out", "cannot be made", "-o"});
    std::filesystem::create_directories(folder.path("out/report.json"));
    solve({square}, 2, {"report.json", "cannot be written"});
    EXPECT_EQ(printed.find("outline:"), std::string::npos);
  }

  TEST_F(Command, NeverReplacesAnInput)
  {
    solve({folder.write("out/map.xml", folder.read("square.xml"))},
          2,
          {"would replace this input"});
    const std::string own =
      "subsection Geometry\nset File = ../square.xml\nend\n";
    solve({folder.write("out/parameters.prm", own)},
          2,
          {"would replace this input"});
    EXPECT_EQ(folder.read("out/parameters.prm"), own);
  }

  TEST_F(Command, ShowsAFailureBesideTheEarlierResultAndClearsWhatIsStale)
  {
    solve({square, "--set", "Output/Export=gmsh"}, 0, {"map.msh"});
    auto before = folder.contents("out");
    solve({"prm/bat.prm", "--set", "Solver/Most iterations=1"},
          1,
          {"No certified map", "failed.svg"});
    before["failed.svg"] = folder.read("out/failed.svg");
    EXPECT_EQ(folder.contents("out"), before);
    EXPECT_FALSE(
      XmlSource(before["failed.svg"], "failed.svg").elements("path").empty());

    solve({square}, 0);
    EXPECT_EQ(result_names(), five_files);
  }

  TEST_F(Command, RemovesOnlyItsOwnUnchangedFiles)
  {
    const Words own{
      "control_map.svg", "failed.svg", "map.0.vtu", "map.mesh", "map.step"};
    for (const std::string &name : own)
      folder.write("out/" + name, "the user's " + name);
    solve({square, "--set", "Output/Export=gmsh, geopdes"}, 0);
    std::string edited = folder.read("out/map.msh");
    edited[edited.size() / 2] ^= 1;
    folder.write("out/map.msh", edited);
    solve({square}, 0);
    solve({square}, 0);
    for (const std::string &name : own)
      EXPECT_EQ(folder.read("out/" + name), "the user's " + name);
    EXPECT_EQ(folder.read("out/map.msh"), edited);
    EXPECT_EQ(result_names().size(), five_files.size() + own.size() + 1);
  }

  TEST_F(Command, DrawsTheReadingsOfAnUnclearDrawing)
  {
    solve(
      {folder.write(
        "two.svg",
        "<svg><path fill='none' stroke='red' d='M0 0H9V9H0zM4 0V9'/></svg>")},
      2,
      {"branches at (4, ", "Geometry/Layers", "failed.svg"});
    EXPECT_EQ(XmlSource(folder.read("out/failed.svg"), "failed.svg")
                .elements("path")
                .size(),
              3U);
    solve({square}, 0);
    EXPECT_EQ(result_names(), five_files);
  }

  TEST_F(Command, CheckProvesTheWholeMap)
  {
    const std::string unit = patch("0 0 1 0 0 1 1 1"),
                      tall = patch("1 0 2 0 1 2 2 2");
    check(unit + patch("0.5 0.5 2 0.5 0.5 2 2 2"),
          1,
          {"overlapping", "crosses or touches itself", "failed.svg"});
    check(
      unit + patch("0.2 0.2 0.8 0.2 0.2 0.8 0.8 0.8"), 1, {"lies on another"});
    check(quarter_annulus() + patch("1 1 1.1 1 1 1.1 1.1 1.1"),
          1,
          {"lies on another"});
    check(unit + unit, 1, {"folded"});
    // Sides cancel only if they run against each other.
    check(unit + patch("0 0 .5 0 1 0 0 .5 .5 .5 1 .5 0 1 .5 1 1 1",
                       basis("2", "0 0 0 1 1 1")),
          1,
          {"overlapping"});
    const auto stated = [](std::string first, std::string second) {
      return first.insert(9, " id='5'") + second.insert(9, " id='7'") +
             "<MultiPatch><interfaces>5 2 7 1 0 1 1 "
             "1</interfaces></MultiPatch>";
    };
    check(stated(unit, tall), 0, {"valid"});
    check(stated(patch("1 0 0 0 1 1 0 1"), patch("-1 0 -2 0 -1 1 -2 1")),
          1,
          {"torn", "interface are apart"});
    check(stated(patch("1 0 0 0 1 1 0 1"), patch("0 0 -2 0 0 1 -2 1")),
          0,
          {"valid"});
  }

  TEST_F(Command, KeepsHostileNamesAsText)
  {
    const std::string name = "<script>&\"a\"\\, #\n\x1b[2J\xff\xc3\xa9";
    solve({folder.write(name + ".xml", folder.read("square.xml"))}, 0);
    const XmlSource svg(folder.read("out/map.svg"), "map.svg");
    EXPECT_STREQ(svg.elements("title").at(0).child_value(),
                 "<script>&\"a\"\\, #??[2J?\xc3\xa9");
    EXPECT_TRUE(svg.elements("script").empty());
    expect_words(folder.read("out/report.json"),
                 {"<script>&\\\"a\\\"\\\\, #??[2J?\xc3\xa9.xml\"\n"});
    solve({folder.path("out/parameters.prm")}, 0);

    solve({folder.path(name)}, 2);
    EXPECT_EQ(printed.find('\x1b'), std::string::npos);
  }

  TEST_F(Command, CheckTellsValidFromSingularFromFolded)
  {
    const std::string unit = patch("0 0 1 0 0 1 1 1");
    check(unit + patch("2 0 1 0 2 1 1 1"),
          0,
          {"1 patch is left-handed", "valid: 2 patches"});
    check(unit + patch("1 0 2 0 1 2 2 2"), 0, {"valid", "area 3"});
    check(patch("0 0 1 0 0 1 0 1"), 1, {"singular", "vanishes at (0, 1)"});
    check(patch("0 0 1 0 0 1 0.25 0.25"),
          1,
          {"folded", "(0.25, 0.25)", "failed.svg"});
    EXPECT_EQ(XmlSource(folder.read("out/failed.svg"), "failed.svg")
                .elements("circle")
                .size(),
              1U);
    check(unit + patch("1 0 0.5 0 1 1 0.5 1"), 1, {"folded", "(1, 0.5)"});

    check(quarter_annulus(), 0, {"valid", "rational", "area 2.3561"});
    check(quarter_annulus("0 0 0 0 0 0"), 1, {"singular", "(0, 0)"});
    check(quarter_annulus("1 0 3 3 0 1"), 1, {"folded"});
    check(triangle(), 2, {"curves, not the patches"});
  }
} // namespace harmap
