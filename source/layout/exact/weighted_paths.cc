#include "layout/exact/weighted_paths.h"

#include "layout/boundary_path.h"
#include "layout/exact/ellipse_span.h"
#include "layout/rail.h"
#include "layout/seams.h"
#include "layout/topology.h"
#include "spline/patch.h"

#include <algorithm>
#include <utility>

namespace harmap
{
  namespace
  {
    /** Arcs that are so near one ellipse, as a share of the outline's size,
     * differ from it by the round-off of their control points. */
    constexpr double same_ellipse = 2e-14;

    /** The widest arc without a knot, in radians: a third of a turn fits, and
     * its speed varies by 40%. No drawing is likely to have just this angle. */
    constexpr double widest_arc = 2.2;

    /** In a share of a piece or a path, places this close are one. */
    constexpr double same_place = 1e-9, same_joint = 1e-6;

    /** Angles that differ by this share of an arc do so by round-off. */
    constexpr double same_angle = 1e-14;

    const Curve &
    curve_of(const Outline &outline, const Piece &piece)
    {
      return outline.curves()[piece.curve].curve;
    }

    /** The span on which a piece begins or ends. */
    unsigned int
    span_at(const Outline &outline, const Piece &piece, const bool at_end)
    {
      const KnotVector &basis = curve_of(outline, piece).basis;
      const double reach = same_place * (basis.back() - basis.front()),
                   step =
                     std::clamp((piece.end - piece.begin) / 2, -reach, reach);
      return find_span(basis, at_end ? piece.end - step : piece.begin + step);
    }

    /** That of a piece that lies within one span of an ellipse. */
    std::optional<EllipseSpan>
    ellipse_of(const Outline &outline, const Piece &piece)
    {
      const unsigned int span = span_at(outline, piece, false);
      return span == span_at(outline, piece, true) ?
               EllipseSpan::at(curve_of(outline, piece), span) :
               std::nullopt;
    }

    /** The same path, with a joint at each knot that is_cut(before, after). */
    template <typename Predicate>
    BoundaryPath
    cut_at_knots(const Outline &outline,
                 const BoundaryPath &path,
                 const Predicate &is_cut)
    {
      BoundaryPath result{{}, {0}};
      for (std::size_t k = 0; k < path.pieces.size(); ++k)
        {
          const auto [curve, begin, end] = path.pieces[k];
          std::vector<double> knots =
            breaks(outline.curves()[curve].curve.basis);
          if (end < begin)
            std::reverse(knots.begin(), knots.end());
          result.pieces.push_back(path.pieces[k]);
          for (const double knot : knots)
            if (const double t = (knot - begin) / (end - begin);
                t > same_place && t < 1 - same_place &&
                is_cut(Piece{curve, begin, knot}, Piece{curve, knot, end}))
              {
                result.pieces.back().end = knot;
                result.pieces.push_back({curve, knot, end});
                result.joints.push_back((1 - t) * path.joints[k] +
                                        t * path.joints[k + 1]);
              }
          result.joints.push_back(path.joints[k + 1]);
        }
      return result;
    }

    /** Appends a piece whose path has given weights at its ends. */
    void
    append(const Outline &outline,
           const Piece &piece,
           const double joint,
           const std::array<double, 2> weights,
           BoundaryPath &path)
    {
      const Curve &curve = curve_of(outline, piece);
      const auto factor = [&](const double weight, const double t) {
        return std::pow(weight / weight_at(curve, t), 1. / curve.basis.degree);
      };
      path.pieces.push_back(piece);
      path.joints.push_back(joint);
      path.paces.push_back(
        {true,
         {factor(weights[0], piece.begin), factor(weights[1], piece.end)}});
    }

    /**
     * Appends pieces that follow one ellipse, as equal arcs that are each a
     * single rational parabola. On an arc from -a to a, the parameter s is
     * linear in tan(angle / 2), and the weight is 1 - 2 s (1 - s)(1 - cos a).
     */
    void
    append_arcs(const Outline &outline,
                const std::vector<Piece> &pieces,
                const double last_joint,
                BoundaryPath &path)
    {
      std::vector<EllipseSpan> spans;
      std::vector<double> angles{0};
      for (const Piece &piece : pieces)
        {
          const EllipseSpan &span =
            spans.emplace_back(ellipse_of(outline, piece).value());
          angles.push_back(angles.back() + std::abs(span.angle(piece.end) -
                                                    span.angle(piece.begin)));
        }
      const double first_joint = path.joints.back(),
                   n_arcs = std::ceil(angles.back() / widest_arc),
                   width = angles.back() / n_arcs;

      double arc = 0, weight = 1;
      const auto append_to = [&](const Piece &piece, const double angle) {
        const bool ends_arc = angle > (arc + 1 - same_angle) * width;
        const double s = ends_arc ?
                           1 :
                           (1 + std::tan((angle - (arc + 0.5) * width) / 2) /
                                  std::tan(width / 4)) /
                             2,
                     next =
                       1 - 4 * s * (1 - s) * std::pow(std::sin(width / 4), 2),
                     share = (arc + s) / n_arcs;
        append(outline,
               piece,
               (1 - share) * first_joint + share * last_joint,
               {weight, next},
               path);
        path.paces.back().goes_on = !ends_arc;
        weight = next;
        arc += ends_arc ? 1 : 0;
      };
      for (std::size_t k = 0; k < pieces.size(); ++k)
        {
          Piece rest = pieces[k];
          const double start = spans[k].angle(rest.begin),
                       way = rest.begin < rest.end ? 1 : -1;
          while ((arc + 1 + same_angle) * width < angles[k + 1])
            {
              const double angle = (arc + 1) * width,
                           t = spans[k].parameter(start +
                                                  way * (angle - angles[k]));
              append_to({rest.curve, std::exchange(rest.begin, t), t}, angle);
            }
          // A crumb at the very end belongs to the last arc.
          if (arc < n_arcs)
            append_to(rest, angles[k + 1]);
        }
    }

