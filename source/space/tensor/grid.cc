#include "space/tensor/grid.h"

#include "base/with_constant.h"

namespace harmap
{
  GridLine::GridLine(const KnotVector &basis, const QuadratureRule &rule)
    : per_cell(rule.points.size())
  {
    // Takes a point on a knot into its cell, by far more than round-off.
    constexpr double nudge = 1e-4;
    for (const unsigned int k : spans(basis))
      for (unsigned int q = 0; q < per_cell; ++q)
        {
          const double width = basis.knots[k + 1] - basis.knots[k],
                       t = rule.points[q];
          points.push_back(basis.knots[k] + width * t);
          inside.push_back(basis.knots[k] + width * (t + nudge * (0.5 - t)));
          weights.push_back(width * rule.weights[q]);
        }
  }

  BasisTable::BasisTable(const KnotVector &basis, const GridLine &line)
    : width(basis.degree + 1)
  {
    for (std::size_t q = 0; q < line.points.size(); ++q)
      {
        const BasisValues values = basis_values(
          basis, find_span(basis, line.inside[q]), line.points[q], 1);
        first.push_back(values.first);
        for (unsigned int k = 0; k < 2; ++k)
          entries.insert(entries.end(),
                         values.derivatives[k].begin(),
                         values.derivatives[k].begin() + width);
      }
  }

  GridBasis::GridBasis(const std::array<KnotVector, 2> &bases,
                       const std::array<GridLine, 2> &grid)
    : u(bases[0], grid[0])
    , v(bases[1], grid[1])
    , row_length(bases[0].n_functions())
  {}

  namespace
  {

    template <unsigned int n>
    void
    evaluate_strip(const GridBasis &basis,
                   const Net &net,
                   const Strip &strip,
                   Pack *__restrict line,
                   Pack *__restrict result)
    {
      // Along v, into the coefficients of the fields and their v-derivatives on
      // the strip.
      const Range columns = basis.u.functions(strip.u),
                  rows =
                    basis.v.functions({strip.v.front(), strip.v.back() + 1});
      for (unsigned int j = rows.begin; j < rows.end; ++j)
        {
          const Pack value = basis.v.across(strip.v, j, 0),
                     slope = basis.v.across(strip.v, j, 1);
          for (unsigned int i = 0; i < columns.size(); ++i)
            {
              const std::size_t index =
                std::size_t(j) * basis.row_length + columns.begin + i;
              const double *coefficient =
                net.coefficients +
                n * (net.places != nullptr ? net.places[index] : index);
#pragma GCC unroll 4
              for (unsigned int c = 0; c < n; ++c)
                {
                  line[2 * (i * n + c)] += coefficient[c] * value;
                  line[2 * (i * n + c) + 1] += coefficient[c] * slope;
                }
            }
        }

      for (unsigned int q = strip.u.begin; q < strip.u.end;
           ++q, result += 3 * n)
        {
          const double *values = basis.u.at(q, 0), *slopes = basis.u.at(q, 1);
          const Pack *local = line + 2 * n * (basis.u.first[q] - columns.begin);
          Pack sums[3 * n];
#pragma GCC unroll 12
          for (Pack &sum : sums)
            sum = 0.;
          for (unsigned int i = 0; i < basis.u.width; ++i, local += 2 * n)
            {
#pragma GCC unroll 4
              for (unsigned int c = 0; c < n; ++c)
                {
                  sums[3 * c] += values[i] * local[2 * c];
                  sums[3 * c + 1] += slopes[i] * local[2 * c];
                  sums[3 * c + 2] += values[i] * local[2 * c + 1];
                }
            }
#pragma GCC unroll 12
          for (unsigned int k = 0; k < 3 * n; ++k)
            result[k] = sums[k];
        }
    }
  } // namespace

  void
  GridBasis::evaluate(const Net &net,
                      const Strip &strip,
                      std::vector<Pack> &scratch,
                      std::vector<Pack> &result) const
  {
    scratch.assign(2 * net.n_components * u.functions(strip.u).size(), 0.);
    result.resize(3 * net.n_components * strip.u.size());
    with_constant<1, 2, 4>(net.n_components, [&](const auto n) {
      vectorised([&] {
        evaluate_strip<n()>(*this, net, strip, scratch.data(), result.data());
      });
    });
  }
} // namespace harmap
