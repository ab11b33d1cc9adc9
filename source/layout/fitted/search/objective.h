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
    /** Traces the chords; returns the price of the control points. */
    double
    count();

    /** Tells the boundary vertices what a knot costs on their edges, by the
     * last count(). */
    void
    publish();

    struct Chord
    {
      /** The basis functions across it, and the sum of those along it. */
      double across = 0, along = 0;
      /** Its edges, and the sum of the fourth powers of the spans that their
       * lengths ask for. */
      double n_edges = 0, powers = 0;
      /** The most knots on one of the seams that it crosses. These are taken to
       * serve the others. */
      double on_seams = 0;
    };

    Mesh &mesh;
    bool counts_size;
    double size_cost = 0, n_points = 0;
    std::vector<Chord> chords;
    /** The vertex at which each boundary edge starts, with its chord. */
    std::vector<std::array<unsigned int, 2>> boundary_edges;
    /** For each face, the chords through its sides 0 and 1. */
    std::vector<std::array<unsigned int, 2>> crossings;
  };
} // namespace harmap::meshing
