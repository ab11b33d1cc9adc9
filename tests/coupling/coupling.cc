#include "../../applications/poisson/problem.h"
#include "base/text.h"
#include "coupling/meshes.h"
#include "spline/quadrature.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>

using namespace harmap;

namespace
{
  /** By Green's theorem, from the boundary alone. */
  double
  enclosed_area(const Map &map)
  {
    const QuadratureRule rule = gauss_rule(6);
    double sum = 0;
    for (const Map::BoundarySegment &segment : map.boundary())
      {
        const unsigned int d = direction_along(segment.side);
        const std::vector<double> t =
          breaks(map.patches()[segment.patch].bases[d]);
        for (std::size_t k = 0; k + 1 < t.size(); ++k)
          for (unsigned int q = 0; q < 6; ++q)
            {
              const double h = t[k + 1] - t[k];
              const Map::Location at{
                segment.patch,
                point_on_side(segment.side, t[k] + h * rule.points[q])};
              sum += (runs_counter_clockwise(segment.side) ? h : -h) *
                     rule.weights[q] *
                     cross(map.point(at), map.jacobian(at)[d]) / 2;
            }
      }
    return sum;
  }

  std::vector<Map>
  curved_maps()
  {
    return {bent_hexagon(3, 3),
            bent_hexagon(1, 1),
            closed_ring(uniform_knots(2, 1),
                        with_knots(uniform_knots(5, 1), {0.6, 0.8}))};
  }

  /** Curved all round, with two holes, so that its layout is a fitted one. */
  Parameters
  plate_with_holes()
  {
    return read_parameters("prm/two_holes.prm");
  }

  const Map &
  fitted_map()
  {
    static const Map map =
      parameterise(read_outline(plate_with_holes().geometry),
                   plate_with_holes(),
                   {MPI_COMM_WORLD});
    return map;
  }

  /** The errors in L2 and H1. */
  std::array<double, 2>
  errors(poisson::Problem &problem)
  {
    problem.solve();
    return {problem.error(dealii::VectorTools::L2_norm),
            problem.error(dealii::VectorTools::H1_seminorm)};
  }

  void
  expect_optimal_rates(const Map &map,
                       const unsigned int p,
                       const bool splines,
                       const unsigned int n_refinements)
  {
    SCOPED_TRACE(concat("degree ", p, splines ? " splines" : " FE_Q"));
    poisson::Problem problem(map, p, splines, MPI_COMM_WORLD);
    problem.triangulation.refine_global(n_refinements);
    const auto coarse = errors(problem);
    problem.triangulation.refine_global();
    const auto fine = errors(problem);
    const double l2 = std::log2(coarse[0] / fine[0]),
                 h1 = std::log2(coarse[1] / fine[1]);
    EXPECT_GT(l2, p + 0.85);
    EXPECT_GT(h1, p - 0.15);
    std::cout << "degree " << p << (splines ? " splines" : " FE_Q")
              << ": rates " << l2 << " and " << h1 << std::endl;
  }
} // namespace

TEST(Coupling, StaysExactUnderRefinementAndRepartitioning)
{
  for (const Map &map : curved_maps())
    {
      Triangulation serial;
      Distributed distributed(MPI_COMM_WORLD);
      for (Triangulation *const triangulation :
           {&serial, static_cast<Triangulation *>(&distributed)})
        {
          make_triangulation(map, *triangulation);
          expect_exact(map, *triangulation, enclosed_area(map));
          triangulation->refine_global();
          for (unsigned int seed = 0; seed < 4; ++seed)
            adapt_randomly(*triangulation, seed, triangulation == &serial);
          expect_exact(map, *triangulation, enclosed_area(map));
        }
      EXPECT_TRUE(distributed.has_hanging_nodes());
      distributed.signals.weight.connect(
        [](const auto &cell, auto) -> unsigned int {
          return cell->center()[0] > 0 ? 1000 : 1;
        });
      distributed.repartition();
      expect_exact(map, distributed, enclosed_area(map));
    }
}

