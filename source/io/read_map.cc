#include "base/reject.h"
#include "geometry/arcs.h"
#include "geometry/cutting.h"
#include "io/map_file.h"
#include "io/map_rows.h"
#include "io/text_file.h"
#include "map/injectivity.h"
#include "outline/patch_outline.h"
#include "spline/curve.h"
#include "spline/patch.h"

#include <harmap/io/files.h>

#include <map>

namespace harmap
{
  namespace
  {
    /** Room for twenty million control points. */
    constexpr std::size_t max_map_size = std::size_t(1) << 30;

    double
    side_reach(const std::vector<GismoPatch> &patches)
    {
      Box box;
      for (const GismoPatch &given : patches)
        box.add(given.patch.points);
      return interface_tolerance * box.size();
    }

    bool
    sides_match(const std::vector<GismoPatch> &patches,
                const Map::Interface &pair,
                const double reach)
    {
      const Curve b = patches[pair.patches[1]].side(pair.sides[1]);
      return conform(patches[pair.patches[0]].side(pair.sides[0]),
                     pair.reversed ? reversed(b) : b,
                     interface_tolerance,
                     reach);
    }

    std::vector<Map::Interface>
    find_interfaces(const std::vector<GismoPatch> &patches)
    {
      Stretches sides;
      for (const GismoPatch &given : patches)
        for (unsigned int side = 0; side < 4; ++side)
          sides.push_back({given.side(side)});
      const double reach = side_reach(patches);
      const std::vector<unsigned int> original = originals(sides, reach);
      std::vector<Map::Interface> interfaces;
      std::vector<bool> is_paired(sides.size());
      for (unsigned int b = 0; b < sides.size(); ++b)
        for (const bool is_reversed : {false, true})
          {
            const unsigned int a = original[b];
            const Map::Interface pair{
              {a / 4, b / 4}, {a % 4, b % 4}, is_reversed};
            if (a < b && !is_paired[a] &&
                box_around(sides[a].curve.points).size() > reach &&
                sides_match(patches, pair, reach))
              {
                is_paired[a] = true;
                interfaces.push_back(pair);
              }
          }
      return interfaces;
    }

    /** G+Smo names patches by their ids. The rows' directions are not trusted,
     * and rows that name no sides are passed over. */
    std::vector<Map::Interface>
    foreign_interfaces(const GismoFile &file)
    {
      std::map<double, unsigned int> numbers;
      for (unsigned int p = 0; p < file.patches.size(); ++p)
        numbers[file.patches[p].id] = p;
      const double reach = side_reach(file.patches);
      const std::vector<double> &table = file.interfaces.numbers;
      std::vector<Map::Interface> interfaces;
      for (std::size_t at = 0; at + 8 <= table.size(); at += 8)
        {
          Map::Interface pair{};
          std::vector<Curve> sides;
          for (const unsigned int k : {0, 1})
            if (const auto patch = numbers.find(table[at + 2 * k]);
                patch != numbers.end() &&
                std::abs(table[at + 2 * k + 1] - 2.5) < 2)
              {
                const GismoPatch &given =
                  file.patches[pair.patches[k] = patch->second];
                const auto side =
                  static_cast<unsigned int>(table[at + 2 * k + 1] - 1);
                sides.push_back(
                  given.side(pair.sides[k] =
                               given.is_turned && side < 2 ? 1 - side : side));
              }
          if (sides.size() < 2)
            continue;
          pair.reversed =
            norm(sides[0].points[1] - sides[1].points[1]) +
              norm(sides[0].points[0] - sides[1].points[0]) >
            norm(sides[0].points[1] - sides[1].points.rbegin()[1]) +
              norm(sides[0].points[0] - sides[1].points.back());
          if (sides_match(file.patches, pair, reach) ||
              (!lies_on(sides[0], sides[1], reach) &&
               !lies_on(sides[1], sides[0], reach)))
            interfaces.push_back(pair);
        }
      return interfaces;
    }

    /** The sides without a neighbour, all with the boundary id 0. */
    std::vector<Map::BoundarySegment>
    free_sides(const GismoFile &file,
               const std::vector<Map::Interface> &interfaces)
    {
      std::vector<bool> is_inner(4 * file.patches.size());
      for (const Map::Interface &pair : interfaces)
        for (unsigned int i = 0; i < 2; ++i)
          is_inner[4 * pair.patches[i] + pair.sides[i]] = true;
      std::vector<Map::BoundarySegment> segments;
      for (unsigned int s = 0; s < is_inner.size(); ++s)
        if (!is_inner[s])
          segments.push_back({s / 4, s % 4, 0, 1, 0});
      return segments;
    }

