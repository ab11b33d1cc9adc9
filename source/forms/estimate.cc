#include "forms/estimate.h"

#include "base/numbers.h"
#include "space/tensor/line_assembler.h"

#include <cmath>

namespace harmap
{
  namespace
  {
    using Monomial = LineEnergy::Monomial;

    /** The angles' barrier is (least sine / scaled Jacobian)^(2 this): steep
     * enough to leave good cells alone, and mild enough for Newton's method. */
    constexpr int angle_steepness = 8;

    /** Its weight lets a lone point, such as a vertex, hold out against its
     * cell's error. */
    constexpr double angle_weight = 3;

    /** That of long edges is weight (edge / longest)^(2 steepness); the weight
     * is about the price of a control point. */
    constexpr int edge_steepness = 12;
    constexpr double edge_weight = 5;

    /** The term with one a_2 is that of a change of speed. A bend costs 0.4
     * times as much, and is the more common. */
    constexpr double share_of_bend = 0.5;

    /** The weight of |x_uu|^2 / |x_u|^2, and a ninth of it for the next
     * derivative. It matters only where a speed doubles within a cell. */
    constexpr double evenness = 0.1;

    /** A term of P: how often each a_j occurs, from a_1 on. */
    struct Term
    {
      std::vector<int> counts;
      int n_parts;
      double coefficient;
    };

    /** The mean of cos^(2 n). */
    double
    mean_cosine(const int n)
    {
      return n == 0 ? 1 : mean_cosine(n - 1) * (n - 0.5) / n;
    }

    /** Adds those that complete some counts with a rest, in parts up to a size.
     */
    void
    add_partitions(std::vector<int> counts,
                   const int rest,
                   const int largest,
                   std::vector<Term> &all)
    {
      if (largest > 1)
        {
          for (int n = 0; n * largest <= rest; ++n)
            {
              counts[largest - 1] = n;
              add_partitions(counts, rest - n * largest, largest - 1, all);
            }
          return;
        }
      // Faa di Bruno's coefficient.
      counts[0] = rest;
      double ways = std::tgamma(counts.size() + 2);
      int n_parts = 0;
      for (std::size_t j = 0; j < counts.size(); ++j)
        {
          ways /= std::tgamma(counts[j] + 1) *
                  std::pow(std::tgamma(j + 2), counts[j]);
          n_parts += counts[j];
        }
      all.push_back({counts,
                     n_parts,
                     ways * ways * mean_cosine(n_parts) *
                       (n_parts == int(counts.size()) ? share_of_bend : 1)});
    }

    /** The first is a_1^(p + 1). */
    std::vector<Term>
    partitions(const int degree)
    {
      std::vector<Term> all;
      add_partitions(std::vector<int>(degree), degree + 1, degree, all);
      return all;
    }

    Monomial
    angle_barrier()
    {
      return {{{0, -2 * angle_steepness},
               {LineEnergy::derivative(0, 1), angle_steepness},
               {LineEnergy::derivative(1, 1), angle_steepness}},
              true};
    }

    void
    add_error_monomials(const std::vector<Term> &terms, LineEnergy &energy)
    {
      for (unsigned int d = 0; d < 2; ++d)
        for (const Term &term : terms)
          {
            Monomial &monomial = energy.monomials.emplace_back(
              Monomial{{{0, -1}, {LineEnergy::derivative(1 - d, 1), 1}}});
            for (unsigned int j = 0; j < term.counts.size(); ++j)
              if (term.counts[j] > 0)
                monomial.factors.push_back(
                  {LineEnergy::derivative(d, j + 1), term.counts[j]});
          }
    }

    void
    add_error_coefficients(const std::vector<Term> &terms,
                           const CellAim &cell,
                           LineEnergy &energy)
    {
      const double k = cell.wave_number,
                   on_square = terms[0].coefficient *
                               std::pow(k * cell.size, 2 * terms[0].n_parts);
      for (const double weight : cell.weights)
        for (const Term &term : terms)
          energy.coefficients.push_back(weight * term.coefficient *
                                        std::pow(k, 2 * term.n_parts) /
                                        on_square);
    }
  } // namespace

  std::shared_ptr<const LineEnergy>
  error_estimate(const unsigned int degree, const std::vector<CellAim> &cells)
  {
    const std::vector<Term> terms = partitions(degree);
    LineEnergy energy{{}, {}, gauss_rule(degree + 1)};
    add_error_monomials(terms, energy);
    for (const CellAim &cell : cells)
      {
        add_error_coefficients(terms, cell, energy);
        energy.cuts.push_back(cell.cuts);
      }
    return std::make_shared<const LineEnergy>(std::move(energy));
  }

  std::shared_ptr<const LineEnergy>
  bounded_estimate(const unsigned int degree,
                   const std::vector<CellAim> &cells,
                   const unsigned int n_points)
  {
    const std::vector<Term> terms = partitions(degree);
    const unsigned int highest_order = std::min(degree, 3U);
    // Gauss-Lobatto points see the cells' corners and edges.
    LineEnergy energy{{}, {}, lobatto_rule(n_points)};
    add_error_monomials(terms, energy);
    energy.monomials.push_back(angle_barrier());
    for (unsigned int d = 0; d < 2; ++d)
      {
        const unsigned int speed = LineEnergy::derivative(d, 1);
        energy.monomials.push_back({{{speed, -2}}, true});
        energy.monomials.push_back({{{speed, edge_steepness}}});
        for (unsigned int order = 2; order <= highest_order; ++order)
          energy.monomials.push_back(
            {{{speed, -1}, {LineEnergy::derivative(d, order), 1}}});
      }

    for (const CellAim &cell : cells)
      {
        add_error_coefficients(terms, cell, energy);
        energy.coefficients.push_back(
          angle_weight * cell.firmness *
          std::pow(cell.least_sine, 2 * angle_steepness));
        energy.cuts.push_back(cell.cuts);
        for (unsigned int d = 0; d < 2; ++d)
          {
            energy.coefficients.push_back(cell.firmness *
                                          std::pow(cell.least_edges[d], 4));
            energy.coefficients.push_back(
              edge_weight * cell.firmness *
              std::pow(cell.longest_edges[d], -2 * edge_steepness));
            for (unsigned int order = 2; order <= highest_order; ++order)
              energy.coefficients.push_back(evenness / std::pow(9, order - 2));
          }
      }
    return std::make_shared<const LineEnergy>(std::move(energy));
  }

  std::vector<double>
  poorest_sines(const Space &space,
                const Vector &x,
                const std::vector<CellAim> &cells)
  {
    // The worst angles lie between the points at which they were raised.
    LineEnergy energy{{angle_barrier()},
                      std::vector<double>(cells.size(), 1.),
                      lobatto_rule(space.degree() + 6)};
    for (const CellAim &cell : cells)
      energy.cuts.push_back(cell.cuts);
    std::vector<double> sines =
      LineAssembler(space,
                    std::make_shared<const LineEnergy>(std::move(energy)))
        .integrals(x);
    for (double &sine : sines)
      sine = std::pow(sine, -0.5 / angle_steepness);
    return sines;
  }

  // On even knots, the best approximation of f' misses by h^p f^(p + 1) times
  // a Bernoulli polynomial, whose mean square is 2 zeta(2 p) / (2 pi)^(2 p).
  double
  squared_error_unit(const unsigned int degree, const CellAim &cell)
  {
    return 2 * std::riemann_zeta(2. * degree) * mean_cosine(degree + 1) *
           std::pow(cell.wave_number * cell.size / (2 * pi), 2 * degree) *
           cell.size * cell.size;
  }
} // namespace harmap
