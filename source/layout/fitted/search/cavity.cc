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

  void
  Cavity::grow(const unsigned int face)
  {
    faces.assign(1, face);
    const auto add = [&](const unsigned int f) {
      if (f != no_index && !contains(faces, f))
        faces.push_back(f);
    };
    for (unsigned int n = random.below(3) + 1;
         n > 0 && faces.size() < most_faces;
         --n)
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
  Cavity::trace_rim()
  {
    edges.clear();
    emphasis = 1;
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

  bool
  Cavity::drop_boundary_vertex()
  {
    const unsigned int n = rim.size(), start = random.below(n);
    for (unsigned int k = 0; k < n && n > 3; ++k)
      {
        const unsigned int i = (start + k) % n;
        if (!mesh.faces_at(rim[i]).empty() || mesh.is_fixed(rim[i]))
          continue;
        const unsigned int before = rim[(i + n - 1) % n],
                           after = rim[(i + 1) % n];
        if (mesh.vertices()[after].next == before)
          return false;
        mesh.link(before, after);
        rim.erase(rim.begin() + i);
        old_fans.fill(0);
        return true;
      }
    return false;
  }

  bool
  Cavity::add_boundary_vertex()
  {
    const unsigned int n = rim.size(), start = random.below(n);
    for (unsigned int k = 0; k < n; ++k)
      {
        const unsigned int i = (start + k) % n;
        const Vertex &from = mesh.vertices()[rim[i]];
        if (from.next != rim[(i + 1) % n] ||
            mesh.samples().steps(from.sample,
                                 mesh.vertices()[from.next].sample) < 2)
          continue;
        const unsigned int v = mesh.split_boundary_edge(rim[i]);
        rim.insert(rim.begin() + i + 1, v);
        old_fans.fill(0);
        return true;
      }
    return false;
  }

  bool
  Cavity::vary_rim()
  {
    while ((rim.size() > longest_rim || random.chance(drop_chance)) &&
           drop_boundary_vertex())
      ;
    while (random.chance(add_chance) && add_boundary_vertex())
      ;
    if (!mesh.prices().is_draft() && rim.size() % 2 == 1 &&
        !(random.chance(mend_chance) && drop_boundary_vertex()) &&
        !add_boundary_vertex())
      return false;
    return rim.size() <= longest_rim;
  }

  std::array<double, widest_fan + 1>
  Cavity::fan_prices(const unsigned int i) const
  {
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
          prices[k] = mesh.prices().distortion * emphasis *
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
  Cavity::choose(const double budget)
  {
    // Noise on the prices makes repeated visits try different patterns.
    const unsigned int n = rim.size();
    const double weight = mesh.prices().distortion * emphasis,
                 per_face = random.uniform(0, highest_face_price),
                 per_triangle = mesh.prices().triangle - 1;
    std::array<std::array<double, widest_fan + 1>, longest_rim> prices, noisy;
    double floor = 0;
    for (unsigned int i = 0; i < n; ++i)
      {
        noisy[i] = prices[i] = fan_prices(i);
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
            (size == faces.size() && pattern.fans == old_fans))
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

  bool
  Cavity::fill(const Pattern &pattern)
  {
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
      rim.push_back(mesh.add_inner_vertex(points[n + i], emphasis));

    faces.clear();
    for (const auto &corners : pattern.faces)
      {
        Face face{static_cast<unsigned int>(corners.size()), {}};
        for (unsigned int i = 0; i < face.size; ++i)
          face.vertices[i] = rim[corners[i]];
        faces.push_back(mesh.add_face(face));
      }
    std::reverse(rim.begin(), rim.end()); // The new vertices relax first.
    return std::all_of(faces.begin(), faces.end(), [&](const unsigned int f) {
      return mesh.conforms(f);
    });
  }

  bool
  Cavity::refill(const unsigned int face, const double allowance)
  {
    grow(face);
    if (!trace_rim())
      return false;
    const double limit = mesh.cost() + allowance;
    mesh.begin_trial();
    for (const unsigned int f : faces)
      mesh.remove_face(f);
    const Pattern *pattern =
      vary_rim() ? choose(limit + objective.slack() / 2 - mesh.cost()) :
                   nullptr;
    return pattern && fill(*pattern) ? objective.settle(rim, limit) :
                                       mesh.end_trial(false);
  }
} // namespace harmap::meshing