TEST(Coupling, CoversTheOutlineOfAFittedMapThatIsSavedAndLoaded)
{
  const ScratchFolder folder;
  write_map(fitted_map(), folder.path("map.xml"));
  const Map map = read_map(folder.path("map.xml"));
  EXPECT_EQ(map, fitted_map());

  const Outline outline = read_outline(plate_with_holes().geometry);
  Distributed triangulation(MPI_COMM_WORLD);
  make_triangulation(map, triangulation);
  const std::vector<dealii::types::boundary_id> ids{10, 21, 22};
  EXPECT_EQ(triangulation.get_boundary_ids(), ids);
  expect_exact(map, triangulation, outline.area());
  for (unsigned int seed = 0; seed < 2; ++seed)
    adapt_randomly(triangulation, seed, false);
  expect_exact(map, triangulation, outline.area());

  const SplineMapping mapping(map);
  double worst = 0;
  for (const auto &cell : triangulation.active_cell_iterators())
    {
      const Map::Location at = mapping.locate(cell, {0.001, 0.7}),
                          back = map.inverse(map.point(at)).value();
      EXPECT_EQ(back.patch, at.patch);
      worst = std::max(worst, norm(back.at - at.at));
    }
  EXPECT_LT(worst, 1e-10);
  EXPECT_FALSE(map.inverse({-1, 0})) << "in a hole";
  std::cout << map.patches().size() << " patches: area error "
            << area(mapping, triangulation) / outline.area() - 1 << ", inverse "
            << worst << std::endl;
}

TEST(Coupling, InvertsThinCurvedCells)
{
  Patch layer =
    closed_ring(uniform_knots(1, 1), uniform_knots(3, 5)).patches()[0];
  for (std::size_t i = 0; i < layer.points.size(); i += 2)
    layer.points[i + 1] =
      (1 + 1e-5 * (1.5 + layer.points[i].x)) * layer.points[i];
  for (const Map &map : {glued({layer}), bent_hexagon(3, 2)})
    {
      Triangulation triangulation;
      make_triangulation(map, triangulation);
      adapt_randomly(triangulation, 1, true);
      const SplineMapping mapping(map);
      const std::vector<dealii::Point<2>> units{
        {0, 0}, {0.3, 0.9}, {0.5, 0.5}, {1, 0.2}, {0.97, 0.03}};
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          std::vector<dealii::Point<2>> points(units.size()), back = points;
          for (std::size_t i = 0; i < units.size(); ++i)
            points[i] = mapping.transform_unit_to_real_cell(cell, units[i]);
          mapping.transform_points_real_to_unit_cell(
            cell, points, dealii::make_array_view(back));
          for (std::size_t i = 0; i < units.size(); ++i)
            {
              for (const dealii::Point<2> &unit :
                   {back[i],
                    mapping.transform_real_to_unit_cell(cell, points[i])})
                EXPECT_LT(mapping.transform_unit_to_real_cell(cell, unit)
                            .distance(points[i]),
                          1e-10);
            }
        }
    }
}

TEST(Coupling, CarriesBoundaryIdsAndNormals)
{
  const Map plain = bent_hexagon(3, 4);
  std::vector<Map::BoundarySegment> segments = plain.boundary();
  segments.push_back(segments[2]);
  segments[2].end = segments.back().begin =
    plain.patches()[0].bases[0].knots[4];
  segments.back().boundary_id = 77;
  const Map map(plain.patches(), plain.interfaces(), segments);
  Triangulation triangulation;
  make_triangulation(map, triangulation);
  triangulation.refine_global();

  std::map<unsigned int, unsigned int> counts;
  for (const auto &face : triangulation.active_face_iterators())
    if (face->at_boundary())
      {
        ++counts[face->boundary_id()];
        const Point x = face->get_manifold().get_intermediate_point(
          face->vertex(0), face->vertex(1), 0.3);
        const Map::Location at = map.inverse(x).value();
        const auto segment =
          *std::find_if(segments.begin(), segments.end(), [&](const auto &s) {
            return s.boundary_id == face->boundary_id();
          });
        const unsigned int d = direction_along(segment.side);
        EXPECT_EQ(at.patch, segment.patch);
        EXPECT_LT(
          norm(at.at -
               point_on_side(segment.side,
                             std::clamp(at.at[d], segment.begin, segment.end))),
          1e-13);
        const Point normal =
          dealii::Point<2>(face->get_manifold().normal_vector(face, x));
        EXPECT_NEAR(dot(normal, map.jacobian(at)[d]), 0, 1e-12);
      }
  EXPECT_EQ(counts,
            (std::map<unsigned int, unsigned int>{
              {1, 8}, {2, 8}, {3, 2}, {4, 8}, {5, 8}, {6, 8}, {77, 6}}));
}

