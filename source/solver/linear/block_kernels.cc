#include "solver/linear/block_kernels.h"

#include "base/with_constant.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    template <unsigned int n>
    using Block = std::array<double, n * n>;

    template <typename Real>
    Pack
    load(const Real *from)
    {
      return by_lane(
        [&](const unsigned int lane) -> double { return from[lane]; });
    }

    /** The n numbers at x, repeated over a pack. */
    template <unsigned int n>
    Pack
    repeated(const double *x)
    {
      if constexpr (n == 4)
        return Pack::load(x);
      else
        {
          using Pair = double __attribute__((vector_size(16), aligned(8)));
          const Pair pair = *reinterpret_cast<const Pair *>(x);
          return Pack(
            Pack::Lanes(__builtin_shufflevector(pair, pair, 0, 1, 0, 1)));
        }
    }

    /** The sum of block k times the part of x in its column, for k from begin
     * to end. */
    template <unsigned int n, typename Real>
    std::array<double, n>
    row_product(const Real *blocks,
                const unsigned int *columns,
                std::size_t begin,
                const std::size_t end,
                const double *x)
    {
      if constexpr (n == 1)
        {
          double sum = 0;
          for (; begin < end; ++begin)
            sum += blocks[begin] * x[columns[begin]];
          return {sum};
        }
      else if constexpr (n == 2)
        {
          const auto term = [&](const std::size_t k) {
            return load(blocks + 4 * k) *
                   repeated<2>(x + 2 * std::size_t(columns[k]));
          };
          Pack even = 0., odd = 0.;
          for (; begin + 1 < end; begin += 2)
            {
              even += term(begin);
              odd += term(begin + 1);
            }
          if (begin < end)
            even += term(begin);
          even += odd;
          return {even[0] + even[1], even[2] + even[3]};
        }
      else
        {
          Pack sums[4] = {0., 0., 0., 0.};
          for (; begin < end; ++begin)
#pragma GCC unroll 4
            for (unsigned int r = 0; r < 4; ++r)
              sums[r] += load(blocks + 16 * begin + 4 * r) *
                         Pack::load(x + 4 * std::size_t(columns[begin]));
          return {sums[0].sum(), sums[1].sum(), sums[2].sum(), sums[3].sum()};
        }
    }

    /** c -= a b. */
    template <unsigned int n, typename Real>
    void
    subtract_product(const Block<n> &a,
                     const Real *__restrict b,
                     double *__restrict c)
    {

      if constexpr (n == 1)
        *c -= a[0] * *b;
      else if constexpr (n == 2)
        {
          const Pack rows = load(b),
                     swapped(Pack::Lanes(__builtin_shufflevector(
                       rows.lanes, rows.lanes, 2, 3, 0, 1)));
          (Pack::load(c) - Pack(Pack::Lanes{a[0], a[0], a[3], a[3]}) * rows -
           Pack(Pack::Lanes{a[1], a[1], a[2], a[2]}) * swapped)
            .store(c);
        }
      else
#pragma GCC unroll 4
        for (unsigned int r = 0; r < n; ++r)
          (Pack::load(c + n * r) - a[n * r] * load(b) -
           a[n * r + 1] * load(b + n) - a[n * r + 2] * load(b + 2 * n) -
           a[n * r + 3] * load(b + 3 * n))
            .store(c + n * r);
    }

    template <unsigned int n, typename From, typename To>
    void
    convert(const From *__restrict from, To *__restrict to)
    {
#pragma GCC unroll 16
      for (unsigned int e = 0; e < n * n; ++e)
        to[e] = static_cast<To>(from[e]);
    }

    template <typename Real>
    void
    multiply_rows(const BlockRows &matrix,
                  const Real *blocks,
                  const double *x,
                  const double *b,
                  double *y)
    {
      with_constant<1, 2, 4>(matrix.block_size, [&](const auto size) {
        vectorised([&] {
          constexpr unsigned int n = decltype(size)::value;
          for (std::size_t dof = matrix.owned.begin; dof < matrix.owned.end;
               ++dof)
            {
              const unsigned int row = matrix.local_row[dof];
              const auto sum = row_product<n>(blocks,
                                              matrix.columns.data(),
                                              matrix.starts[row],
                                              matrix.starts[row + 1],
                                              x);
              for (unsigned int c = 0; c < n; ++c)
                y[dof * n + c] =
                  b != nullptr ? b[dof * n + c] - sum[c] : sum[c];
            }
        });
      });
    }

    /** Gauss-Jordan elimination with row pivoting. */
    template <unsigned int n>
    void
    invert(double *block)
    {
      std::array<std::array<double, 2 * n>, n> rows{};
      for (unsigned int r = 0; r < n; ++r)
        {
          std::copy_n(block + r * n, n, rows[r].begin());
          rows[r][n + r] = 1;
        }
      for (unsigned int k = 0; k < n; ++k)
        {
          for (unsigned int r = k + 1; r < n; ++r)
            if (std::abs(rows[r][k]) > std::abs(rows[k][k]))
              std::swap(rows[r], rows[k]);
          const double scale = 1 / rows[k][k];
          for (double &entry : rows[k])
            entry *= scale;
          for (unsigned int r = 0; r < n; ++r)
            if (const double factor = rows[r][k]; r != k)
              for (unsigned int c = 0; c < 2 * n; ++c)
                rows[r][c] -= factor * rows[k][c];
        }
      for (unsigned int r = 0; r < n; ++r)
        std::copy_n(rows[r].begin() + n, n, block + r * n);
    }
  } // namespace

  void
  multiply(const BlockRows &matrix, const double *x, const double *b, double *y)
  {
    matrix.with_values(
      [&](const auto *blocks) { multiply_rows(matrix, blocks, x, b, y); });
  }

  IncompleteLU::IncompleteLU(const BlockRows &matrix)
    : matrix(matrix)
    , solution(matrix.local_row.size() * matrix.block_size)
  {
    const std::size_t area = matrix.block_size * matrix.block_size;
    const unsigned int *columns = matrix.columns.data();
    for (Triangle *triangle : {&lower, &upper})
      {
        triangle->columns.reserve(matrix.columns.size() / 2 +
                                  matrix.rows.size());
        triangle->starts = {0};
        for (std::size_t row = 0; row < matrix.rows.size(); ++row)
          {
            const std::size_t diagonal = matrix.diagonals[row];
            // The backward sweep reads the entry that it has just written last.
            if (triangle == &lower)
              for (std::size_t k = matrix.starts[row]; k < diagonal; ++k)
                lower.columns.push_back(columns[k]);
            else
              for (std::size_t k = matrix.starts[row + 1] - 1; k > diagonal;
                   --k)
                upper.columns.push_back(columns[k]);
            triangle->starts.push_back(triangle->columns.size());
          }
        triangle->blocks.resize(area * triangle->columns.size());
      }

    inverse_diagonal.resize(area * matrix.rows.size());
  }

  template <unsigned int n>
  void
  IncompleteLU::factor(const double shift)
  {
    constexpr std::size_t area = n * n;
    // The place of each column in the current row. Fill lands in one of a few
    // spare places, which saves a branch, and is dropped.
    constexpr unsigned int n_spare = 16;
    std::vector<unsigned int> places(matrix.local_row.size());
    for (std::size_t column = 0; column < places.size(); ++column)
      places[column] = column % n_spare;
    std::vector<double> buffer(n_spare * area);
    for (std::size_t row = 0; row < matrix.rows.size(); ++row)
      {
        const std::size_t begin = matrix.starts[row],
                          length = matrix.starts[row + 1] - begin,
                          diagonal = matrix.diagonals[row] - begin;
        const unsigned int *columns = &matrix.columns[begin];
        buffer.resize(std::max(buffer.size(), (n_spare + length) * area));
        double *const spare = buffer.data(), *const blocks =
                                               spare + n_spare * area;
        for (std::size_t k = 0; k < length; ++k)
          {
            places[columns[k]] = n_spare + k;
            convert<n>(&matrix.rounded[(begin + k) * area], blocks + k * area);
          }
        for (std::size_t e = 0; e < area && !matrix.is_fixed[row]; ++e)
          blocks[diagonal * area + e] *= 1 + shift;
        for (std::size_t k = 0; k < diagonal; ++k)
          {
            Block<n> entry, multiplier{};
            if (const unsigned int pivot = matrix.local_row[columns[k]];
                pivot != no_index)
              {
                for (unsigned int e = 0; e < area; ++e)
                  entry[e] = -blocks[k * area + e];
                subtract_product<n>(
                  entry, &inverse_diagonal[pivot * area], multiplier.data());
                const unsigned int *const others = upper.columns.data(),
                                          *const place = places.data();
                const float *const factors = upper.blocks.data();
                for (std::size_t l = upper.starts[pivot],
                                 stop = upper.starts[pivot + 1];
                     l < stop;
                     ++l)
                  subtract_product<n>(multiplier,
                                      factors + l * area,
                                      spare + place[others[l]] * area);
              }
            convert<n>(multiplier.data(),
                       lower.blocks.data() + (lower.starts[row] + k) * area);
          }
        std::copy_n(
          blocks + diagonal * area, area, &inverse_diagonal[row * area]);
        invert<n>(&inverse_diagonal[row * area]);
        for (std::size_t k = diagonal + 1; k < length; ++k)
          convert<n>(blocks + k * area,
                     upper.blocks.data() +
                       (upper.starts[row] + length - 1 - k) * area);
        for (std::size_t k = 0; k < length; ++k)
          places[columns[k]] = columns[k] % n_spare;
      }
  }

  template <unsigned int n>
  void
  IncompleteLU::substitute(const double *b, double *x)
  {
    double *y = solution.data();
    const auto product = [&](const Triangle &triangle, const std::size_t row) {
      return row_product<n>(triangle.blocks.data(),
                            triangle.columns.data(),
                            triangle.starts[row],
                            triangle.starts[row + 1],
                            y);
    };
    for (std::size_t row = 0; row < matrix.rows.size(); ++row)
      {
        const auto sum = product(lower, row);
        for (std::size_t c = 0, first = matrix.rows[row] * std::size_t(n);
             c < n;
             ++c)
          y[first + c] = b[first + c] - sum[c];
      }
    for (std::size_t row = matrix.rows.size(); row-- > 0;)
      {
        auto rest = product(upper, row);
        double *own = y + matrix.rows[row] * std::size_t(n);
        const double *inverse = &inverse_diagonal[row * n * n];
        for (unsigned int c = 0; c < n; ++c)
          rest[c] = own[c] - rest[c];
        std::array<double, n> result{};
        for (unsigned int c = 0; c < n; ++c)
          for (unsigned int r = 0; r < n; ++r)
            result[r] += inverse[r * n + c] * rest[c];
        std::copy_n(result.begin(), n, own);
      }
    for (std::size_t i = matrix.owned.begin * std::size_t(n);
         i < matrix.owned.end * std::size_t(n);
         ++i)
      x[i] += y[i];
  }

  void
  IncompleteLU::update(const double shift)
  {
    with_constant<1, 2, 4>(matrix.block_size, [&](const auto n) {
      vectorised([&] { factor<n()>(shift); });
    });
  }

  void
  IncompleteLU::add_solution(const double *b, double *x)
  {
    with_constant<1, 2, 4>(matrix.block_size, [&](const auto n) {
      vectorised([&] { substitute<n()>(b, x); });
    });
  }
} // namespace harmap
