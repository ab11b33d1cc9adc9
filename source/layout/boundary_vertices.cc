#include "layout/boundary_vertices.h"

#include "base/numbers.h"
#include "base/text.h"
#include "geometry/loops.h"
#include "layout/boundary_path.h"
#include "outline/partition.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** A milder turn looks smooth on the cells of a map. */
    constexpr double least_corner_turn = 10 * pi / 180;

    /** A smaller turn is the round-off of a drawing. */
    constexpr double least_turn = 1e-6;

    /** The direction of a path at one of its ends. */
    Point
    end_tangent(const Outline &outline,
                const BoundaryPath &path,
                const double end)
    {
      return evaluate(outline, path, end + (0.5 - end) * 1e-9).tangent;
    }
  } // namespace

  Expected<LoopPath>
  only_loop(const Outline &outline, const Layout::Type type)
  {
    if (outline.partition() != nullptr && !outline.partition()->seams.empty())
      return unsuitable(concat("Layout/Type: the layout '",
                               name_of(type),
                               "' cannot follow inner lines, slits or periodic "
                               "sides. Use 'auto' or 'fitted'."));
    if (outline.loops().size() != 1)
      return unsuitable(concat(
        "Layout/Type: the layout '",
        name_of(type),
        "' covers a region without holes, in one part, but this outline has ",
        outline.loops().size(),
        " loops. Use 'auto' or 'fitted'."));
    return LoopPath(outline, 0);
  }

  std::vector<Stop>
  joints(const LoopPath &loop)
  {
    std::vector<Stop> stops;
    std::copy_if(loop.knots().begin(),
                 loop.knots().end(),
                 std::back_inserter(stops),
                 [](const Stop &stop) { return stop.is_joint; });
    return stops;
  }

  bool
  is_corner(const Stop &stop)
  {
    return std::abs(stop.turn) > least_corner_turn;
  }

  bool
  is_convex_corner(const Stop &stop)
  {
    return stop.turn > least_corner_turn;
  }

  bool
  can_hold_one_patch(const Stop &stop)
  {
    return stop.turn > least_turn && stop.turn < pi - cusp_angle;
  }

  std::vector<Stop>
  sharpest(const LoopPath &loop,
           bool (*test)(const Stop &),
           const std::size_t most)
  {
    std::vector<Stop> stops;
    std::copy_if(loop.knots().begin(),
                 loop.knots().end(),
                 std::back_inserter(stops),
                 test);
    // The thinning below takes the square of their number in time.
    constexpr std::size_t most_candidates = 1000;
    if (stops.size() > most_candidates)
      {
        std::stable_sort(
          stops.begin(), stops.end(), [](const Stop &a, const Stop &b) {
            return std::abs(a.turn) > std::abs(b.turn);
          });
        stops.resize(most_candidates);
        std::sort(stops.begin(), stops.end(), [](const Stop &a, const Stop &b) {
          return a.position < b.position;
        });
      }
    // Of equally sharp corners, those in the tightest cluster go first.
    while (stops.size() > most)
      {
        const auto worth = [&](const std::size_t k) {
          const double room =
            side_length(loop, stops, k) +
            side_length(loop, stops, (k + stops.size() - 1) % stops.size());
          return std::abs(stops[k].turn) * room;
        };
        std::size_t least = 0;
        for (std::size_t k = 1; k < stops.size(); ++k)
          if (worth(k) < worth(least))
            least = k;
        stops.erase(stops.begin() + least);
      }
    return stops;
  }

  double
  side_length(const LoopPath &loop,
              const std::vector<Stop> &stops,
              const std::size_t k)
  {
    const double length =
      stops[(k + 1) % stops.size()].position - stops[k].position;
    return length > 0 ? length : length + loop.length();
  }

  Stop
  stop_near(const LoopPath &loop, const double position, const double reach)
  {
    Stop best{std::fmod(position, loop.length()), 0, false};
    double least = HUGE_VAL;
    for (const Stop &knot : loop.knots())
      {
        const double distance =
          std::abs(std::remainder(knot.position - position, loop.length()));
        if (const double cost = distance - (is_corner(knot) ? reach : 0);
            distance < reach && cost < least)
          {
            least = cost;
            best = knot;
          }
      }
    return best;
  }

  Expected<Layout>
  with_convex_corners(const Outline &outline, Layout layout)
  {
    std::vector<unsigned int> n_patches(layout.vertices.size());
    for (const auto &quadrilateral : layout.quadrilaterals)
      for (const unsigned int vertex : quadrilateral)
        ++n_patches[vertex];
    std::vector<Point> arriving(layout.vertices.size());
    for (const Layout::BoundaryEdge &edge : layout.boundary)
      arriving[edge.to] = end_tangent(outline, edge.path, 1);
    for (const Layout::BoundaryEdge &edge : layout.boundary)
      {
        const Point in = arriving[edge.from],
                    out = end_tangent(outline, edge.path, 0);
        const double turn = std::atan2(cross(in, out), dot(in, out));
        if (n_patches[edge.from] > 1 || can_hold_one_patch({0, turn, true}))
          continue;
        const Piece &piece = edge.path.pieces.front();
        const std::string &name = outline.curves()[piece.curve].name;
        return unsuitable(
          concat("Layout/Type: the layout '",
                 name_of(layout.type),
                 "' puts a patch corner on ",
                 name.empty() ? concat("curve ", piece.curve) : name,
                 " at its parameter ",
                 piece.begin,
                 ", where the region's angle is ",
                 std::round(1800 - turn * 1800 / pi) / 10,
                 " degrees. No patch is valid at a straight or reflex corner. "
                 "Use 'auto' or 'ring'."));
      }
    return layout;
  }
} // namespace harmap
