#include "control/diffusivities.h"

#include "spline/patch.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** For the Gaussians' heights. With kappa >= 3, a sweep gains three digits.
     */
    constexpr unsigned int n_sweeps = 4;

    /** At so many widths, a Gaussian is below round-off. */
    constexpr double reach = 6;

    /** The values that the paper takes in its equation (59). */
    constexpr double radial_mu = 30, radial_nu = 0.005;

    /**
     * The sum of w e e^T over the two derivatives e = dr/dmu: equation (48) of
     * the paper (section 4.2), (49) if they are normalised, and (55) with
     * weights w.
     */
    TensorField
    unstabilised(const FrameDiffusivity &settings, const Topology &topology)
    {
      return [settings, topology](const Points &points) {
        Matrix2<Pack> sum(0., 0., 0., 0.);
        for (unsigned int d = 0; d < 2; ++d)
          {
            Pack weight = 1.;
            for (unsigned int end = 0; end < 2; ++end)
              if (topology.side(points.patch, 2 * d + end).at_boundary())
                {
                  const Pack nearness =
                    end == 0 ? 1. - points.local[d] : points.local[d];
                  weight += (settings.anisotropy - 1) * nearness * nearness;
                }
            const Vector2<Pack> e = points.frame.column(d);
            sum =
              sum + scaled(settings.normalised ? weight / dot(e, e) : weight,
                           outer(e, e));
          }
        // Over the determinant, the plain kind is Laplace's operator in the
        // patch coordinates, which matches the speeds.
        return scaled(settings.normalised ? 2. / trace(sum) :
                                            1. / determinant(points.frame),
                      sum);
      };
    }

    /** The Gaussian g(r) = height exp(-(|r - centre| / width)^2) of a vertex,
     * and the mean diffusivity there: equations (43) and (44). */
    struct Blend
    {
      Point centre;
      Matrix2<Pack> sum = {0., 0., 0., 0.};
      unsigned int n_patches = 0;
      double width = HUGE_VAL;
      double height = 1;

      Pack
      at(const Vector2<Pack> &r) const
      {
        const Vector2<Pack> offset{r[0] - centre.x, r[1] - centre.y};
        return height * exp(-dot(offset, offset) / (width * width));
      }
    };

    /** One for each vertex of two or more patches. The Gaussians sum to one at
     * every such vertex. */
    std::vector<Blend>
    vertex_blends(const TensorField &field,
                  const double kappa,
                  const Topology &topology,
                  const std::vector<Patch> &reference)
    {
      const std::array<Point, 4> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
      std::map<unsigned int, Blend> vertices;
      for (unsigned int patch = 0; patch < reference.size(); ++patch)
        for (unsigned int c = 0; c < 4; ++c)
          {
            const PatchPoint r = evaluate(reference[patch], corners[c]);
            Blend &blend = vertices[topology.corners(patch)[c]];
            blend.centre = r.value;
            blend.sum = blend.sum + field({patch,
                                           {corners[c].x, corners[c].y},
                                           {r.value.x, r.value.y},
                                           {r.du.x, r.dv.x, r.du.y, r.dv.y},
                                           nullptr});
            ++blend.n_patches;
          }
      std::vector<Blend> blends;
      for (auto &[vertex, blend] : vertices)
        {
          for (const auto &[other_vertex, other] : vertices)
            if (other_vertex != vertex)
              blend.width = std::min(blend.width,
                                     norm(other.centre - blend.centre) / kappa);
          if (blend.n_patches > 1)
            blends.push_back(blend);
        }
      for (unsigned int sweep = 0; sweep < n_sweeps; ++sweep)
        for (Blend &blend : blends)
          {
            double total = 0;
            for (const Blend &other : blends)
              total += other.at({blend.centre.x, blend.centre.y})[0];
            blend.height += 1 - total;
          }
      return blends;
    }

    /** Whether the Gaussian is above round-off in the box around a patch. */
    bool
    reaches(const Blend &blend, const Patch &patch)
    {
      for (unsigned int d = 0; d < 2; ++d)
        {
          const auto [low, high] = std::minmax_element(
            patch.points.begin(),
            patch.points.end(),
            [d](const Point a, const Point b) { return a[d] < b[d]; });
          if (std::max((*low)[d] - blend.centre[d],
                       blend.centre[d] - (*high)[d]) > reach * blend.width)
            return false;
        }
      return true;
    }
  } // namespace

  TensorField
  frame_diffusivity(const FrameDiffusivity &settings,
                    const Topology &topology,
                    const std::vector<Patch> &reference)
  {
    TensorField field = unstabilised(settings, topology);
    if (settings.kappa == 0)
      return field;
    std::vector<std::vector<Blend>> nearby(reference.size());
    for (const Blend &blend :
         vertex_blends(field, settings.kappa, topology, reference))
      for (std::size_t patch = 0; patch < reference.size(); ++patch)
        if (reaches(blend, reference[patch]))
          nearby[patch].push_back(blend);

    // Equation (45): (1 - sum of g_i) D + sum of g_i (mean of D at vertex i)
    return [field, nearby](const Points &points) {
      Matrix2<Pack> means(0., 0., 0., 0.);
      Pack rest = 1.;
      for (const Blend &blend : nearby[points.patch])
        {
          const Pack g = blend.at(points.reference);
          rest -= g;
          means = means + scaled(g / blend.n_patches, blend.sum);
        }
      return means + scaled(rest, field(points));
    };
  }

  TensorField
  radial_diffusivity(const double exponent, const Layout &layout)
  {
    // The templates' vertices lie around the origin, but not always evenly.
    Point centre;
    if (layout.type != Layout::Type::ring &&
        layout.type != Layout::Type::leaf &&
        layout.domain != Layout::Domain::disc)
      for (const Layout::BoundaryEdge &edge : layout.boundary)
        centre += layout.vertices[edge.from] / layout.boundary.size();
    double radius = 0;
    for (const Point vertex : layout.vertices)
      radius = std::max(radius, norm(vertex - centre));

    return [=](const Points &points) {
      const Vector2<Pack> p{(points.reference[0] - centre.x) / radius,
                            (points.reference[1] - centre.y) / radius};
      const Pack square = dot(p, p) + 1e-30;
      return scaled((1. - exp(-radial_mu * square)) *
                      pow(square, exponent / 2 - 1),
                    outer(p, p)) +
             scaled(Pack(radial_nu), Matrix2<Pack>::identity());
    };
  }
} // namespace harmap