    /** A Map has no neighbours with different knots; they would be a crack. */
    void
    check_conforming(const GismoFile &file,
                     const std::vector<Map::BoundarySegment> &boundary)
    {
      const double reach = side_reach(file.patches);
      std::vector<BoundaryCurve> sides;
      for (const Map::BoundarySegment &segment : boundary)
        if (Curve side = file.patches[segment.patch].side(segment.side);
            box_around(side.points).size() > 2 * reach)
          sides.push_back({std::move(side),
                           static_cast<unsigned int>(sides.size()),
                           file.patches[segment.patch].name});
      if (sides.empty())
        return;
      const std::vector<BoundaryCurve> outer =
        uncovered_sides(sides, interface_tolerance);
      for (std::size_t s = 0; s < sides.size(); ++s)
        if (s >= outer.size() || outer[s].boundary_id != s ||
            outer[s].curve.points != sides[s].curve.points)
          harmap::reject(
            sides[s].name,
            "this patch and its neighbour differ in their knots or corners. "
            "Make them conform, or give the file to harmap as an outline.");
    }
  } // namespace

  GismoFile
  read_patches(const std::string &path)
  {
    GismoFile file(read_text_file(path, max_map_size), path);
    if (file.patches.empty())
      harmap::reject(path,
                     "the file holds curves, not the patches of a map. Give a "
                     "map.xml, or compute one with this file as the outline.");
    for (const GismoPatch &given : file.patches)
      for (const KnotVector &basis : given.patch.bases)
        for (const double knot : breaks(basis))
          if (knot > 0 && knot < 1 && multiplicity(basis, knot) > basis.degree)
            harmap::reject(
              given.name,
              "an inner knot is repeated more often than the degree, so the "
              "patch need not be continuous. Split it there.");
    return file;
  }

  unsigned int
  make_right_handed(std::vector<GismoPatch> &patches)
  {
    unsigned int n_turned = 0;
    for (GismoPatch &given : patches)
      {
        double area = 0;
        for (unsigned int side = 0; side < 4; ++side)
          area += (runs_counter_clockwise(side) ? 1 : -1) *
                  swept_area(given.side(side), given.patch.points[0]);
        if (area < 0)
          {
            given.turn_over();
            ++n_turned;
          }
      }
    return n_turned;
  }

  std::vector<Map::Interface>
  interfaces_of(const GismoFile &file)
  {
    std::vector<Map::Interface> candidates =
                                  file.format > 0 ?
                                    interfaces_in(file, file.interfaces) :
                                    foreign_interfaces(file),
                                interfaces;
    for (const Map::Interface &pair : file.format == 0 ?
                                        find_interfaces(file.patches) :
                                        interfaces_in(file, file.cracks))
      candidates.push_back(pair);
    std::vector<bool> is_paired(4 * file.patches.size());
    for (const Map::Interface &pair : candidates)
      if (const unsigned int a = 4 * pair.patches[0] + pair.sides[0],
          b = 4 * pair.patches[1] + pair.sides[1];
          a != b && !is_paired[a] && !is_paired[b])
        {
          is_paired[a] = is_paired[b] = true;
          interfaces.push_back(pair);
        }
    return interfaces;
  }

  Map
  read_map(const std::string &path)
  {
    GismoFile file = read_patches(path);
    const bool is_foreign = file.format == 0;
    if (is_foreign)
      make_right_handed(file.patches);

    std::vector<Map::Interface> interfaces =
      is_foreign ? find_interfaces(file.patches) :
                   interfaces_in(file, file.interfaces);
    const double reach = side_reach(file.patches);
    for (std::size_t r = 0; r < interfaces.size() && !is_foreign; ++r)
      if (!sides_match(file.patches, interfaces[r], reach))
        Rows(file, file.interfaces, 8)
          .reject(r, "joins two sides that do not coincide");
    std::vector<Map::BoundarySegment> boundary =
      is_foreign ? free_sides(file, interfaces) :
                   segments_in(file, file.boundary_ids);
    if (is_foreign)
      check_conforming(file, boundary);

    Map::Features features = features_in(file);
    std::vector<Patch> patches;
    patches.reserve(file.patches.size());
    for (GismoPatch &given : file.patches)
      patches.push_back(std::move(given.patch));
    try
      {
        return {std::move(patches),
                std::move(interfaces),
                std::move(boundary),
                std::move(features)};
      }
    catch (const InputError &error)
      {
        harmap::reject(path, error.what());
      }
  }
} // namespace harmap
