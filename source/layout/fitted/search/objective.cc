#include "layout/fitted/search/objective.h"

#include "layout/fitted/search/relaxation.h"

#include <algorithm>
#include <numeric>

namespace harmap::meshing
{
  Objective::Objective(Mesh &mesh)
    : mesh(mesh)
    , counts_size(mesh.prices().size > 0)
  {
    if (!counts_size)
      return;
    std::vector<unsigned int> all(mesh.faces().size());
    std::iota(all.begin(), all.end(), 0);
    n_points = recount(all);
    size_cost = price_of(n_points);
    publish();
    commit();
  }

  double
  Objective::price_of(const double points) const
  {
    return mesh.prices().size * std::cbrt(points);
  }

  void
  Objective::follow(unsigned int f, unsigned int side, Chord &chord)
  {
    const Samples &samples = mesh.samples();
    const auto add_edge = [&](const double squared_spans) {
      ++chord.n_edges;
      chord.powers += squared_spans * squared_spans;
    };
    do
      {
        Entry &entry = entries[f];
        if (entry.chords[0] == no_index && entry.chords[1] == no_index)
          traced.push_back(f);
        entry.chords[side % 2] = chords.size();
        unsigned int a = mesh.faces()[f][side], b = mesh.faces()[f][side + 1];
        if (const Vertex &from = mesh.vertices()[a]; from.next == b)
          {
            const unsigned int to = mesh.vertices()[b].sample,
                               twin = mesh.twin(a), number = chords.size();
            const double n_knots = samples.n_knots(from.sample, to),
                         n_spans = samples.n_spans(from.sample, to);
            add_edge(n_spans * n_spans);
            boundary_edges.push_back({a, number});
            if (twin == no_index)
              {
                chord.at_ends += n_knots;
                return;
              }
            chord.on_seams = std::max(chord.on_seams, n_knots);
            boundary_edges.push_back({twin, number});
            a = mesh.vertices()[twin].next;
            b = twin;
          }
        else
          {
            const Point edge =
              samples.spans_per_length() *
              (mesh.vertices()[b].point - mesh.vertices()[a].point);
            add_edge(dot(edge, edge));
          }
        f = mesh.left_of(b, a);
        side = (mesh.faces()[f].corner_of(b) + 2) % 4;
    } while (entries[f].chords[side % 2] == no_index);
  }

  double
  Objective::functions_across(const Chord &chord) const
  {
    // A cubic chain has four functions besides its knots, and at least three
    // spans.
    constexpr double end_functions = 4, fewest_functions = 6;
    const double n_knots = std::max(chord.at_ends, chord.on_seams);
    // The outline's knots and those that the solution needs serve each other in
    // part. Curved knot lines need half as many again, in the square.
    return mesh.samples().spans_per_length() > 0 ?
             2 + std::sqrt(1 + n_knots * n_knots +
                           1.5 * std::sqrt(chord.powers / chord.n_edges)) :
             std::max(fewest_functions, end_functions + n_knots);
  }

  std::array<double, 2>
  Objective::counted(const unsigned int face) const
  {
    std::array<double, 2> functions = entries[face].functions;
    for (const unsigned int side : {0, 1})
      if (entries[face].chords[side] != no_index)
        functions[side] = chords[entries[face].chords[side]];
    return functions;
  }

  double
  Objective::recount(const std::vector<unsigned int> &changed)
  {
    for (const unsigned int f : traced)
      entries[f].chords.fill(no_index);
    traced.clear();
    chords.clear();
    boundary_edges.clear();
    entries.resize(std::max(entries.size(), mesh.faces().size()));

    double change = 0;
    const auto product = [](const std::array<double, 2> &functions) {
      return functions[0] * functions[1];
    };
    for (const unsigned int f : changed)
      if (mesh.faces()[f].size == 0)
        change -= product(entries[f].functions);
      else
        for (const unsigned int side : {0, 1})
          if (entries[f].chords[side] == no_index)
            {
              Chord chord;
              follow(f, side, chord);
              follow(f, side + 2, chord);
              chords.push_back(functions_across(chord));
            }
    for (const unsigned int f : traced)
      change += product(counted(f)) - product(entries[f].functions);
    return change;
  }

  void
  Objective::commit()
  {
    for (const unsigned int f : traced)
      entries[f].functions = counted(f);
  }

  void
  Objective::publish()
  {
    std::vector<double> along(chords.size());
    for (const unsigned int f : traced)
      for (const unsigned int side : {0, 1})
        along[entries[f].chords[side]] += counted(f)[1 - side];
    for (const auto &[v, chord] : boundary_edges)
      mesh.set_knot_price(v, along[chord] * size_cost / (3 * n_points));
  }

  bool
  Objective::settle(const std::vector<unsigned int> &vertices,
                    const double limit)
  {
    relax_below(mesh, vertices, limit);
    if (!counts_size || !(mesh.cost() < limit + slack()))
      return mesh.end_trial(mesh.cost() < limit);
    const double new_points = n_points + recount(mesh.faces_in_trial()),
                 new_size_cost = price_of(new_points);
    if (!mesh.end_trial(mesh.cost() + new_size_cost < limit + size_cost))
      return false;
    n_points = new_points;
    size_cost = new_size_cost;
    commit();
    return true;
  }
} // namespace harmap::meshing
