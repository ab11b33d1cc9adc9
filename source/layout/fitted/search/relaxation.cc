#include "layout/fitted/search/relaxation.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** A step must gain this much, in patches, so that round-off moves nothing.
     */
    constexpr double least_gain = 1e-6;

    /** The angles by which a step may turn a vertex's edges: beyond the greater
     * the gradient says little, and the lesser is not worth a trial. */
    constexpr double greatest_turn = 0.5, least_turn = 0.005;

    /** The second derivative of a vertex's distortion by that angle, typically;
     * and the factor on a step that fails. */
    constexpr double stiffness = 12, backtracking = 0.3;

    /** A sliding vertex first tries this part of its room. */
    constexpr int strides_per_room = 12;

    /** The sweeps after a move, and how many times the last gain they may still
     * hope for. */
    constexpr unsigned int most_sweeps = 5;
    constexpr double hoped_gain = 1.5;

    /** What saving a sliver span is worth, in units of Prices::distortion. */
    constexpr double knot_worth = 0.5;

    /** Compares the faces at a vertex, as it has been moved, with their stored
     * costs. */
    class Star
    {
    public:
      Star(Mesh &mesh, const unsigned int vertex)
        : mesh(mesh)
        , both(around_seam(mesh, vertex))
        , faces(both.empty() ? mesh.faces_at(vertex) : both)
      {}

      /** The change of their sum; it may stop early at a value over a limit. */
      double
      change(const double limit = HUGE_VAL)
      {
        // No face costs less than 1.
        double sum = 0;
        for (const unsigned int f : faces)
          sum += 1 - mesh.faces()[f].cost;
        for (std::size_t i = 0; i < faces.size() && sum < limit; ++i)
          sum += (costs[std::min(i, costs.size() - 1)] =
                    mesh.cost_of(mesh.faces()[faces[i]])) -
                 1;
        return sum;
      }

      /** Stores the new costs if their sum has risen by less than an allowance.
       */
      bool
      accept(const double allowance = -least_gain)
      {
        if (!(change(allowance) < allowance))
          return false;
        for (std::size_t i = 0; i < faces.size(); ++i)
          mesh.set_cost(faces[i],
                        i + 1 < costs.size() ?
                          costs[i] :
                          mesh.cost_of(mesh.faces()[faces[i]]));
        return true;
      }

    private:
      /** The faces of a vertex and its mirror; none if it has no mirror. */
      static std::vector<unsigned int>
      around_seam(const Mesh &mesh, const unsigned int vertex)
      {
        if (!mesh.vertices()[vertex].at_boundary() ||
            mesh.mirror(vertex) == no_index)
          return {};
        std::vector<unsigned int> all = mesh.faces_at(vertex);
        for (const unsigned int f : mesh.faces_at(mesh.mirror(vertex)))
          if (std::find(all.begin(), all.end(), f) == all.end())
            all.push_back(f);
        return all;
      }

      Mesh &mesh;
      const std::vector<unsigned int> both;
      const std::vector<unsigned int> &faces;
      std::array<double, 12> costs;
    };

    /** A gradient step in the metric of the angles by which the vertex's edges
     * turn. */
    void
    move_inner(Mesh &mesh, const unsigned int v)
    {
      const Point start = mesh.vertices()[v].point;
      double xx = 0, xy = 0, yy = 0;
      for (const unsigned int f : mesh.faces_at(v))
        {
          const Face &face = mesh.faces()[f];
          Point e = mesh.vertices()[face[face.corner_of(v) + 1]].point - start;
          e = e / (dot(e, e) + 1e-100);
          // A little weight along the edge keeps the metric definite.
          xx += e.y * e.y + 0.05 * e.x * e.x;
          xy -= 0.95 * e.x * e.y;
          yy += e.x * e.x + 0.05 * e.y * e.y;
        }

      Star star(mesh, v);
      const double h = 1e-4 / std::sqrt(xx + yy);
      Point g;
      for (unsigned int k = 0; k < 2; ++k)
        {
          mesh.move(v, start + (k == 0 ? Point(h, 0) : Point(0, h)));
          g[k] = star.change() / h;
        }
      const Point step =
        Point(xy * g.y - yy * g.x, xy * g.x - xx * g.y) / (xx * yy - xy * xy);
      const double slope = std::sqrt(-dot(step, g));
      double angle = std::min(greatest_turn,
                              slope / (stiffness * mesh.prices().distortion *
                                       mesh.vertices()[v].emphasis));
      for (unsigned int i = 0; i < 3 && slope > 0 && angle > least_turn;
           ++i, angle *= backtracking)
        {
          mesh.move(v, start + angle / slope * step);
          if (star.accept())
            return;
        }
      mesh.move(v, start);
    }

    /** The number of samples that a boundary vertex can slide by, backwards and
     * forwards. */
    std::array<int, 2>
    room(const Mesh &mesh, const Vertex &vertex)
    {
      return {static_cast<int>(mesh.samples().steps(
                mesh.vertices()[vertex.previous].sample, vertex.sample)) -
                1,
              static_cast<int>(mesh.samples().steps(
                vertex.sample, mesh.vertices()[vertex.next].sample)) -
                1};
    }

    /** A pattern search along the samples. */
    void
    slide(Mesh &mesh, const unsigned int v)
    {
      const unsigned int start = mesh.vertices()[v].sample;
      const auto [behind, ahead] = room(mesh, mesh.vertices()[v]);
      Star star(mesh, v);
      const double saving_per_knot =
        mesh.vertices()[v].knot_price -
        mesh.vertices()[mesh.vertices()[v].previous].knot_price;
      int best = 0;
      const auto improves = [&, low = -behind, high = ahead](const int step) {
        if (best + step < low || best + step > high)
          return false;
        const Samples &samples = mesh.samples();
        const unsigned int from = samples.shifted(start, best),
                           to = samples.shifted(start, best + step);
        const double n_knots =
          step > 0 ? samples.n_knots(from, to) : -samples.n_knots(to, from);
        mesh.slide(v, to);
        if (!star.accept(saving_per_knot * n_knots - least_gain))
          return false;
        best += step;
        return true;
      };
      const int stride = std::max(1, (behind + ahead) / strides_per_room);
      // Across a thin layer, a single sample counts.
      for (const int size :
           {stride,
            stride / 4,
            stride > 1 && stride / 4 != 1 && mesh.mirror(v) != no_index ? 1 :
                                                                          0})
        if (size > 0 && best == 0)
          for (int step : {size, -size})
            if (best == 0)
              while (improves(step))
                step *= 2;
      if (const unsigned int sample = mesh.samples().shifted(start, best);
          sample != mesh.vertices()[v].sample)
        mesh.slide(v, sample);
    }

    /** The steps from a boundary vertex to the nearest knot in either direction
     * that it can reach. */
    std::vector<int>
    knots_in_reach(const Mesh &mesh, const Vertex &vertex)
    {
      const std::array<int, 2> limits = room(mesh, vertex);
      std::vector<int> steps;
      for (const int sign : {-1, 1})
        for (int i = 1; i <= limits[sign > 0]; ++i)
          if (mesh.samples()[mesh.samples().shifted(vertex.sample, sign * i)]
                .is_knot)
            {
              steps.insert(!steps.empty() && i < -steps[0] ? steps.begin() :
                                                             steps.end(),
                           sign * i);
              break;
            }
      return steps;
    }
  } // namespace

  void
  relax(Mesh &mesh, const unsigned int vertex)
  {
    if (mesh.faces_at(vertex).empty() || mesh.is_fixed(vertex))
      return;
    if (mesh.vertices()[vertex].at_boundary())
      slide(mesh, vertex);
    else
      move_inner(mesh, vertex);
  }

  void
  relax_all(Mesh &mesh)
  {
    for (unsigned int v = 0; v < mesh.vertices().size(); ++v)
      relax(mesh, v);
  }

  void
  relax_below(Mesh &mesh,
              const std::vector<unsigned int> &vertices,
              const double limit)
  {
    for (unsigned int sweep = 0; sweep < most_sweeps && !(mesh.cost() < limit);
         ++sweep)
      {
        const double before = mesh.cost();
        for (const unsigned int v : vertices)
          relax(mesh, v);
        if (mesh.cost() - limit > hoped_gain * (before - mesh.cost()))
          break;
      }
  }

  void
  snap_to_knots(Mesh &mesh)
  {
    for (unsigned int v = 0; v < mesh.vertices().size(); ++v)
      if (const Vertex vertex = mesh.vertices()[v];
          vertex.at_boundary() && !mesh.is_fixed(v) &&
          !mesh.samples()[vertex.sample].is_knot)
        for (const int step : knots_in_reach(mesh, vertex))
          {
            mesh.begin_trial();
            mesh.slide(v, mesh.samples().shifted(vertex.sample, step));
            if (mesh.end_trial(
                  Star(mesh, v).accept(knot_worth * mesh.prices().distortion)))
              break;
          }
  }
} // namespace harmap::meshing
