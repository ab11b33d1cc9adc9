#pragma once
#include "outline/arcs.h"

#include <optional>

namespace harmap
{
  /** Corners sharper than this, in radians, are cusps. */
  constexpr double cusp_angle = 1e-4;

  /** A place where two curves, or two stretches of one, meet. */
  struct Contact
  {
    Point at;
    std::array<unsigned int, 2> curves;
    bool same_loop;
  };

  /** Answers questions on how closed loops lie to each other. */
  class LoopSet
  {
  public:
    /** The loops must outlive the set. */
    explicit LoopSet(const std::vector<ArcLoop> &loops);

    /**
     * A place where loops cross or come within @p clearance. Within a loop, the
     * clearance falls with the square of the way between two points, so that
     * sharp tips are no contacts.
     */
    std::optional<Contact>
    find_contact(double clearance) const;

    /** The loops that enclose a loop, given that there is no contact. */
    std::vector<unsigned int>
    loops_around(unsigned int loop) const;

  private:
    struct Item
    {
      unsigned int loop;
      const Arc *arc;
    };

    const std::vector<ArcLoop> &loops;
    std::vector<Item> items;
    BoxTree tree;
  };

  /** A joint at which the region has the inner angle zero, in a loop that does
   * not cross itself. */
  std::optional<Contact>
  find_cusp(const ArcLoop &loop, bool region_is_left);
} // namespace harmap
