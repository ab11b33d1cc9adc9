#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** What the Bernstein bounds prove about det J. */
  struct Certificate
  {
    /** From best to worst. */
    enum class Verdict
    {
      /** det J > 0 everywhere. */
      valid,
      /** det J touches zero, or comes closer to it than round-off can resolve.
       */
      singular,
      /** det J < 0 somewhere, or a number is not finite. */
      folded
    };

    /** A cell on which det J is not proven positive. */
    struct Fault
    {
      unsigned int patch;
      /** The patch coordinates of the worst point found in the cell. */
      Point at;
      Verdict verdict;
    };

    Verdict verdict = Verdict::valid;
    /** The worst first; the same on every rank. */
    std::vector<Fault> faults;
  };

  /** Decides the sign of det J on every cell, by a proof that allows for
   * round-off. */
  Certificate
  certify(const Map &map);
} // namespace harmap
