#include "layout/fitted/mesh.h"

#include "base/assert.h"

#include <algorithm>
#include <utility>

namespace harmap::meshing
{
  namespace
  {
    /** Saves an entry that is older than the trial, at its first change. */
    template <typename Entry>
    void
    save(std::vector<std::pair<unsigned int, Entry>> &journal,
         const std::size_t n_old,
         const unsigned int index,
         const Entry &entry)
    {
      if (index < n_old &&
          std::none_of(journal.rbegin(), journal.rend(), [&](const auto &item) {
            return item.first == index;
          }))
        journal.emplace_back(index, entry);
    }
  } // namespace

  unsigned int
  Mesh::left_of(const unsigned int from, const unsigned int to) const
  {
    for (const unsigned int f : stars[from])
      if (all_faces[f][all_faces[f].corner_of(from) + 1] == to)
        return f;
    return no_index;
  }

  bool
  Mesh::conforms(const unsigned int face) const
  {
    const Face &own = all_faces[face];
    for (unsigned int i = 0; i < own.size; ++i)
      {
        const unsigned int a = own[i], b = own[i + 1];
        unsigned int along = 0, against = 0;
        for (const unsigned int f : stars[a])
          {
            const Face &other = all_faces[f];
            const unsigned int corner = other.corner_of(a);
            along += other[corner + 1] == b;
            against += other[corner + other.size - 1] == b;
          }
        if (along != 1 || against != (all_vertices[a].next == b ? 0 : 1) ||
            all_vertices[b].next == a || own.corner_of(a) != i)
          return false;
      }
    return true;
  }

  void
  Mesh::set_prices(const Prices &prices)
  {
    current_prices = prices;
    total = 0;
    for (Face &face : all_faces)
      if (face.size > 0)
        total += face.cost = face_cost(*this, face);
  }

  bool
  Mesh::is_folded() const
  {
    return std::any_of(all_faces.begin(),
                       all_faces.end(),
                       [](const Face &face) { return face.cost >= fold_cost; });
  }

  unsigned int
  Mesh::add_inner_vertex(const Point point, const double emphasis)
  {
    Vertex &vertex = all_vertices.emplace_back();
    vertex.point = point;
    vertex.emphasis = emphasis;
    stars.resize(std::max(stars.size(), all_vertices.size()));
    return all_vertices.size() - 1;
  }

  unsigned int
  Mesh::add_boundary_vertex(const unsigned int sample, const double emphasis)
  {
    const unsigned int v = add_inner_vertex(samples()[sample].point, emphasis);
    all_vertices[v].sample = sample;
    return v;
  }

  Vertex &
  Mesh::edit(const unsigned int vertex)
  {
    save(saved.vertices, saved.n_vertices, vertex, all_vertices[vertex]);
    return all_vertices[vertex];
  }

  void
  Mesh::link(const unsigned int from, const unsigned int to)
  {
    Vertex &a = edit(from), &b = edit(to);
    a.next = to;
    b.previous = from;
    a.arc = samples().arc(a.sample, b.sample);
  }

  unsigned int
  Mesh::split_boundary_edge(const unsigned int from)
  {
    const Vertex &a = all_vertices[from];
    const unsigned int to = a.next,
                       v = add_boundary_vertex(
                         samples().middle(a.sample, all_vertices[to].sample),
                         a.emphasis);
    all_vertices[v].knot_price = all_vertices[from].knot_price;
    link(from, v);
    link(v, to);
    return v;
  }

  void
  Mesh::move(const unsigned int vertex, const Point point)
  {
    edit(vertex).point = point;
  }

  void
  Mesh::slide(const unsigned int vertex, const unsigned int sample)
  {
    Vertex &v = edit(vertex);
    v.sample = sample;
    v.point = samples()[sample].point;
    v.arc = samples().arc(sample, all_vertices[v.next].sample);
    Vertex &before = edit(v.previous);
    before.arc = samples().arc(before.sample, sample);
  }

  void
  Mesh::emphasise(const unsigned int vertex, const double emphasis)
  {
    edit(vertex).emphasis = emphasis;
  }

  void
  Mesh::replace_face(const unsigned int index, const Face &face)
  {
    Face &old = all_faces[index];
    for (unsigned int i = 0; i < old.size; ++i)
      {
        std::vector<unsigned int> &star = stars[old[i]];
        star.erase(std::find(star.begin(), star.end(), index));
      }
    total += face.cost - old.cost;
    old = face;
    for (unsigned int i = 0; i < face.size; ++i)
      stars[face[i]].push_back(index);
  }

  unsigned int
  Mesh::add_face(Face face)
  {
    face.cost = face_cost(*this, face);
    all_faces.emplace_back();
    replace_face(all_faces.size() - 1, face);
    return all_faces.size() - 1;
  }

  void
  Mesh::remove_face(const unsigned int face)
  {
    save(saved.faces, saved.n_faces, face, all_faces[face]);
    replace_face(face, {});
  }

  void
  Mesh::set_cost(const unsigned int face, const double cost)
  {
    save(saved.faces, saved.n_faces, face, all_faces[face]);
    total += cost - all_faces[face].cost;
    all_faces[face].cost = cost;
  }

  void
  Mesh::begin_trial()
  {
    Assert(saved.n_faces == 0, ExcMessage("Trials do not nest."));
    saved.n_vertices = all_vertices.size();
    saved.n_faces = all_faces.size();
    saved.total = total;
  }

  bool
  Mesh::end_trial(const bool keep)
  {
    if (!keep)
      {
        for (; all_faces.size() > saved.n_faces; all_faces.pop_back())
          replace_face(all_faces.size() - 1, {});
        for (const auto &[index, face] : saved.faces)
          if (all_faces[index].size == 0)
            replace_face(index, face);
          else
            all_faces[index].cost = face.cost;
        all_vertices.resize(saved.n_vertices);
        for (const auto &[index, vertex] : saved.vertices)
          all_vertices[index] = vertex;
        total = saved.total;
      }
    saved.n_vertices = saved.n_faces = 0;
    saved.vertices.clear();
    saved.faces.clear();
    return keep;
  }

  void
  Mesh::compact()
  {
    Assert(saved.n_faces == 0,
           ExcMessage("A trial cannot undo a renumbering."));
    std::vector<unsigned int> number(all_vertices.size(), no_index);
    unsigned int count = 0;
    for (unsigned int v = 0; v < number.size(); ++v)
      if (!stars[v].empty())
        {
          stars[v].clear();
          all_vertices[number[v] = count++] = all_vertices[v];
        }
    all_vertices.resize(count);
    for (Vertex &vertex : all_vertices)
      if (vertex.at_boundary())
        {
          vertex.next = number[vertex.next];
          vertex.previous = number[vertex.previous];
        }
    total = 0;
    for (Face face : std::exchange(all_faces, {}))
      if (face.size > 0)
        {
          for (unsigned int i = 0; i < face.size; ++i)
            face.vertices[i] = number[face.vertices[i]];
          all_faces.emplace_back();
          replace_face(all_faces.size() - 1, face);
        }
  }
} // namespace harmap::meshing
