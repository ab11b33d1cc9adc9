#pragma once
#include "base/numbers.h"
#include "layout/fitted/cost.h"
#include "layout/fitted/samples.h"

namespace harmap::meshing
{
  struct Vertex
  {
    Point point;
    /** On the boundary: its sample, and its neighbours on the loop. */
    unsigned int sample = no_index, next = no_index, previous = no_index;
    /** A factor on the price of distortion in its faces. */
    double emphasis = 1;
    /** The price of one more knot on the edge to the next vertex. */
    double knot_price = 0;

    bool
    at_boundary() const
    {
      return sample != no_index;
    }
  };

  /** A triangle or a quadrilateral; once removed, it has size 0. */
  struct Face
  {
    unsigned int size = 0;
    /** Counter-clockwise. */
    std::array<unsigned int, 4> vertices;
    double cost = 0;

    /** The vertex at corner i, up to a second lap. */
    unsigned int
    operator[](const unsigned int i) const
    {
      return vertices[i < size ? i : i - size];
    }

    unsigned int
    corner_of(const unsigned int vertex) const
    {
      unsigned int i = 0;
      while (vertices[i] != vertex)
        ++i;
      return i;
    }
  };

  /**
   * A mesh whose inner edges are straight and whose boundary edges follow the
   * outline. It keeps the cost of its faces, and can undo the changes of a
   * trial.
   */
  class Mesh
  {
  public:
    /** The samples must outlive the mesh. */
    explicit Mesh(const Samples &samples);

    const Samples &
    samples() const
    {
      return *outline;
    }

    const std::vector<Vertex> &
    vertices() const
    {
      return all_vertices;
    }

    const std::vector<Face> &
    faces() const
    {
      return all_faces;
    }

    const std::vector<unsigned int> &
    faces_at(const unsigned int vertex) const
    {
      return stars[vertex];
    }

    /** The face on the left of an edge, or no_index. */
    unsigned int
    left_of(unsigned int from, unsigned int to) const;

    bool
    is_fixed(const unsigned int v) const
    {
      return all_vertices[v].at_boundary() &&
             samples()[all_vertices[v].sample].is_fixed;
    }

    /** Where the edge starts that lies across a seam from the boundary edge
     * that starts at a vertex; no_index off the seams. */
    unsigned int
    twin(const unsigned int from) const
    {
      return vertex_across(
        samples()[all_vertices[all_vertices[from].next].sample].across_in);
    }

    /** The same for a vertex that can slide. */
    unsigned int
    mirror(const unsigned int vertex) const
    {
      return vertex_across(samples()[all_vertices[vertex].sample].across_out);
    }

    /** Whether each edge of a face is the only one between its ends, and has
     * the boundary or one face behind it. */
    bool
    conforms(unsigned int face) const;

    const Prices &
    prices() const
    {
      return current_prices;
    }

    void
    set_prices(const Prices &prices);

    /** The sum over the faces. */
    double
    cost() const
    {
      return total;
    }

    bool
    is_folded() const;

    unsigned int
    add_inner_vertex(Point point, double emphasis = 1);

    /** It has yet to be linked. */
    unsigned int
    add_boundary_vertex(unsigned int sample, double emphasis = 1);

    /** A mesh shares what it remembers with its copies. This one no longer
     * does, and may go to another thread. */
    void
    forget();

    /** The stretch up to the next vertex; it lasts until the next call. */
    const Arc &
    arc(const Vertex &from) const;

    /** face_cost() as the vertices lie now. */
    double
    cost_of(const Face &face) const;

    /** Makes two vertices neighbours on their loop. */
    void
    link(unsigned int from, unsigned int to);

    /** Puts a vertex in the middle of the boundary edge that starts at another,
     * and one in its twin. */
    unsigned int
    split_boundary_edge(unsigned int from);

    /** This and the next two leave the costs to set_cost() or set_prices(). */
    void
    move(unsigned int vertex, Point point);

    /** With its mirror. */
    void
    slide(unsigned int vertex, unsigned int sample);

    void
    emphasise(unsigned int vertex, double emphasis);

    void
    set_knot_price(const unsigned int vertex, const double price)
    {
      edit(vertex).knot_price = price;
    }

    unsigned int
    add_face(Face face);

    void
    remove_face(unsigned int face);

    void
    set_cost(unsigned int face, double cost);

    /** Starts to record the changes. */
    void
    begin_trial();

    /** Those that the trial has removed, changed or added. */
    std::vector<unsigned int>
    faces_in_trial() const;

    /** Keeps or undoes them; returns @p keep. */
    bool
    end_trial(bool keep);

    /** Renumbers, without the removed faces and the vertices of no face. */
    void
    compact();

  private:
    Vertex &
    edit(unsigned int vertex);

    unsigned int
    vertex_across(const unsigned int sample) const
    {
      return sample == no_index ? no_index : vertex_at[sample];
    }

    /** Puts one vertex on a sample. */
    void
    place(unsigned int vertex, unsigned int sample);

    void
    replace_face(unsigned int index, const Face &face);

    struct Memory;

    const Samples *outline;
    std::shared_ptr<Memory> memory;
    Prices current_prices;
    std::vector<Vertex> all_vertices;
    std::vector<Face> all_faces;
    std::vector<std::vector<unsigned int>> stars;
    /** With seams, the vertex that was last put on each sample. */
    std::vector<unsigned int> vertex_at;
    double total = 0;

    /** The state before a trial. Outside one, the counts are 0 and nothing is
     * saved. */
    struct
    {
      std::size_t n_vertices = 0, n_faces = 0;
      double total = 0;
      std::vector<std::pair<unsigned int, Vertex>> vertices;
      std::vector<std::pair<unsigned int, Face>> faces;
      std::vector<std::pair<unsigned int, unsigned int>> vertex_at;
    } saved;
  };
} // namespace harmap::meshing
