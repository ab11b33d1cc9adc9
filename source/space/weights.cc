#include "space/weights.h"

#include "base/numbers.h"
#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** An arc's weights reach this many times its length into the patch, for
     * each degree. They then start to fade as a harmonic function does. */
    constexpr double reach_per_degree = 1 / pi;

    /**
     * The coefficients of a function that falls from one at t = 0 to zero at
     * t = 1, or before: (1 - t / reach)^p up to a knot, and for a reach beyond
     * the end (1 - t)(1 - t / reach)^(p - 1). They are its blossoms, and lie
     * between zero and those of 1 - t.
     */
    std::vector<double>
    fading(const KnotVector &basis, const double reach)
    {
      std::vector<double> coefficients;
      for (unsigned int i = 0; i < basis.n_functions(); ++i)
        {
          const double *t = &basis.knots[i + 1];
          double sum = 0;
          for (unsigned int odd = 0; odd < basis.degree; ++odd)
            {
              double product = 1;
              for (unsigned int k = 0; k < basis.degree; ++k)
                product *= std::max(
                  0., 1 - t[k] / (k == odd ? std::min(reach, 1.) : reach));
              sum += product;
            }
          coefficients.push_back(sum / basis.degree);
        }
      return coefficients;
    }

    /** The part of the weights that comes from one side of a patch. */
    class SideBlend
    {
    public:
      SideBlend(const Patch &patch, const unsigned int side)
        : patch(patch)
        , side(side)
        , along(patch.bases[direction_along(side)])
        , inwards(side % 2 == 0 ? patch.bases[side / 2] :
                                  reversed(patch.bases[side / 2]))
      {}

      /** Adds the path's weights less one, faded, to those of the patch. */
      void
      add(const Outline &outline,
          const BoundaryPath &path,
          std::vector<double> &weights) const
      {
        const Curve excess = interpolate(along, [&](const double s) {
          return Point(weight_at(outline, path, s) - 1, 0);
        });
        const std::vector<double> sites = greville_points(along);
        const std::vector<std::size_t> joints = knotted_joints(path);
        for (std::size_t k = 0; k + 1 < joints.size(); ++k)
          {
            if (!path.paces[joints[k]].has_weights)
              continue;
            const double from = path.joints[joints[k]],
                         to = path.joints[joints[k + 1]];
            const std::vector<double> shares = fading(inwards, reach(from, to));
            // The weights at the joints themselves are one.
            constexpr double round_off = 1e-14;
            for (std::size_t i = std::upper_bound(sites.begin(),
                                                  sites.end(),
                                                  from + round_off) -
                                 sites.begin();
                 sites[i] < to - round_off;
                 ++i)
              for (std::size_t j = 0; j < shares.size(); ++j)
                weights[index(i, j)] += shares[j] * excess.points[i].x;
          }
      }

    private:
      /** Of control point i along the side and j inwards. */
      std::size_t
      index(const std::size_t i, std::size_t j) const
      {
        j = side % 2 == 0 ? j : inwards.n_functions() - 1 - j;
        return side < 2 ? i * inwards.n_functions() + j :
                          j * along.n_functions() + i;
      }

      Point
      point(const double s, double t) const
      {
        t = side % 2 == 0 ? t : 1 - t;
        return evaluate(patch, side < 2 ? Point(t, s) : Point(s, t), 0).value;
      }

      /** How far inwards the weights of a stretch go: a knot, or over one. */
      double
      reach(const double from, const double to) const
      {
        const double s = (from + to) / 2,
                     wanted = reach_per_degree * along.degree *
                              (norm(point(from, 0) - point(s, 0)) +
                               norm(point(to, 0) - point(s, 0)));
        const std::vector<double> lines = breaks(inwards);
        double depth = 0;
        for (std::size_t k = 1; k < lines.size(); ++k)
          {
            depth += norm(point(s, lines[k]) - point(s, lines[k - 1]));
            if (depth >= wanted)
              return lines[k];
          }
        return wanted / depth;
      }

      const Patch &patch;
      unsigned int side;
      const KnotVector &along;
      KnotVector inwards;
    };
  } // namespace

  // Opposite sides give a convex combination of their weights and one, and the
  // two directions are multiplied.
  Vector
  blended_weights(const Outline &outline,
                  const Layout &layout,
                  const Space &space,
                  const Vector &x)
  {
    const std::vector<Patch> patches = space.patches(x);
    Vector result(space.n_dofs());
    for (unsigned int patch = 0; patch < patches.size(); ++patch)
      {
        const std::vector<unsigned int> &dofs = space.dofs(patch);
        std::array<std::vector<double>, 2> factors;
        factors.fill(std::vector<double>(dofs.size(), 1.));
        for (unsigned int side = 0; side < 4; ++side)
          if (space.topology().side(patch, side).at_boundary())
            if (const BoundaryPath path =
                  side_path(layout, space.topology(), patch, side);
                !path.paces.empty())
              SideBlend(patches[patch], side)
                .add(outline, path, factors[side / 2]);
        for (std::size_t i = 0; i < dofs.size(); ++i)
          result[dofs[i]] = factors[0][i] * factors[1][i];
      }
    return result;
  }
} // namespace harmap
