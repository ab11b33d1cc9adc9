#include "coupling/constraints/nodal_basis.h"

#include "base/numbers.h"
#include "spline/knot_vector.h"
#include "spline/quadrature.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace harmap
{
  namespace
  {
    /** A span of masters extrapolates to its neighbours, which costs digits:
     * one at degree 3, three at degree 4, and too many beyond. */
    constexpr unsigned int highest_local_degree = 4;
    /** Smaller weights are round-off. */
    constexpr double negligible = 1e-15;
    /** A share of a B-spline's size on equal spans. Dividing by less would
     * magnify round-off. */
    constexpr double well_determined = 0.2;

    /** A node's value as a combination of unknowns. Unknown i < n is B-spline
     * coefficient i, and n + i the master that has replaced it. */
    using Row = std::map<unsigned int, double>;

    /** Exchanges B-spline coefficients for masters, by Gauss-Jordan steps. */
    class Exchange
    {
    public:
      Exchange(const KnotVector &basis, const std::vector<double> &nodes)
        : n(basis.n_functions())
        , users(n)
        , exchanged(n)
      {
        for (const unsigned int k : spans(basis))
          for (unsigned int i = rows.empty() ? 0 : 1; i < nodes.size(); ++i)
            {
              const BasisValues values = basis_values(
                basis,
                k,
                (1 - nodes[i]) * basis.knots[k] + nodes[i] * basis.knots[k + 1],
                0);
              Row row;
              for (unsigned int j = 0; j <= basis.degree; ++j)
                if (values.derivatives[0][j] != 0)
                  {
                    row[values.first + j] = values.derivatives[0][j];
                    users[values.first + j].push_back(rows.size());
                  }
              rows.push_back(std::move(row));
            }
      }

      /** Exchanges all coefficients that a range of nodes depends on, for nodes
       * of that range, with complete pivoting. */
      void
      fix(const std::size_t first_node, const std::size_t last_node)
      {
        while (true)
          {
            double largest = 0;
            std::size_t node = 0;
            unsigned int function = 0;
            for (std::size_t i = first_node; i <= last_node; ++i)
              for (auto entry = rows[i].begin();
                   entry != rows[i].end() && entry->first < n;
                   ++entry)
                if (std::abs(entry->second) > largest)
                  {
                    largest = std::abs(entry->second);
                    node = i;
                    function = entry->first;
                  }
            if (largest == 0)
              return;
            pivot(node, function);
          }
      }

      const unsigned int n;
      std::vector<Row> rows;
      /** For each coefficient, the nodes that depend on it. */
      std::vector<std::vector<std::size_t>> users;
      /** For each coefficient, the node that has replaced it. */
      std::vector<std::size_t> exchanged;

    private:
      void
      pivot(const std::size_t node, const unsigned int function)
      {
        Row solved = rows[node];
        const double diagonal = solved.extract(function).mapped();
        for (auto &[unknown, weight] : solved)
          weight /= -diagonal;
        solved[n + function] = 1 / diagonal;

        rows[node] = {{n + function, 1.}};
        exchanged[function] = node;
        for (const std::size_t i : users[function])
          if (const auto entry = rows[i].extract(function))
            for (const auto &[unknown, weight] : solved)
              {
                if (unknown < n && rows[i].count(unknown) == 0)
                  users[unknown].push_back(i);
                rows[i][unknown] += entry.mapped() * weight;
              }
      }
    };

    /** Whether the outermost B-splines on the spans from first to last are
     * about as large there as with equal spans, where they reach 1 / p!. */
    bool
    determine_well(const KnotVector &basis,
                   const unsigned int first,
                   const unsigned int last)
    {
      const unsigned int p = basis.degree;
      return std::min(basis_values(basis, first, basis.knots[first], 0)
                        .derivatives[0][0],
                      basis_values(basis, last, basis.knots[last + 1], 0)
                        .derivatives[0][p]) >=
             well_determined / std::tgamma(p + 1);
    }

    /** The first and last nodes of stretches whose masters depend on nothing
     * outside: the knots where the splines are only continuous, and runs of
     * spans that share no B-spline with each other. */
    std::vector<std::array<std::size_t, 2>>
    find_anchors(const KnotVector &basis)
    {
      const unsigned int p = basis.degree, length = p > 3 ? 3 : 1,
                         gap = p > 3 ? 1 : 0;
      const std::vector<unsigned int> k = spans(basis);
      const auto is_smooth_after = [&](const unsigned int span) {
        return multiplicity(basis, basis.knots[span + 1]) < p;
      };
      std::vector<std::array<std::size_t, 2>> anchors{{0, 0}};
      unsigned int last_fixed = 0;
      for (std::size_t e = 0; e < k.size(); ++e)
        if (!is_smooth_after(k[e]))
          {
            anchors.push_back({(e + 1) * p, (e + 1) * p});
            last_fixed = k[e];
          }
        else if (p <= highest_local_degree && k[e] > last_fixed + gap + p &&
                 e + length + gap <= k.size() &&
                 std::all_of(&k[e], &k[e] + length + gap, is_smooth_after) &&
                 determine_well(basis, k[e], k[e + length - 1]))
          {
            anchors.push_back({e * p, (e + length) * p});
            last_fixed = k[e + length - 1];
          }
      return anchors;
    }

    std::vector<double>
    lagrange_integrals(const std::vector<double> &nodes)
    {
      const QuadratureRule rule = gauss_rule(nodes.size());
      std::vector<double> integrals(nodes.size());
      for (std::size_t i = 0; i < nodes.size(); ++i)
        for (std::size_t q = 0; q < rule.points.size(); ++q)
          {
            double term = rule.weights[q];
            for (std::size_t j = 0; j < nodes.size(); ++j)
              term *= j == i ?
                        1 :
                        (rule.points[q] - nodes[j]) / (nodes[i] - nodes[j]);
            integrals[i] += term;
          }
      return integrals;
    }
  } // namespace

  NodalBasis::NodalBasis(const KnotVector &basis,
                         const std::vector<double> &nodes)
    : basis(basis)
    , nodes(nodes)
    , lines(breaks(basis))
    , integrals(lagrange_integrals(nodes))
  {
    Exchange exchange(basis, nodes);
    const auto anchors = find_anchors(basis);
    for (const auto &[first, last] : anchors)
      exchange.fix(first, last);
    for (std::size_t a = 1; a < anchors.size(); ++a)
      exchange.fix(anchors[a - 1][1], anchors[a][0]);

    n_masters = exchange.n;
    master.assign(exchange.rows.size(), no_index);
    for (unsigned int i = 0; i < n_masters; ++i)
      master[exchange.exchanged[i]] = i;
    for (const Row &row : exchange.rows)
      {
        weights.emplace_back();
        for (const auto &[unknown, weight] : row)
          if (std::abs(weight) > negligible)
            weights.back().emplace_back(unknown - n_masters, weight);
      }
  }

  double
  NodalBasis::position(const std::size_t node) const
  {
    const std::size_t p = basis.degree,
                      e = std::min(node / p, lines.size() - 2);
    return lines[e] + nodes[node - e * p] * (lines[e + 1] - lines[e]);
  }

  double
  NodalBasis::measure(const std::size_t node) const
  {
    const std::size_t p = basis.degree, e = node / p;
    double sum = 0;
    if (e + 1 < lines.size())
      sum += integrals[node % p] * (lines[e + 1] - lines[e]);
    if (e > 0 && node % p == 0)
      sum += integrals[p] * (lines[e] - lines[e - 1]);
    return sum;
  }
} // namespace harmap
