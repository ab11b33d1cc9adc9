#include "layout/boundary_path.h"

#include "base/assert.h"
#include "spline/interpolation.h"

#include <algorithm>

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
                      {path.joints.rbegin(), path.joints.rend()}};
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
    return {point.value, rate(path, piece_at(path, s)) * point.tangent};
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
        if (k > 0)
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
              path.joints[k] + (*knot - piece.begin) / rate(path, k));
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
