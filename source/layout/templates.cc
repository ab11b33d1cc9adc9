#include "layout/templates.h"

#include "base/numbers.h"
#include "base/text.h"
#include "layout/boundary_path.h"
#include "layout/boundary_vertices.h"

#include <algorithm>
#include <bitset>

namespace harmap
{
  namespace
  {
    /** More corners than this stay inside patch sides, as knot lines with a
     * kink. */
    constexpr std::size_t most_sides = 12;

    /** So few given curves are taken for the sides that their author meant. */
    constexpr std::size_t most_given_sides = 6;

    /** The longest side of a ring, as a share of the loop; under a half, so
     * that the polygon holds its centre. */
    constexpr double longest_side = 0.4;

    /** How far a stop may slide to meet a knot, as a share of its side. */
    constexpr double reach_of_stop = 0.2;

    /** The radius of a ring's core: this much, or this share of the nearest
     * boundary vertex's. */
    constexpr double core_radius = 0.5, core_share = 0.7;

    Point
    on_circle(const double angle)
    {
      return {std::cos(angle), std::sin(angle)};
    }

    /** A layout with the boundary vertices 0, 1, ... at the stops, and on a
     * regular polygon. */
    Layout
    bounded_by(const Outline &outline,
               const LoopPath &loop,
               const std::vector<Stop> &stops,
               const Layout::Type type,
               const bool on_disc)
    {
      Layout layout{type,
                    on_disc ? Layout::Domain::disc : Layout::Domain::polygon,
                    {},
                    {},
                    {},
                    {}};
      const unsigned int n = stops.size();
      for (unsigned int k = 0; k < n; ++k)
        {
          layout.vertices.push_back(on_circle(2 * pi * k / n));
          layout.boundary.push_back(
            {k,
             (k + 1) % n,
             make_path(
               outline,
               loop.pieces(stops[k].position, stops[(k + 1) % n].position))});
        }
      return layout;
    }

    /**
     * Moves the vertices that are no convex corners of the outline onto the
     * polygon of those that are, as a corner in only one of the two domains
     * makes the harmonic map singular. False if that polygon misses the centre.
     */
    bool
    straighten(Layout &layout, const std::vector<Stop> &stops)
    {
      const std::size_t n = stops.size();
      std::vector<Point> moved = layout.vertices;
      for (std::size_t k = 0; k < n; ++k)
        {
          std::size_t back = 0, ahead = 0;
          while (back < n && !is_convex_corner(stops[(k + n - back) % n]))
            ++back;
          while (ahead < n && !is_convex_corner(stops[(k + ahead) % n]))
            ++ahead;
          if (2 * (back + ahead) >= n)
            return false;
          const Point a = layout.vertices[(k + n - back) % n],
                      b = layout.vertices[(k + ahead) % n];
          if (back > 0)
            moved[k] = cross(a, b) / cross(moved[k], b - a) * moved[k];
        }
      layout.vertices = moved;
      return true;
    }

    /** Fills the convex polygon of the n vertices from first on; interfaces end
     * at first, first + 2, ... */
    void
    fill(Layout &layout, const unsigned int first, const unsigned int n)
    {
      if (n == 4)
        return layout.quadrilaterals.push_back(
          {first, first + 1, first + 2, first + 3});
      const unsigned int centre = layout.vertices.size();
      Point sum;
      for (unsigned int k = 0; k < n; k += 2)
        {
          sum += layout.vertices[first + k];
          layout.quadrilaterals.push_back(
            {centre, first + k, first + k + 1, first + (k + 2) % n});
        }
      layout.vertices.push_back(sum / (0.5 * n));
    }

    /** The corners that could be those of a patch. */
    Expected<std::vector<Stop>>
    patch_corners(const LoopPath &loop,
                  const Layout::Type type,
                  const std::size_t least,
                  const std::size_t most)
    {
      std::vector<Stop> corners = sharpest(loop, is_convex_corner, most);
      if (corners.size() < least)
        corners = sharpest(loop, can_hold_one_patch, least);
      if (corners.size() < least)
        return unsuitable(
          concat("Layout/Type: the layout '",
                 name_of(type),
                 "' needs ",
                 least,
                 " convex corners, as no patch is valid at a straight or "
                 "reflex corner, but this outline has ",
                 corners.size(),
                 ". Use 'auto' or 'ring'."));
      return corners;
    }

    /** The four corners that are closest to right angles, with opposite sides
     * of like length. */
    std::vector<Stop>
    best_four(const LoopPath &loop, const std::vector<Stop> &corners)
    {
      std::vector<Stop> best;
      double least = HUGE_VAL;
      for (unsigned int choice = 0; choice < 1U << corners.size(); ++choice)
        {
          if (std::bitset<most_sides>(choice).count() != 4)
            continue;
          std::vector<Stop> four;
          for (std::size_t k = 0; k < corners.size(); ++k)
            if ((choice >> k & 1U) != 0)
              four.push_back(corners[k]);
          double cost = 0;
          for (std::size_t k = 0; k < 4; ++k)
            cost +=
              std::pow(four[k].turn - pi / 2, 2) +
              0.5 * std::pow(std::log(side_length(loop, four, k) /
                                      side_length(loop, four, (k + 2) % 4)),
                             2);
          if (cost < least)
            {
              least = cost;
              best = four;
            }
        }
      return best;
    }

