#pragma once
#include "geometry/contacts.h"

/** How closed loops lie to each other, in coordinates that give them size one.
 */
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

  /** Strings directed curves into loops, each end to the nearest start. The
   * arcs have the sources as their curves. */
  std::vector<std::vector<Arc>>
  loops_of(const Stretches &curves);

  class LoopSet
  {
  public:
    /** Each loop's arcs, in the order in which it runs through them. */
    explicit LoopSet(std::vector<std::vector<Arc>> loops);

    /**
     * A place where loops cross or come within @p clearance. Within a loop, the
     * clearance falls with the square of the way between two points, so that
     * sharp tips are no contacts.
     */
    std::optional<Contact>
    find_contact(double clearance) const;

    /** The curves in all contacts, where the clearance of two is the sum of
     * their margins. */
    std::vector<unsigned int>
    crowded_curves(const std::vector<double> &margins) const;

    /** Positive if the loop runs counter-clockwise. */
    double
    area(const unsigned int loop) const
    {
      return areas[loop];
    }

    /** The loops that enclose a loop, the innermost first, given that there is
     * no contact. */
    std::vector<unsigned int>
    loops_around(unsigned int loop) const;

    /** A joint at which the region has the inner angle zero, in a loop that
     * does not cross itself. */
    std::optional<Contact>
    find_cusp(unsigned int loop, bool region_is_left) const;

  private:
    /** The length of the loop that holds both arcs; 0 if they are in different
     * loops. */
    double
    period(const Arc &a, const Arc &b) const;

    /** Strings the loops together, and fills the next two members. */
    std::vector<Arc>
    closed_up(std::vector<std::vector<Arc>> loops);

    /** The first arc of each loop, and the end of the last. */
    std::vector<std::size_t> starts{0};
    std::vector<double> areas;
    ArcSet set;
  };
} // namespace harmap
