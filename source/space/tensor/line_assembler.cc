#include "space/tensor/line_assembler.h"

#include "base/batches.h"
#include "base/with_constant.h"
#include "space/tensor/line_kernel.h"
#include "spline/knot_insertion.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    /** Enough to outweigh the setting up of a job. */
    constexpr std::size_t parts_per_job = 64;

    /** Writes all derivatives of a span's functions at t, by the span's own
     * coordinate. */
    template <unsigned int p>
    void
    tabulate(const std::vector<double> &extraction,
             const double t,
             double *table)
    {
      for (unsigned int function = 0; function <= p; ++function)
        {
          std::array<double, p + 1> bezier{};
          for (unsigned int i = 0; i <= p; ++i)
            bezier[i] = extraction[i * (p + 1) + function];
#pragma GCC unroll 7
          for (unsigned int order = 0; order <= p; ++order)
            {
              auto value = bezier;
#pragma GCC unroll 6
              for (unsigned int n = p - order; n > 0; --n)
                for (unsigned int i = 0; i < n; ++i)
                  value[i] += t * (value[i + 1] - value[i]);
              table[order * (p + 1) + function] = value[0];
              for (unsigned int i = 0; i < p - order; ++i)
                bezier[i] = (p - order) * (bezier[i + 1] - bezier[i]);
            }
        }
    }
  } // namespace

  LineAssembler::LineAssembler(const Space &space,
                               std::shared_ptr<const LineEnergy> energy)
    : energy(std::move(energy))
    , program(this->energy->monomials)
  {
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      add_patch(space.bases(patch), space.dofs(patch));
  }

  LineAssembler::LineAssembler(const std::array<KnotVector, 2> &bases,
                               std::shared_ptr<const LineEnergy> energy)
    : energy(std::move(energy))
    , program(this->energy->monomials)
  {
    std::vector<unsigned int> own(bases[0].n_functions() *
                                  bases[1].n_functions());
    std::iota(own.begin(), own.end(), 0);
    add_patch(bases, own);
  }

  void
  LineAssembler::add_patch(const std::array<KnotVector, 2> &bases,
                           const std::vector<unsigned int> &patch_dofs)
  {
    degree = bases[0].degree;
    const std::array<std::vector<unsigned int>, 2> lines{spans(bases[0]),
                                                         spans(bases[1])};
    const auto add_table = [&](const unsigned int d,
                               const std::size_t k,
                               const double from,
                               const double to) {
      const std::size_t start = tables.size();
      const std::vector<double> extraction =
        bezier_extraction(bases[d], lines[d][k]);
      const std::vector<double> &points = energy->quadrature.points;
      with_constant<2, 3, 4, 5, 6>(degree, [&](const auto p) {
        constexpr std::size_t size = (p + 1) * (p + 1);
        tables.resize(start + points.size() * size);
        for (std::size_t q = 0; q < points.size(); ++q)
          tabulate<p>(extraction,
                      from + points[q] * (to - from),
                      &tables[start + q * size]);
      });
      return start;
    };
    std::array<std::vector<std::size_t>, 2> starts;
    for (unsigned int d = 0; d < 2; ++d)
      for (std::size_t k = 0; k < lines[d].size(); ++k)
        starts[d].push_back(add_table(d, k, 0, 1));
    // The tables and the widths of a span's ranges.
    const auto ranges =
      [&](const std::size_t cell, const unsigned int d, const std::size_t k) {
        if (energy->cuts.empty() || energy->cuts[cell][d].empty())
          return std::vector{std::pair(starts[d][k], 1.)};
        std::vector<double> ends = energy->cuts[cell][d];
        ends.push_back(1);
        std::vector<std::pair<std::size_t, double>> result;
        for (std::size_t n = 0; n < ends.size(); ++n)
          {
            const double from = n > 0 ? ends[n - 1] : 0;
            result.emplace_back(add_table(d, k, from, ends[n]), ends[n] - from);
          }
        return result;
      };

    for (std::size_t j = 0; j < lines[1].size(); ++j)
      for (std::size_t i = 0; i < lines[0].size(); ++i)
        {
          const std::size_t cell = parts.empty() ? 0 : parts.back().cell + 1;
          const auto along_u = ranges(cell, 0, i);
          for (const auto &[v, height] : ranges(cell, 1, j))
            for (const auto &[u, width] : along_u)
              parts.push_back({cell, {u, v}, width * height});
          for (unsigned int row = lines[1][j] - degree; row <= lines[1][j];
               ++row)
            for (unsigned int k = lines[0][i] - degree; k <= lines[0][i]; ++k)
              dofs.push_back(patch_dofs[row * bases[0].n_functions() + k]);
        }
  }

  template <unsigned int level, typename Use>
  void
  LineAssembler::integrate(const std::vector<std::size_t> &numbers,
                           const Vector &x,
                           const double convexity,
                           const Use &use) const
  {
    const std::size_t n_monomials = energy->monomials.size();
    const auto run = [&](const auto p, const auto width) {
      constexpr unsigned int n = p + 1;
      LineKernel<p, width, level> kernel(*energy, program);
      for (std::size_t first = 0; first < numbers.size(); first += width)
        {
          std::array<const Part *, width> part{};
          for (unsigned int lane = 0; lane < width; ++lane)
            part[lane] =
              &parts[numbers[std::min(first + lane, numbers.size() - 1)]];
          for (unsigned int d = 0; d < 2; ++d)
            for (std::size_t q = 0; q < kernel.bases[d].size(); ++q)
              for (unsigned int k = 0; k < n * n; ++k)
                kernel.bases[d][q].values[k / n][k % n] =
                  by_lane<width>([&](const unsigned int lane) {
                    return tables[part[lane]->tables[d] + q * n * n + k];
                  });
          for (std::size_t m = 0; m < n_monomials; ++m)
            kernel.terms[m]
              .coefficient = by_lane<width>([&](const unsigned int lane) {
              return energy->coefficients[part[lane]->cell * n_monomials + m] *
                     (energy->monomials[m].is_bound ? 1 : part[lane]->area);
            });
          // Only differences count, and they keep their digits in tiny cells.
          for (unsigned int c = 0; c < 2; ++c)
            for (unsigned int k = 0; k < n * n; ++k)
              kernel.net[c][k / n][k % n] =
                by_lane<width>([&](const unsigned int lane) {
                  const unsigned int *own = &dofs[part[lane]->cell * n * n];
                  return x[2 * own[k] + c] - x[2 * own[0] + c];
                });
          kernel.integrate(convexity);
          for (unsigned int lane = 0;
               lane < width && first + lane < numbers.size();
               ++lane)
            use(kernel, lane, numbers[first + lane]);
        }
    };
    with_constant<2, 3, 4, 5, 6>(degree, [&](const auto p) {
      with_widest_packs([&](const auto width) { run(p, width); });
    });
  }

  template <unsigned int level, typename Use>
  void
  LineAssembler::integrate_all(const Vector &x, const Use &use) const
  {
    in_batches(parts.size(),
               parts_per_job,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<std::size_t> numbers(end - begin);
                 std::iota(numbers.begin(), numbers.end(), begin);
                 integrate<level>(numbers, x, 0, use);
               });
  }

  Vector
  LineAssembler::integrals(const Vector &x) const
  {
    const std::size_t n = energy->monomials.size();
    Vector by_part(parts.size() * n), result(energy->coefficients.size());
    integrate_all<0>(
      x,
      [&](const auto &kernel, const unsigned int lane, const std::size_t part) {
        for (std::size_t m = 0; m < n; ++m)
          by_part[part * n + m] = kernel.terms[m].integral[lane];
      });
    for (std::size_t part = 0; part < parts.size(); ++part)
      for (std::size_t m = 0; m < n; ++m)
        result[parts[part].cell * n + m] += by_part[part * n + m];
    return result;
  }

  Vector
  LineAssembler::gradient(const Vector &x) const
  {
    const std::size_t per_cell = (degree + 1) * (degree + 1);
    Vector by_part(2 * per_cell * parts.size()), result(x.size());
    integrate_all<1>(
      x,
      [&](const auto &kernel, const unsigned int lane, const std::size_t part) {
        constexpr unsigned int n = std::decay_t<decltype(kernel)>::n;
        for (unsigned int k = 0; k < n * n; ++k)
          for (unsigned int c = 0; c < 2; ++c)
            by_part[2 * (part * n * n + k) + c] =
              kernel.gradient[c][k / n][k % n][lane];
      });
    for (std::size_t part = 0; part < parts.size(); ++part)
      for (std::size_t k = 0; k < 2 * per_cell; ++k)
        result[2 * dofs[parts[part].cell * per_cell + k / 2] + k % 2] +=
          by_part[2 * per_cell * part + k];
    return result;
  }

  void
  LineAssembler::add_hessian(const Vector &x,
                             const double convexity,
                             BlockRows &matrix) const
  {
    const std::size_t per_cell = (degree + 1) * (degree + 1);
    const auto is_own = [&](const unsigned int dof) {
      return matrix.owned.contains(dof) && matrix.wants(dof);
    };
    std::vector<std::size_t> numbers;
    for (std::size_t part = 0; part < parts.size(); ++part)
      if (const auto first = dofs.begin() + parts[part].cell * per_cell;
          std::any_of(first, first + per_cell, is_own))
        numbers.push_back(part);

    // The entry of each column, in the row at hand.
    std::vector<std::size_t> entries(matrix.local_row.size());
    integrate<2>(
      numbers,
      x,
      convexity,
      [&](const auto &kernel, const unsigned int lane, const std::size_t part) {
        constexpr unsigned int n = std::decay_t<decltype(kernel)>::n;
        const unsigned int *own = &dofs[parts[part].cell * n * n],
                           *columns = matrix.columns.data();
        double *values = matrix.values.data();
        for (unsigned int test = 0; test < n * n; ++test)
          {
            if (!is_own(own[test]))
              continue;
            const unsigned int row = matrix.local_row[own[test]];
            for (std::size_t k = matrix.starts[row],
                             end = matrix.starts[row + 1];
                 k < end;
                 ++k)
              entries[columns[k]] = k;
            for (unsigned int trial = 0; trial < n * n; ++trial)
              {
                double *block = values + 4 * entries[own[trial]];
                (Pack::load(block) + kernel.hessians[lane].blocks[test][trial])
                  .store(block);
              }
          }
      });
  }
} // namespace harmap
