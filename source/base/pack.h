#pragma once
#include <cmath>

namespace harmap
{
  /** Four numbers that are computed on together, by vector instructions. */
  struct Pack
  {
    static constexpr unsigned int width = 4;
    using Lanes = double __attribute__((vector_size(32), aligned(8)));

    using Memory =
      double __attribute__((vector_size(32), aligned(8), may_alias));

    Lanes lanes;

    Pack() = default;

    // A copy constructor of its own makes calls pass a Pack in memory, so that
    // code for different instruction sets can call each other.
    Pack(const Pack &a)
      : lanes(a.lanes)
    {}

    // The default would move half a pack at a time, which stalls the next load.
    Pack &
    operator=(const Pack &a)
    {
      lanes = a.lanes;
      return *this;
    }

    Pack(const double a)
      : lanes{a, a, a, a}
    {}

    explicit Pack(const Lanes &lanes)
      : lanes(lanes)
    {}

    double
    operator[](const unsigned int lane) const
    {
      return lanes[lane];
    }

    void
    set(const unsigned int lane, const double a)
    {
      lanes[lane] = a;
    }

    double
    sum() const
    {
      return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    }

    static Pack
    load(const double *from)
    {
      return Pack(*reinterpret_cast<const Memory *>(from));
    }

    void
    store(double *to) const
    {
      *reinterpret_cast<Memory *>(to) = lanes;
    }

    Pack &
    operator+=(const Pack &b)
    {
      lanes += b.lanes;
      return *this;
    }

    Pack &
    operator-=(const Pack &b)
    {
      lanes -= b.lanes;
      return *this;
    }

    friend Pack
    operator+(const Pack &a, const Pack &b)
    {
      return Pack(a.lanes + b.lanes);
    }

    friend Pack
    operator-(const Pack &a, const Pack &b)
    {
      return Pack(a.lanes - b.lanes);
    }

    friend Pack
    operator*(const Pack &a, const Pack &b)
    {
      return Pack(a.lanes * b.lanes);
    }

    friend Pack
    operator/(const Pack &a, const Pack &b)
    {
      return Pack(a.lanes / b.lanes);
    }

    friend Pack
    operator-(const Pack &a)
    {
      return Pack(-a.lanes);
    }
  };

  /** The pack whose lane i is function(i). */
  template <typename Function>
  Pack
  by_lane(const Function &function)
  {
    return Pack(
      Pack::Lanes{function(0), function(1), function(2), function(3)});
  }

  inline Pack
  sqrt(const Pack &a)
  {
    return by_lane([&](const unsigned int i) { return std::sqrt(a[i]); });
  }

  inline Pack
  exp(const Pack &a)
  {
    return by_lane([&](const unsigned int i) { return std::exp(a[i]); });
  }

  inline Pack
  pow(const Pack &a, const double k)
  {
    return by_lane([&](const unsigned int i) { return std::pow(a[i], k); });
  }

  /** Lane by lane, a where the test is positive and b elsewhere. */
  inline Pack
  where_positive(const Pack &test, const Pack &a, const Pack &b)
  {
    return Pack(test.lanes > 0 ? a.lanes : b.lanes);
  }

#if defined(__x86_64__)
  template <typename Kernel>
  __attribute__((target("avx2,fma"), flatten)) void
  run_with_avx2(const Kernel &kernel)
  {
    kernel();
  }
#endif

  /**
   * Runs a kernel, and all that it inlines, with the vector instructions that
   * the processor has at run time.
   */
  template <typename Kernel>
  void
  vectorised(const Kernel &kernel)
  {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
      return run_with_avx2(kernel);
#endif
    kernel();
  }
} // namespace harmap
