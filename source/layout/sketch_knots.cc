#include "layout/sketch_knots.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/interpolation.h"

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** The relative error of a sketch's tangents, which keeps its angles within
     * 12 degrees; and its widest span, which gives every patch inner points to
     * move. */
    constexpr double allowed_error = 0.2, widest_span = 0.3;

    /** Among so many patches, each is small and needs just two spans. */
    constexpr unsigned int many_patches = 100;
    constexpr double widest_small_span = 0.7;

    /** A sketch's knot is left out if one of the full basis is within this
     * share of its spans, where it would make a sliver. */
    constexpr double near_share = 0.3;

    /** Grows a subset of one chain's knot lines. */
    class Selection
    {
    public:
      Selection(const KnotVector &full, const double widest)
        : full(full)
        , widest(widest)
        , lines(breaks(full))
        , kept{0, lines.size() - 1}
      {}

      KnotVector
      basis() const
      {
        std::vector<double> inner;
        for (const std::size_t k : kept)
          if (k > 0 && k + 1 < lines.size())
            inner.insert(inner.end(), multiplicity(full, lines[k]), lines[k]);
        return with_knots(uniform_knots(full.degree, 1), inner);
      }

      /** Splits the spans that are too wide or miss a path; false if none. */
      bool
      grow(const Outline &outline, const std::vector<BoundaryPath> &paths)
      {
        const std::vector<std::size_t> ends(kept.begin(), kept.end());
        const std::size_t n = ends.size() - 1;
        std::vector<bool> is_poor(n);
        for (const BoundaryPath &path : paths)
          {
            const Curve fit = interpolate(basis(), [&](const double s) {
              return evaluate(outline, path, s).value;
            });
            for (std::size_t span = 0; span < n; ++span)
              for (std::size_t k = ends[span];
                   k < ends[span + 1] && !is_poor[span];
                   ++k)
                for (const double share : {0.02, 0.5, 0.98})
                  {
                    const double s =
                      lines[k] + share * (lines[k + 1] - lines[k]);
                    const Point tangent = evaluate(outline, path, s).tangent;
                    if (norm(evaluate(fit, s).tangent - tangent) >
                        allowed_error * norm(tangent))
                      is_poor[span] = true;
                  }
          }
        for (std::size_t span = 0; span < n; ++span)
          if (is_poor[span] ||
              lines[ends[span + 1]] - lines[ends[span]] > widest)
            // A span that has all its knots suffers from its neighbours.
            for (std::size_t reach = 0;
                 reach <= (is_poor[span] ? full.degree / 2 : 0);
                 ++reach)
              {
                const bool before = span >= reach && split(ends, span - reach),
                           after =
                             span + reach < n && split(ends, span + reach);
                if (before || after)
                  break;
              }
        return kept.size() > ends.size();
      }

    private:
      /** At a line where the basis is only C0 if there is one, and near the
       * middle. */
      bool
      split(const std::vector<std::size_t> &ends, const std::size_t span)
      {
        const auto first = lines.begin() + ends[span],
                   last = lines.begin() + ends[span + 1];
        if (last - first < 2)
          return false;
        const auto cost = [&](const double t) {
          return std::abs(t - (*first + *last) / 2) -
                 (multiplicity(full, t) >= full.degree ? (*last - *first) / 3 :
                                                         0);
        };
        kept.insert(std::min_element(first + 1,
                                     last,
                                     [&](const double a, const double b) {
                                       return cost(a) < cost(b) - 1e-9;
                                     }) -
                    lines.begin());
        return true;
      }

      const KnotVector &full;
      double widest;
      std::vector<double> lines;
      std::set<std::size_t> kept;
    };
  } // namespace

  std::vector<KnotVector>
  sketch_knots(const Outline &outline,
               const Layout &layout,
               const Topology &topology,
               const std::vector<KnotVector> &chains)
  {
    const auto paths = chain_paths(layout, topology);
    std::vector<KnotVector> sketch;
    for (std::size_t c = 0; c < chains.size(); ++c)
      {
        Selection selection(chains[c],
                            topology.n_patches() > many_patches ?
                              widest_small_span :
                              widest_span);
        while (selection.grow(outline, paths[c]))
          {}
        sketch.push_back(selection.basis());
      }
    return sketch;
  }

  KnotVector
  joined_knots(KnotVector full, const KnotVector &sketch)
  {
    const std::vector<double> lines = breaks(sketch);
    for (std::size_t k = 1; k + 1 < lines.size(); ++k)
      {
        const double t = lines[k];
        const unsigned int span = find_span(full, t);
        if (std::min(t - full.knots[span], full.knots[span + 1] - t) >
            near_share * std::min(t - lines[k - 1], lines[k + 1] - t))
          full = with_knots(full, {t});
      }
    return full;
  }
} // namespace harmap
