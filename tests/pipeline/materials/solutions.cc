#include "drawings.h"
#include "support/curved_maps.h"

#include <harmap/coupling/constraints.h>
#include <harmap/coupling/features.h>
#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>

#include <deal.II/base/function.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <gtest/gtest.h>

using namespace harmap;
using namespace harmap::drawings;

namespace
{
  using Field = std::function<double(Point)>;

  /** -div(k grad u) = f in the map's splines, with k by material. */
  class Diffusion
  {
  public:
    Diffusion(const Map &map, const unsigned int n_refinements)
      : map(map)
      , mapping(map)
      , fe(mapping.get_degree())
      , values(mapping,
               fe,
               dealii::QGauss<2>(fe.degree + 2),
               dealii::update_values | dealii::update_gradients |
                 dealii::update_quadrature_points | dealii::update_JxW_values)
    {
      make_triangulation(map, triangulation);
      set_material_ids(map, triangulation);
      triangulation.refine_global(n_refinements);
      dof_handler.reinit(triangulation);
      dof_handler.distribute_dofs(fe);
    }

    /** Across periodic sides u is multiplied by the factor; on the others it is
     * given. */
    void
    solve(const std::vector<double> &k,
          const Field &f,
          const Field &given,
          const double factor = 1)
    {
      dealii::AffineConstraints<double> constraints;
      std::set<std::pair<unsigned int, unsigned int>> paired;
      for (const auto &[pair, motion] : map.features().periodic_pairs)
        paired.insert(
          {{pair.patches[0], pair.sides[0]}, {pair.patches[1], pair.sides[1]}});
      const dealii::ScalarFunctionFromFunctionObject<2> function(given);
      std::map<dealii::types::boundary_id, const dealii::Function<2> *> walls;
      for (const Map::BoundarySegment &segment : map.boundary())
        if (paired.count({segment.patch, segment.side}) == 0)
          walls[segment.boundary_id] = &function;
      dealii::VectorTools::interpolate_boundary_values(
        mapping, dof_handler, walls, constraints);
      if (!paired.empty())
        dealii::DoFTools::make_periodicity_constraints<2, 2>(
          periodic_faces(map, dof_handler), constraints, {}, {}, factor);
      make_spline_constraints(map, dof_handler, constraints);
      constraints.close();

      dealii::DynamicSparsityPattern entries(dof_handler.n_dofs());
      dealii::DoFTools::make_sparsity_pattern(
        dof_handler, entries, constraints, false);
      dealii::SparsityPattern pattern;
      pattern.copy_from(entries);
      dealii::SparseMatrix<double> matrix(pattern);
      solution.reinit(dof_handler.n_dofs());
      std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          values.reinit(cell);
          dealii::FullMatrix<double> stiffness(dofs.size());
          dealii::Vector<double> load(dofs.size());
          for (const unsigned int q : values.quadrature_point_indices())
            for (const unsigned int i : values.dof_indices())
              {
                load(i) += f(values.quadrature_point(q)) *
                           values.shape_value(i, q) * values.JxW(q);
                for (const unsigned int j : values.dof_indices())
                  stiffness(i, j) += k[cell->material_id()] *
                                     values.shape_grad(i, q) *
                                     values.shape_grad(j, q) * values.JxW(q);
              }
          cell->get_dof_indices(dofs);
          constraints.distribute_local_to_global(
            stiffness, load, dofs, matrix, solution);
        }
      dealii::SparseDirectUMFPACK().solve(matrix, solution);
      constraints.distribute(solution);
    }

