#include "geometry/cutting.h"

#include "geometry/contacts.h"

#include <numeric>

namespace harmap
{
  namespace
  {
    /** Arcs thinner than this share of their length cross at most twice, in
     * practice, and Newton's method finds both places. */
    constexpr double flat_share = 0.02;

    /** Curves that meet at a smaller angle run along each other. */
    constexpr double least_angle = 1e-6;

    /** Shares of the tolerance: the gap at which Newton's method ends, and at a
     * true crossing the step that is left. */
    constexpr double accuracy_share = 1e-3, step_share = 0.1;

    /** These place a tangency to nine digits of an arc. */
    constexpr unsigned int bisections = 30;

    /** More curves than this between the same two points are no outline, and
     * are not all compared. */
    constexpr unsigned int most_compared = 8;

    /** Allows some seconds of work, and more in proportion to the arcs. */
    class Budget
    {
    public:
      explicit Budget(const ArcSet &set)
        : left(2e8 + 1000. * set.arcs.size())
      {}

      /** The costs of a test of two strips, and of an iteration. */
      static constexpr double test = 3, iteration = 100;

      void
      spend(const double cost)
      {
        if ((left -= cost) < 0)
          throw Tangle();
      }

    private:
      double left;
    };

    bool
    is_inside(const Curve &curve, const Point point, const double tolerance)
    {
      return norm(point - curve.points.front()) > tolerance &&
             norm(point - curve.points.back()) > tolerance;
    }

    /** An end of the span of t that is within a distance of a point, or else t.
     */
    double
    knot_near(const Curve &curve,
              const Point point,
              const double t,
              const double distance)
    {
      const unsigned int span = find_span(curve.basis, t);
      for (const double knot :
           {curve.basis.knots[span], curve.basis.knots[span + 1]})
        if (norm(evaluate(curve, knot).value - point) <= distance)
          return knot;
      return t;
    }

    /** Newton's method for a(s) = b(t); fails where the curves are parallel. */
    bool
    intersect(const Curve &a,
              const Curve &b,
              double &s,
              double &t,
              const double accuracy,
              const double last_step)
    {
      for (unsigned int step = 0; step < 16; ++step)
        {
          const CurvePoint p = evaluate(a, s), q = evaluate(b, t);
          const double det = cross(p.tangent, q.tangent);
          if (!(std::abs(det) >
                least_angle * norm(p.tangent) * norm(q.tangent)))
            return false;
          const Point gap = q.value - p.value;
          // Where curves are tangent, a small gap is yet a long step away.
          if (norm(gap) <= accuracy &&
              norm(gap) * norm(p.tangent) * norm(q.tangent) <=
                last_step * std::abs(det))
            return true;
          s = std::clamp(
            s + cross(gap, q.tangent) / det, a.basis.front(), a.basis.back());
          t = std::clamp(
            t + cross(gap, p.tangent) / det, b.basis.front(), b.basis.back());
        }
      return false;
    }

    /** Visits the pairs of flat arcs that may be within a tolerance, apart from
     * neighbours on one curve. The shorter comes first, as it is the better
     * start for an iteration. */
    void
    for_near_arcs(const Stretches &curves,
                  const double tolerance,
                  const std::function<void(const Arc &, const Arc &)> &visit)
    {
      const ArcSet set(curves);
      Budget budget(set);
      const auto is_flat = [&](const Arc &arc) {
        return thickness(arc.bezier) <=
               flat_share * norm(chord(arc.bezier)) + tolerance;
      };
      set.search(tolerance, [&](const Arc &a, const Arc &b) {
        budget.spend(Budget::test);
        if ((a.curve == b.curve && a.end == b.begin) ||
            are_apart(a.bezier, b.bezier, tolerance))
          return ArcSet::Next::pass;
        if (!is_flat(a) || !is_flat(b))
          return is_flat(a) ? ArcSet::Next::halve_second :
                              ArcSet::Next::halve_first;
        budget.spend(Budget::iteration);
        const bool is_shorter = norm(chord(a.bezier)) <= norm(chord(b.bezier));
        visit(is_shorter ? a : b, is_shorter ? b : a);
        return ArcSet::Next::pass;
      });
    }

    std::vector<Cut>
    newton_cuts(const Stretches &curves,
                const double tolerance,
                const double last_step)
    {
      std::vector<Cut> cuts;
      for_near_arcs(curves, tolerance, [&](const Arc &a, const Arc &b) {
        const Curve &first = curves[a.curve].curve,
                    &second = curves[b.curve].curve;
        // Two curves that leave one point together may cross again close to it.
        for (const double share : {0.1, 0.9})
          {
            double s = a.begin + share * (a.end - a.begin),
                   t = foot_point(
                     second, evaluate(first, s).value, (b.begin + b.end) / 2);
            if (!intersect(
                  first, second, s, t, accuracy_share * tolerance, last_step))
              continue;
            const Point point = evaluate(first, s).value;
            if (is_inside(first, point, tolerance))
              cuts.emplace_back(a.curve, s);
            if (is_inside(second, point, tolerance))
              cuts.emplace_back(b.curve, t);
          }
      });
      return cuts;
    }

