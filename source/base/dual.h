#pragma once
#include "base/pack.h"

#include <array>

namespace harmap
{
  /** A number with its derivatives by n variables. Nesting gives second
   * derivatives. */
  template <typename Number, unsigned int n>
  struct Dual
  {
    Number value;
    std::array<Number, n> slopes;

    Dual() = default;

    Dual(const double constant)
      : Dual(Pack(constant))
    {}

    Dual(const Pack &constant)
      : value(constant)
    {
      slopes.fill(Number(0.));
    }

    /** The variable with index i. */
    static Dual
    variable(const Number &value, const unsigned int i)
    {
      return made(
        value, [&](const unsigned int k) { return Number(k == i ? 1. : 0.); });
    }

    /** The number whose derivative k is slope(k). */
    template <typename Slope>
    static Dual
    made(const Number &value, const Slope &slope)
    {
      Dual result;
      result.value = value;
#pragma GCC unroll 6
      for (unsigned int k = 0; k < n; ++k)
        result.slopes[k] = slope(k);
      return result;
    }

    /** The chain rule: f(*this), from the value and the derivative of f there.
     */
    Dual
    chained(const Number &f, const Number &derivative) const
    {
      return made(f,
                  [&](const unsigned int k) { return derivative * slopes[k]; });
    }

    Dual &
    operator+=(const Dual &b)
    {
      return *this = *this + b;
    }

    friend Dual
    operator+(const Dual &a, const Dual &b)
    {
      return made(a.value + b.value, [&](const unsigned int k) {
        return a.slopes[k] + b.slopes[k];
      });
    }

    friend Dual
    operator-(const Dual &a, const Dual &b)
    {
      return made(a.value - b.value, [&](const unsigned int k) {
        return a.slopes[k] - b.slopes[k];
      });
    }

    friend Dual
    operator*(const Dual &a, const Dual &b)
    {
      return made(a.value * b.value, [&](const unsigned int k) {
        return a.slopes[k] * b.value + a.value * b.slopes[k];
      });
    }

    friend Dual
    operator/(const Dual &a, const Dual &b)
    {
      const Number inverse = 1. / b.value, quotient = a.value * inverse;
      return made(quotient, [&](const unsigned int k) {
        return (a.slopes[k] - quotient * b.slopes[k]) * inverse;
      });
    }

    friend Dual
    operator-(const Dual &a)
    {
      return made(-a.value, [&](const unsigned int k) { return -a.slopes[k]; });
    }

    // Products with constants skip the derivatives that are zero.
    friend Dual
    operator*(const Pack &a, const Dual &b)
    {
      return made(a * b.value,
                  [&](const unsigned int k) { return a * b.slopes[k]; });
    }

    friend Dual
    operator*(const Dual &a, const Pack &b)
    {
      return b * a;
    }

    friend Dual
    operator*(const double a, const Dual &b)
    {
      return Pack(a) * b;
    }

    friend Dual
    operator*(const Dual &a, const double b)
    {
      return Pack(b) * a;
    }

    friend Dual
    operator/(const double a, const Dual &b)
    {
      const Number inverse = 1. / b.value;
      return b.chained(a * inverse, -a * inverse * inverse);
    }

    friend Dual
    sqrt(const Dual &a)
    {
      const Number root = sqrt(a.value);
      return a.chained(root, 0.5 / root);
    }

    friend Dual
    exp(const Dual &a)
    {
      const Number power = exp(a.value);
      return a.chained(power, power);
    }

    friend Dual
    pow(const Dual &a, const double k)
    {
      const Number lower = pow(a.value, k - 1);
      return a.chained(lower * a.value, k * lower);
    }

    friend Dual
    where_positive(const Pack &test, const Dual &a, const Dual &b)
    {
      return made(where_positive(test, a.value, b.value),
                  [&](const unsigned int k) {
                    return where_positive(test, a.slopes[k], b.slopes[k]);
                  });
    }
  };

  /** function(a), differentiated in its one argument first, which is cheaper.
   */
  template <typename Function>
  Pack
  through(const Pack &a, const Function &function)
  {
    return function(a);
  }

  template <unsigned int n, typename Function>
  Dual<Pack, n>
  through(const Dual<Pack, n> &a, const Function &function)
  {
    const Dual<Pack, 1> f = function(Dual<Pack, 1>::variable(a.value, 0));
    return a.chained(f.value, f.slopes[0]);
  }

  /** A number without its derivatives. */
  inline const Pack &
  value_of(const Pack &a)
  {
    return a;
  }

  template <typename Number, unsigned int n>
  const Pack &
  value_of(const Dual<Number, n> &a)
  {
    return value_of(a.value);
  }
} // namespace harmap
