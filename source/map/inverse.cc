#include "map/inverse.h"

#include <algorithm>
#include <limits>

namespace harmap
{
  namespace
  {
    constexpr unsigned int max_newton_steps = 20;
    /** Ends the search on maps that are not valid. */
    constexpr unsigned int max_regions = 4096;
    /** A step under this share of the residual is held by the cell's edge. */
    constexpr double stalled = 1e-3;

    /** A rectangle of patch coordinates within a cell. */
    struct Region
    {
      CellTree::Cell cell;
      Point lower, upper;
    };

    Region
    whole_cell(const Patch &patch, const CellTree::Cell &cell)
    {
      const double *u = &patch.bases[0].knots[cell.spans[0]],
                   *v = &patch.bases[1].knots[cell.spans[1]];
      return {cell, {u[0], v[0]}, {u[1], v[1]}};
    }

    /** The control points that act on a cell, with their knots. */
    NurbsPatch
    window(const WeightedPatch &nurbs, const std::array<unsigned int, 2> spans)
    {
      const Patch &patch = nurbs.patch;
      NurbsPatch part;
      for (const unsigned int d : {0, 1})
        {
          const unsigned int p = patch.bases[d].degree;
          const auto knot = patch.bases[d].knots.begin() + spans[d];
          part.patch.bases[d] = {p, {knot - p, knot + p + 2}};
        }
      const std::size_t n = patch.bases[0].n_functions();
      for (unsigned int j = spans[1] - patch.bases[1].degree; j <= spans[1];
           ++j)
        for (unsigned int i = spans[0] - patch.bases[0].degree; i <= spans[0];
             ++i)
          {
            part.patch.points.push_back(patch.points[j * n + i]);
            if (!nurbs.weights.empty())
              part.weights.push_back(nurbs.weights[j * n + i]);
          }
      return part;
    }

    /** A region's Bezier points, whose convex hull holds its image. */
    Patch
    bezier_net(const WeightedPatch &nurbs, const Region &region)
    {
      std::array<KnotVector, 2> bases;
      for (const unsigned int d : {0, 1})
        {
          const unsigned int p = nurbs.patch.bases[d].degree;
          bases[d] = {p, std::vector<double>(p + 1, region.lower[d])};
          bases[d].knots.resize(2 * p + 2, region.upper[d]);
        }
      return refined(window(nurbs, region.cell.spans), bases).patch;
    }

    /** Whether x is beside all points, seen along a direction. */
    bool
    passes_by(const std::vector<Point> &points,
              const Point direction,
              const Point x,
              const double margin)
    {
      double left = -HUGE_VAL, right = HUGE_VAL;
      for (const Point point : points)
        {
          left = std::max(left, cross(direction, point - x));
          right = std::min(right, cross(direction, point - x));
        }
      return std::max(right, -left) > margin * norm(direction);
    }

    /** By the mean length of the net's lines. */
    unsigned int
    longer_direction(const Patch &net)
    {
      const std::size_t m = net.bases[0].n_functions(),
                        n = net.bases[1].n_functions();
      double along_u = 0, along_v = 0;
      for (std::size_t k = 0; k < m * n; ++k)
        {
          along_u += k % m > 0 ? norm(net.points[k] - net.points[k - 1]) : 0;
          along_v += k >= m ? norm(net.points[k] - net.points[k - m]) : 0;
        }
      return along_u / n > along_v / m ? 0 : 1;
    }

    /** Looks for the preimage of one point. */
    class Preimage
    {
    public:
      Preimage(const WeightedPatches &patches,
               const Point x,
               const double round_off,
               const double margin)
        : patches(patches)
        , x(x)
        , round_off(round_off)
        , margin(margin)
      {}

      /** Newton's method from the centre of each region, and then from those of
       * the halves that can hold the point. */
      std::optional<Map::Location>
      search(std::vector<Region> regions)
      {
        for (const Region &region : regions)
          if (newton(region))
            return best;
        const std::size_t limit = regions.size() + max_regions;
        for (std::size_t i = 0; i < regions.size() && regions.size() < limit;
             ++i)
          for (const Region &half : halves(regions[i]))
            {
              if (newton(half))
                return best;
              regions.push_back(half);
            }
        return distance <= margin ? std::optional(best) : std::nullopt;
      }

