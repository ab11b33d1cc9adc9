#include "map/validation.h"

#include "base/numbers.h"
#include "base/text.h"
#include "map/inverse.h"
#include "spline/curve.h"

#include <harmap/exceptions.h>

#include <algorithm>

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
    require_match(const Map &map,
                  const Map::Interface &interface,
                  const double gap)
    {
      const auto &[patches, sides, is_reversed] = interface;
      const Curve a = side_curve(weighted_patch(map, patches[0]), sides[0]),
                  other = side_curve(weighted_patch(map, patches[1]), sides[1]),
                  b = is_reversed ? reversed(other) : other;
      const std::string name = concat("The interface between side ",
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
        require(!(norm(a.points[i] - b.points[i]) > gap),
                name,
                " has a gap between the control points ",
                a.points[i],
                " and ",
                b.points[i],
                ". Make them equal, or correct the interface's direction.");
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

    std::vector<bool> joined(4 * n);
    const auto require_free =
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
        require(
          !joined[4 * patch + side],
          user,
          " names side ",
          side,
          " of patch ",
          patch,
          ", which already belongs to an interface. Remove one of the two.");
      };

    const Box box = control_box(map.patches());
    for (const Map::Interface &interface : map.interfaces())
      {
        for (const unsigned int k : {0, 1})
          {
            require_free(
              "An interface", interface.patches[k], interface.sides[k]);
            joined[4 * interface.patches[k] + interface.sides[k]] = true;
          }
        require_match(map, interface, tolerance * box.size() + round_off(box));
      }

    for (const auto &[patch, side, begin, end, id] : map.boundary())
      {
        require_free("A boundary segment", patch, side);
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
  }
} // namespace harmap
