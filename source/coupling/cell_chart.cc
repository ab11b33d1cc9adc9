#include "coupling/cell_chart.h"

#include "map/inverse.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    /** Each refinement adds its round-off to the vertices. */
    constexpr double noise_per_round_off = 32;
    /** Of a coordinate, relative to the edge of a refined cell. */
    constexpr double lattice_tolerance = 1e-3;
    /** A cell in which the points form no edge or cell of a refinement must be
     * this much nearer to them. */
    constexpr double off_lattice_penalty = 4;
    /** Along each axis, for a cell that Newton's method cannot invert from its
     * centre. */
    constexpr unsigned int n_restarts = 4;
    /** Takes a point on a knot into the span that a step leads through. */
    constexpr double nudge = 1e-6;

    /** Exact in a coordinate that all points share. */
    Point
    weighted_mean(const std::vector<Point> &points, const double *weights)
    {
      Point offset;
      for (std::size_t i = 1; i < points.size(); ++i)
        offset += weights[i] * (points[i] - points[0]);
      return points[0] + offset;
    }

    /**
     * Whether the coordinates span an edge or a cell that bisections give. This
     * tells the two faces of a crack apart, and an edge from the diagonal of a
     * cell that bends round to both of its ends.
     */
    bool
    is_on_lattice(const std::vector<Point> &coordinates)
    {
      const Box box = box_around(coordinates);
      const auto is_whole = [](const double t) {
        return std::abs(t - std::round(t)) <= lattice_tolerance;
      };
      unsigned int n_extents = 0;
      for (const unsigned int d : {0, 1})
        if (const double size = box.high[d] - box.low[d];
            size > lattice_tolerance * box.size())
          {
            ++n_extents;
            if (!is_whole(std::log2(size)) || !is_whole(box.low[d] / size))
              return false;
          }
      return n_extents < coordinates.size();
    }

    /** Files of few digits leave gaps between patches. */
    double
    widest_gap(const Map &map)
    {
      double gap = 0;
      for (const auto &[patches, sides, reversed] : map.interfaces())
        {
          const std::vector<Point>
            a = side_curve(map.patches()[patches[0]], sides[0]).points,
            b = side_curve(map.patches()[patches[1]], sides[1]).points;
          for (std::size_t i = 0; i < a.size(); ++i)
            gap =
              std::max(gap, norm(a[i] - b[reversed ? b.size() - 1 - i : i]));
        }
      return gap;
    }

    BezierCell::Preimage
    preimage(const BezierCell &cell,
             const Point x,
             const unsigned int n,
             const double round_off)
    {
      BezierCell::Preimage best{{}, HUGE_VAL};
      for (unsigned int j = 0; j < n; ++j)
        for (unsigned int i = 0; i < n && best.distance > round_off; ++i)
          if (const BezierCell::Preimage found =
                cell.preimage(x, Point(i + 0.5, j + 0.5) / n, round_off);
              found.distance < best.distance)
            best = found;
      return best;
    }
  } // namespace

  CellChart::CellChart(std::shared_ptr<const MapCells> map_cells)
    : cells(std::move(map_cells))
    , noise(noise_per_round_off * round_off(control_box(cells->map.patches())))
    , tolerance(noise + off_lattice_penalty * widest_gap(cells->map))
  {}

  std::optional<CellChart::Stencil>
  CellChart::in_one_cell(const std::vector<Point> &points,
                         const unsigned int n) const
  {
    const Box around = box_around(points);
    std::optional<Stencil> best;
    double least = HUGE_VAL;
    for (const unsigned int c :
         cells->boxes.meeting(box_around(around.centre(), tolerance)))
      {
        Stencil stencil{c, {}, {}};
        double distance = noise;
        for (std::size_t i = 0; i < points.size() && distance <= tolerance; ++i)
          {
            const auto found = preimage(cells->pieces[c], points[i], n, noise);
            stencil.coordinates.push_back(found.unit);
            distance = std::max(distance, found.distance);
          }
        if (!(distance <= tolerance))
          continue;
        if (!is_on_lattice(stencil.coordinates))
          distance *= off_lattice_penalty;
        if (distance == noise)
          return stencil;
        if (distance < least)
          {
            least = distance;
            best = std::move(stencil);
          }
      }
    return best;
  }

  CellChart::Stencil
  CellChart::pull_back(const std::vector<Point> &points) const
  {
    for (const unsigned int n : {1U, n_restarts})
      if (std::optional<Stencil> stencil = in_one_cell(points, n))
        return std::move(*stencil);

    Stencil stencil;
    for (const Point x : points)
      {
        const std::optional<Map::Location> found = cells->map.inverse(x);
        if (!found || stencil.patch.value_or(found->patch) != found->patch)
          return {{}, {}, points};
        stencil.patch = found->patch;
        stencil.coordinates.push_back(found->at);
      }
    return stencil;
  }

  Point
  CellChart::average(const Stencil &stencil, const double *weights) const
  {
    const Point mean = weighted_mean(stencil.coordinates, weights);
    if (stencil.cell)
      return cells->pieces[*stencil.cell].point(mean);
    if (stencil.patch)
      return cells->map.point(
        {*stencil.patch,
         {std::clamp(mean.x, 0., 1.), std::clamp(mean.y, 0., 1.)}});
    return mean;
  }

  Point
  CellChart::tangent(const Point a, const Point b) const
  {
    const Stencil stencil = pull_back({a, b});
    const Point from = stencil.coordinates[0],
                step = stencil.coordinates[1] - from;
    std::array<Point, 2> columns{{{1, 0}, {0, 1}}};
    if (stencil.cell)
      {
        const auto x = cells->pieces[*stencil.cell].derivatives(from, 1);
        columns = {x[1][0], x[0][1]};
      }
    else if (stencil.patch)
      columns = cells->map.jacobian({*stencil.patch, from + nudge * step});
    return step.x * columns[0] + step.y * columns[1];
  }
} // namespace harmap
