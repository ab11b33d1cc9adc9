#include "outline/arcs.h"

#include "base/text.h"
#include "spline/curve.h"
#include "spline/knot_insertion.h"
#include "spline/quadrature.h"

#include <harmap/exceptions.h>

#include <optional>

namespace harmap
{
  namespace
  {
    Curve
    bezier_between(const Curve &curve, const double begin, const double end)
    {
      Curve piece = segment(curve, begin, end);
      piece.basis = uniform_knots(curve.basis.degree, 1);
      return piece;
    }

    /** The tangent is a positive combination of the control polygon's legs. */
    bool
    is_arc(const Curve &bezier)
    {
      const Point along = chord(bezier);
      for (unsigned int i = 0; i < bezier.basis.degree; ++i)
        {
          const Point leg = bezier.points[i + 1] - bezier.points[i];
          if (dot(leg, along) <=
                0.05 * dot(along, along) / bezier.basis.degree ||
              dot(leg, along) < std::sqrt(3.) * std::abs(cross(leg, along)))
            return false;
        }
      // Even weights keep Gauss quadrature accurate.
      const auto [least, most] =
        std::minmax_element(bezier.weights.begin(), bezier.weights.end());
      return bezier.weights.empty() || *most < 2 * *least;
    }

    /** Halves a curve until it is arcs, or gives the place where that fails. */
    std::optional<Point>
    append_arcs(Curve bezier,
                const unsigned int curve,
                ArcLoop &loop,
                const unsigned int depth = 0)
    {
      if (is_arc(bezier))
        {
          const double begin = loop.empty() ? 0 : loop.back().end,
                       end = begin + norm(chord(bezier));
          loop.push_back({std::move(bezier), curve, begin, end});
          return std::nullopt;
        }
      // This resolves speeds down to 1e-6 of the span's mean.
      if (depth == 17)
        return bezier.points.front();
      for (Curve &half : halves(bezier))
        if (const auto stop =
              append_arcs(std::move(half), curve, loop, depth + 1))
          return stop;
      return std::nullopt;
    }
  } // namespace

  std::vector<Curve>
  bezier_pieces(const Curve &curve)
  {
    std::vector<Curve> pieces;
    for (const unsigned int k : spans(curve.basis))
      pieces.push_back(
        bezier_between(curve, curve.basis.knots[k], curve.basis.knots[k + 1]));
    return pieces;
  }

  std::array<Curve, 2>
  halves(const Curve &bezier)
  {
    std::array<Curve, 2> parts{bezier_between(bezier, 0, 0.5),
                               bezier_between(bezier, 0.5, 1)};
    parts[0].points.front() = bezier.points.front();
    parts[1].points.front() = parts[0].points.back();
    parts[1].points.back() = bezier.points.back();
    return parts;
  }

  ArcLoop
  arcs_of(const std::vector<Outline::Link> &chain,
          const std::vector<BoundaryCurve> &curves,
          const Frame &frame)
  {
    ArcLoop loop;
    for (const Outline::Link link : chain)
      {
        const Curve curve = frame.local(curves[link.curve].curve);
        for (Curve &piece :
             bezier_pieces(link.reversed ? reversed(curve) : curve))
          if (const auto stop = append_arcs(std::move(piece), link.curve, loop))
            throw InputError(concat(curves[link.curve].name,
                                    ": the curve's speed vanishes at ",
                                    frame.place(*stop),
                                    ", at a cusp or a repeated control point, "
                                    "so no map with det J > 0 "
                                    "can follow it. Move the control points "
                                    "there apart; for a corner, "
                                    "repeat a knot instead."));
      }
    for (std::size_t i = 0; i < loop.size(); ++i)
      loop[(i + 1) % loop.size()].bezier.points.front() =
        loop[i].bezier.points.back();
    return loop;
  }

  bool
  speed_vanishes(const Curve &curve)
  {
    Curve centred = curve;
    for (Point &point : centred.points)
      point -= curve.points[0];
    ArcLoop arcs;
    for (Curve &piece : bezier_pieces(centred))
      if (append_arcs(std::move(piece), 0, arcs))
        return true;
    return false;
  }

  double
  signed_area(const ArcLoop &loop)
  {
    // Half the integral of x dy - y dx; exact for every polynomial degree.
    static const QuadratureRule rule = gauss_rule(max_degree + 1);
    const Point origin = loop[0].bezier.points[0];
    double area = 0;
    for (const Arc &arc : loop)
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        {
          const CurvePoint at =
            evaluate(arc.bezier, arc.bezier.basis.degree, rule.points[q]);
          area += rule.weights[q] * cross(at.value - origin, at.tangent) / 2;
        }
    return area;
  }
} // namespace harmap