    bool
    coincide(const Curve &a, const Curve &b, const double tolerance)
    {
      const auto near = [&](const Point p, const Point q) {
        return norm(p - q) <= tolerance;
      };
      const std::vector<Point> &p = a.points, &q = b.points;
      return ((near(p.front(), q.front()) && near(p.back(), q.back())) ||
              (near(p.front(), q.back()) && near(p.back(), q.front()))) &&
             lies_on(a, b, tolerance) && lies_on(b, a, tolerance);
    }
  } // namespace

  std::vector<Cut>
  junctions(const Stretches &curves, const double tolerance)
  {
    const ArcSet set(curves);
    Budget budget(set);
    std::vector<Cut> cuts;
    for (const Stretch &ending : curves)
      for (const Point point :
           {ending.curve.points.front(), ending.curve.points.back()})
        for (const unsigned int i :
             set.tree.meeting(box_around(point, tolerance)))
          {
            const Arc &arc = set.arcs[i];
            const Curve &curve = curves[arc.curve].curve;
            budget.spend(Budget::test);
            if (!is_inside(curve, point, tolerance) ||
                are_apart(arc.bezier, {{}, {point}}, tolerance))
              continue;
            budget.spend(Budget::iteration);
            const double t =
              knot_near(curve,
                        point,
                        foot_point(curve, point, (arc.begin + arc.end) / 2),
                        tolerance);
            if (norm(evaluate(curve, t).value - point) <= tolerance)
              cuts.emplace_back(arc.curve, t);
          }
    return cuts;
  }

  std::vector<Cut>
  crossings(const Stretches &curves, const double tolerance)
  {
    return newton_cuts(curves, tolerance, step_share * tolerance);
  }

  std::vector<Cut>
  meetings(const Stretches &curves, const double tolerance)
  {
    return newton_cuts(curves, tolerance, HUGE_VAL);
  }

  std::vector<Cut>
  tangencies(const Stretches &curves, const double tolerance)
  {
    std::vector<Cut> cuts;
    for_near_arcs(curves, tolerance, [&](const Arc &a, const Arc &b) {
      const Curve &first = curves[a.curve].curve,
                  &second = curves[b.curve].curve;
      double t = (b.begin + b.end) / 2, low = a.begin, high = a.end;
      const auto leans_left = [&](const double s) {
        const CurvePoint p = evaluate(first, s);
        t = foot_point(second, p.value, t);
        return cross(p.tangent, evaluate(second, t).tangent) > 0;
      };
      const bool at_low = leans_left(low);
      if (leans_left(high) == at_low)
        return;
      for (unsigned int step = 0; step < bisections; ++step)
        (leans_left((low + high) / 2) == at_low ? low : high) =
          (low + high) / 2;
      const Point point = evaluate(first, low).value;
      if (norm(evaluate(second, t).value - point) <= tolerance &&
          is_inside(first, point, tolerance) &&
          is_inside(second, point, tolerance))
        cuts.insert(cuts.end(), {{a.curve, low}, {b.curve, t}});
    });
    return cuts;
  }

  Stretches
  cut(const Stretches &curves, std::vector<Cut> cuts, const double tolerance)
  {
    std::sort(cuts.begin(), cuts.end());
    Stretches result;
    auto next = cuts.begin();
    for (std::size_t c = 0; c < curves.size(); ++c)
      {
        const Curve &curve = curves[c].curve;
        std::vector<double> parameters;
        for (; next != cuts.end() && next->first == c; ++next)
          if (parameters.empty() ||
              arc_length(curve, parameters.back(), next->second) > tolerance)
            // A cut beside a knot would leave a sliver of a span.
            parameters.push_back(knot_near(curve,
                                           evaluate(curve, next->second).value,
                                           next->second,
                                           step_share * tolerance));
        for (Curve &piece : cut(curve, parameters))
          result.push_back({std::move(piece), curves[c].source});
      }
    return result;
  }

  std::vector<unsigned int>
  originals(const Stretches &curves, const double tolerance)
  {
    const auto middle = [](const Stretch &given) {
      return box_around(given.curve.points.front() + chord(given.curve) / 2);
    };
    const BoxTree tree(curves, middle);
    std::vector<unsigned int> original(curves.size()),
      n_compared(curves.size());
    std::iota(original.begin(), original.end(), 0);
    for (unsigned int c = 0; c < curves.size(); ++c)
      if (original[c] == c && n_compared[c] < most_compared)
        for (const unsigned int other :
             tree.meeting(middle(curves[c]).grown(tolerance)))
          if (other > c && original[other] == other)
            {
              // The chords of a star share their middle, too.
              n_compared[other] +=
                std::abs(cross(unit(chord(curves[c].curve)),
                               chord(curves[other].curve))) <= 2 * tolerance;
              if (coincide(curves[other].curve, curves[c].curve, tolerance))
                original[other] = c;
            }
    return original;
  }
} // namespace harmap