    /** Cuts side k of the stops into parts[k] pieces of about equal length. */
    std::vector<Stop>
    divided(const LoopPath &loop,
            const std::vector<Stop> &stops,
            const std::vector<unsigned int> &parts)
    {
      std::vector<Stop> result;
      for (std::size_t k = 0; k < stops.size(); ++k)
        {
          const double step = side_length(loop, stops, k) / parts[k];
          result.push_back(stops[k]);
          for (unsigned int i = 1; i < parts[k]; ++i)
            result.push_back(stop_near(
              loop, stops[k].position + i * step, reach_of_stop * step));
        }
      return result;
    }

    /** The corners, or a few given curves' ends, and more stops until they are
     * even in number and no side is very long. */
    std::vector<Stop>
    ring_stops(const LoopPath &loop)
    {
      std::vector<Stop> stops = sharpest(loop, is_corner, most_sides);
      const std::vector<Stop> ends = joints(loop);
      if (ends.size() <= most_given_sides &&
          static_cast<std::size_t>(
            std::count_if(ends.begin(), ends.end(), is_corner)) == stops.size())
        stops = ends;
      if (stops.empty())
        stops = {ends.front()};

      std::vector<unsigned int> parts(stops.size(), 1);
      const auto piece = [&](const std::size_t k) {
        return side_length(loop, stops, k) / parts[k];
      };
      for (std::size_t n = stops.size();; ++n)
        {
          std::size_t longest = 0;
          for (std::size_t k = 1; k < stops.size(); ++k)
            if (piece(k) > (1 + 1e-9) * piece(longest))
              longest = k;
          if (n >= 4 && n % 2 == 0 &&
              piece(longest) < longest_side * loop.length())
            return divided(loop, stops, parts);
          ++parts[longest];
        }
    }
  } // namespace

  Expected<Layout>
  single_layout(const Outline &outline, const ReferenceDomain domain)
  {
    Expected<LoopPath> only = only_loop(outline, Layout::Type::single);
    if (!only)
      return only.setback();
    const LoopPath &loop = only.value();
    std::vector<Stop> stops = joints(loop);
    if (stops.size() != 4)
      {
        auto corners = patch_corners(loop, Layout::Type::single, 4, most_sides);
        if (!corners)
          return corners.setback();
        stops = best_four(loop, corners.value());
      }
    Layout layout = bounded_by(outline,
                               loop,
                               stops,
                               Layout::Type::single,
                               domain == ReferenceDomain::disc);
    if (layout.domain == Layout::Domain::polygon)
      layout.vertices = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    fill(layout, 0, 4);
    return with_convex_corners(outline, std::move(layout));
  }

  Expected<Layout>
  leaf_layout(const Outline &outline, const ReferenceDomain domain)
  {
    Expected<LoopPath> only = only_loop(outline, Layout::Type::leaf);
    if (!only)
      return only.setback();
    const LoopPath &loop = only.value();
    std::vector<Stop> stops = joints(loop);
    const auto tips_are_convex = [&] {
      for (std::size_t k = 1; k < stops.size(); k += 2)
        if (!can_hold_one_patch(stops[k]))
          return false;
      return true;
    };
    if (!tips_are_convex())
      std::rotate(stops.begin(), stops.begin() + 1, stops.end());
    const bool as_given =
      stops.size() >= 6 && stops.size() % 2 == 0 && tips_are_convex();
    if (!as_given)
      {
        auto corners =
          patch_corners(loop, Layout::Type::leaf, 3, most_sides / 2);
        if (!corners)
          return corners.setback();
        const std::vector<Stop> &tips = corners.value();
        stops = divided(loop, tips, std::vector<unsigned int>(tips.size(), 2));
        std::rotate(stops.begin(), stops.begin() + 1, stops.end());
      }
    Layout layout = bounded_by(outline,
                               loop,
                               stops,
                               Layout::Type::leaf,
                               domain == ReferenceDomain::disc);
    if (!as_given && layout.domain == Layout::Domain::polygon)
      straighten(layout, stops);
    fill(layout, 0, stops.size());
    return layout;
  }

  Expected<Layout>
  ring_layout(const Outline &outline, const ReferenceDomain domain)
  {
    Expected<LoopPath> only = only_loop(outline, Layout::Type::ring);
    if (!only)
      return only.setback();
    const LoopPath &loop = only.value();
    const std::vector<Stop> stops = ring_stops(loop);
    const unsigned int n = stops.size();
    Layout layout = bounded_by(outline,
                               loop,
                               stops,
                               Layout::Type::ring,
                               domain == ReferenceDomain::disc);
    std::vector<Point> core = layout.vertices;
    if (layout.domain == Layout::Domain::polygon &&
        !straighten(layout, stops) && domain == ReferenceDomain::automatic)
      layout.domain = Layout::Domain::disc;

    // On the disc, angles follow arc length, so that the boundary
    // correspondence is smooth.
    double radius = 1;
    for (unsigned int k = 0; k < n; ++k)
      {
        if (layout.domain == Layout::Domain::disc)
          layout.vertices[k] = core[k] = on_circle(
            2 * pi * (stops[k].position - stops[0].position) / loop.length());
        radius = std::min(radius, norm(layout.vertices[k]));
      }
    for (unsigned int k = 0; k < n; ++k)
      {
        layout.vertices.push_back(std::min(core_radius, core_share * radius) *
                                  core[k]);
        layout.quadrilaterals.push_back(
          {k, (k + 1) % n, n + (k + 1) % n, n + k});
      }
    fill(layout, n, n);
    return layout;
  }
} // namespace harmap
