#include "solver/linear/block_kernels.h"

#include "base/with_constant.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    template <unsigned int n>
    using Block = std::array<double, n * n>;

    /** The n numbers at x, repeated over a pack. */
    template <unsigned int n>
    Pack
    repeated(const double *x)
    {
      return by_lane([&](const unsigned int lane) { return x[lane % n]; });
    }

    /** The sum of block k times the part of x in its column, for k from begin
     * to end. */
    template <unsigned int n>
    std::array<double, n>
    row_product(const double *blocks,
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
            return Pack::load(blocks + 4 * k) *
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
              sums[r] += Pack::load(blocks + 16 * begin + 4 * r) *
                         Pack::load(x + 4 * std::size_t(columns[begin]));
          return {sums[0].sum(), sums[1].sum(), sums[2].sum(), sums[3].sum()};
        }
    }

    /** c -= a b. */
    template <unsigned int n>
    void
    subtract_product(const Block<n> &a,
                     const double *__restrict b,
                     double *__restrict c)
    {
      if constexpr (n == 1)
        *c -= a[0] * *b;
      else
#pragma GCC unroll 4
        for (unsigned int start = 0; start < n * n; start += Pack::width)
          {
            Pack sum = Pack::load(c + start);
#pragma GCC unroll 4
            for (unsigned int k = 0; k < n; ++k)
              sum -= by_lane([&](const unsigned int lane) {
                       return a[(start + lane) / n * n + k];
                     }) *
                     repeated<n>(b + k * n);
            sum.store(c + start);
          }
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
    with_constant<1, 2, 4>(matrix.block_size, [&](const auto size) {
      vectorised([&] {
        constexpr unsigned int n = decltype(size)::value;
        for (std::size_t dof = matrix.owned.begin; dof < matrix.owned.end;
             ++dof)
          {
            const unsigned int row = matrix.local_row[dof];
            const auto sum = row_product<n>(matrix.values.data(),
                                            matrix.columns.data(),
                                            matrix.starts[row],
                                            matrix.starts[row + 1],
                                            x);
            for (unsigned int c = 0; c < n; ++c)
              y[dof * n + c] = b != nullptr ? b[dof * n + c] - sum[c] : sum[c];
          }
      });
    });
  }

  BlockIlu::BlockIlu(const BlockRows &matrix)
    : matrix(matrix)
    , factors((matrix.columns.size() + 1) * matrix.block_size *
              matrix.block_size)
    , solution(matrix.local_row.size() * matrix.block_size)
  {}

  template <unsigned int n>
  void
  BlockIlu::factor_blocks()
  {
    const unsigned int *columns = matrix.columns.data();
    const auto block = [&](const std::size_t entry) {
      return factors.data() + entry * n * n;
    };
    // The block of the current row in each column; fill is dropped.
    std::vector<double *> places(matrix.local_row.size(), nullptr);
    for (std::size_t row = 0; row < matrix.rows.size(); ++row)
      {
        const std::size_t begin = matrix.starts[row],
                          end = matrix.starts[row + 1];
        std::copy(matrix.block(begin), matrix.block(end), block(begin));
        for (std::size_t k = begin; k < end; ++k)
          places[columns[k]] = block(k);
        for (std::size_t k = begin; k < matrix.diagonals[row]; ++k)
          if (const unsigned int pivot = matrix.local_row[columns[k]];
              pivot != no_index)
            {
              Block<n> entry, lower{};
              for (unsigned int e = 0; e < n * n; ++e)
                entry[e] = -block(k)[e];
              subtract_product<n>(
                entry, block(matrix.diagonals[pivot]), lower.data());
              std::copy(lower.begin(), lower.end(), block(k));
              for (std::size_t l = matrix.diagonals[pivot] + 1,
                               stop = matrix.starts[pivot + 1];
                   l < stop;
                   ++l)
                if (double *place = places[columns[l]])
                  subtract_product<n>(lower, block(l), place);
            }
        invert<n>(block(matrix.diagonals[row]));
        for (std::size_t k = begin; k < end; ++k)
          places[columns[k]] = nullptr;
      }
  }

  template <unsigned int n>
  void
  BlockIlu::substitute(const double *b, double *x)
  {
    const unsigned int *columns = matrix.columns.data();
    double *y = solution.data();
    for (std::size_t row = 0; row < matrix.rows.size(); ++row)
      {
        const auto sum = row_product<n>(factors.data(),
                                        columns,
                                        matrix.starts[row],
                                        matrix.diagonals[row],
                                        y);
        for (std::size_t c = 0, first = matrix.rows[row] * std::size_t(n);
             c < n;
             ++c)
          y[first + c] = b[first + c] - sum[c];
      }
    for (std::size_t row = matrix.rows.size(); row-- > 0;)
      {
        auto rest = row_product<n>(factors.data(),
                                   columns,
                                   matrix.diagonals[row] + 1,
                                   matrix.starts[row + 1],
                                   y);
        double *own = y + matrix.rows[row] * std::size_t(n);
        const double *inverse = factors.data() + matrix.diagonals[row] * n * n;
        for (unsigned int c = 0; c < n; ++c)
          rest[c] = own[c] - rest[c];
        for (unsigned int r = 0; r < n; ++r)
          {
            double sum = 0;
            for (unsigned int c = 0; c < n; ++c)
              sum += inverse[r * n + c] * rest[c];
            own[r] = sum;
          }
      }
    for (std::size_t i = matrix.owned.begin * std::size_t(n);
         i < matrix.owned.end * std::size_t(n);
         ++i)
      x[i] += y[i];
  }

  void
  BlockIlu::factor()
  {
    with_constant<1, 2, 4>(matrix.block_size, [&](const auto n) {
      vectorised([&] { factor_blocks<n()>(); });
    });
  }

  void
  BlockIlu::add_solution(const double *b, double *x)
  {
    with_constant<1, 2, 4>(matrix.block_size, [&](const auto n) {
      vectorised([&] { substitute<n()>(b, x); });
    });
  }
} // namespace harmap
