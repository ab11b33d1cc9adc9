#pragma once
#include "layout/fitted/mesh.h"

#include <algorithm>

namespace harmap::meshing
{
  /**
   * The cost of a mesh's faces plus a price for the control points of its map.
   * Those are no local matter: a chord of quadrilaterals carries the knots of
   * the boundary edges at its ends, and crossing chords multiply them.
   */
  class Objective
  {
  public:
    explicit Objective(Mesh &mesh);

    /** Before a trial. */
    double
    value() const
    {
      return mesh.cost() + size_cost;
    }

    /** Ends a trial: relaxes the vertices, and keeps the result if the faces
     * then cost less than a limit, after allowing for the change in control
     * points. */
    bool
    settle(const std::vector<unsigned int> &vertices, double limit);

    /** How much a move may hope to save on control points. */
    double
    slack() const
    {
      return size_cost / std::max<std::size_t>(25, mesh.faces().size());
    }

  private:
    /** What a chord meets on its way. */
    struct Chord
    {
      /** The knots on the boundary edges at its ends, and the most on one of
       * the seams that it crosses. These are taken to serve the others. */
      double at_ends = 0, on_seams = 0;
      /** Its edges, and the sum of the fourth powers of the spans that their
       * lengths ask for. */
      double n_edges = 0, powers = 0;
    };

    /** For the sides 0 and 1 of a face. */
    struct Entry
    {
      /** The basis functions along them. */
      std::array<double, 2> functions = {};
      /** The chords through them, if the last recount() has traced these. */
      std::array<unsigned int, 2> chords = {no_index, no_index};
    };

    double
    price_of(double points) const;

    /** Goes from a side of a face to the end of its chord. */
    void
    follow(unsigned int face, unsigned int side, Chord &chord);

    double
    functions_across(const Chord &chord) const;

    /** Traces the chords through some faces, and gives the change in the
     * number of control points. */
    double
    recount(const std::vector<unsigned int> &changed);

    /** Entry::functions after the last recount(). */
    std::array<double, 2>
    counted(unsigned int face) const;

    /** Keeps those. */
    void
    commit();

    /** Tells the boundary vertices what a knot costs on their edges, after a
     * recount() of all faces. */
    void
    publish();

    Mesh &mesh;
    bool counts_size;
    double size_cost = 0, n_points = 0;
    std::vector<Entry> entries;
    // Of the last recount().
    std::vector<unsigned int> traced;
    /** The basis functions across each. */
    std::vector<double> chords;
    /** The vertex at which each boundary edge starts, with its chord. */
    std::vector<std::array<unsigned int, 2>> boundary_edges;
  };
} // namespace harmap::meshing
