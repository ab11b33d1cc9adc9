#include "layout/custom.h"

#include "base/numbers.h"
#include "base/text.h"
#include "geometry/plane.h"
#include "layout/boundary_path.h"
#include "layout/boundary_vertices.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <map>
#include <set>

namespace harmap
{
  namespace
  {
    /** A smaller turn of the layout's polygon comes from rounded digits. */
    constexpr double least_corner = 1e-4;

    /** A vertex given to a few digits is meant to be at a knot within this
     * share of its edges. */
    constexpr double knot_reach = 1e-2;

    template <typename... Parts>
    [[noreturn]] void
    refuse(const char *entry, const Parts &...parts)
    {
      throw InputError(concat("Layout/", entry, ": ", parts...));
    }

    /** The angle by which the way a, b, c turns left at b. */
    double
    turn(const Point a, const Point b, const Point c)
    {
      return angle_between(b - a, c - b);
    }

    /** Checks a quadrilateral, and makes it counter-clockwise. */
    void
    orient(std::array<unsigned int, 4> &q, const std::vector<Point> &vertices)
    {
      const std::string name =
        concat("'", q[0], " ", q[1], " ", q[2], " ", q[3], "'");
      if (*std::max_element(q.begin(), q.end()) >= vertices.size())
        refuse("Quadrilaterals",
               name,
               " names a vertex that does not exist. Layout/Vertices has ",
               vertices.size(),
               ", numbered from 0.");
      if (cross(vertices[q[2]] - vertices[q[0]],
                vertices[q[3]] - vertices[q[1]]) < 0)
        std::swap(q[1], q[3]);
      for (unsigned int k = 0; k < 4; ++k)
        if (const double angle = turn(vertices[q[(k + 3) % 4]],
                                      vertices[q[k]],
                                      vertices[q[(k + 1) % 4]]);
            !(angle > 1e-9 && angle < pi - 1e-9))
          refuse("Quadrilaterals",
                 name,
                 " is not convex at vertex ",
                 q[k],
                 ". List its vertices in order around it, or move them.");
    }

    /** The boundary vertices, counter-clockwise from the lowest-numbered. */
    std::vector<unsigned int>
    boundary_cycle(const Layout &layout)
    {
      std::set<std::pair<unsigned int, unsigned int>> edges;
      for (const auto &q : layout.quadrilaterals)
        for (unsigned int k = 0; k < 4; ++k)
          if (!edges.emplace(q[k], q[(k + 1) % 4]).second)
            refuse("Quadrilaterals",
                   "two of them overlap along the edge from vertex ",
                   q[k],
                   " to ",
                   q[(k + 1) % 4],
                   ". Remove one.");
      std::map<unsigned int, unsigned int> next;
      for (const auto &[from, to] : edges)
        if (edges.count({to, from}) == 0 && !next.emplace(from, to).second)
          refuse("Quadrilaterals",
                 "the boundary passes vertex ",
                 from,
                 " twice. Neighbours must share whole edges.");
      std::vector<unsigned int> cycle{next.begin()->first};
      while (next.at(cycle.back()) != cycle.front())
        cycle.push_back(next.at(cycle.back()));
      if (cycle.size() != next.size())
        refuse("Quadrilaterals",
               "they leave a hole or fall into parts. Make them cover one "
               "polygon, with neighbours sharing whole edges.");
      return cycle;
    }

    /** The places in the cycle of the vertices that Layout/Curve starts lists.
     */
    std::vector<std::size_t>
    listed_places(const std::vector<unsigned int> &starts,
                  const std::vector<unsigned int> &cycle,
                  const std::size_t n_curves)
    {
      if (starts.size() != n_curves)
        refuse("Curve starts",
               "it lists ",
               starts.size(),
               " vertices for ",
               n_curves,
               " curves. Give one for each curve.");
      std::vector<std::size_t> places;
      for (const unsigned int vertex : starts)
        {
          std::size_t place =
            std::find(cycle.begin(), cycle.end(), vertex) - cycle.begin();
          if (place == cycle.size())
            refuse("Curve starts",
                   "vertex ",
                   vertex,
                   " is not on the boundary. List boundary vertices only.");
          place += !places.empty() && place < places.front() ? cycle.size() : 0;
          if (!places.empty() && place <= places.back())
            refuse(
              "Curve starts",
              "vertex ",
              vertex,
              " is out of order. List distinct vertices counter-clockwise.");
          places.push_back(place);
        }
      return places;
    }