TEST(Coupling, RefusesWhatItCannotDo)
{
  const Map map = bent_hexagon(2, 2);
  Triangulation triangulation;
  const auto fill = [&](const Map &from) {
    make_triangulation(from, triangulation);
  };
  expect_input_error(
    [&] {
      fill(glued({bilinear_patch({{{0, 0}, {0, 1}, {1, 1}, {1, 0}}})}));
    },
    {"left-handed"});
  expect_input_error(
    [&] { fill(closed_ring(uniform_knots(1, 1), uniform_knots(5, 2))); },
    {"fewer than three cells"});
  fill(map);
  expect_input_error([&] { fill(map); }, {"already has cells"});
  expect_input_error(
    [&] { area(SplineMapping(bent_hexagon(2, 3)), triangulation); },
    {"same map"});

  dealii::DoFHandler<2> dof_handler(triangulation);
  dealii::AffineConstraints<double> constraints;
  const auto constrain = [&] {
    make_spline_constraints(map, dof_handler, constraints);
  };
  expect_input_error(constrain, {"distribute_dofs"});
  dof_handler.distribute_dofs(dealii::FE_DGQ<2>(2));
  expect_input_error(constrain, {"FE_DGQ", "FE_Q"});
  dof_handler.distribute_dofs(dealii::FE_Q<2>(2));
  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  dof_handler.distribute_dofs(dealii::FE_Q<2>(2));
  expect_input_error(constrain, {"local refinement"});
}

TEST(SplineConstraints, LeaveExactlyTheSplineSpace)
{
  const KnotVector awkward =
    with_knots(uniform_knots(3, 16), {1e-6, 0.25, 0.5, 0.5, 0.75 + 1e-7});
  std::vector<std::pair<Map, unsigned int>> cases{
    {closed_ring(uniform_knots(3, 2), awkward),
     5 * (awkward.n_functions() - 1)}};
  for (const unsigned int p : {1, 2, 3, 4, 5, 6})
    {
      const unsigned int n = p < 4 ? 14 : p == 4 ? 20 : 4, m = n + p - 1;
      cases.emplace_back(bent_hexagon(p, n), 3 * m * m + 3 * m + 1);
    }
  for (const auto &[map, dimension] : cases)
    {
      const SplineMapping mapping(map);
      Triangulation triangulation;
      make_triangulation(map, triangulation);
      dealii::DoFHandler<2> dof_handler(triangulation);
      dof_handler.distribute_dofs(
        dealii::FESystem<2>(dealii::FE_Q<2>(mapping.get_degree()), 2));
      dealii::AffineConstraints<double> constraints;
      make_spline_constraints(map, dof_handler, constraints);
      constraints.close();
      EXPECT_EQ(dof_handler.n_dofs() - constraints.n_constraints(),
                2 * dimension);

      // The map with shaken control points is a general member of the space.
      std::vector<Patch> patches = map.patches();
      for (Patch &patch : patches)
        for (Point &x : patch.points)
          x = Point(std::sin(50 * x.x + 31 * x.y), std::cos(43 * x.x));
      dealii::Vector<double> member(dof_handler.n_dofs());
      const dealii::FiniteElement<2> &fe = dof_handler.get_fe();
      std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          cell->get_dof_indices(dofs);
          for (unsigned int i = 0; i < dofs.size(); ++i)
            {
              const auto [patch, at] =
                mapping.locate(cell, fe.unit_support_point(i));
              member[dofs[i]] = evaluate(patches[patch], at)
                                  .value[fe.system_to_component_index(i).first];
            }
        }
      dealii::Vector<double> rebuilt = member;
      constraints.distribute(rebuilt);
      rebuilt -= member;
      EXPECT_LT(rebuilt.linfty_norm(), 1e-9) << "degree " << fe.degree;
    }
}

TEST(Poisson, ConvergesAtTheOptimalRate)
{
  for (const bool splines : {false, true})
    for (const unsigned int p : {2, 3, 4})
      expect_optimal_rates(bent_hexagon(p, 4), p, splines, 1);
}

TEST(Poisson, ConvergesAtTheOptimalRateOnAFittedMap)
{
  for (const bool splines : {false, true})
    expect_optimal_rates(fitted_map(), 2, splines, 1);
}

TEST(Poisson, HasTheSameErrorsOnAnyRanks)
{
  const Map map = bent_hexagon(3, 5);
  for (const bool splines : {false, true})
    {
      poisson::Problem alone(map, 3, splines, MPI_COMM_SELF),
        shared(map, 3, splines, MPI_COMM_WORLD);
      double before = HUGE_VAL;
      for (unsigned int cycle = 0; cycle < (splines ? 2 : 3); ++cycle)
        {
          for (poisson::Problem *const problem : {&alone, &shared})
            if (cycle > 0 && splines)
              problem->triangulation.refine_global();
            else if (cycle > 0)
              problem->refine_adaptively();
          const auto a = errors(alone), b = errors(shared);
          EXPECT_EQ(alone.n_unknowns(), shared.n_unknowns());
          EXPECT_NEAR(b[0] / a[0], 1, 1e-7);
          EXPECT_NEAR(b[1] / a[1], 1, 1e-7);
          EXPECT_LT(a[1], 0.75 * before);
          before = a[1];
        }
    }
}
