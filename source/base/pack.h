#pragma once
#include <cmath>
#include <type_traits>

namespace harmap
{
  /** GCC cannot size a vector by a template's parameter. */
  template <unsigned int width>
  struct VectorTypes;

  template <>
  struct VectorTypes<4>
  {
    using Lanes = double __attribute__((vector_size(32), aligned(8)));
    using Memory =
      double __attribute__((vector_size(32), aligned(8), may_alias));
  };

  template <>
  struct VectorTypes<8>
  {
    using Lanes = double __attribute__((vector_size(64), aligned(8)));
    using Memory =
      double __attribute__((vector_size(64), aligned(8), may_alias));
  };

  /** Numbers that are computed on together, by vector instructions. */
  template <unsigned int n_lanes>
  struct PackOf
  {
    static constexpr unsigned int width = n_lanes;
    using Lanes = typename VectorTypes<width>::Lanes;
    using Memory = typename VectorTypes<width>::Memory;

    Lanes lanes;

    PackOf() = default;

    // A copy constructor of its own makes calls pass a pack in memory, so that
    // code for different instruction sets can call each other.
    PackOf(const PackOf &a)
      : lanes(a.lanes)
    {}

    // The default would move half a pack at a time, which stalls the next load.
    PackOf &
    operator=(const PackOf &a)
    {
      lanes = a.lanes;
      return *this;
    }

    PackOf(const double a)
      : lanes(a - Lanes{})
    {}

    explicit PackOf(const Lanes &lanes)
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
      static_assert(width == 4);
      return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
    }

    static PackOf
    load(const double *from)
    {
      return PackOf(*reinterpret_cast<const Memory *>(from));
    }

    void
    store(double *to) const
    {
      *reinterpret_cast<Memory *>(to) = lanes;
    }

    PackOf &
    operator+=(const PackOf &b)
    {
      lanes += b.lanes;
      return *this;
    }

    PackOf &
    operator-=(const PackOf &b)
    {
      lanes -= b.lanes;
      return *this;
    }

    friend PackOf
    operator+(const PackOf &a, const PackOf &b)
    {
      return PackOf(a.lanes + b.lanes);
    }

    friend PackOf
    operator-(const PackOf &a, const PackOf &b)
    {
      return PackOf(a.lanes - b.lanes);
    }

    friend PackOf
    operator*(const PackOf &a, const PackOf &b)
    {
      return PackOf(a.lanes * b.lanes);
    }

    friend PackOf
    operator/(const PackOf &a, const PackOf &b)
    {
      return PackOf(a.lanes / b.lanes);
    }

    friend PackOf
    operator-(const PackOf &a)
    {
      return PackOf(-a.lanes);
    }

    /** Lane by lane, a where the test is positive and b elsewhere. */
    friend PackOf
    where_positive(const PackOf &test, const PackOf &a, const PackOf &b)
    {
      return PackOf(test.lanes > 0 ? a.lanes : b.lanes);
    }
  };

  using Pack = PackOf<4>;

  /** The pack whose lane i is f(i). */
  template <unsigned int width = Pack::width, typename Function>
  PackOf<width>
  by_lane(const Function &f)
  {
    using Lanes = typename PackOf<width>::Lanes;
    if constexpr (width == 4)
      return PackOf<width>(Lanes{f(0), f(1), f(2), f(3)});
    else
      return PackOf<width>(
        Lanes{f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)});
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

#if defined(__x86_64__)
  template <typename Kernel>
  __attribute__((target("avx2,fma"), flatten)) void
  run_with_avx2(const Kernel &kernel)
  {
    kernel();
  }

  template <typename Kernel>
  __attribute__((target("avx512f,avx512dq,avx512vl,fma"), flatten)) void
  run_with_avx512(const Kernel &kernel)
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

  /** The same for a kernel that takes the width of its packs as a constant. */
  template <typename Kernel>
  void
  with_widest_packs(const Kernel &kernel)
  {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
      return run_with_avx512(
        [&] { kernel(std::integral_constant<unsigned int, 8>()); });
#endif
    vectorised(
      [&] { kernel(std::integral_constant<unsigned int, Pack::width>()); });
  }
} // namespace harmap
