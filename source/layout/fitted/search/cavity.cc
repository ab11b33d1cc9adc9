#include "layout/fitted/search/cavity.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** A cavity stops growing at this many faces, as no pattern has more. */
    constexpr std::size_t most_faces = 7;

    /** The chances to grow around a vertex and not across an edge, to drop and
     * to add a boundary vertex, and to mend an odd rim by dropping one. They
     * lean towards fewer patches. */
    constexpr double star_chance = 0.6, drop_chance = 0.55, add_chance = 0.2,
                     mend_chance = 0.6;

    /** The chance that a hole across a seam takes more faces than it must. */
    constexpr double widening_chance = 0.35;

    /** The most that a face counts in the choice of a pattern; around its true
     * price of 1, so that larger patterns get their turn. */
    constexpr double highest_face_price = 1.3;

    bool
    contains(const std::vector<unsigned int> &list, const unsigned int item)
    {
      return std::find(list.begin(), list.end(), item) != list.end();
    }

    /** The angle in [0, 2 pi) from a to b. */
    double
    opening(const Point a, const Point b)
    {
      return pi + angle_between(a, -b);
    }
  } // namespace

  unsigned int
  Cavity::Hole::find(const unsigned int from, const unsigned int to) const
  {
    const unsigned int i =
      std::find(rim.begin(), rim.end(), from) - rim.begin();
    return i < rim.size() && rim[(i + 1) % rim.size()] == to ? i : no_index;
  }

  void
  Cavity::grow(const unsigned int n_steps)
  {
    const auto add = [&](const unsigned int f) {
      if (f != no_index && !contains(faces, f))
        faces.push_back(f);
    };
    for (unsigned int n = n_steps; n > 0 && faces.size() < most_faces; --n)
      {
        const Face &from = mesh.faces()[faces[random.below(faces.size())]];
        const unsigned int i = random.below(from.size);
        if (random.chance(star_chance))
          for (const unsigned int f : mesh.faces_at(from[i]))
            add(f);
        else
          add(mesh.left_of(from[i + 1], from[i]));
      }
  }

  bool
  Cavity::trace_rim(Hole &hole)
  {
    auto &[rim, n_old_faces, old_fans, emphasis] = hole;
    edges.clear();
    for (std::size_t i = 0; i < rim.size(); ++i)
      edges.emplace_back(rim[i], rim[(i + 1) % rim.size()]);
    n_old_faces += faces.size();
    for (const unsigned int f : faces)
      for (unsigned int i = 0; i < mesh.faces()[f].size; ++i)
        {
          const unsigned int a = mesh.faces()[f][i], b = mesh.faces()[f][i + 1];
          emphasis = std::max(emphasis, mesh.vertices()[a].emphasis);
          const auto twin =
            std::find(edges.begin(), edges.end(), std::pair(b, a));
          if (twin == edges.end())
            edges.emplace_back(a, b);
          else
            edges.erase(twin);
        }

    rim.clear();
    unsigned int v = edges[0].first;
    while (!contains(rim, v))
      {
        rim.push_back(v);
        v = std::find_if(edges.begin(), edges.end(), [&](const auto &edge) {
              return edge.first == v;
            })->second;
      }
    if (rim.size() != edges.size() || rim.size() > longest_rim + 4)
      return false;
    old_fans.fill(0);
    for (unsigned int i = 0; i < rim.size() && i < longest_rim; ++i)
      for (const unsigned int f : mesh.faces_at(rim[i]))
        old_fans[i] += contains(faces, f);
    return true;
  }

  Cavity::Hole &
  Cavity::new_hole()
  {
    Hole &hole = holes[n_holes++];
    hole.rim.clear();
    hole.n_old_faces = 0;
    hole.emphasis = 1;
    return hole;
  }

  Cavity::Hole *
  Cavity::hole_with(const unsigned int from, const unsigned int to)
  {
    for (unsigned int h = 0; h < n_holes; ++h)
      if (holes[h].find(from, to) != no_index)
        return &holes[h];
    return nullptr;
  }

  Cavity::Hole *
  Cavity::open_across(const unsigned int from)
  {
    if (!faces.empty())
      {
        grow(random.chance(widening_chance) ? 1 : 0);
        Hole *hole = nullptr;
        for (const unsigned int f : faces)
          for (unsigned int i = 0; i < mesh.faces()[f].size && hole == nullptr;
               ++i)
            hole = hole_with(mesh.faces()[f][i + 1], mesh.faces()[f][i]);
        if ((hole == nullptr && n_holes == most_holes) ||
            !trace_rim(hole != nullptr ? *hole : new_hole()))
          return nullptr;
        for (const unsigned int f : faces)
          mesh.remove_face(f);
      }
    return hole_with(from, mesh.vertices()[from].next);
  }

  bool
  Cavity::unlink(Hole &hole, const unsigned int vertex)
  {
    const unsigned int before = mesh.vertices()[vertex].previous,
                       after = mesh.vertices()[vertex].next,
                       i = hole.find(vertex, after);
    const auto has_edge = [&](const unsigned int from, const unsigned int to) {
      return mesh.left_of(from, to) != no_index ||
             hole_with(from, to) != nullptr;
    };
    if (hole.rim.size() <= 3 || i == no_index ||
        hole.find(before, vertex) == no_index ||
        mesh.vertices()[after].next == before)
      return false;
    // Across a seam, the new edge would be mistaken for one that is there.
    if (mesh.samples().has_seams() &&
        (has_edge(before, after) || has_edge(after, before)))
      return false;
    mesh.link(before, after);
    hole.rim.erase(hole.rim.begin() + i);
    hole.old_fans.fill(0);
    return true;
  }

  bool
  Cavity::drop_boundary_vertex(Hole &hole)
  {
    const unsigned int n = hole.rim.size(), start = random.below(n);
    for (unsigned int k = 0; k < n && !is_torn; ++k)
      {
        const unsigned int v = hole.rim[(start + k) % n];
        if (!mesh.faces_at(v).empty() || !mesh.vertices()[v].at_boundary() ||
            mesh.is_fixed(v))
          continue;
        const unsigned int mirror = mesh.mirror(v);
        if (!unlink(hole, v))
          return false;
        if (mirror != no_index)
          {
            faces = mesh.faces_at(mirror);
            Hole *other = open_across(mirror);
            is_torn = other == nullptr || !unlink(*other, mirror);
          }
        return !is_torn;
      }
    return false;
  }

  bool
  Cavity::add_boundary_vertex(Hole &hole)
  {
    const auto insert =
      [](Hole &into, const unsigned int before, const unsigned int vertex) {
        into.rim.insert(std::find(into.rim.begin(), into.rim.end(), before) + 1,
                        vertex);
        into.old_fans.fill(0);
      };
    const unsigned int n = hole.rim.size(), start = random.below(n);
    for (unsigned int k = 0; k < n && !is_torn; ++k)
      {
        const unsigned int i = (start + k) % n, from = hole.rim[i],
                           to = mesh.vertices()[from].next;
        if (to != hole.rim[(i + 1) % n] ||
            mesh.samples().steps(mesh.vertices()[from].sample,
                                 mesh.vertices()[to].sample) < 2)
          continue;
        const unsigned int twin = mesh.twin(from);
        Hole *other = nullptr;
        if (twin != no_index)
          {
            faces.clear();
            if (const unsigned int f =
                  mesh.left_of(twin, mesh.vertices()[twin].next);
                f != no_index)
              faces.push_back(f);
            other = open_across(twin);
            is_torn = other == nullptr;
            if (is_torn)
              return false;
          }
        const unsigned int v = mesh.split_boundary_edge(from);
        insert(hole, from, v);
        if (other != nullptr)
          insert(*other, twin, mesh.mirror(v));
        return true;
      }
    return false;
  }

  bool
  Cavity::is_fillable(const Hole &hole) const
  {
    return mesh.prices().is_draft() || hole.rim.size() % 2 == 0;
  }

  bool
  Cavity::vary_rims()
  {
    const auto mend = [&](Hole &hole) {
      return is_fillable(hole) ||
             (random.chance(mend_chance) && drop_boundary_vertex(hole)) ||
             add_boundary_vertex(hole);
    };
    for (unsigned int h = 0; h < n_holes && !is_torn; ++h)
      {
        Hole &hole = holes[h];
        while (!is_torn &&
               (hole.rim.size() > longest_rim || random.chance(drop_chance)) &&
               drop_boundary_vertex(hole))
          ;
        while (h == 0 && !is_torn && random.chance(add_chance) &&
               add_boundary_vertex(hole))
          ;
        if (is_torn || !mend(hole))
          return false;
      }
    return !is_torn &&
           std::all_of(
             holes.begin(), holes.begin() + n_holes, [&](const Hole &hole) {
               return is_fillable(hole) && hole.rim.size() <= longest_rim;
             });
  }

  std::array<double, widest_fan + 1>
  Cavity::fan_prices(const Hole &hole, const unsigned int i) const
  {
    const std::vector<unsigned int> &rim = hole.rim;
    const unsigned int n = rim.size(), before = rim[(i + n - 1) % n],
                       after = rim[(i + 1) % n];
    const Vertex &vertex = mesh.vertices()[rim[i]];
    const Sample *sample =
      vertex.at_boundary() ? &mesh.samples()[vertex.sample] : nullptr;
    const unsigned int outside = mesh.faces_at(rim[i]).size();
    const double whole = sample ? pi - sample->turn : 2 * pi,
                 inside =
                   outside == 0 ?
                     whole :
                     opening(vertex.next == after ?
                               sample->out :
                               mesh.vertices()[after].point - vertex.point,
                             vertex.previous == before ?
                               -sample->in :
                               mesh.vertices()[before].point - vertex.point);
    const auto fan = [](const double angle, const unsigned int k) {
      return k == 0 ? 0 : k * angle_estimate(angle / k);
    };

    // Relaxation is expected to go half the way to equal angles.
    std::array<double, widest_fan + 1> prices{};
    const double rest = fan(whole - inside, outside);
    for (unsigned int k = 1; k <= widest_fan; ++k)
      {
        const double angle = (inside + whole * k / (k + outside)) / 2;
        if (k + outside > 1 || whole > pi / 2)
          prices[k] = mesh.prices().distortion * hole.emphasis *
                      (fan(angle, k) + fan(whole - angle, outside) - rest);
        if (sample && wants_two_faces(*sample) && k > 1 && k + outside > 2)
          prices[k] += wall_contact_cost;
        if (sample && sample->wall_before && sample->wall_after &&
            k + outside == 1)
          prices[k] += broken_ring_cost;
      }
    return prices;
  }

  const Pattern *
  Cavity::choose(const Hole &hole, const double budget)
  {
    // Noise on the prices makes repeated visits try different patterns.
    const unsigned int n = hole.rim.size();
    const double weight = mesh.prices().distortion * hole.emphasis,
                 per_face = random.uniform(0, highest_face_price),
                 per_triangle = mesh.prices().triangle - 1;
    std::array<std::array<double, widest_fan + 1>, longest_rim> prices, noisy;
    double floor = 0;
    for (unsigned int i = 0; i < n; ++i)
      {
        noisy[i] = prices[i] = fan_prices(hole, i);
        for (unsigned int k = 1; k <= widest_fan; ++k)
          noisy[i][k] += 2 * weight * random.uniform();
        floor += *std::min_element(prices[i].begin() + 1, prices[i].end());
      }

    const Pattern *best = nullptr;
    double least = HUGE_VAL;
    for (const Pattern &pattern : patterns(n, mesh.prices().is_draft()))
      {
        const std::size_t size = pattern.faces.size();
        if (size + floor > budget || per_face * size + floor > least)
          break;
        const double common = weight * pattern.inner_distortion +
                              per_triangle * pattern.n_triangles;
        double score = per_face * size + common;
        for (unsigned int i = 0; i < n; ++i)
          score += noisy[i][pattern.fans[i]];
        if (score >= least ||
            (size == hole.n_old_faces && pattern.fans == hole.old_fans))
          continue;
        double estimate = size + common;
        for (unsigned int i = 0; i < n; ++i)
          estimate += prices[i][pattern.fans[i]];
        if (estimate < budget)
          {
            least = score;
            best = &pattern;
          }
      }
    return best;
  }

  void
  Cavity::fill(Hole &hole, const Pattern &pattern)
  {
    std::vector<unsigned int> &rim = hole.rim;
    // Each inner vertex starts at the mean of its neighbours.
    const unsigned int n = rim.size();
    std::array<Point, longest_rim + 6> points;
    for (unsigned int i = 0; i < n + pattern.n_inner; ++i)
      points[i] = mesh.vertices()[rim[i % n]].point;
    for (unsigned int sweep = 0; sweep < 3 * pattern.n_inner; ++sweep)
      for (unsigned int v = n; v < n + pattern.n_inner; ++v)
        {
          Point sum;
          unsigned int count = 0;
          for (const auto &face : pattern.faces)
            for (std::size_t i = 0; i < face.size(); ++i)
              if (face[i] == v)
                {
                  sum += points[face[i + 1 < face.size() ? i + 1 : 0]];
                  ++count;
                }
          points[v] = sum / count;
        }
    for (unsigned int i = 0; i < pattern.n_inner; ++i)
      rim.push_back(mesh.add_inner_vertex(points[n + i], hole.emphasis));

    for (const auto &corners : pattern.faces)
      {
        Face face{static_cast<unsigned int>(corners.size()), {}};
        for (unsigned int i = 0; i < face.size; ++i)
          face.vertices[i] = rim[corners[i]];
        made.push_back(mesh.add_face(face));
      }
    // The new vertices relax first.
    touched.insert(touched.end(), rim.rbegin(), rim.rend());
  }

  bool
  Cavity::refill(const unsigned int face, const double allowance)
  {
    faces.assign(1, face);
    grow(random.below(3) + 1);
    n_holes = 0;
    is_torn = false;
    if (!trace_rim(new_hole()))
      return false;
    const double limit = mesh.cost() + allowance;
    mesh.begin_trial();
    for (const unsigned int f : faces)
      mesh.remove_face(f);
    if (!vary_rims())
      return mesh.end_trial(false);

    made.clear();
    touched.clear();
    for (unsigned int h = 0; h < n_holes; ++h)
      {
        // Each of the other holes needs a face at least.
        const Pattern *pattern = choose(holes[h],
                                        limit + objective.slack() / 2 -
                                          mesh.cost() - (n_holes - 1 - h));
        if (pattern == nullptr)
          return mesh.end_trial(false);
        fill(holes[h], *pattern);
      }
    return std::all_of(made.begin(),
                       made.end(),
                       [&](const unsigned int f) { return mesh.conforms(f); }) ?
             objective.settle(touched, limit) :
             mesh.end_trial(false);
  }
} // namespace harmap::meshing
