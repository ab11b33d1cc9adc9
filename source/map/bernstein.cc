#include "map/bernstein.h"

#include "spline/knot_vector.h"

#include <algorithm>
#include <limits>

namespace harmap
{
  namespace
  {
    using Verdict = Certificate::Verdict;

    /** A proof may use pieces of this width, 2^-11, which other tools can
     * follow. Narrower ones serve only to find a fold. */
    constexpr double narrowest_proof = 1. / 2048;
    /** The most bisections for a proof. */
    constexpr unsigned int proof_budget = 8192;
    /** The most further ones to tell a fold from a zero. */
    constexpr unsigned int search_budget = 256;
    /** The most further ones to find the deepest point of a fold. */
    constexpr unsigned int location_budget = 8;
    /** A fold within this factor of the deepest is close enough to show. */
    constexpr double near_worst = 1.1;

    /** The numerator of a rational det J has three times the degree. */
    using Binomials = std::array<double, 3 * max_degree + 1>;

    Binomials
    binomials(const unsigned int size)
    {
      Binomials row{1};
      for (unsigned int k = 1; k < size; ++k)
        row[k] = row[k - 1] * (size - k) / k;
      return row;
    }

    /** Changes to the basis u^i (1 - u)^(p - i), in which products are
     * convolutions. */
    void
    absorb_binomials(BernsteinField &field)
    {
      const auto [m, n] = field[0].size;
      const Binomials u = binomials(m), v = binomials(n);
      for (Bernstein &component : field)
        for (unsigned int j = 0; j < n; ++j)
          for (unsigned int i = 0; i < m; ++i)
            component.coefficients[j * m + i] *= u[i] * v[j];
    }

    /** A polynomial on a rectangle within the unit square. */
    struct Piece
    {
      Bernstein polynomial;
      Point origin;
      Point width;
      double lower_bound;

      void
      update_bound()
      {
        lower_bound = *std::min_element(polynomial.coefficients.begin(),
                                        polynomial.coefficients.end());
      }

      /** Puts the lowest piece on top of a heap. */
      bool
      operator<(const Piece &other) const
      {
        return lower_bound > other.lower_bound;
      }
    };

    /** The direction of the largest second difference, which bounds the gap
     * between the coefficients and the polynomial. */
    unsigned int
    roughest_direction(const Bernstein &polynomial)
    {
      const auto [m, n] = polynomial.size;
      double along_u = 0, along_v = 0;
      for (unsigned int j = 0; j < n; ++j)
        for (unsigned int i = 0; i < m; ++i)
          {
            const double *c = &polynomial.coefficients[j * m + i];
            if (i + 2 < m)
              along_u = std::max(along_u, std::abs(c[0] - 2 * c[1] + c[2]));
            if (j + 2 < n)
              along_v = std::max(along_v, std::abs(c[0] - 2 * c[m] + c[2 * m]));
          }
      return along_u * m >= along_v * n ? 0 : 1;
    }

    /** De Casteljau's algorithm. Returns the lower half and leaves the upper.
     */
    Piece
    bisect(Piece &upper, const unsigned int direction)
    {
      upper.width[direction] /= 2;
      Piece lower = upper;
      upper.origin[direction] += upper.width[direction];

      const std::array<unsigned int, 2> size = upper.polynomial.size,
                                        strides = {1, size[0]};
      const unsigned int n = size[direction], stride = strides[direction];
      for (unsigned int line = 0; line < size[1 - direction]; ++line)
        {
          const unsigned int start = line * strides[1 - direction];
          double *c = &upper.polynomial.coefficients[start];
          for (unsigned int level = 1; level < n; ++level)
            {
              for (unsigned int i = 0; i + level < n; ++i)
                c[i * stride] = (c[i * stride] + c[(i + 1) * stride]) / 2;
              lower.polynomial.coefficients[start + level * stride] = c[0];
            }
        }
      return lower;
    }

    /** Branch and bound for the minimum of a polynomial. */
    class MinimumSearch
    {
    public:
      explicit MinimumSearch(Bernstein polynomial)
      {
        add({std::move(polynomial), {0, 0}, {1, 1}, 0});
      }

      double
      lower_bound() const
      {
        return heap.front().lower_bound;
      }