    /** The integral of a function of the material, the place and grad u. */
    double
    integral(const std::function<double(unsigned int, Point, Point)> &density)
    {
      double sum = 0;
      std::vector<dealii::Tensor<1, 2>> gradients(values.n_quadrature_points);
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          values.reinit(cell);
          values.get_function_gradients(solution, gradients);
          for (const unsigned int q : values.quadrature_point_indices())
            sum += values.JxW(q) * density(cell->material_id(),
                                           values.quadrature_point(q),
                                           {gradients[q][0], gradients[q][1]});
        }
      return sum;
    }

  private:
    const Map map;
    dealii::Triangulation<2> triangulation;
    const SplineMapping mapping;
    const dealii::FE_Q<2> fe;
    dealii::FEValues<2> values;
    dealii::DoFHandler<2> dof_handler;
    dealii::Vector<double> solution;
  };

  /** Four copies of a quarter, joined. */
  Map
  whole_of(const Map &quarter)
  {
    std::vector<Patch> patches;
    Map::Features features{{}, quarter.features().material_names};
    for (unsigned int copy = 0; copy < 4; ++copy)
      for (std::size_t k = 0; k < quarter.patches().size(); ++k)
        {
          for (Point &point : patches.emplace_back(quarter.patches()[k]).points)
            point = rotation(copy * pi / 2)(point);
          features.materials.push_back(quarter.features().materials[k]);
        }
    const Map joined = glued(patches);
    return {patches, joined.interfaces(), joined.boundary(), features};
  }
} // namespace

// Far from a disc of radius a, u tends to x; inside it, u = (1 + b) x.
TEST(MaterialSolutions, AJumpingCoefficientKeepsTheOptimalRate)
{
  constexpr double a = 0.5, outside = 1, inside = 100,
                   b = (outside - inside) / (outside + inside);
  const Field exact = [&](const Point x) {
    return x.x * (1 + b * a * a / dot(x, x));
  };
  const auto gradient = [&](const unsigned int material, const Point x) {
    return material == 1 ?
             Point(1 + b, 0) :
             Point(1, 0) + b * a * a / std::pow(dot(x, x), 2) *
                             Point(x.y * x.y - x.x * x.x, -2 * x.x * x.y);
  };
  for (const unsigned int degree : {2, 3})
    {
      const Map map = map_of(drawing(
        {rectangle({-1, -1.2}, {1.3, 1}), circle({}, a)},
        {"Geometry/Materials = matrix: 0.9 0.9; fibre: 0 0",
         "Space/Degree = " + std::to_string(degree),
         degree == 2 ? "Space/Rational = false" : "Space/Rational = true"}));
      std::vector<double> errors;
      for (const unsigned int level : {degree - 1, degree})
        {
          Diffusion problem(map, level);
          problem.solve(
            {outside, inside}, [](Point) { return 0; }, exact);
          errors.push_back(std::sqrt(problem.integral(
            [&](const unsigned int material, const Point x, const Point found) {
              return std::pow(norm(found - gradient(material, x)), 2);
            })));
        }
      const double rate = std::log2(errors[0] / errors[1]);
      RecordProperty("rate_" + std::to_string(degree), std::to_string(rate));
      EXPECT_GT(rate, degree - 0.15) << errors[0] << ' ' << errors[1];
    }
}

TEST(MaterialSolutions, OnePeriodGivesTheSolutionOfTheWhole)
{
  const Map quarter = map_of(
    drawing({polyline({{1, 0}, {2, 0}, {2.1, 1.4}, {0, 2}, {0, 1}, {1, 0}}),
             line({1.5, 0}, {0, 1.5})},
            {"Geometry/Materials = soft: 0.6 0.6; hard: 1.2 1.2",
             "Geometry/Periodic = rotate 90 about 0 0"}));
  for (const double factor : {1, -1})
    {
      const Field load = [&](const Point x) {
        return std::sin((factor > 0 ? 4 : 2) * std::atan2(x.y, x.x) + 0.7);
      };
      // A weight without symmetry compares the fields, and not just their size.
      const auto density =
        [](unsigned int, const Point x, const Point gradient) {
          return x.x > 0 && x.y > 0 ? dot(gradient, Point(1 + x.y, x.x * x.x)) :
                                      0;
        };
      Diffusion period(quarter, 1), whole(whole_of(quarter), 1);
      period.solve(
        {1, 20}, load, [](Point) { return 0; }, factor);
      whole.solve({1, 20}, load, [](Point) { return 0; });
      EXPECT_GT(std::abs(whole.integral(density)), 1e-4);
      EXPECT_NEAR(period.integral(density) / whole.integral(density), 1, 1e-9);
    }
}
