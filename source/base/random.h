#pragma once
#include <cstdint>
#include <random>

namespace harmap
{
  /** Seeded random numbers that, unlike the standard distributions, are the
   * same with every library. */
  class Random
  {
  public:
    explicit Random(const std::uint64_t seed)
      : engine(seed)
    {}

    /** In (0, 1). */
    double
    uniform()
    {
      return (static_cast<std::int64_t>(engine() >> 12) + 0.5) * 0x1p-52;
    }

    double
    uniform(const double low, const double high)
    {
      return low + (high - low) * uniform();
    }

    /** One of 0, ..., n - 1. */
    unsigned int
    below(const std::size_t n)
    {
      return ((engine() >> 32) * n) >> 32;
    }

    bool
    chance(const double probability)
    {
      return uniform() < probability;
    }

  private:
    std::mt19937_64 engine;
  };
} // namespace harmap
