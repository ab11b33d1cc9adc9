#include "pipeline/economy/knot_plan.h"

#include "layout/rail.h"
#include "pipeline/barrier.h"
#include "space/tensor/line_assembler.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    /** Allows for the error in an edge's measured length. */
    constexpr double edge_margin = 0.99;

    /** Errors are rounded, which moves a knot by under a percent of a span. */
    constexpr double steps_per_doubling = 8;

    /** The rows and the knots depend on each other, and settle in a few rounds.
     */
    constexpr unsigned int n_rounds = 6;

    /** Keeps a plan that is refused for its size from exhausting the memory
     * first. */
    constexpr double most_parts = 1e5;

    /** How many spans one chain asks for along its parameter. */
    class Demand
    {
    public:
      /** @p rows are the control points that come with a knot. */
      Demand(const KnotVector &basis,
             const std::vector<Load> &loads,
             const double rows)
        : degree(basis.degree)
        , lines(breaks(basis))
        , loads(loads)
        , sums{0}
      {
        for (const Load &load : loads)
          sums.push_back(
            sums.back() +
            std::max({std::pow(load.error / rows, 1. / (2 * degree + 1)),
                      load.least_parts,
                      1e-9}));
      }

      /** Appends the knots between two parameters. */
      void
      divide(const double from,
             const double to,
             std::vector<double> &knots) const
      {
        const double begin = on_broken_line(lines, sums, from),
                     wanted = on_broken_line(lines, sums, to) - begin;
        const auto cost = [&](const double n) {
          return n + wanted * std::pow(wanted / n, 2 * degree) / (2 * degree);
        };
        double n = std::max(1., std::floor(wanted));
        n += cost(n + 1) < cost(n) ? 1 : 0;
        for (std::size_t k =
               std::upper_bound(lines.begin(), lines.end(), from) -
               lines.begin() - 1;
             k < loads.size() && lines[k] < to;
             ++k)
          n = std::max(
            n,
            std::ceil(wanted * loads[k].least_parts / (sums[k + 1] - sums[k]) -
                      1e-6));
        n = std::min(n, most_parts);
        for (unsigned int i = 1; i < n; ++i)
          knots.push_back(on_broken_line(sums, lines, begin + wanted * i / n));
      }

    private:
      unsigned int degree;
      std::vector<double> lines;
      const std::vector<Load> &loads;
      std::vector<double> sums;
    };

    /** For each chain, the control points in one of its rows. */
    std::vector<double>
    row_lengths(const Topology &topology,
                const std::vector<double> &n_functions)
    {
      std::vector<double> rows(n_functions.size());
      for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
        for (unsigned int d = 0; d < 2; ++d)
          rows[topology.strand(patch, d).chain] +=
            n_functions[topology.strand(patch, 1 - d).chain] - 1 +
            (topology.side(patch, 2 - 2 * d).at_boundary() +
             topology.side(patch, 3 - 2 * d).at_boundary()) /
              2.;
      return rows;
    }

    /** Enters what becomes of each old span. */
    void
    compare(const KnotVector &old, const KnotVector &planned, KnotPlan &plan)
    {
      const std::vector<double> a = breaks(old), b = breaks(planned);
      std::vector<double> &factors =
                            plan.error_factors.emplace_back(a.size() - 1),
                          &parts = plan.parts.emplace_back(a.size() - 1);
      for (std::size_t i = 0, j = 0; i + 1 < a.size() && j + 1 < b.size();
           ++(a[i + 1] < b[j + 1] ? i : j))
        {
          const double overlap =
                         std::min(a[i + 1], b[j + 1]) - std::max(a[i], b[j]),
                       before = a[i + 1] - a[i], after = b[j + 1] - b[j];
          factors[i] +=
            overlap / before * std::pow(after / before, 2 * old.degree);
          parts[i] += overlap / after;
        }
    }
  } // namespace

  Loads
  loads_of(const Solution &solution,
           const std::vector<Cell> &cells,
           const Aim &aim)
  {
    const Space &space = solution.space;
    Loads loads;
    for (const KnotVector &chain : space.chains())
      {
        loads.emplace_back();
        for (const unsigned int k : spans(chain))
          loads.back().push_back(
            {0, (chain.knots[k + 1] - chain.knots[k]) * aim.least_spans});
      }

    const Vector errors =
      LineAssembler(space, error_estimate(space.degree(), aims_of(cells)))
        .integrals(solution.x);
    const std::size_t n_terms = errors.size() / (2 * cells.size());
    auto next = errors.begin();
    for (const Cell &cell : cells)
      for (unsigned int d = 0; d < 2; ++d, next += n_terms)
        {
          Load &load = loads[cell.chains[d]][cell.spans[d]];
          load.error += std::accumulate(next, next + n_terms, 0.);
          load.least_parts =
            std::max(load.least_parts,
                     std::max(cell.shape.edges[d][0], cell.shape.edges[d][1]) /
                       (edge_margin * cell.aim.longest_edges[d]));
        }
    for (std::vector<Load> &chain : loads)
      for (Load &load : chain)
        load.error = on_log_scale(load.error, steps_per_doubling);
    return loads;
  }

  KnotPlan
  plan_knots(const Space &space,
             const Loads &loads,
             const std::vector<KnotVector> &kept)
  {
    const Topology &topology = space.topology();
    KnotPlan plan;
    plan.chains = kept;
    std::vector<double> n_functions;
    for (const KnotVector &chain : space.chains())
      n_functions.push_back(chain.n_functions());
    for (unsigned int round = 0; round < n_rounds; ++round)
      {
        const std::vector<double> rows = row_lengths(topology, n_functions);
        for (std::size_t c = 0; c < kept.size(); ++c)
          {
            const Demand demand(space.chains()[c], loads[c], rows[c]);
            const std::vector<double> lines = breaks(kept[c]);
            std::vector<double> added;
            for (std::size_t k = 0; k + 1 < lines.size(); ++k)
              demand.divide(lines[k], lines[k + 1], added);
            n_functions[c] = kept[c].n_functions() + added.size();
            if (round + 1 == n_rounds)
              plan.chains[c] = with_knots(kept[c], added);
          }
      }

    // A row counts half of each control point, and a boundary has one more.
    const std::vector<double> rows = row_lengths(topology, n_functions);
    std::vector<double> n_spans;
    for (std::size_t c = 0; c < kept.size(); ++c)
      {
        n_spans.push_back(spans(plan.chains[c]).size());
        plan.cost += rows[c] * (n_functions[c] - 1) / 2;
        compare(space.chains()[c], plan.chains[c], plan);
        for (std::size_t k = 0; k < loads[c].size(); ++k)
          {
            // A span that is merged with wider ones gets their speed when the
            // points move.
            double &factor = plan.error_factors[c][k];
            factor = std::min(
              factor, std::max(1., rows[c] / (loads[c][k].error + 1e-100)));
            plan.error += factor * loads[c][k].error;
          }
      }
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      {
        plan.n_cells += n_spans[topology.strand(patch, 0).chain] *
                        n_spans[topology.strand(patch, 1).chain];
        for (unsigned int side = 0; side < 4; ++side)
          if (topology.side(patch, side).at_boundary())
            plan.cost +=
              (n_functions[topology.strand(patch, 1 - side / 2).chain] - 1) / 4;
      }
    plan.cost += plan.error / (2 * space.degree());
    return plan;
  }
} // namespace harmap
