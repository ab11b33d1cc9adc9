#include "layout/boundary_path.h"

#include "base/assert.h"
#include "spline/interpolation.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    std::size_t
    piece_at(const BoundaryPath &path, const double s)
    {
      Assert(path.joints.size() == path.pieces.size() + 1,
             ExcMessage("A path has a joint at both ends of each piece."));
      return std::upper_bound(
               path.joints.begin() + 1, path.joints.end() - 1, s) -
             path.joints.begin() - 1;
    }

    /** The derivative of the curve's parameter by the path's on a piece. */
    double
    rate(const BoundaryPath &path, const std::size_t k)
    {
      return (path.pieces[k].end - path.pieces[k].begin) /
             (path.joints[k + 1] - path.joints[k]);
    }

    bool
    has_weights(const BoundaryPath &path, const std::size_t k)
    {
      return !path.paces.empty() && path.paces[k].has_weights;
    }

    /** The weights of a piece's two ends in the curve's parameter at s. */
    std::array<double, 2>
    shares(const BoundaryPath &path, const std::size_t k, const double s)
    {
      const double t =
        (s - path.joints[k]) / (path.joints[k + 1] - path.joints[k]);
      return {(1 - t) * path.paces[k].factors[0], t * path.paces[k].factors[1]};
    }

    /** The inverse of locate() on a piece. */
    double
    place_of(const BoundaryPath &path, const std::size_t k, const double t)
    {
      const Piece &piece = path.pieces[k];
      if (!has_weights(path, k))
        return path.joints[k] + (t - piece.begin) / rate(path, k);
      const double a = (piece.end - t) / path.paces[k].factors[0],
                   b = (t - piece.begin) / path.paces[k].factors[1];
      return (a * path.joints[k] + b * path.joints[k + 1]) / (a + b);
    }
  } // namespace

  BoundaryPath
  make_path(const Outline &outline, std::vector<Piece> pieces)
  {
    std::vector<double> joints{0};
    for (const Piece &piece : pieces)
      joints.push_back(joints.back() +
                       arc_length(outline.curves()[piece.curve].curve,
                                  piece.begin,
                                  piece.end));
    const double length = joints.back();
    for (double &joint : joints)
      joint /= length;
    return {std::move(pieces), std::move(joints)};
  }

  BoundaryPath
  reversed(const BoundaryPath &path)
  {
    BoundaryPath back{{path.pieces.rbegin(), path.pieces.rend()},
                      {path.joints.rbegin(), path.joints.rend()},
                      {path.paces.rbegin(), path.paces.rend()}};
    for (std::size_t k = 0; k < back.paces.size(); ++k)
      {
        BoundaryPath::Pace &pace = back.paces[k];
        std::swap(pace.factors[0], pace.factors[1]);
        pace.goes_on = k + 1 < back.paces.size() && back.paces[k + 1].goes_on;
      }
    for (Piece &piece : back.pieces)
      std::swap(piece.begin, piece.end);
    for (double &joint : back.joints)
      joint = 1 - joint;
    return back;
  }

  CurveLocation
  locate(const BoundaryPath &path, const double s)
  {
    const std::size_t k = piece_at(path, s);
    const Piece &piece = path.pieces[k];
    if (s < 1 && has_weights(path, k))
      {
        const auto [a, b] = shares(path, k, s);
        return {piece.curve,
                piece.begin + b / (a + b) * (piece.end - piece.begin)};
      }
    return {piece.curve,
            s >= 1 ? piece.end :
                     piece.begin + rate(path, k) * (s - path.joints[k])};
  }

  CurvePoint
  evaluate(const Outline &outline, const BoundaryPath &path, const double s)
  {
    const CurveLocation at = locate(path, s);
    const CurvePoint point =
      evaluate(outline.curves()[at.curve].curve, at.parameter);
    const std::size_t k = piece_at(path, s);
    double slope = rate(path, k);
    if (has_weights(path, k))
      {
        const auto [a, b] = shares(path, k, s);
        slope *= path.paces[k].factors[0] * path.paces[k].factors[1] /
                 ((a + b) * (a + b));
      }
    return {point.value, slope * point.tangent};
  }

  double
  weight_at(const Curve &curve, const double t)
  {
    const BasisValues at =
      basis_values(curve.basis, find_span(curve.basis, t), t, 0);
    return std::inner_product(at.derivatives[0].begin(),
                              at.derivatives[0].begin() + curve.basis.degree +
                                1,
                              curve.weights.begin() + at.first,
                              0.);
  }

  double
  weight_at(const Outline &outline, const BoundaryPath &path, const double s)
  {
    const std::size_t k = piece_at(path, s);
    if (!has_weights(path, k))
      return 1;
    const auto [number, t] = locate(path, s);
    const Curve &curve = outline.curves()[number].curve;
    const auto [a, b] = shares(path, k, s);
    return weight_at(curve, t) * std::pow(a + b, curve.basis.degree);
  }

  bool
  has_weights_at(const BoundaryPath &path, const double s)
  {
    return has_weights(path, piece_at(path, s));
  }

  std::vector<std::size_t>
  knotted_joints(const BoundaryPath &path)
  {
    std::vector<std::size_t> indices{0};
    for (std::size_t k = 0; k < path.pieces.size(); ++k)
      if (path.paces.empty() || !path.paces[k].goes_on)
        indices.push_back(k + 1);
    return indices;
  }

  KnotVector
  own_knots(const Outline &outline,
            const BoundaryPath &path,
            const unsigned int degree)
  {
    std::vector<double> inner;
    for (std::size_t k = 0; k < path.pieces.size(); ++k)
      {
        const Piece &piece = path.pieces[k];
        const KnotVector &basis = outline.curves()[piece.curve].curve.basis;
        if (k > 0 && (path.paces.empty() || !path.paces[k - 1].goes_on))
          inner.insert(inner.end(), degree, path.joints[k]);
        const auto [low, high] = std::minmax(piece.begin, piece.end);
        const double slack = 1e-10 * (high - low);
        auto knot =
          std::upper_bound(basis.knots.begin(), basis.knots.end(), low + slack);
        while (knot != basis.knots.end() && *knot < high - slack)
          {
            const int repeats = multiplicity(basis, *knot);
            const int smoothness = static_cast<int>(basis.degree) - repeats;
            inner.insert(
              inner.end(),
              std::clamp<int>(static_cast<int>(degree) - smoothness, 1, degree),
              place_of(path, k, *knot));
            knot += repeats;
          }
      }
    return with_knots(uniform_knots(degree, 1), inner);
  }

  bool
  is_exact(const Outline &outline,
           const BoundaryPath &path,
           const unsigned int degree)
  {
    return std::all_of(
      path.pieces.begin(), path.pieces.end(), [&](const Piece &piece) {
        const Curve &curve = outline.curves()[piece.curve].curve;
        return curve.basis.degree <= degree && !is_rational(curve);
      });
  }

  std::vector<double>
  interpolation_errors(const Outline &outline,
                       const BoundaryPath &path,
                       const KnotVector &basis)
  {
    constexpr unsigned int samples = 12;
    const Curve fit = interpolate(
      basis, [&](const double s) { return evaluate(outline, path, s).value; });
    std::vector<double> errors;
    for (const unsigned int k : spans(basis))
      {
        double worst = 0;
        for (unsigned int i = 0; i < samples; ++i)
          {
            double s = basis.knots[k] + (basis.knots[k + 1] - basis.knots[k]) *
                                          (i + 0.5) / samples;
            const Point point = evaluate(fit, k, s).value;
            // Newton steps towards the foot point; each gives an upper bound.
            double distance = HUGE_VAL;
            for (unsigned int step = 0; step < 3; ++step)
              {
                const CurvePoint foot = evaluate(outline, path, s);
                distance = std::min(distance, norm(point - foot.value));
                s = std::clamp(
                  s + dot(point - foot.value, foot.tangent) /
                        std::max(dot(foot.tangent, foot.tangent), 1e-300),
                  0.,
                  1.);
              }
            worst = std::max(worst, distance);
          }
        errors.push_back(worst);
      }
    return errors;
  }
} // namespace harmap
