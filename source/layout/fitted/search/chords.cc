#include "layout/fitted/search/chords.h"

#include <algorithm>
#include <map>

namespace harmap::meshing
{
  namespace
  {
    /** A longer chord takes long to relax, and its collapse seldom pays. */
    constexpr std::size_t longest_chord = 60;

    using Edge = std::pair<unsigned int, unsigned int>;

    /** A row of quadrilaterals, and the edges across it from one rail to the
     * other. */
    struct Chord
    {
      std::vector<unsigned int> faces;
      std::vector<Edge> rungs;
    };

    /** Empty if it is long or if it meets itself. */
    Chord
    trace(const Mesh &mesh, const Edge start)
    {
      Chord chord{{}, {start}};
      for (const bool backwards : {false, true})
        for (auto [a, b] = backwards ? Edge(start.second, start.first) : start;
             ;)
          {
            if (const unsigned int f = mesh.left_of(a, b); f != no_index)
              {
                const Face &face = mesh.faces()[f];
                const unsigned int corner = face.corner_of(a);
                a = face[corner + 3];
                b = face[corner + 2];
                chord.faces.push_back(f);
              }
            else if (const unsigned int twin = mesh.twin(b); twin != no_index)
              {
                a = twin;
                b = mesh.vertices()[twin].next;
              }
            else
              break;
            const Edge rung = backwards ? Edge(b, a) : Edge(a, b);
            if (rung == start)
              return chord;
            for (const auto &[p, q] : chord.rungs)
              if (p == a || p == b || q == a || q == b ||
                  chord.faces.size() > longest_chord)
                return {};
            chord.rungs.push_back(rung);
          }
      return chord;
    }

    /** Merges the ends of a rung, at a fraction of its length if both are free;
     * returns the one that stays, or no_index. */
    unsigned int
    merge(Mesh &mesh, const Edge rung, const double fraction)
    {
      const auto rank = [&](const unsigned int v) {
        return mesh.vertices()[v].at_boundary() + mesh.is_fixed(v);
      };
      auto [kept, gone] = rung;
      if (rank(kept) == 0 && rank(gone) == 0)
        {
          mesh.move(kept,
                    (1 - fraction) * mesh.vertices()[kept].point +
                      fraction * mesh.vertices()[gone].point);
          return kept;
        }
      if (rank(gone) > rank(kept) ||
          (rank(gone) == rank(kept) && fraction > 0.5))
        std::swap(kept, gone);
      if (const Vertex &v = mesh.vertices()[gone]; v.at_boundary())
        {
          if (mesh.is_fixed(gone) || (v.next != kept && v.previous != kept) ||
              mesh.vertices()[v.next].next == v.previous)
            return no_index;
          mesh.link(v.previous, v.next);
        }
      return kept;
    }

    /** Whether the mesh conforms afterwards. @p line receives the merged
     * vertices. */
    bool
    collapse(Mesh &mesh,
             const Chord &chord,
             const double fraction,
             std::vector<unsigned int> &line)
    {
      for (const unsigned int f : chord.faces)
        mesh.remove_face(f);
      for (const Edge &rung : chord.rungs)
        if (line.emplace_back(merge(mesh, rung, fraction)) == no_index)
          return false;
      std::vector<Face> changed;
      for (const auto &[a, b] : chord.rungs)
        for (const unsigned int v : {a, b})
          while (!mesh.faces_at(v).empty())
            {
              changed.push_back(mesh.faces()[mesh.faces_at(v).back()]);
              mesh.remove_face(mesh.faces_at(v).back());
            }
      const unsigned int first = mesh.faces().size();
      for (Face &face : changed)
        {
          for (unsigned int &v : face.vertices)
            for (std::size_t k = 0; k < line.size(); ++k)
              if (v == chord.rungs[k].first || v == chord.rungs[k].second)
                v = line[k];
          mesh.add_face(face);
        }
      for (unsigned int f = first; f < mesh.faces().size(); ++f)
        if (!mesh.conforms(f))
          return false;
      return std::all_of(line.begin(), line.end(), [&](const unsigned int v) {
        return mesh.faces_at(v).size() >=
               (mesh.vertices()[v].at_boundary() ? 1 : 3);
      });
    }

