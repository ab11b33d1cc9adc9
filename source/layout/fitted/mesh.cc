#include "layout/fitted/mesh.h"

#include "base/assert.h"
#include "layout/fitted/memo.h"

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

  /** A search tries the same moves again and again. The sizes fit into a
   * processor's second cache. */
  struct Mesh::Memory
  {
    Memo<Arc, 10> arcs;
    Memo<double, 15> costs;
  };

  Mesh::Mesh(const Samples &samples)
    : outline(&samples)
    , memory(std::make_shared<Memory>())
    , vertex_at(samples.has_seams() ? samples.size() : 0, no_index)
  {}

  void
  Mesh::forget()
  {
    memory = std::make_shared<Memory>();
  }

  const Arc &
  Mesh::arc(const Vertex &from) const
  {
    const unsigned int to = all_vertices[from.next].sample;
    Key key;
    key.add(from.sample, to);
    return memory->arcs.get(key,
                            [&] { return samples().arc(from.sample, to); });
  }

  double
  Mesh::cost_of(const Face &face) const
  {
    unsigned int on_boundary = 0;
    for (unsigned int i = 0; i < face.size; ++i)
      on_boundary =
        2 * on_boundary + (all_vertices[face[i]].next == face[i + 1] ? 1 : 0);
    // An inner face is priced faster than it is looked up.
    if (on_boundary == 0)
      return face_cost(*this, face);

    Key key;
    double emphasis = 1;
    for (unsigned int i = 0; i < face.size; ++i)
      {
        const Vertex &vertex = all_vertices[face[i]];
        emphasis = std::max(emphasis, vertex.emphasis);
        if (vertex.at_boundary())
          key.add(vertex.sample, i);
        else
          for (const double coordinate : {vertex.point.x, vertex.point.y})
            key.add(coordinate);
      }
    key.add(on_boundary, current_prices.convex ? 1U : 0U);
    key.add(current_prices.distortion * emphasis);
    key.add(current_prices.triangle);
    return memory->costs.get(key, [&] { return face_cost(*this, face); });
  }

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
        total += face.cost = cost_of(face);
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
    place(v, sample);
    return v;
  }

  void
  Mesh::place(const unsigned int vertex, const unsigned int sample)
  {
    Vertex &v = edit(vertex);
    v.sample = sample;
    v.point = samples()[sample].point;
    if (vertex_at.empty())
      return;
    if (saved.n_faces > 0)
      saved.vertex_at.emplace_back(sample, vertex_at[sample]);
    vertex_at[sample] = vertex;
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
    edit(from).next = to;
    edit(to).previous = from;
  }

  unsigned int
  Mesh::split_boundary_edge(const unsigned int from)
  {
    const auto split = [&](const unsigned int a, const unsigned int sample) {
      const unsigned int b = all_vertices[a].next,
                         v = add_boundary_vertex(sample,
                                                 all_vertices[a].emphasis);
      all_vertices[v].knot_price = all_vertices[a].knot_price;
      link(a, v);
      link(v, b);
      return v;
    };
    const unsigned int sample = samples().middle(
      all_vertices[from].sample, all_vertices[all_vertices[from].next].sample);
    if (const unsigned int other = twin(from); other != no_index)
      split(other, samples()[sample].across_out);
    return split(from, sample);
  }

  void
  Mesh::move(const unsigned int vertex, const Point point)
  {
    edit(vertex).point = point;
  }

  void
  Mesh::slide(const unsigned int vertex, const unsigned int sample)
  {
    for (const auto &[v, target] :
         {std::pair(vertex, sample),
          std::pair(mirror(vertex), samples()[sample].across_out)})
      if (v != no_index)
        place(v, target);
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
    face.cost = cost_of(face);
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

  std::vector<unsigned int>
  Mesh::faces_in_trial() const
  {
    std::vector<unsigned int> faces;
    faces.reserve(saved.faces.size() + all_faces.size() - saved.n_faces);
    for (const auto &[index, face] : saved.faces)
      faces.push_back(index);
    for (unsigned int f = saved.n_faces; f < all_faces.size(); ++f)
      faces.push_back(f);
    return faces;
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
        for (auto entry = saved.vertex_at.rbegin();
             entry != saved.vertex_at.rend();
             ++entry)
          vertex_at[entry->first] = entry->second;
        total = saved.total;
      }
    saved.vertex_at.clear();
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
    for (unsigned int v = 0; v < count; ++v)
      if (Vertex &vertex = all_vertices[v]; vertex.at_boundary())
        {
          place(v, vertex.sample);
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
