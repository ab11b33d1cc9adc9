#pragma once
#include "base/random.h"
#include "layout/fitted/search/objective.h"
#include "layout/fitted/search/patterns.h"

namespace harmap::meshing
{
  /**
   * The local move of the search. It takes out a few faces, adds or drops
   * boundary vertices on the rim of the hole, and fills it with the pattern
   * that suits the rim's angles. A change on a seam opens a further hole across
   * it.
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
    /** Enough for a change that passes through two thin layers. */
    static constexpr unsigned int most_holes = 4;

    struct Hole
    {
      /** Counter-clockwise. */
      std::vector<unsigned int> rim;
      std::size_t n_old_faces;
      /** As Pattern::fans, for the old faces; all 0 once the rim has changed.
       */
      std::array<std::uint8_t, longest_rim> old_fans;
      double emphasis;

      /** The place on the rim at which an edge starts, or no_index. */
      unsigned int
      find(unsigned int from, unsigned int to) const;
    };

    /** Adds to the faces so many times. */
    void
    grow(unsigned int n_steps);

    /** Adds the faces to a hole; whether it is a disc then. */
    bool
    trace_rim(Hole &hole);

    Hole &
    new_hole();

    /** The one that has an edge on its rim, or null. */
    Hole *
    hole_with(unsigned int from, unsigned int to);

    /** Takes out the faces, which lie across a seam, and gives the hole in
     * which the boundary edge from a vertex then lies; null if that fails. */
    Hole *
    open_across(unsigned int from);

    /** Takes a vertex off the rim and off its loop, if both can spare it. */
    bool
    unlink(Hole &hole, unsigned int vertex);

    bool
    drop_boundary_vertex(Hole &hole);

    bool
    add_boundary_vertex(Hole &hole);

    bool
    is_fillable(const Hole &hole) const;

    /** Whether patterns can fit the rims afterwards. */
    bool
    vary_rims();

    /** Entry k estimates the price of the angles at a vertex of the rim if k
     * faces fill it. */
    std::array<double, widest_fan + 1>
    fan_prices(const Hole &hole, unsigned int i) const;

    /** A pattern other than the old one that is expected to cost less than a
     * budget, or null. */
    const Pattern *
    choose(const Hole &hole, double budget);

    void
    fill(Hole &hole, const Pattern &pattern);

    Mesh &mesh;
    Objective &objective;
    Random &random;
    std::array<Hole, most_holes> holes = {};
    unsigned int n_holes = 0;
    /** Whether a change was made on one side of a seam, and failed on the
     * other. */
    bool is_torn = false;
    /** Those that are about to be taken out. */
    std::vector<unsigned int> faces;
    /** The new faces, and their vertices. */
    std::vector<unsigned int> made, touched;
    std::vector<std::pair<unsigned int, unsigned int>> edges;
  };
} // namespace harmap::meshing
