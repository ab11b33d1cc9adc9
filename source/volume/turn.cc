#include "volume/turn.h"

#include "base/numbers.h"
#include "geometry/arcs.h"
#include "spline/interpolation.h"
#include "spline/quadrature.h"

#include <complex>

namespace harmap
{
  namespace
  {
    /** In radians. A narrower gap in a ring could not be told from round-off.
     */
    constexpr double least_gap = 1e-9;

    /** The sine or cosine that counts as positive, relative to its two vectors
     * or to its span's angle: far above round-off, and far below the values of
     * any turn. */
    constexpr double safe_share = 1e-6;

    /** They find the greatest error on a span within a few per cent. */
    constexpr unsigned int samples_per_span = 16;

    Point
    direction(const double angle)
    {
      return {std::cos(angle), std::sin(angle)};
    }

    void
    set_ends(Curve &turn, const double angle)
    {
      turn.points.front() = {1, 0};
      turn.points.back() = is_full(angle) ? Point(1, 0) : direction(angle);
    }

    Curve
    with_inner_points_scaled(Curve turn, const double scale)
    {
      for (std::size_t k = 1; k + 1 < turn.points.size(); ++k)
        turn.points[k] = scale * turn.points[k];
      return turn;
    }
  } // namespace

  double
  integral(const Curve &turn, const TurnFactor factor)
  {
    // Exact for a polynomial turn, and to round-off on a rational one's spans.
    const QuadratureRule rule = gauss_rule(turn.basis.degree + 8);
    const std::vector<double> &knots = turn.basis.knots;
    double sum = 0;
    for (const unsigned int k : spans(turn.basis))
      for (std::size_t q = 0; q < rule.points.size(); ++q)
        {
          const double h = knots[k + 1] - knots[k];
          const auto [c, velocity] =
            evaluate(turn, k, knots[k] + h * rule.points[q]);
          sum +=
            h * rule.weights[q] *
            (factor == TurnFactor::square ? dot(c, c) : cross(c, velocity));
        }
    return sum;
  }

  bool
  is_full(const double angle)
  {
    return std::abs(angle - 2 * pi) < least_gap;
  }

  Curve
  exact_turn(const double angle,
             const unsigned int degree,
             const unsigned int n_spans)
  {
    const unsigned int n_arcs = std::max(
                         1., std::ceil((angle - least_gap) / (pi / 2))),
                       per_arc = (n_spans + n_arcs - 1) / n_arcs;
    KnotVector basis = uniform_knots(degree, n_arcs * per_arc);
    std::vector<double> joints;
    for (unsigned int arc = 1; arc < n_arcs; ++arc)
      joints.insert(
        joints.end(), degree - 1, basis.knots[degree + arc * per_arc]);
    basis = with_knots(basis, joints);

    // Each arc is r(s)^2 / |r(s)|^2, with r linear. The basis holds both
    // quadratics.
    const auto root = [&](const double w) {
      const double arc = std::min(std::floor(w * n_arcs), n_arcs - 1.),
                   s = w * n_arcs - arc, half = angle / n_arcs / 2;
      return (1 - s) * std::polar(1., arc * half) +
             s * std::polar(1., (arc + 1) * half);
    };
    Curve turn = interpolate(basis, [&](const double w) {
      const std::complex<double> square = root(w) * root(w);
      return Point(square.real(), square.imag());
    });
    for (const Point weight : interpolate(basis, [&](const double w) {
                                return Point(std::norm(root(w)), 0);
                              }).points)
      turn.weights.push_back(weight.x);
    turn.weights.front() = turn.weights.back() = 1;
    for (std::size_t k = 0; k < turn.points.size(); ++k)
      turn.points[k] = turn.points[k] / turn.weights[k];
    set_ends(turn, angle);
    return turn;
  }

  Curve
  polynomial_turn(const double angle,
                  const unsigned int degree,
                  const unsigned int n_spans,
                  const TurnFactor factor)
  {
    const KnotVector basis = uniform_knots(degree, n_spans);
    if (angle == 0)
      return {basis, std::vector(basis.n_functions(), Point(1, 0))};
    Curve turn =
      interpolate(basis, [&](const double w) { return direction(angle * w); });
    set_ends(turn, angle);

    // An interpolant lies to one side of the circle. The integral is a
    // quadratic in the scale that centres it.
    const auto excess = [&](const double scale) {
      return integral(with_inner_points_scaled(turn, scale), factor) -
             (factor == TurnFactor::square ? 1 : angle);
    };
    const double below = excess(0), value = excess(1), above = excess(2),
                 slope = (above - below) / 2,
                 bend = (above + below) / 2 - value;
    return with_inner_points_scaled(
      turn,
      1 - 2 * value / (slope + std::sqrt(slope * slope - 4 * bend * value)));
  }

  double
  deviation(const Curve &turn, const double angle)
  {
    double greatest = 0;
    for (const double w : sample_parameters(turn, samples_per_span))
      greatest = std::max(greatest,
                          norm(evaluate(turn, w).value - direction(angle * w)));
    return greatest;
  }

  // A span lies in the hull of its Bezier points P_i. If they are in an open
  // half-plane, c does not vanish. With weights W_i > 0, c x c' is a positive
  // multiple of the sum over i < j of W_i W_j (P_i x P_j) (B_i B_j' - B_j
  // B_i'). The last factors are never negative, and never all zero. So the
  // angle of c rises if those of the P_i do, and by the same total.
  bool
  is_proven(const Curve &turn, const TurnFactor factor)
  {
    if (!std::all_of(turn.weights.begin(),
                     turn.weights.end(),
                     [](const double w) { return w > 0; }))
      return false;
    double total = 0;
    for (const Curve &piece : bezier_pieces(turn))
      {
        const Point first = piece.points.front(), last = piece.points.back();
        const double angle = std::atan2(cross(first, last), dot(first, last));
        total += angle;
        for (std::size_t i = 1; i < piece.points.size(); ++i)
          {
            const Point a = piece.points[i - 1], b = piece.points[i];
            if (!(dot(first, b) > safe_share * norm(first) * norm(b)) ||
                (factor == TurnFactor::rate &&
                 !(cross(a, b) >
                   safe_share * std::abs(angle) * norm(a) * norm(b))))
              return false;
          }
      }
    return factor == TurnFactor::square || total < 2 * pi - least_gap / 2 ||
           (is_full(total) && turn.points.front() == turn.points.back());
  }
} // namespace harmap
