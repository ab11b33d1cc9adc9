#pragma once
#include "base/numbers.h"
#include "geometry/arrangement/network.h"

namespace harmap
{
  /**
   * The strokes of an arrangement: the walks that a pen would draw without
   * being lifted. A stroke passes through crossings, and goes on from curve to
   * curve where nothing else meets.
   */
  class Strokes
  {
  public:
    /** The network must outlive the strokes, unchanged. */
    explicit Strokes(const Network &network);

    /**
     * Joins strokes where they meet at or near their ends, and parts the
     * overshoots from them. The shortest overshoots go first, and strokes that
     * can be in no loop come last.
     */
    void
    turn_corners();

    std::vector<Walk>
    all() const
    {
      return walks(partner);
    }

    bool
    is_closed(const Walk &walk) const
    {
      return partner[walk[0].tail()] != no_index;
    }

    /** Whether no other end lies at the vertex of an end. */
    bool
    is_free(const unsigned int end) const
    {
      return stars[network.vertex(end)].size() == 1;
    }

    double
    length(const Walk &walk) const;

    /** What turn_corners() has parted from a walk, each from its tip to its
     * corner. */
    std::vector<Walk>
    overshoots(const Walk &walk) const;

  private:
    void
    join(unsigned int a, unsigned int b);

    const Network &network;
    std::vector<std::vector<unsigned int>> stars;
    std::vector<unsigned int> partner;
    std::vector<double> lengths;
    /** By the end that they were parted from. */
    std::map<unsigned int, Walk> parted;
  };
} // namespace harmap
