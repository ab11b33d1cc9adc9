#include "layout/boundary_fit.h"

#include "geometry/loops.h"
#include "layout/boundary_path.h"
#include "layout/seams.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    /** The error has up to three peaks on a span. Each is sampled, and then
     * climbed in so many halved steps. */
    constexpr unsigned int samples = 12, climbing_steps = 5;

    /** Covers what the climb leaves. */
    constexpr double safety = 1.002;

    /** An error below this share of the size is round-off. */
    constexpr double round_off = 1e-13;

    /** A fit keeps this many times its error from the others. */
    constexpr double margin = 1.5;

    /** A round bisects the spans within this factor of a fit's worst error,
     * which is about what a bisection gains. */
    constexpr double bisection_gain = 8;

    /** Enough to go from the widest tolerance to round-off. */
    constexpr unsigned int most_rounds = 14;

    Curve
    fit_of(const Outline &outline,
           const BoundaryPath &path,
           const KnotVector &basis)
    {
      return interpolate(basis, [&](const double s) {
        return evaluate(outline, path, s).value;
      });
    }

    /** An upper bound on a point's distance from a curve on [0, 1], by Newton
     * steps from s. */
    template <typename Function>
    double
    distance_from(const Function &curve, const Point point, double s)
    {
      double distance = HUGE_VAL;
      for (unsigned int step = 0; step < 4; ++step)
        {
          const CurvePoint foot = curve(s);
          distance = std::min(distance, norm(point - foot.value));
          s =
            std::clamp(s + dot(point - foot.value, foot.tangent) /
                             std::max(dot(foot.tangent, foot.tangent), 1e-300),
                       0.,
                       1.);
        }
      return distance;
    }

    /** A boundary edge, with its path along its chain. */
    struct Edge
    {
      unsigned int chain;
      BoundaryPath path;
      /** Whether the chain has the region on its right. */
      bool is_reversed;
    };

    /** Without the inner lines, which det J > 0 keeps apart. */
    std::vector<Edge>
    edges_of(const Outline &outline,
             const Layout &layout,
             const Topology &topology)
    {
      const std::vector<bool> is_inner = inner_edges(outline, layout);
      std::vector<Edge> edges;
      for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
        for (unsigned int side = 0; side < 4; ++side)
          if (topology.side(patch, side).at_boundary() &&
              !is_inner[topology.side(patch, side).boundary_edge])
            {
              const Topology::Strand strand =
                topology.strand(patch, direction_along(side));
              const BoundaryPath &path =
                layout.boundary[topology.side(patch, side).boundary_edge].path;
              const bool is_reversed =
                strand.reversed == runs_counter_clockwise(side);
              edges.push_back({strand.chain,
                               is_reversed ? reversed(path) : path,
                               is_reversed});
            }
      return edges;
    }
  } // namespace

  double
  fit_distance(const Outline &outline,
               const BoundaryPath &path,
               const KnotVector &basis)
  {
    return fit_distance(outline, path, fit_of(outline, path, basis));
  }

  double
  fit_distance(const Outline &outline,
               const BoundaryPath &path,
               const Curve &fit)
  {
    const auto on_fit = [&](const double s) { return evaluate(fit, s); };
    const auto on_path = [&](const double s) {
      return evaluate(outline, path, s);
    };
    const auto error = [&](const double s) {
      const Point p = on_fit(s).value, q = on_path(s).value;
      return norm(p - q) < round_off * outline.size() ?
               norm(p - q) :
               std::max(distance_from(on_path, p, s),
                        distance_from(on_fit, q, s));
    };

    const std::vector<double> ss = sample_parameters(fit, samples);
    std::vector<double> errors(ss.size());
    std::transform(ss.begin(), ss.end(), errors.begin(), error);
    const double sampled = *std::max_element(errors.begin(), errors.end());
    double worst = sampled;
    for (std::size_t i = 1;
         i + 1 < ss.size() && sampled > round_off * outline.size();
         ++i)
      if (errors[i] >= std::max({errors[i - 1], errors[i + 1], sampled / 2}))
        {
          std::pair peak(errors[i], ss[i]);
          double step = std::max(ss[i] - ss[i - 1], ss[i + 1] - ss[i]);
          for (unsigned int k = 0; k < climbing_steps; ++k)
            {
              step /= 2;
              for (const double s : {std::max(peak.second - step, 0.),
                                     std::min(peak.second + step, 1.)})
                peak = std::max(peak, {error(s), s});
            }
          worst = std::max(worst, peak.first);
        }
    return safety * worst;
  }

  void
  separate_fits(const Outline &outline,
                const Layout &layout,
                const Topology &topology,
                std::vector<KnotVector> &chains)
  {
    const std::vector<Edge> edges = edges_of(outline, layout, topology);
    // Until it is measured, an error is taken as the tolerance. A stand-in is
    // not held to that.
    std::vector<double> margins(edges.size());
    for (std::size_t e = 0; e < edges.size(); ++e)
      if (!edges[e].path.paces.empty())
        margins[e] =
          margin *
          fit_distance(outline, edges[e].path, chains[edges[e].chain]) /
          outline.size();
      else if (!is_exact(outline, edges[e].path, chains[edges[e].chain].degree))
        margins[e] = margin * outline.tolerance();
    if (*std::max_element(margins.begin(), margins.end()) == 0)
      return;

    const Affine to_local = scaling(1 / outline.size(), 1 / outline.size()) *
                            translation(-outline.centre());
    std::vector<bool> is_measured(edges.size());
    for (unsigned int round = 0; round < most_rounds; ++round)
      {
        Stretches fits;
        for (unsigned int e = 0; e < edges.size(); ++e)
          {
            const Curve fit =
              to_local(fit_of(outline, edges[e].path, chains[edges[e].chain]));
            fits.push_back({edges[e].is_reversed ? reversed(fit) : fit, e});
          }
        const std::vector<unsigned int> crowded =
          LoopSet(loops_of(fits)).crowded_curves(margins);
        if (crowded.empty())
          return;
        for (const unsigned int e : crowded)
          if (margins[e] > margin * round_off)
            {
              KnotVector &basis = chains[edges[e].chain];
              if (is_measured[e])
                {
                  const std::vector<double> errors = interpolation_errors(
                                              outline, edges[e].path, basis),
                                            ends = breaks(basis);
                  const double worst =
                    *std::max_element(errors.begin(), errors.end());
                  std::vector<double> middles;
                  for (std::size_t k = 0; k < errors.size(); ++k)
                    if (bisection_gain * errors[k] > worst)
                      middles.push_back((ends[k] + ends[k + 1]) / 2);
                  basis = with_knots(basis, middles);
                }
              margins[e] = margin *
                           fit_distance(outline, edges[e].path, basis) /
                           outline.size();
              is_measured[e] = true;
            }
      }
  }
} // namespace harmap
