#include "outline/patch_outline.h"

#include "outline/frame.h"
#include "spline/curve.h"
#include "spline/knot_insertion.h"

namespace harmap
{
  namespace
  {
    /** The parameter of a curve's point nearest to a point close by. */
    double
    foot_point(const Curve &curve, const Point point)
    {
      const auto distance = [&](const double t) {
        return norm(evaluate(curve, t).value - point);
      };
      const std::vector<double> knots = breaks(curve.basis);
      double best = knots[0], step = 0;
      const unsigned int n = 4 * curve.basis.degree;
      for (std::size_t k = 0; k + 1 < knots.size(); ++k)
        for (unsigned int i = 0; i < n; ++i)
          {
            const double width = (knots[k + 1] - knots[k]) / n,
                         t = knots[k] + (i + 0.5) * width;
            if (step == 0 || distance(t) < distance(best))
              {
                best = t;
                step = width;
              }
          }
      // A pattern search, because the speed may vanish.
      for (unsigned int i = 0; i < 200 && best + step > best; ++i)
        {
          const double left = std::max(best - step, knots.front()),
                       right = std::min(best + step, knots.back()),
                       next = distance(left) < distance(right) ? left : right;
          if (distance(next) < distance(best))
            best = next;
          else
            step /= 2;
        }
      return best;
    }

    bool
    lies_on(const Point point, const Curve &curve, const double reach)
    {
      return norm(evaluate(curve, foot_point(curve, point)).value - point) <=
             reach;
    }

    /** Whether two clamped curves trace the same line. */
    bool
    coincide(const Curve &a, const Curve &b, const double reach)
    {
      const auto near = [&](const Point p, const Point q) {
        return norm(p - q) <= reach;
      };
      const std::vector<Point> &p = a.points, &q = b.points;
      if (!(near(p.front(), q.front()) && near(p.back(), q.back())) &&
          !(near(p.front(), q.back()) && near(p.back(), q.front())))
        return false;
      for (const double s : {0.13, 0.37, 0.5, 0.71, 0.89})
        if (!lies_on(
              evaluate(a, (1 - s) * a.basis.front() + s * a.basis.back()).value,
              b,
              reach))
          return false;
      return true;
    }

    BoxTree
    tree_of_ends(const std::vector<BoundaryCurve> &sides)
    {
      std::vector<Box> ends;
      for (const BoundaryCurve &side : sides)
        for (const Point end :
             {side.curve.points.front(), side.curve.points.back()})
          ends.push_back(box_around(end));
      return BoxTree(ends);
    }

    std::vector<BoundaryCurve>
    without_pairs(const std::vector<BoundaryCurve> &sides, const double reach)
    {
      const BoxTree ends = tree_of_ends(sides);
      std::vector<bool> covered(sides.size());
      std::vector<BoundaryCurve> rest;
      for (unsigned int i = 0; i < sides.size(); ++i)
        {
          ends.search(box_around(sides[i].curve.points.front(), reach),
                      [&](const unsigned int end) {
                        const unsigned int j = end / 2;
                        if (j > i && !covered[i] && !covered[j] &&
                            coincide(sides[i].curve, sides[j].curve, reach))
                          covered[i] = covered[j] = true;
                      });
          if (!covered[i])
            rest.push_back(sides[i]);
        }
      return rest;
    }

    /** Cuts each side where another one ends on it. */
    std::vector<BoundaryCurve>
    cut_at_junctions(const std::vector<BoundaryCurve> &sides,
                     const double reach)
    {
      const BoxTree ends = tree_of_ends(sides);
      std::vector<BoundaryCurve> pieces;
      for (const BoundaryCurve &side : sides)
        {
          const Curve &curve = side.curve;
          std::vector<double> cuts{curve.basis.front(), curve.basis.back()};
          ends.search(
            box_around(curve.points).grown(reach), [&](const unsigned int end) {
              const std::vector<Point> &other = sides[end / 2].curve.points;
              const Point point = end % 2 == 0 ? other.front() : other.back();
              const auto is_at = [&](const double t) {
                return norm(evaluate(curve, t).value - point) <= reach;
              };
              if (std::any_of(cuts.begin(), cuts.end(), is_at))
                return;
              const std::vector<double> knots = breaks(curve.basis);
              const auto knot = std::find_if(knots.begin(), knots.end(), is_at);
              const double t =
                knot != knots.end() ? *knot : foot_point(curve, point);
              if (is_at(t))
                cuts.push_back(t);
            });
          std::sort(cuts.begin(), cuts.end());
          for (std::size_t k = 0; k + 1 < cuts.size(); ++k)
            pieces.push_back(
              {cuts.size() == 2 ? curve : segment(curve, cuts[k], cuts[k + 1]),
               side.boundary_id,
               side.name});
        }
      return pieces;
    }
  } // namespace

  std::vector<BoundaryCurve>
  uncovered_sides(std::vector<BoundaryCurve> sides, const double tolerance)
  {
    const Frame frame(sides);
    const double reach = std::max(tolerance, 10 * frame.noise) * frame.size;
    sides.erase(std::remove_if(sides.begin(),
                               sides.end(),
                               [&](const BoundaryCurve &side) {
                                 return box_around(side.curve.points).size() <=
                                        reach;
                               }),
                sides.end());
    return without_pairs(cut_at_junctions(without_pairs(sides, reach), reach),
                         reach);
  }
} // namespace harmap