    BoundaryPath
    weighted(const Outline &outline,
             const BoundaryPath &given,
             const unsigned int degree,
             const Arcs arcs)
    {
      const auto is_rational = [&](const Piece &piece) {
        return needs_weights(curve_of(outline, piece), degree);
      };
      if (std::none_of(given.pieces.begin(), given.pieces.end(), is_rational))
        return given;
      const BoundaryPath cut = cut_at_knots(
        outline, given, [&](const Piece &before, const Piece &after) {
          const KnotVector &basis = curve_of(outline, before).basis;
          return is_rational(before) &&
                 (multiplicity(basis, before.end) >= basis.degree ||
                  (arcs == Arcs::merged &&
                   is_seamless(outline, before, after)));
        });

      BoundaryPath path{{}, {0}};
      const std::vector<Piece> &pieces = cut.pieces;
      for (std::size_t k = 0, end = 1; k < pieces.size(); k = end++)
        if (!is_rational(pieces[k]))
          {
            path.pieces.push_back(pieces[k]);
            path.joints.push_back(cut.joints[end]);
            path.paces.emplace_back();
          }
        else if (arcs == Arcs::merged && ellipse_of(outline, pieces[k]))
          {
            while (end < pieces.size() && ellipse_of(outline, pieces[end]) &&
                   is_seamless(outline, pieces[end - 1], pieces[end]))
              ++end;
            append_arcs(outline,
                        {pieces.begin() + k, pieces.begin() + end},
                        cut.joints[end],
                        path);
          }
        else
          append(outline, pieces[k], cut.joints[end], {1, 1}, path);
      return path;
    }

    /** Moves the path's knotted joints onto those of a list that they miss by
     * round-off, and enters the others. The rest keep their places between
     * them. */
    void
    snap_joints(BoundaryPath &path, std::vector<double> &known)
    {
      std::vector<double> from, to;
      for (const std::size_t k : knotted_joints(path))
        from.push_back(path.joints[k]);
      to = from;
      for (std::size_t k = 1; k + 1 < from.size(); ++k)
        {
          const double reach = std::min(
            same_joint,
            std::min(from[k] - from[k - 1], from[k + 1] - from[k]) / 4);
          const auto near =
            std::lower_bound(known.begin(), known.end(), from[k] - reach);
          if (near != known.end() && *near <= from[k] + reach)
            to[k] = *near;
          else
            known.insert(near, from[k]);
        }
      for (double &joint : path.joints)
        joint = on_broken_line(from, to, joint);
    }

    /** A chain takes knots that nearly coincide for one, which would leave a
     * path off its curves by their distance. */
    void
    snap_joints(Layout &layout)
    {
      const Topology topology(layout);
      std::vector<std::vector<double>> known(topology.n_chains());
      for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
        for (unsigned int side = 0; side < 4; ++side)
          if (topology.side(patch, side).at_boundary())
            {
              const Topology::Strand strand =
                topology.strand(patch, direction_along(side));
              const bool is_reversed =
                strand.reversed == runs_counter_clockwise(side);
              BoundaryPath &path =
                layout.boundary[topology.side(patch, side).boundary_edge].path;
              path = is_reversed ? reversed(path) : path;
              snap_joints(path, known[strand.chain]);
              path = is_reversed ? reversed(path) : path;
            }
    }
  } // namespace

  bool
  needs_weights(const Curve &curve, const unsigned int degree)
  {
    return curve.basis.degree <= degree && is_rational(curve);
  }

  bool
  is_seamless(const Outline &outline, const Piece &before, const Piece &after)
  {
    const unsigned int spans[] = {span_at(outline, before, true),
                                  span_at(outline, after, false)};
    const std::optional<EllipseSpan> a = EllipseSpan::at(
                                       curve_of(outline, before), spans[0]),
                                     b = EllipseSpan::at(
                                       curve_of(outline, after), spans[1]);
    return a && b &&
           outline.curves()[before.curve].boundary_id ==
             outline.curves()[after.curve].boundary_id &&
           ((before.curve == after.curve && spans[0] == spans[1]) ||
            a->is_continued_by(*b, same_ellipse * outline.size()));
  }

  BoundaryPath
  cut_at_kinks(const Outline &outline,
               const BoundaryPath &path,
               const Arcs arcs)
  {
    return cut_at_knots(
      outline, path, [&](const Piece &before, const Piece &after) {
        const KnotVector &basis = curve_of(outline, before).basis;
        return multiplicity(basis, before.end) >= basis.degree &&
               !(arcs == Arcs::merged && is_seamless(outline, before, after));
      });
  }

  Layout
  with_weights(const Outline &outline,
               Layout layout,
               const unsigned int degree,
               const Arcs arcs)
  {
    if (arcs == Arcs::fitted)
      return layout;
    for (Layout::BoundaryEdge &edge : layout.boundary)
      edge.path = weighted(outline, edge.path, degree, arcs);
    // Round-off must not give the two sides of a seam different arcs.
    mirror_paths(outline, layout);
    snap_joints(layout);
    return layout;
  }
} // namespace harmap
