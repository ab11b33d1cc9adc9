#include "drawings.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

using namespace harmap;
using namespace harmap::drawings;

namespace
{
  /** With everything that format 2 holds besides weights. */
  const Map &
  rich_map()
  {
    static const Map map = map_of(
      drawing({rectangle({0, 0}, {3, 2}),
               line({0, 0.7}, {3, 0.7}),
               line({1, 1.2}, {2, 1.5})},
              {"Geometry/Materials = <Fe> & \"Ni\"  ä: 1 0.1; air: 1 1.9",
               "Geometry/Periodic = translate 3 0",
               "Geometry/Open lines = crack"}));
    return map;
  }

  void
  expect_damage(const std::string &before,
                const std::string &after,
                const std::vector<std::string> &words)
  {
    const ScratchFolder folder;
    write_map(rich_map(), folder.path("map.xml"));
    std::string text = folder.read("map.xml");
    text.replace(text.find(before), before.size(), after);
    expect_input_error([&] { read_map(folder.write("damaged.xml", text)); },
                       words);
  }
} // namespace

TEST(Format2, SurvivesToTheLastBit)
{
  const Map::Features &features = rich_map().features();
  ASSERT_FALSE(features.cracks.empty() || features.inner_lines.empty() ||
               features.periodic_pairs.empty());
  const ScratchFolder folder;
  write_map(rich_map(), folder.path("map.xml"));
  expect_words(folder.read("map.xml"), {"harmap_format=\"2\""});
  const Map again = read_map(folder.path("map.xml"));
  EXPECT_TRUE(again == rich_map());
  EXPECT_EQ(again.features().material_names.at(0), "<Fe> & \"Ni\"  ä");
  write_map(again, folder.path("again.xml"));
  EXPECT_EQ(folder.read("again.xml"), folder.read("map.xml"));
}

TEST(Format2, IsNotUsedWithoutNeed)
{
  const ScratchFolder folder;
  write_map(map_of(drawing({rectangle({0, 0}, {3, 2})},
                           {"Geometry/Open lines = crack"})),
            folder.path("map.xml"));
  expect_words(folder.read("map.xml"), {"harmap_format=\"1\""});
}

TEST(Format2, DamageIsNamed)
{
  expect_damage(
    "<motions>\n0 3 0", "<motions>\n0 3.5 0", {"periodic pair", "gap"});
  expect_damage("<motions>\n0 3 0", "<motions>\n0 3", {"line", "incomplete"});
  expect_damage(
    "name=\"air\">", "name=\"air\">0 1 2 3 4 5 6 ", {"has a material already"});
  expect_damage("name=\"air\"", "name=\"\"", {"name", "empty"});
}

TEST(Format2, ThePictureNamesTheMaterials)
{
  const ScratchFolder folder;
  write_svg(rich_map(), folder.path("map.svg"));
  expect_words(folder.read("map.svg"), {">&#60;Fe&#62; &#38; ", ">air</text>"});
}
