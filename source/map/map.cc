#include "base/text.h"
#include "map/inverse.h"
#include "map/validation.h"
#include "map/weighted_patches.h"

#include <harmap/exceptions.h>
#include <harmap/map/map.h>

#include <algorithm>
#include <mutex>
#include <tuple>

namespace harmap
{
  namespace
  {
    WeightedPatch
    patch_of(const Map &map, const Map::Location &location)
    {
      if (location.patch >= map.patches().size() ||
          !Box{{0, 0}, {1, 1}}.meets(box_around(location.at, 1e-12)))
        throw InputError(concat("The map has no location ",
                                location.at,
                                " in patch ",
                                location.patch,
                                ". Patches count from 0 to ",
                                map.patches().size() - 1,
                                ", and their coordinates run from 0 to 1."));
      return weighted_patch(map, location.patch);
    }

    template <typename Item, typename Fields>
    bool
    same(const std::vector<Item> &a,
         const std::vector<Item> &b,
         const Fields &fields)
    {
      return std::equal(
        a.begin(),
        a.end(),
        b.begin(),
        b.end(),
        [&](const Item &x, const Item &y) { return fields(x) == fields(y); });
    }
  } // namespace

  /** Shared by the copies of a map. */
  struct Map::Search
  {
    std::once_flag built;
    std::optional<CellTree> tree;
  };

  Map::Map(std::vector<Patch> patches,
           std::vector<Interface> interfaces,
           std::vector<BoundarySegment> boundary)
    : Map(std::move(patches), std::move(interfaces), std::move(boundary), {})
  {}

  Map::Map(std::vector<Patch> patches,
           std::vector<Interface> interfaces,
           std::vector<BoundarySegment> boundary,
           Features features)
    : all_patches(std::move(patches))
    , all_interfaces(std::move(interfaces))
    , boundary_segments(std::move(boundary))
    , optional_features(std::move(features))
    , search(std::make_shared<Search>())
  {
    validate(*this);
  }

  Point
  Map::point(const Location &location) const
  {
    return evaluate(patch_of(*this, location), location.at, 0).value;
  }

  std::array<Point, 2>
  Map::jacobian(const Location &location) const
  {
    const PatchPoint x = evaluate(patch_of(*this, location), location.at, 1);
    return {x.du, x.dv};
  }

  std::array<Point, 3>
  Map::hessian(const Location &location) const
  {
    const PatchPoint x = evaluate(patch_of(*this, location), location.at, 2);
    return {x.duu, x.duv, x.dvv};
  }

  std::vector<Map::BasisFunction>
  Map::basis(const Location &location) const
  {
    const WeightedPatch nurbs = patch_of(*this, location);
    const auto &[bu, bv] = nurbs.patch.bases;
    const Point at = location.at;
    const BasisValues u = basis_values(bu, find_span(bu, at.x), at.x, 1),
                      v = basis_values(bv, find_span(bv, at.y), at.y, 1);
    std::vector<BasisFunction> functions;
    for (unsigned int j = 0; j <= bv.degree; ++j)
      for (unsigned int i = 0; i <= bu.degree; ++i)
        functions.push_back({(v.first + j) * bu.n_functions() + u.first + i,
                             u.derivatives[0][i] * v.derivatives[0][j],
                             {u.derivatives[1][i] * v.derivatives[0][j],
                              u.derivatives[0][i] * v.derivatives[1][j]}});
    if (nurbs.weights.empty())
      return functions;

    // R_i = w_i N_i / w, with w the sum of all w_i N_i.
    double w = 0;
    Point slope;
    for (const BasisFunction &f : functions)
      {
        w += nurbs.weights[f.index] * f.value;
        slope += nurbs.weights[f.index] * f.gradient;
      }
    for (BasisFunction &f : functions)
      {
        const double share = nurbs.weights[f.index] / w;
        f.gradient = share * (f.gradient - f.value / w * slope);
        f.value *= share;
      }
    return functions;
  }

  std::optional<Map::Location>
  Map::inverse(const Point x, const double tolerance) const
  {
    std::call_once(search->built, [&] { search->tree.emplace(all_patches); });
    return search->tree->invert(*this, x, tolerance);
  }

  bool
  Map::operator==(const Map &other) const
  {
    const auto of_interface = [](const Interface &a) {
      return std::tie(a.patches, a.sides, a.reversed);
    };
    const auto of_segment = [](const BoundarySegment &a) {
      return std::tie(a.patch, a.side, a.begin, a.end, a.boundary_id);
    };
    const Features &mine = features(), &theirs = other.features();
    return same(all_patches,
                other.all_patches,
                [](const Patch &a) {
                  return std::tie(a.bases[0].degree,
                                  a.bases[0].knots,
                                  a.bases[1].degree,
                                  a.bases[1].knots,
                                  a.points);
                }) &&
           same(all_interfaces, other.all_interfaces, of_interface) &&
           same(boundary_segments, other.boundary_segments, of_segment) &&
           mine.weights == theirs.weights &&
           same(mine.cracks, theirs.cracks, of_interface) &&
           mine.material_names == theirs.material_names &&
           mine.materials == theirs.materials &&
           same(mine.inner_lines, theirs.inner_lines, of_segment) &&
           same(mine.motions,
                theirs.motions,
                [](const Motion &a) { return std::tie(a.angle, a.shift); }) &&
           same(mine.periodic_pairs,
                theirs.periodic_pairs,
                [&](const PeriodicPair &a) {
                  return std::make_pair(of_interface(a.sides), a.motion);
                });
  }
} // namespace harmap
