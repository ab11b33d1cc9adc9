#include "outline/joining.h"

#include "base/numbers.h"
#include "base/reject.h"
#include "geometry/joining.h"
#include "spline/curve.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** One end of a knot span of a curve. */
    struct SpanEnd
    {
      Curve *curve;
      unsigned int span;
      bool is_last;

      double
      parameter() const
      {
        return curve->basis.knots[span + is_last];
      }

      Point
      point() const
      {
        return is_clamped() ? outermost() :
                              evaluate(*curve, span, parameter()).value;
      }

      Point &
      outermost() const
      {
        return curve->points[is_last ? span : span - curve->basis.degree];
      }

      bool
      is_clamped() const
      {
        return multiplicity(curve->basis, parameter()) >= curve->basis.degree;
      }

      /** Moves the outermost control point, which moves no point of the curve
       * further than this end. */
      void
      move_to(const Point target) const
      {
        if (is_clamped())
          {
            outermost() = target;
            return;
          }
        Curve function = *curve;
        std::fill(function.points.begin(), function.points.end(), Point());
        const SpanEnd same{&function, span, is_last};
        same.outermost() = {1, 0};
        outermost() += (target - point()) / same.point().x;
      }
    };

    void
    snap(const SpanEnd &a, const SpanEnd &b, const Frame &frame)
    {
      const Point p = a.point(), q = b.point();
      // A periodic curve, which closes up to round-off, stays periodic.
      if (!(a.is_clamped() && b.is_clamped()) &&
          norm(p - q) <= frame.noise * frame.size)
        return;
      a.move_to((p + q) / 2);
      b.move_to((p + q) / 2);
    }

    /** Closes the breaks at knots that are repeated more often than the degree.
     */
    void
    close_jumps(BoundaryCurve &given,
                const Frame &frame,
                const double tolerance)
    {
      const std::vector<unsigned int> ks = spans(given.curve.basis);
      for (std::size_t i = 1; i < ks.size(); ++i)
        if (ks[i] - ks[i - 1] > given.curve.basis.degree)
          {
            const SpanEnd a{&given.curve, ks[i - 1], true},
              b{&given.curve, ks[i], false};
            if (norm(a.point() - b.point()) > tolerance * frame.size)
              reject(given.name,
                     "the curve jumps from ",
                     frame.place(frame.local(a.point())),
                     " to ",
                     frame.place(frame.local(b.point())),
                     " at the knot ",
                     a.parameter(),
                     ". Repeat an inner knot at most as often as the degree.");
            snap(a, b, frame);
          }
    }

    /** The ends of curve c have the numbers 2 c and 2 c + 1. */
    class Ends
    {
    public:
      Ends(std::vector<BoundaryCurve> &curves, const Frame &frame)
        : curves(curves)
        , frame(frame)

      {
        for (unsigned int e = 0; e < 2 * curves.size(); ++e)
          points.push_back(frame.local(span_end(e).point()));
        for (const BoundaryCurve &given : curves)
          extents.push_back(box_around(given.curve.points).size() / frame.size);
      }

      void
      check_lengths(const double least) const
      {
        for (unsigned int c = 0; c < curves.size(); ++c)
          if (extents[c] <= least)
            reject(curves[c].name,
                   "the curve at ",
                   frame.place(points[2 * c]),
                   " has zero length. Remove it.");
      }

      /** Pairs all ends, however far apart. */
      void
      pair_all()
      {
        std::vector<unsigned int> n_touching(points.size());
        partner =
          pair_nearest(points,
                       frame.noise,
                       2,
                       [&](const unsigned int a, const unsigned int b) {
                         const double length = norm(points[a] - points[b]);
                         if (length <= frame.noise && ++n_touching[a] == 2)
                           check_branch(a, frame.noise);
                         return a / 2 != b / 2 || length < extents[a / 2] / 2;
                       });
        // A curve that is far from closed joins itself last of all.
        for (unsigned int e = 0; e < partner.size(); ++e)
          if (partner[e] == no_index)
            partner[e] = e ^ 1;
      }

      void
      close_gaps(const double tolerance) const
      {
        unsigned int widest = 0, n_open = 0;
        for (unsigned int e = 0; e < partner.size(); ++e)
          {
            n_open += gap(e) > tolerance;
            if (gap(e) > gap(widest))
              widest = e;
          }
        if (n_open > 0)
          {
            check_branch(widest, tolerance);
            check_branch(partner[widest], tolerance);
            const unsigned int other = partner[widest];
            throw InputError(describe_gap(
              {curves[widest / 2].name,
               other / 2 == widest / 2 ? "" : curves[other / 2].name},
              {span_end(widest).point(), span_end(other).point()},
              frame.size,
              n_open / 2));
          }
        for (unsigned int e = 0; e < partner.size(); ++e)
          if (e < partner[e])
            snap(span_end(e), span_end(partner[e]), frame);
      }

      std::vector<std::vector<Outline::Link>>
      chains() const
      {
        std::vector<std::vector<Outline::Link>> result;
        for (const Walk &walk : walks(partner))
          {
            result.emplace_back();
            for (const Step step : walk)
              result.back().push_back({step.curve, step.reversed});
          }
        return result;
      }

    private:
      SpanEnd
      span_end(const unsigned int e) const
      {
        Curve &curve = curves[e / 2].curve;
        const bool is_last = e % 2 == 1;
        return {&curve,
                find_span(curve.basis,
                          is_last ? curve.basis.back() : curve.basis.front()),
                is_last};
      }

      double
      gap(const unsigned int e) const
      {
        return norm(points[e] - points[partner[e]]);
      }

      void
      check_branch(const unsigned int e, const double radius) const
      {
        std::vector<std::string> names;
        for (unsigned int other = 0; other < points.size() && names.size() < 3;
             ++other)
          if (norm(points[other] - points[e]) <= radius &&
              extents[other / 2] > 2 * radius)
            names.push_back(curves[other / 2].name);
        if (names.size() == 3)
          reject(names[0],
                 "more than two curve ends meet at ",
                 frame.place(points[e]),
                 "; the others include ",
                 names[1],
                 " and ",
                 names[2],
                 ". Remove duplicate and inner curves, and keep loops "
                 "from touching.");
      }

      std::vector<BoundaryCurve> &curves;
      const Frame &frame;
      std::vector<unsigned int> partner;
      std::vector<Point> points;
      std::vector<double> extents;
    };
  } // namespace

  std::string
  describe_gap(const std::array<std::string, 2> &names,
               const std::array<Point, 2> &ends,
               const double size,
               const unsigned int n_gaps)
  {
    const double gap = norm(ends[1] - ends[0]),
                 digit = std::pow(10., std::floor(std::log10(gap / size)) - 1),
                 enough = digit * std::ceil(1.01 * gap / size / digit);
    return concat(
      names[0],
      ": the outline has a gap of ",
      std::setprecision(3),
      gap,
      " between this curve's end at ",
      place(ends[0], size),
      " and ",
      names[1].empty() ? "its other end" : "the end of " + names[1],
      " at ",
      place(ends[1], size),
      n_gaps > 1 ? concat(", the widest of ", n_gaps, " gaps") : "",
      ". Make the ends meet, add the missing curve or remove a stray one",
      enough <= max_tolerance ?
        concat(
          "; or set Geometry/Tolerance to ", enough, ", which closes it.") :
        concat("; closing it would take a Geometry/Tolerance of ",
               enough,
               ", above the limit."));
  }

  double
  clearance(const Frame &frame, const double tolerance)
  {
    // A wide tolerance is meant for gaps, and must not forbid thin walls.
    return std::max(std::min(tolerance, 1e-6), frame.noise);
  }

  std::vector<std::vector<Outline::Link>>
  join_curves(std::vector<BoundaryCurve> &curves,
              const Frame &frame,
              double tolerance)
  {
    tolerance = std::max(tolerance, frame.noise);
    for (BoundaryCurve &given : curves)
      close_jumps(given, frame, tolerance);
    Ends ends(curves, frame);
    ends.check_lengths(
      std::max(clearance(frame, tolerance) / 100, 2 * frame.noise));
    ends.pair_all();
    ends.close_gaps(tolerance);
    return ends.chains();
  }
} // namespace harmap
