#pragma once
#include "base/random.h"
#include "layout/fitted/search/objective.h"
#include "layout/fitted/search/patterns.h"

namespace harmap::meshing
{
  /**
   * The local move of the search. It takes out a few faces, adds or drops
   * boundary vertices on the rim of the hole, and fills it with the pattern
   * that suits the rim's angles.
   */
  class Cavity
  {
  public:
    Cavity(Mesh &mesh, Objective &objective, Random &random)
      : mesh(mesh)
      , objective(objective)
      , random(random)
    {}

    /** Tries one move around a face, and keeps it if the cost rises by less
     * than an allowance. */
    bool
    refill(unsigned int face, double allowance);

  private:
    void
    grow(unsigned int face);

    /** Whether the faces form a disc. */
    bool
    trace_rim();

    bool
    drop_boundary_vertex();

    bool
    add_boundary_vertex();

    /** Whether a pattern can fit the rim afterwards. */
    bool
    vary_rim();

    /** Entry k estimates the price of the angles at a vertex of the rim if k
     * faces fill it. */
    std::array<double, widest_fan + 1>
    fan_prices(unsigned int i) const;

    /** A pattern other than the old one that is expected to cost less than a
     * budget, or null. */
    const Pattern *
    choose(double budget);

    /** Whether the mesh conforms afterwards. */
    bool
    fill(const Pattern &pattern);

    Mesh &mesh;
    Objective &objective;
    Random &random;
    std::vector<unsigned int> faces, rim;
    std::vector<std::pair<unsigned int, unsigned int>> edges;
    /** As Pattern::fans, for the old faces; all 0 once the rim has changed. */
    std::array<std::uint8_t, longest_rim> old_fans = {};
    double emphasis = 1;
  };
} // namespace harmap::meshing
