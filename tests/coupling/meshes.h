#pragma once
#include "support/curved_maps.h"

#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>

#include <gtest/gtest.h>

#include <random>

namespace harmap
{
  using Triangulation = dealii::Triangulation<2>;
  using Distributed = dealii::parallel::distributed::Triangulation<2>;

  inline double
  area(const dealii::Mapping<2> &mapping, const Triangulation &triangulation)
  {
    const dealii::FE_Q<2> fe(1);
    dealii::FEValues<2> values(
      mapping, fe, dealii::QGauss<2>(8), dealii::update_JxW_values);
    long double sum = 0;
    for (const auto &cell : triangulation.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          values.reinit(cell);
          for (const double weight : values.get_JxW_values())
            sum += weight;
        }
    const bool is_serial =
      dynamic_cast<const dealii::parallel::TriangulationBase<2> *>(
        &triangulation) == nullptr;
    return dealii::Utilities::MPI::sum<double>(
      sum, is_serial ? MPI_COMM_SELF : MPI_COMM_WORLD);
  }

  inline void
  adapt_randomly(Triangulation &triangulation,
                 const unsigned int seed,
                 const bool anisotropic)
  {
    std::mt19937 random(seed);
    for (const auto &cell : triangulation.active_cell_iterators())
      if (const unsigned int draw = random() % 10; !cell->is_locally_owned())
        continue;
      else if (draw < 3)
        cell->set_refine_flag(
          dealii::RefinementCase<2>(anisotropic ? draw + 1 : 3));
      else if (draw < 9)
        cell->set_coarsen_flag();
    triangulation.execute_coarsening_and_refinement();
  }

  inline void
  expect_exact(const Map &map,
               const Triangulation &triangulation,
               const double expected_area)
  {
    const SplineMapping mapping(map);
    // MappingQ knows the geometry only through the manifold.
    const dealii::MappingQ<2> by_manifold(mapping.get_degree());
    EXPECT_NEAR(
      area(*mapping.clone(), triangulation) / expected_area, 1, 1e-12);
    EXPECT_NEAR(area(by_manifold, triangulation) / expected_area, 1, 1e-12);
    double worst = 0;
    for (const auto &cell : triangulation.active_cell_iterators())
      {
        const dealii::Point<2> unit(0.3, 0.9);
        const Map::Location at = mapping.locate(cell, unit);
        EXPECT_TRUE(cell->is_artificial() || cell->material_id() == at.patch);
        for (const Point x :
             {Point(mapping.transform_unit_to_real_cell(cell, unit)),
              Point(by_manifold.transform_unit_to_real_cell(cell, unit))})
          worst = std::max(worst, norm(x - map.point(at)));
        for (const unsigned int v : cell->vertex_indices())
          worst = std::max(worst,
                           norm(Point(cell->vertex(v)) -
                                map.point(mapping.locate(
                                  cell, dealii::Point<2>(v & 1, v >> 1)))));
      }
    EXPECT_LT(worst, 1e-13 * std::sqrt(expected_area));
  }

  /** The radii of sector(). */
  constexpr std::array<double, 3> radii{1, 1.5, 2};

  /**
   * An exact quarter of a ring, periodic by a right angle. It has the materials
   * "core" and "coat", with the inner line 9 between them. The arcs have the
   * boundary ids 1 and 2. The outer patch is turned against the inner one.
   */
  inline Map
  sector()
  {
    const KnotVector arc = uniform_knots(2, 1);
    const std::array<Point, 3> corners{{{1, 0}, {1, 1}, {0, 1}}};
    Map::Features features;
    features.weights.resize(2);
    std::vector<Patch> patches(2, {{arc, arc}, {}});
    for (unsigned int k = 0; k < 2; ++k)
      for (unsigned int j = 0; j < 3; ++j)
        for (unsigned int i = 0; i < 3; ++i)
          {
            const unsigned int out = k == 0 ? i : j,
                               around = k == 0 ? j : 2 - i;
            patches[k].points.push_back(
              (radii[k] + out * (radii[k + 1] - radii[k]) / 2) *
              corners[around]);
            features.weights[k].push_back(around == 1 ? std::sqrt(0.5) : 1);
          }
    features.material_names = {"coat", "core"};
    features.materials = {1, 0};
    features.inner_lines = {{1, 2, 0, 1, 9}};
    features.motions = {{2 * std::atan(1.), {}}};
    features.periodic_pairs = {{{{0, 0}, {2, 3}, false}, 0},
                               {{{1, 1}, {1, 0}, false}, 0}};
    return {patches,
            {{{0, 1}, {1, 2}, true}},
            {{0, 0, 0, 1, 1},
             {1, 3, 0, 1, 2},
             {0, 2, 0, 1, 3},
             {1, 1, 0, 1, 3},
             {0, 3, 0, 1, 4},
             {1, 0, 0, 1, 4}},
            features};
  }
} // namespace harmap
