#include "map/validation.h"

#include "base/numbers.h"
#include "base/quoting.h"
#include "base/text.h"
#include "map/inverse.h"
#include "spline/curve.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** Between the two sides of an interface; enough for files with six digits.
     */
    constexpr double tolerance = 1e-5;

    template <typename... Parts>
    void
    require(const bool condition, const Parts &...message)
    {
      if (!condition)
        throw InputError(concat(message...));
    }

    void
    validate(const KnotVector &basis, const std::string &name)
    {
      const std::vector<double> &t = basis.knots;
      const unsigned int p = basis.degree;
      require(p >= 1 && p <= max_degree,
              name,
              " has degree ",
              p,
              ". Use a degree from 1 to ",
              max_degree,
              ".");
      require(std::all_of(t.begin(),
                          t.end(),
                          [](const double a) { return std::isfinite(a); }) &&
                std::is_sorted(t.begin(), t.end()),
              name,
              " has knots that fall or are not finite. List them in ascending "
              "order.");
      require(!t.empty() && t.front() == 0 && t.back() == 1 &&
                multiplicity(basis, 0) == p + 1 &&
                multiplicity(basis, 1) == p + 1,
              name,
              " is not clamped on [0, 1]. Start its knots with ",
              p + 1,
              " zeros and end them with as many ones.");
      for (std::size_t k = p + 1; k < basis.n_functions(); ++k)
        require(t[k] < t[k + p],
                name,
                " repeats the knot ",
                t[k],
                " more than ",
                p,
                " times, which lets the patch tear. Split the patch there.");
    }

    void
    validate(const Patch &patch, const unsigned int number)
    {
      for (const unsigned int d : {0, 1})
        validate(patch.bases[d],
                 concat("Direction ", "uv"[d], " of patch ", number));
      const std::size_t m = patch.bases[0].n_functions(),
                        n = patch.bases[1].n_functions();
      require(patch.points.size() == m * n,
              "Patch ",
              number,
              " has ",
              patch.points.size(),
              " control points. Its knots and degrees need ",
              m,
              " x ",
              n,
              ".");
    }

    void
    validate(const Map::BoundarySegment &segment)
    {
      const auto &[patch, side, begin, end, id] = segment;
      require(0 <= begin && begin < end && end <= 1,
              "A boundary segment on side ",
              side,
              " of patch ",
              patch,
              " runs from ",
              begin,
              " to ",
              end,
              ". It must run upwards within [0, 1].");
      require(id != no_index,
              "The boundary id ",
              id,
              " is deal.II's mark of inner faces. Use a smaller one.");
    }

    void
    validate_weights(const Map &map)
    {
      const std::vector<std::vector<double>> &weights = map.features().weights;
      require(weights.empty() || weights.size() == map.patches().size(),
              "The map has ",
              map.patches().size(),
              " patches, and weights for ",
              weights.size(),
              ". Give weights for every patch, or for none.");
      for (std::size_t k = 0; k < weights.size(); ++k)
        {
          require(weights[k].size() == map.patches()[k].points.size(),
                  "Patch ",
                  k,
                  " has ",
                  weights[k].size(),
                  " weights. Give one for each of its ",
                  map.patches()[k].points.size(),
                  " control points.");
          for (const double w : weights[k])
            require(w > 0 && std::isfinite(w),
                    "Patch ",
                    k,
                    " has the weight ",
                    w,
                    ". Give positive, finite weights.");
        }
    }

    void
    validate_materials(const Map &map)
    {
      const std::vector<std::string> &names = map.features().material_names;
      const std::vector<unsigned int> &materials = map.features().materials;
      std::set<std::string> seen;
      for (const std::string &name : names)
        require(!name.empty() && name == printable(name) &&
                  seen.insert(name).second,
                "The material's name ",
                excerpt(name),
                " is empty, repeated or not plain text. Give each material a "
                "name of its own.");
      require(
        materials.size() == (names.empty() ? 0 : map.patches().size()),
        "The map has ",
        map.patches().size(),
        " patches, ",
        names.size(),
        " names of materials, and materials for ",
        materials.size(),
        " patches. Give names and a material for every patch, or neither.");
      for (std::size_t k = 0; k < materials.size(); ++k)
        require(materials[k] < names.size(),
                "Patch ",
                k,
                " has none of the map's ",
                names.size(),
                " materials. Give it one.");
    }

    /** The motion has to take the first side onto the second. */
    void
    require_match(const Map &map,
                  const char *kind,
                  const Map::Interface &interface,
                  const Motion &motion,
                  const double gap)
    {
      const auto &[patches, sides, is_reversed] = interface;
      const Curve a = side_curve(weighted_patch(map, patches[0]), sides[0]),
                  other = side_curve(weighted_patch(map, patches[1]), sides[1]),
                  b = is_reversed ? reversed(other) : other;
      const std::string name = concat("The ",
                                      kind,
                                      " between side ",
                                      sides[0],
                                      " of patch ",
                                      patches[0],
                                      " and side ",
                                      sides[1],
                                      " of patch ",
                                      patches[1]);
      require(
        conform(
          {a.basis, a.points}, {b.basis, b.points}, tolerance, HUGE_VAL) &&
          spans(a.basis) == spans(b.basis),
        name,
        " has different knots on its two sides. Refine both patches to "
        "the same degree and knots.");
      require(conform(a, b, tolerance, HUGE_VAL),
              name,
              " has different weights on its two sides. Make them equal, or "
              "multiples of each other.");
      for (std::size_t i = 0; i < a.points.size(); ++i)
        require(!(norm(motion(a.points[i]) - b.points[i]) > gap),
                name,
                " has a gap between the control points ",
                a.points[i],
                " and ",
                b.points[i],
                ". Make them match, or correct its direction.");
    }
  } // namespace

  void
  validate(const Map &map)
  {
    const std::size_t n = map.patches().size();
    require(n > 0, "The map has no patch. Give at least one.");
    for (unsigned int k = 0; k < n; ++k)
      validate(map.patches()[k], k);
    validate_weights(map);
    validate_materials(map);

    const auto number =
      [&](const char *user, const unsigned int patch, const unsigned int side) {
        require(patch < n && side < 4,
                user,
                " names side ",
                side,
                " of patch ",
                patch,
                ". Patches count from 0 to ",
                n - 1,
                " and sides from 0 to 3.");
        return 4 * patch + side;
      };
    std::vector<bool> joined(4 * n);
    const auto require_free =
      [&](const char *user, const unsigned int patch, const unsigned int side) {
        require(
          !joined[number(user, patch, side)],
          user,
          " names side ",
          side,
          " of patch ",
          patch,
          ", which already belongs to an interface. Remove one of the two.");
      };
    const Box box = control_box(map.patches());
    const auto join = [&](const char *user,
                          const char *kind,
                          const Map::Interface &pair,
                          const Motion &motion) {
      for (const unsigned int k : {0, 1})
        {
          require_free(user, pair.patches[k], pair.sides[k]);
          joined[4 * pair.patches[k] + pair.sides[k]] = true;
        }
      require_match(
        map, kind, pair, motion, tolerance * box.size() + round_off(box));
    };

    for (const Map::Interface &interface : map.interfaces())
      join("An interface", "interface", interface, {});
    for (const Map::BoundarySegment &segment : map.boundary())
      {
        require_free("A boundary segment", segment.patch, segment.side);
        validate(segment);
      }
    const Map::Features &features = map.features();
    for (const Map::BoundarySegment &segment : features.inner_lines)
      {
        require(joined[number("An inner line", segment.patch, segment.side)],
                "An inner line names side ",
                segment.side,
                " of patch ",
                segment.patch,
                ", which is in no interface. List it with the boundary.");
        validate(segment);
      }
    for (const Map::Interface &crack : features.cracks)
      join("A crack", "crack", crack, {});
    for (const auto &[pair, motion] : features.periodic_pairs)
      {
        require(motion < features.motions.size(),
                "A periodic pair names motion ",
                motion,
                ", but the map has ",
                features.motions.size(),
                ". They count from 0.");
        join(
          "A periodic pair", "periodic pair", pair, features.motions[motion]);
      }
  }
} // namespace harmap
