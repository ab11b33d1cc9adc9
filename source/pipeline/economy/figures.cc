#include "pipeline/economy/figures.h"

#include "map/weighted_patches.h"
#include "pipeline/economy/aim.h"
#include "space/tensor/line_assembler.h"
#include "spline/interpolation.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  CellFigures::CellFigures(const Map &map)
  {
    std::vector<double> edges, areas;
    for (std::size_t number = 0; number < map.patches().size(); ++number)
      {
        const Patch &patch = map.patches()[number];
        const auto &[lines, unused] = patches.emplace_back(
          Cells{{breaks(patch.bases[0]), breaks(patch.bases[1])}});
        const std::vector<CellShape> shapes =
          cell_shapes(weighted_patch(map, number));
        const std::size_t n = lines[0].size() - 1;
        for (std::size_t k = 0; k < shapes.size(); ++k)
          {
            areas.push_back(shapes[k].area);
            edges.insert(edges.end(),
                         {shapes[k].edges[0][1], shapes[k].edges[1][1]});
            if (k < n)
              edges.push_back(shapes[k].edges[0][0]);
            if (k % n == 0)
              edges.push_back(shapes[k].edges[1][0]);
          }
      }
    least_edge = *std::min_element(edges.begin(), edges.end());
    greatest_edge = *std::max_element(edges.begin(), edges.end());
    std::nth_element(
      edges.begin(), edges.begin() + edges.size() / 2, edges.end());
    median_edge = edges[edges.size() / 2];

    const double area = std::accumulate(areas.begin(), areas.end(), 0.);
    const unsigned int degree = map.patches()[0].bases[0].degree;
    const CellAim aim{1, typical_wave_number};
    auto next_area = areas.begin();
    double total = 0;
    for (std::size_t number = 0; number < patches.size(); ++number)
      {
        // The estimate knows no weights, and takes a polynomial stand-in.
        const WeightedPatch nurbs = weighted_patch(map, number);
        const Patch patch = nurbs.is_rational() ?
                              interpolate(nurbs.patch.bases,
                                          [&](const Point at) {
                                            return evaluate(nurbs, at, 0).value;
                                          }) :
                              nurbs.patch;
        Vector x;
        for (const Point point : patch.points)
          for (const unsigned int c : {0, 1})
            x.push_back((point - patch.points[0])[c] / std::sqrt(area));
        Cells &cells = patches[number];
        const std::size_t n_cells =
          (cells.lines[0].size() - 1) * (cells.lines[1].size() - 1);
        const Vector terms =
          LineAssembler(patch.bases,
                        error_estimate(degree, std::vector(n_cells, aim)))
            .integrals(x);
        const std::size_t n_terms = terms.size() / n_cells;
        const double unit = squared_error_unit(degree, aim);
        for (auto first = terms.begin(); first != terms.end(); first += n_terms)
          {
            const double square =
              unit * std::accumulate(first, first + n_terms, 0.);
            cells.estimates.push_back(std::sqrt(square * area / *next_area++));
            total += square;
          }
      }
    estimate = std::sqrt(total);
  }

  double
  CellFigures::local_estimate(const unsigned int patch, const Point at) const
  {
    const Cells &cells = patches[patch];
    const auto span = [&](const unsigned int d) {
      const std::vector<double> &lines = cells.lines[d];
      return std::upper_bound(lines.begin() + 1, lines.end() - 1, at[d]) -
             lines.begin() - 1;
    };
    return cells.estimates[span(1) * (cells.lines[0].size() - 1) + span(0)];
  }
} // namespace harmap