    private:
      /** Stays within the region's cell. Returns whether it hit the point. */
      bool
      newton(const Region &region)
      {
        const WeightedPatch nurbs = patches[region.cell.patch];
        const Region cell = whole_cell(nurbs.patch, region.cell);
        Point at = (region.lower + region.upper) / 2;
        for (unsigned int n = 0; n < max_newton_steps; ++n)
          {
            const PatchPoint y = evaluate(nurbs, cell.cell.spans, at);
            const Point r = x - y.value;
            if (norm(r) < distance)
              {
                distance = norm(r);
                best = {cell.cell.patch, at};
              }
            const Point next = next_point(cell, at, y, r);
            // The resolution of the patch coordinates also limits the residual.
            if (norm(r) <= round_off + 2e-16 * (norm(y.du) + norm(y.dv)))
              {
                best = {cell.cell.patch, next};
                return true;
              }
            if (norm((next.x - at.x) * y.du + (next.y - at.y) * y.dv) <=
                stalled * norm(r))
              break;
            at = next;
          }
        return false;
      }

      /** The point of the cell that makes the linearised residual least. */
      static Point
      next_point(const Region &cell,
                 const Point at,
                 const PatchPoint &y,
                 const Point r)
      {
        const Point free =
          at + Point(cross(r, y.dv), cross(y.du, r)) / cross(y.du, y.dv);
        if (Box{cell.lower, cell.upper}.meets({free, free}))
          return free;
        const std::array<Point, 2> tangents{y.du, y.dv};
        Point nearest = at;
        double least = dot(r, r);
        for (const unsigned int d : {0, 1})
          for (const double bound : {cell.lower[d], cell.upper[d]})
            {
              const unsigned int e = 1 - d;
              const Point rest = r - (bound - at[d]) * tangents[d],
                          t = tangents[e];
              Point next;
              next[d] = bound;
              next[e] = std::clamp(
                at[e] + dot(rest, t) / dot(t, t), cell.lower[e], cell.upper[e]);
              const Point left = rest - (next[e] - at[e]) * t;
              if (dot(left, left) < least)
                {
                  least = dot(left, left);
                  nearest = next;
                }
            }
        return nearest;
      }

      /** None if the region is tiny, or cannot come closer to the point than
       * the best so far. */
      std::vector<Region>
      halves(const Region &region) const
      {
        const Point middle = (region.lower + region.upper) / 2;
        if (middle.x == region.lower.x || middle.x == region.upper.x ||
            middle.y == region.lower.y || middle.y == region.upper.y)
          return {};
        const Patch net = bezier_net(patches[region.cell.patch], region);
        const std::vector<Point> &b = net.points;
        const unsigned int p = net.bases[0].degree;
        const Point rising = b.back() - b[0],
                    falling = b[p] - b[b.size() - 1 - p],
                    along_u = rising + falling, along_v = rising - falling;
        const double reach = std::min(margin, distance / 2);
        const Box box = box_around(b);
        if (!box.meets(box_around(x, reach)) || box.size() <= reach ||
            passes_by(b, along_u, x, reach) || passes_by(b, along_v, x, reach))
          return {};
        const unsigned int d = longer_direction(net);
        std::vector<Region> result(2, region);
        result[0].upper[d] = result[1].lower[d] = middle[d];
        return result;
      }

      const WeightedPatches patches;
      const Point x;
      const double round_off, margin;
      Map::Location best{};
      double distance = HUGE_VAL;
    };
  } // namespace

  Box
  control_box(const std::vector<Patch> &patches)
  {
    Box box;
    for (const Patch &patch : patches)
      box.add(patch.points);
    return box;
  }

  double
  round_off(const Box &box)
  {
    return 4 * std::numeric_limits<double>::epsilon() *
           std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  }

  CellTree::CellTree(const std::vector<Patch> &patches)
    : whole(control_box(patches))
    , tree(boxes)
  {
    for (unsigned int k = 0; k < patches.size(); ++k)
      {
        const std::vector<unsigned int> along_u = spans(patches[k].bases[0]);
        for (const unsigned int j : spans(patches[k].bases[1]))
          for (const unsigned int i : along_u)
            {
              cells.push_back({k, {i, j}});
              boxes.push_back(
                box_around(window(patches[k], {i, j}).patch.points));
            }
      }
    tree = BoxTree(boxes);
  }

  std::optional<Map::Location>
  CellTree::invert(const WeightedPatches &patches,
                   const Point x,
                   const double tolerance) const
  {
    const double margin =
      std::max(tolerance * whole.size(), 4 * round_off(whole));
    // The cell whose box has the point nearest its centre is the likeliest.
    std::vector<std::pair<double, unsigned int>> near;
    for (const unsigned int i : tree.meeting(box_around(x, margin)))
      near.emplace_back(
        norm(x - boxes[i].centre()) / (boxes[i].size() + margin), i);
    std::sort(near.begin(), near.end());

    std::vector<Region> regions;
    regions.reserve(near.size());
    for (const auto &[offset, i] : near)
      regions.push_back(whole_cell(patches[cells[i].patch].patch, cells[i]));
    return Preimage(patches, x, round_off(whole), margin)
      .search(std::move(regions));
  }
} // namespace harmap
