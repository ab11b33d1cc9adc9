#include "control/sides/reparameterisation.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** Spans that add this share of the largest term are bisected: those at
     * most vertices, and few of the others. */
    constexpr double marked_share = 0.15;
  } // namespace

  Vector
  composed(const Space &space,
           const std::vector<Patch> &map,
           const Reparameterisation &nu)
  {
    return space.interpolate([&](const unsigned int patch, const Point mu) {
      return evaluate(map[patch], nu(patch, mu), 0).value;
    });
  }

  double
  Profile::operator()(const double t) const
  {
    if (coefficients.empty())
      return 0;
    const BasisValues values = basis_values(basis, find_span(basis, t), t, 0);
    double sum = 0;
    for (unsigned int i = 0; i <= basis.degree; ++i)
      sum += values.derivatives[0][i] * coefficients[values.first + i];
    return sum;
  }

  NewKnots::NewKnots(const Space &space)
    : space(space)
    , knots(space.chains().size())
  {}

  void
  NewKnots::bisect(const unsigned int patch,
                   const unsigned int direction,
                   const double t)
  {
    const Topology::Strand strand = space.topology().strand(patch, direction);
    const KnotVector &chain = space.chains()[strand.chain];
    const unsigned int k = find_span(chain, strand.reversed ? 1 - t : t);
    knots[strand.chain].insert((chain.knots[k] + chain.knots[k + 1]) / 2);
  }

  std::vector<SideTerm>
  NewKnots::bisect_largest(const std::vector<SideTerm> &terms)
  {
    std::map<std::array<unsigned int, 3>, SideTerm> sums;
    double largest = 0;
    for (const SideTerm &term : terms)
      {
        const unsigned int span = find_span(
          space.bases(term.patch)[direction_along(term.side)], term.t);
        SideTerm &sum = sums[{term.patch, term.side, span}];
        sum = {term.patch, term.side, term.t, sum.value + term.value};
        largest = std::max(largest, sum.value);
      }
    std::vector<SideTerm> chosen;
    for (const auto &[span, sum] : sums)
      if (sum.value > marked_share * largest)
        {
          bisect(sum.patch, direction_along(sum.side), sum.t);
          chosen.push_back(sum);
        }
    return chosen;
  }

  Space
  NewKnots::finer_space() const
  {
    std::vector<KnotVector> chains = space.chains();
    for (std::size_t c = 0; c < chains.size(); ++c)
      chains[c] = with_knots(chains[c], {knots[c].begin(), knots[c].end()});
    return {space.topology(), std::move(chains)};
  }
} // namespace harmap
