#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** Whether a map is proven one to one, and where it is not. */
  struct Certificate
  {

    enum class Verdict
    {
      /** det J > 0 everywhere, and the whole map is one to one. */
      valid,
      /** det J touches zero, or comes closer to it than round-off can resolve.
       */
      singular,
      /** det J < 0 somewhere, two neighbours lie on the same side of their
       * interface, or a number is not finite. */
      folded,
      /** det J > 0, but patches that are said to meet do not. */
      torn,
      /** det J > 0, but the map covers or touches itself. */
      overlapping
    };

    /** The condition that fails. */
    enum class Cause
    {
      /** det J > 0 on each cell. */
      cell,
      /** The two sides of an interface match. */
      interface,
      /** The patches turn once round a vertex. */
      vertex,
      /** The boundary's loops are closed, simple and disjoint. */
      boundary,
      /** Holes and outer loops alternate. */
      nesting
    };

    /** A place where the proof fails. */
    struct Fault
    {
      unsigned int patch;
      /** The patch coordinates of the place; in a cell, of the worst point
       * found. */
      Point at;
      Verdict verdict;
      Cause cause = Cause::cell;
    };

    Verdict verdict = Verdict::valid;
    /** The cells that fail, the worst first, or else one fault of the whole;
     * the same on every rank. */
    std::vector<Fault> faults;
  };

  /** Proves a map one to one, with allowance for round-off; docs/method.md has
   * the theorem. */
  Certificate
  certify(const Map &map);
} // namespace harmap
