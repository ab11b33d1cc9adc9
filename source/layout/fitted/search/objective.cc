#include "layout/fitted/search/objective.h"

#include "layout/fitted/search/relaxation.h"

#include <algorithm>

namespace harmap::meshing
{
  Objective::Objective(Mesh &mesh)
    : mesh(mesh)
    , counts_size(mesh.prices().size > 0)
  {
    if (counts_size)
      {
        size_cost = count();
        publish();
      }
  }

  double
  Objective::count()
  {
    chords.clear();
    boundary_edges.clear();
    crossings.assign(mesh.faces().size(), {no_index, no_index});
    // A cubic chain has four functions besides its knots, and at least three
    // spans.
    constexpr double end_functions = 4, fewest_functions = 6;
    const double resolution = mesh.samples().spans_per_length();
    const auto add_edge = [&](const double squared_spans) {
      ++chords.back().n_edges;
      chords.back().powers += squared_spans * squared_spans;
    };
    const auto follow = [&](unsigned int f, unsigned int side) {
      do
        {
          crossings[f][side % 2] = chords.size() - 1;
          unsigned int a = mesh.faces()[f][side], b = mesh.faces()[f][side + 1];
          if (const Vertex &from = mesh.vertices()[a]; from.next == b)
            {
              const unsigned int to = mesh.vertices()[b].sample,
                                 chord = chords.size() - 1, twin = mesh.twin(a);
              const double n_knots = mesh.samples().n_knots(from.sample, to);
              add_edge(std::pow(mesh.samples().n_spans(from.sample, to), 2));
              boundary_edges.push_back({a, chord});
              if (twin == no_index)
                {
                  chords.back().across += n_knots;
                  return;
                }
              chords.back().on_seams =
                std::max(chords.back().on_seams, n_knots);
              boundary_edges.push_back({twin, chord});
              a = mesh.vertices()[twin].next;
              b = twin;
            }
          else
            {
              const Point edge = resolution * (mesh.vertices()[b].point -
                                               mesh.vertices()[a].point);
              add_edge(dot(edge, edge));
            }
          f = mesh.left_of(b, a);
          side = (mesh.faces()[f].corner_of(b) + 2) % 4;
      } while (crossings[f][side % 2] == no_index);
    };

    for (unsigned int f = 0; f < crossings.size(); ++f)
      for (unsigned int side = 0; side < 2 && mesh.faces()[f].size > 0; ++side)
        if (crossings[f][side] == no_index)
          {
            chords.emplace_back();
            follow(f, side);
            follow(f, side + 2);
            // The outline's knots and those that the solution needs serve each
            // other in part. Curved knot lines need half as many again, in the
            // square.
            Chord &chord = chords.back();
            chord.across = std::max(chord.across, chord.on_seams);
            chord.across =
              resolution > 0 ?
                2 + std::sqrt(1 + chord.across * chord.across +
                              1.5 * std::sqrt(chord.powers / chord.n_edges)) :
                std::max(fewest_functions, end_functions + chord.across);
          }
    n_points = 0;
    for (const auto &[u, v] : crossings)
      if (u != no_index)
        {
          n_points += chords[u].across * chords[v].across;
          chords[u].along += chords[v].across;
          chords[v].along += chords[u].across;
        }
    return mesh.prices().size * std::cbrt(n_points);
  }

  void
  Objective::publish()
  {
    for (const auto &[v, chord] : boundary_edges)
      mesh.set_knot_price(v, chords[chord].along * size_cost / (3 * n_points));
  }

  bool
  Objective::settle(const std::vector<unsigned int> &vertices,
                    const double limit)
  {
    relax_below(mesh, vertices, limit);
    if (!counts_size || !(mesh.cost() < limit + slack()))
      return mesh.end_trial(mesh.cost() < limit);
    const double new_size_cost = count();
    if (!mesh.end_trial(mesh.cost() + new_size_cost < limit + size_cost))
      return false;
    size_cost = new_size_cost;
    publish();
    return true;
  }
} // namespace harmap::meshing