      /** Bisects the piece with the lowest bound. */
      void
      refine()
      {
        std::pop_heap(heap.begin(), heap.end());
        Piece piece = std::move(heap.back());
        heap.pop_back();
        const unsigned int direction = roughest_direction(piece.polynomial);
        add(bisect(piece, direction));
        narrowest = std::min(narrowest, piece.width[direction]);
        add(std::move(piece));
      }

      /** The least value met so far, and its place. */
      double least = std::numeric_limits<double>::infinity();
      Point at;
      double narrowest = 1;

    private:
      void
      add(Piece piece)
      {
        const auto [m, n] = piece.polynomial.size;
        for (const unsigned int j : {0, 1})
          for (const unsigned int i : {0, 1})
            {
              const double value =
                piece.polynomial.coefficients[j * (n - 1) * m + i * (m - 1)];
              if (value < least)
                {
                  least = value;
                  at =
                    piece.origin + Point(i * piece.width.x, j * piece.width.y);
                }
            }
        piece.update_bound();
        heap.push_back(std::move(piece));
        std::push_heap(heap.begin(), heap.end());
      }

      std::vector<Piece> heap;
    };
  } // namespace

  double
  Bernstein::largest_magnitude() const
  {
    double largest = 0;
    for (const double c : coefficients)
      largest = std::max(largest, std::abs(c));
    return largest;
  }

  Bernstein
  cross(BernsteinField a, BernsteinField b)
  {
    absorb_binomials(a);
    absorb_binomials(b);
    const auto [am, an] = a[0].size;
    const auto [bm, bn] = b[0].size;
    const unsigned int m = am + bm - 1, n = an + bn - 1;
    Bernstein product{{m, n}, std::vector<double>(m * n)};
    for (unsigned int j = 0; j < an; ++j)
      for (unsigned int i = 0; i < am; ++i)
        {
          const double x = a[0].coefficients[j * am + i],
                       y = a[1].coefficients[j * am + i];
          for (unsigned int l = 0; l < bn; ++l)
            for (unsigned int k = 0; k < bm; ++k)
              product.coefficients[(j + l) * m + i + k] +=
                x * b[1].coefficients[l * bm + k] -
                y * b[0].coefficients[l * bm + k];
        }
    const Binomials u = binomials(m), v = binomials(n);
    for (unsigned int j = 0; j < n; ++j)
      for (unsigned int i = 0; i < m; ++i)
        product.coefficients[j * m + i] /= u[i] * v[j];
    return product;
  }

  Bernstein
  product(const Bernstein &a, const Bernstein &b)
  {
    const auto zero = [](const Bernstein &like) {
      return Bernstein{like.size,
                       std::vector<double>(like.coefficients.size())};
    };
    return cross({a, zero(a)}, {zero(b), b});
  }

  Sign
  decide_sign(Bernstein polynomial, const double error)
  {
    const auto &c = polynomial.coefficients;
    if (!std::isfinite(error) ||
        !std::all_of(
          c.begin(), c.end(), [](const double a) { return std::isfinite(a); }))
      return {
        Verdict::folded, -std::numeric_limits<double>::infinity(), {0.5, 0.5}};

    const double scale = std::max(polynomial.largest_magnitude(), error),
                 positive = 2 * relative_zero * scale + error,
                 negative = -relative_zero * scale - error;
    MinimumSearch search(std::move(polynomial));
    const auto sign = [&](const Verdict verdict) {
      return Sign{verdict, search.least / scale, search.at};
    };

    for (unsigned int n = 0; n < proof_budget && search.least > positive &&
                             search.narrowest >= narrowest_proof;
         ++n)
      {
        if (search.lower_bound() > positive)
          return sign(Verdict::valid);
        search.refine();
      }

    for (unsigned int n = 0; n < search_budget && search.least >= negative &&
                             search.lower_bound() < negative;
         ++n)
      search.refine();
    if (search.least >= negative)
      return sign(Verdict::singular);

    for (unsigned int n = 0; n < location_budget &&
                             search.lower_bound() < near_worst * search.least;
         ++n)
      search.refine();
    return sign(Verdict::folded);
  }
} // namespace harmap
