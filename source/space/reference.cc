#include "space/reference.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "space/boundary.h"
#include "space/vectors.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    std::vector<Patch>
    bilinear_patches(const Layout &layout)
    {
      std::vector<Patch> patches;
      for (const auto &[a, b, c, d] : layout.quadrilaterals)
        patches.push_back(bilinear_patch({layout.vertices[a],
                                          layout.vertices[b],
                                          layout.vertices[c],
                                          layout.vertices[d]}));
      return patches;
    }

    /** The length of a path from its start to s. */
    double
    length_to(const Outline &outline, const BoundaryPath &path, const double s)
    {
      double length = 0;
      for (std::size_t k = 0; k < path.pieces.size() && path.joints[k] < s; ++k)
        length +=
          arc_length(outline.curves()[path.pieces[k].curve].curve,
                     path.pieces[k].begin,
                     s < path.joints[k + 1] ? locate(path, s).parameter :
                                              path.pieces[k].end);
      return length;
    }

    /** The arc of the unit circle under a boundary side, run through at the
     * outline's relative speed. */
    Curve
    arc(const Outline &outline,
        const Layout &layout,
        const Space &space,
        const unsigned int patch,
        const unsigned int side)
    {
      const BoundaryPath path =
        side_path(layout, space.topology(), patch, side);
      const auto [from, to] = space.topology().ends(patch, side);
      const Point a = layout.vertices[from], b = layout.vertices[to];
      const double start = std::atan2(a.y, a.x),
                   rate = std::atan2(cross(a, b), dot(a, b)) /
                          length_to(outline, path, 1);
      return interpolate(
        space.bases(patch)[direction_along(side)], [&](const double s) {
          const double angle = start + rate * length_to(outline, path, s);
          return Point(std::cos(angle), std::sin(angle));
        });
    }
  } // namespace

  SharedPatches
  reference_map(const Outline &outline,
                const Layout &layout,
                const Space &space)
  {
    std::vector<Patch> patches = bilinear_patches(layout);
    if (layout.domain != Layout::Domain::disc)
      return shared(std::move(patches));

    patches = space.patches(space.interpolate(patches));
    for (unsigned int patch = 0; patch < patches.size(); ++patch)
      {
        for (unsigned int side = 0; side < 4; ++side)
          if (space.topology().side(patch, side).at_boundary())
            {
              const Curve curve = arc(outline, layout, space, patch, side);
              const std::vector<unsigned int> indices =
                side_indices(space.bases(patch), side);
              for (std::size_t k = 0; k < indices.size(); ++k)
                patches[patch].points[indices[k]] = curve.points[k];
            }
        fill_with_coons(patches[patch]);
      }
    return shared(std::move(patches));
  }

  Vector
  coons_guess(const Layout &layout,
              const Space &space,
              const Constraints &boundary)
  {
    Vector guess = space.interpolate(
             layout.guess.empty() ? bilinear_patches(layout) : layout.guess),
           miss = guess;
    impose(boundary, miss);
    add(miss, -1, guess);
    std::vector<Patch> corrections = space.patches(miss);
    for (Patch &patch : corrections)
      fill_with_coons(patch);
    add(guess, 1, space.coefficients(corrections));
    return guess;
  }
} // namespace harmap
