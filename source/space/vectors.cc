#include "space/vectors.h"

#include "base/assert.h"
#include "base/pack.h"

namespace harmap
{
  namespace
  {
    /** The entries of a vector that fill whole packs. */
    std::size_t
    packed(const Vector &a)
    {
      return a.size() - a.size() % Pack::width;
    }
  } // namespace

  double
  dot(const Vector &a, const Vector &b)
  {
    Assert(a.size() == b.size(), ExcMessage("The spaces differ."));
    double sum = 0;
    vectorised([&] {
      Pack sums = 0.;
      for (std::size_t i = 0, n = packed(a); i < n; i += Pack::width)
        sums += Pack::load(&a[i]) * Pack::load(&b[i]);
      sum = sums.sum();
    });
    return std::inner_product(
      a.begin() + packed(a), a.end(), b.begin() + packed(a), sum);
  }

  double
  max_norm(const Vector &a)
  {
    double most = 0;
    vectorised([&] {
      Pack lanes = 0.;
      for (std::size_t i = 0, n = packed(a); i < n; i += Pack::width)
        {
          const Pack entry = Pack::load(&a[i]),
                     size = where_positive(entry, entry, -entry);
          lanes = where_positive(size - lanes, size, lanes);
        }
      most = std::max({lanes[0], lanes[1], lanes[2], lanes[3]});
    });
    for (std::size_t i = packed(a); i < a.size(); ++i)
      most = std::max(most, std::abs(a[i]));
    return most;
  }

  void
  add(Vector &a, const double factor, const Vector &b)
  {
    Assert(a.size() == b.size(), ExcMessage("The spaces differ."));
    const std::size_t n = packed(a);
    vectorised([n, factor, to = a.data(), from = b.data()] {
      for (std::size_t i = 0; i < n; i += Pack::width)
        (Pack::load(to + i) + factor * Pack::load(from + i)).store(to + i);
    });
    for (std::size_t i = n; i < a.size(); ++i)
      a[i] += factor * b[i];
  }

  Vector
  scaled(const double factor, Vector a)
  {
    for (double &entry : a)
      entry *= factor;
    return a;
  }
} // namespace harmap
