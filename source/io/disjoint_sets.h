#pragma once
#include <numeric>
#include <vector>

namespace harmap
{
  /** Union-find on the numbers below a size. */
  class DisjointSets
  {
  public:
    explicit DisjointSets(const std::size_t size)
      : parents(size)
    {
      std::iota(parents.begin(), parents.end(), 0);
    }

    /** The member that stands for the set of i. */
    std::size_t
    find(std::size_t i)
    {
      while (parents[i] != i)
        i = parents[i] = parents[parents[i]];
      return i;
    }

    /** Unites two sets; the first one's representative stands for both. */
    void
    join(const std::size_t a, const std::size_t b)
    {
      const std::size_t root = find(a);
      parents[find(b)] = root;
    }

  private:
    std::vector<std::size_t> parents;
  };
} // namespace harmap
