#include "map/cell_shapes.h"

#include "spline/knot_vector.h"

namespace harmap
{
  namespace
  {
    /** At the ends and the middles of the spans. */
    std::vector<BasisValues>
    tabulate(const KnotVector &basis)
    {
      std::vector<BasisValues> table;
      for (const double t : breaks(bisected(basis)))
        table.push_back(basis_values(basis, find_span(basis, t), t, 0));
      return table;
    }

    /** Of the arc through three points, by Huygens' rule. */
    double
    length(const Point a, const Point middle, const Point b)
    {
      return (4 * (norm(middle - a) + norm(b - middle)) - norm(b - a)) / 3;
    }

    /** At those places of both directions, along u first. */
    std::vector<Point>
    grid_points(const Patch &patch)
    {
      const std::vector<BasisValues> along_u = tabulate(patch.bases[0]),
                                     along_v = tabulate(patch.bases[1]);
      const std::size_t n = patch.bases[0].n_functions();
      std::vector<Point> grid;
      for (const BasisValues &v : along_v)
        {
          std::vector<Point> row(n);
          for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
            for (std::size_t i = 0; i < n; ++i)
              row[i] +=
                v.derivatives[0][j] * patch.points[(v.first + j) * n + i];
          for (const BasisValues &u : along_u)
            {
              Point &sum = grid.emplace_back();
              for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
                sum += u.derivatives[0][i] * row[u.first + i];
            }
        }

      return grid;
    }
  } // namespace

  std::vector<CellShape>
  cell_shapes(const WeightedPatch &nurbs)
  {
    std::vector<Point> grid =
      grid_points(nurbs.weights.empty() ? nurbs.patch : numerator(nurbs, {}));
    if (!nurbs.weights.empty())
      {
        const std::vector<Point> w = grid_points(denominator(nurbs));
        for (std::size_t k = 0; k < grid.size(); ++k)
          grid[k] = grid[k] / w[k].x;
      }

    const std::size_t m = 2 * spans(nurbs.patch.bases[0]).size() + 1;
    std::vector<CellShape> shapes;
    for (std::size_t j = 0; j + 2 < grid.size() / m; j += 2)
      for (std::size_t i = 0; i + 2 < m; i += 2)
        {
          CellShape &shape = shapes.emplace_back();
          std::array<Point, 9> &x = shape.points;
          for (unsigned int k = 0; k < x.size(); ++k)
            x[k] = grid[(j + k / 3) * m + i + k % 3];
          // Each edge is taken for a parabola.
          const auto bulge = [&](const unsigned int a,
                                 const unsigned int middle,
                                 const unsigned int b) {
            return 2. / 3 * cross(x[middle] - x[a], x[b] - x[a]);
          };
          shape.area = cross(x[8] - x[0], x[6] - x[2]) / 2 + bulge(0, 1, 2) +
                       bulge(2, 5, 8) + bulge(8, 7, 6) + bulge(6, 3, 0);
          shape.edges = {
            {{length(x[0], x[1], x[2]), length(x[6], x[7], x[8])},
             {length(x[0], x[3], x[6]), length(x[2], x[5], x[8])}}};
        }
    return shapes;
  }
} // namespace harmap