    /** Pairs places in the cycle with stops on the loop. */
    std::pair<std::vector<std::size_t>, std::vector<Stop>>
    anchors(const LoopPath &loop,
            const Layout &layout,
            const std::vector<unsigned int> &cycle,
            const std::vector<unsigned int> &starts)
    {
      const std::vector<Stop> ends = joints(loop);
      if (!starts.empty())
        return {listed_places(starts, cycle, ends.size()), ends};
      const std::size_t n = cycle.size();
      std::vector<std::size_t> all, corners;
      for (std::size_t k = 0; k < n; ++k)
        {
          all.push_back(k);
          if (std::abs(turn(layout.vertices[cycle[(k + n - 1) % n]],
                            layout.vertices[cycle[k]],
                            layout.vertices[cycle[(k + 1) % n]])) >
              least_corner)
            corners.push_back(k);
        }
      for (const std::vector<Stop> &stops :
           {ends, sharpest(loop, is_corner, loop.knots().size())})
        for (const std::vector<std::size_t> &places : {all, corners})
          if (places.size() == stops.size())
            return {places, stops};
      if (ends.size() > 1)
        refuse("Curve starts",
               "the outline has ",
               ends.size(),
               " curves, but the layout has ",
               n,
               " boundary vertices and ",
               corners.size(),
               " corners. List the vertex at which each curve starts.");
      return {{0}, ends};
    }

    /** The part of a path between two of its parameters. */
    BoundaryPath
    part_of(const Outline &outline,
            const BoundaryPath &path,
            const double from,
            const double to)
    {
      std::vector<Piece> pieces;
      for (std::size_t k = 0; k < path.pieces.size(); ++k)
        if (path.joints[k] < to && from < path.joints[k + 1])
          pieces.push_back(
            {path.pieces[k].curve,
             locate(path, std::max(from, path.joints[k])).parameter,
             to < path.joints[k + 1] ? locate(path, to).parameter :
                                       path.pieces[k].end});
      return make_path(outline, std::move(pieces));
    }

    /** Shares a path among the edges between some vertices, by their lengths.
     */
    void
    spread(const Outline &outline,
           const BoundaryPath &path,
           const std::vector<unsigned int> &vertices,
           Layout &layout)
    {
      std::vector<double> marks{0};
      for (std::size_t k = 1; k < vertices.size(); ++k)
        marks.push_back(marks.back() + norm(layout.vertices[vertices[k]] -
                                            layout.vertices[vertices[k - 1]]));
      const double length = marks.back();
      for (double &mark : marks)
        mark /= length;

      for (const double knot : breaks(own_knots(outline, path, 1)))
        for (std::size_t k = 1; k + 1 < marks.size(); ++k)
          if (std::abs(marks[k] - knot) <
              knot_reach *
                std::min(marks[k] - marks[k - 1], marks[k + 1] - marks[k]))
            marks[k] = knot;
      for (std::size_t k = 1; k < vertices.size(); ++k)
        layout.boundary.push_back(
          {vertices[k - 1],
           vertices[k],
           part_of(outline, path, marks[k - 1], marks[k])});
    }
  } // namespace

  Layout
  custom_layout(const Outline &outline, const LayoutParameters &parameters)
  {
    const LoopPath loop = only_loop(outline, Layout::Type::custom).value();
    if (parameters.quadrilaterals.empty())
      refuse("Quadrilaterals",
             "the layout 'custom' has none. Give them, with Layout/Vertices, "
             "or choose another Layout/Type.");
    if (parameters.reference_domain == LayoutParameters::ReferenceDomain::disc)
      refuse("Reference domain",
             "the layout 'custom' lies on the polygon of its vertices, not on "
             "the disc. Use 'auto', or the layout 'ring'.");
    Layout layout{Layout::Type::custom,
                  Layout::Domain::polygon,
                  parameters.vertices,
                  parameters.quadrilaterals,
                  {},
                  {}};
    for (auto &quadrilateral : layout.quadrilaterals)
      orient(quadrilateral, layout.vertices);

    const std::vector<unsigned int> cycle = boundary_cycle(layout);
    const auto [places, stops] =
      anchors(loop, layout, cycle, parameters.curve_starts);
    for (std::size_t k = 0; k < places.size(); ++k)
      {
        std::vector<unsigned int> vertices;
        for (std::size_t i = places[k];
             i <=
             (k + 1 < places.size() ? places[k + 1] : places[0] + cycle.size());
             ++i)
          vertices.push_back(cycle[i % cycle.size()]);
        spread(outline,
               make_path(outline,
                         loop.pieces(stops[k].position,
                                     stops[(k + 1) % stops.size()].position)),
               vertices,
               layout);
      }
    return with_convex_corners(outline, std::move(layout)).value();
  }
} // namespace harmap
