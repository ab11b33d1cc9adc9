#include "layout/chain_knots.h"

#include "base/parallel.h"
#include "layout/boundary_fit.h"
#include "layout/boundary_path.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Knots closer than this differ by round-off in the files and are one. */
    constexpr double same_knot = 1e-9;

    /** The share of the tolerance that a fit may use, as its error is only
     * sampled. */
    constexpr double fit_share = 0.95;

    /** No knots take an error under this share of the size. */
    constexpr double round_off = 1e-13;

    /** A round multiplies a span's parts by at most this, as the rate of
     * convergence holds only for small errors. */
    constexpr double fastest_growth = 3;

    /** These end a fit whose tolerance is lost in round-off. */
    constexpr unsigned int most_rounds = 24, most_knots = 100000;

    /** The smallest basis that contains both. */
    KnotVector
    merged(const KnotVector &a, const KnotVector &b)
    {
      std::vector<double> missing;
      for (const double t : breaks(b))
        {
          const double near =
            *std::lower_bound(a.knots.begin(), a.knots.end(), t - same_knot);
          const double knot = near <= t + same_knot ? near : t;
          const unsigned int have = multiplicity(a, knot);
          missing.insert(
            missing.end(), std::max(multiplicity(b, t), have) - have, knot);
        }
      return with_knots(a, missing);
    }

    /** Cuts each span into as many equal parts as it is given. */
    KnotVector
    divided(const KnotVector &basis, const std::vector<double> &parts)
    {
      const std::vector<double> ends = breaks(basis);
      std::vector<double> added;
      for (std::size_t k = 0; k < parts.size(); ++k)
        for (unsigned int i = 1; i < parts[k]; ++i)
          added.push_back(ends[k] + (ends[k + 1] - ends[k]) * i / parts[k]);
      return with_knots(basis, added);
    }

    /** For each span, the error of a path's interpolant over the allowed one.
     */
    std::vector<double>
    excesses(const Outline &outline,
             const BoundaryPath &path,
             const KnotVector &basis,
             const double slack)
    {
      std::vector<double> errors = interpolation_errors(outline, path, basis);
      const std::vector<double> ends = breaks(basis);
      // A share of the basis' spans would not do: a sliver has the slope's
      // error of its neighbour, however it is cut.
      const KnotVector own = own_knots(outline, path, basis.degree);
      for (std::size_t k = 0; k < errors.size(); ++k)
        {
          const double middle = (ends[k] + ends[k + 1]) / 2;
          const double *span = &own.knots[find_span(own, middle)];
          errors[k] /= has_weights_at(path, middle) ?
                         slack * (span[1] - span[0]) *
                             norm(evaluate(outline, path, middle).tangent) +
                           round_off * outline.size() :
                         fit_share * outline.tolerance() * outline.size();
        }
      return errors;
    }

    /** Divides the spans of the paths' own knots evenly until every path is
     * fitted. */
    KnotVector
    fitted(const Outline &outline,
           const std::vector<BoundaryPath> &paths,
           const KnotVector &own,
           const unsigned int least_spans,
           const double slack)
    {
      const std::vector<double> ends = breaks(own);
      std::vector<double> parts;
      for (std::size_t k = 0; k + 1 < ends.size(); ++k)
        parts.push_back(std::max(
          1., std::ceil((ends[k + 1] - ends[k]) * least_spans - 1e-6)));

      KnotVector basis = divided(own, parts);
      for (unsigned int round = 0;
           round < most_rounds && basis.knots.size() < most_knots;
           ++round)
        {
          std::vector<double> excess(parts.size(), 1.);
          for (const BoundaryPath &path : paths)
            if (!is_exact(outline, path, own.degree))
              {
                const std::vector<double> errors =
                  excesses(outline, path, basis, slack);
                for (std::size_t k = 0, span = 0; k < parts.size(); ++k)
                  for (unsigned int i = 0; i < parts[k]; ++i)
                    excess[k] = std::max(excess[k], errors.at(span++));
              }
          if (*std::max_element(excess.begin(), excess.end()) <= 1)
            break;
          for (std::size_t k = 0; k < parts.size(); ++k)
            parts[k] = std::ceil(
              parts[k] * std::min(fastest_growth,
                                  std::pow(excess[k], 1. / (own.degree + 2))));
          basis = divided(own, parts);
        }
      return basis;
    }
  } // namespace

  unsigned int
  natural_degree(const Outline &outline)
  {
    unsigned int degree = 2;
    for (const BoundaryCurve &curve : outline.curves())
      degree = std::max(degree, curve.curve.basis.degree);
    return std::min(degree, 6U);
  }

  BoundaryPath
  side_path(const Layout &layout,
            const Topology &topology,
            const unsigned int patch,
            const unsigned int side)
  {
    const BoundaryPath &path =
      layout.boundary[topology.side(patch, side).boundary_edge].path;
    return runs_counter_clockwise(side) ? path : reversed(path);
  }

  std::vector<std::vector<BoundaryPath>>
  chain_paths(const Layout &layout, const Topology &topology)
  {
    std::vector<std::vector<BoundaryPath>> paths(topology.n_chains());
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int side = 0; side < 4; ++side)
        if (topology.side(patch, side).at_boundary())
          {
            const Topology::Strand strand =
              topology.strand(patch, direction_along(side));
            const BoundaryPath path = side_path(layout, topology, patch, side);
            paths[strand.chain].push_back(strand.reversed ? reversed(path) :
                                                            path);
          }
    return paths;
  }

  std::vector<KnotVector>
  chain_knots(const Outline &outline,
              const Layout &layout,
              const Topology &topology,
              const unsigned int degree,
              const unsigned int least_spans)
  {
    const auto paths = chain_paths(layout, topology);
    std::vector<KnotVector> chains(paths.size());
    parallel_for(paths.size(), [&](const std::size_t c) {
      KnotVector own = uniform_knots(degree, 1);
      for (const BoundaryPath &path : paths[c])
        own = merged(own, own_knots(outline, path, degree));
      chains[c] = fitted(outline, paths[c], own, least_spans, layout.slack);
    });
    separate_fits(outline, layout, topology, chains);
    return chains;
  }

  double
  boundary_distance(const Outline &outline,
                    const Layout &layout,
                    const Topology &topology,
                    const std::vector<KnotVector> &chains)
  {
    const auto paths = chain_paths(layout, topology);
    std::vector<double> distances(chains.size());
    parallel_for(chains.size(), [&](const std::size_t c) {
      for (const BoundaryPath &path : paths[c])
        distances[c] =
          std::max(distances[c], fit_distance(outline, path, chains[c]));
    });
    return *std::max_element(distances.begin(), distances.end());
  }
} // namespace harmap