    /** Adds the midpoints of an edge and of all rungs beyond it. */
    void
    split_chord(Mesh &mesh,
                const Edge start,
                std::map<Edge, unsigned int> &midpoints)
    {
      for (auto [a, b] = start; midpoints.count(std::minmax(a, b)) == 0;)
        {
          const Vertex &from = mesh.vertices()[a], &to = mesh.vertices()[b];
          const unsigned int twin = from.next == b ? mesh.twin(a) : no_index,
                             twin_end = twin == no_index ?
                                          no_index :
                                          mesh.vertices()[twin].next,
                             middle = midpoints[std::minmax(a, b)] =
                               from.next == b ?
                                 mesh.split_boundary_edge(a) :
                                 mesh.add_inner_vertex(
                                   (from.point + to.point) / 2,
                                   std::max(from.emphasis, to.emphasis));
          if (twin != no_index)
            {
              a = twin_end;
              b = twin;
              midpoints[std::minmax(a, b)] = mesh.mirror(middle);
            }
          const unsigned int f = mesh.left_of(b, a);
          if (f == no_index || mesh.faces()[f].size == 3)
            return;
          const Face &face = mesh.faces()[f];
          const unsigned int corner = face.corner_of(b);
          a = face[corner + 2];
          b = face[corner + 3];
        }
    }

    /** Replaces a face by the quadrilaterals that the midpoints of its sides
     * call for. */
    void
    split_face(Mesh &mesh,
               const unsigned int f,
               const std::map<Edge, unsigned int> &midpoints)
    {
      const Face face = mesh.faces()[f];
      Face middle = face;
      for (unsigned int i = 0; i < face.size; ++i)
        {
          const auto found = midpoints.find(std::minmax(face[i], face[i + 1]));
          middle.vertices[i] =
            found == midpoints.end() ? no_index : found->second;
        }
      if (middle[0] == no_index && middle[1] == no_index)
        return;
      mesh.remove_face(f);
      if (middle[0] == no_index || middle[1] == no_index)
        {
          for (unsigned int i = middle[0] == no_index; i < 4; i += 2)
            mesh.add_face(
              {4, {face[i], middle[i], middle[i + 2], face[i + 3]}});
          return;
        }
      Point centre;
      for (unsigned int i = 0; i < face.size; ++i)
        centre += (1.5 * mesh.vertices()[middle[i]].point -
                   0.5 * mesh.vertices()[face[i]].point) /
                  face.size;
      const unsigned int v =
        mesh.add_inner_vertex(centre, mesh.vertices()[middle[0]].emphasis);
      for (unsigned int i = 0; i < face.size; ++i)
        mesh.add_face({4, {face[i], middle[i], v, middle[i + face.size - 1]}});
    }
  } // namespace

  bool
  collapse_chord(Mesh &mesh,
                 Objective &objective,
                 const unsigned int face,
                 const unsigned int side,
                 Random &random,
                 const double allowance)
  {
    const Chord chord =
      trace(mesh, {mesh.faces()[face][side], mesh.faces()[face][side + 1]});
    // Each of its faces leads to the same chord.
    if (chord.faces.empty() || !random.chance(2. / chord.faces.size()))
      return false;
    const double limit = mesh.cost() + allowance;
    std::vector<unsigned int> line;
    mesh.begin_trial();
    return collapse(mesh, chord, random.below(3) / 2., line) ?
             objective.settle(line, limit) :
             mesh.end_trial(false);
  }

  void
  subdivide(Mesh &mesh, const bool every_face)
  {
    const unsigned int n_faces = mesh.faces().size();
    std::map<Edge, unsigned int> midpoints;
    for (unsigned int f = 0; f < n_faces; ++f)
      if (const Face &face = mesh.faces()[f]; every_face || face.size == 3)
        for (unsigned int i = 0; i < face.size; ++i)
          split_chord(mesh, {face[i], face[i + 1]}, midpoints);
    for (unsigned int f = 0; f < n_faces; ++f)
      split_face(mesh, f, midpoints);
    mesh.compact();
  }
} // namespace harmap::meshing
