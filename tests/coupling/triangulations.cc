#include "coupling/meshes.h"
#include "io/export/export.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/coupling/features.h>
#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/matrix_free/fe_point_evaluation.h>
#include <deal.II/multigrid/mg_transfer_global_coarsening.h>

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>

using namespace harmap;
using FullyDistributed = dealii::parallel::fullydistributed::Triangulation<2>;

namespace
{
  const double quarter = std::atan(1.);

  double
  area_of(const Map &map)
  {
    Triangulation coarse;
    make_triangulation(map, coarse);
    return area(SplineMapping(map), coarse);
  }

  /** A path that is the same on all ranks. */
  std::string
  shared_path(const ScratchFolder &folder, const std::string &name)
  {
    return dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD,
                                             std::string(folder.path(name)));
  }

  /** A square of side 2 with a parabola of the given rise cut from it. */
  Outline
  arch(const double rise)
  {
    const KnotVector line{1, {0, 0, 1, 1}}, arc{2, {0, 0, 0, 1, 1, 1}};
    return Outline({{{arc, {{0, 0}, {1, rise}, {2, 0}}}},
                    {{line, {{2, 0}, {2, 2}}}},
                    {{line, {{2, 2}, {0, 2}}}},
                    {{line, {{0, 2}, {0, 0}}}}});
  }

  /** The largest distance of a vertex from its place on the map. */
  double
  vertex_error(const SplineMapping &mapping, const Triangulation &triangulation)
  {
    double worst = 0;
    for (const auto &cell : triangulation.active_cell_iterators())
      for (const unsigned int v : cell->vertex_indices())
        worst =
          std::max(worst,
                   cell->vertex(v).distance(mapping.transform_unit_to_real_cell(
                     cell, dealii::Point<2>(v & 1, v >> 1))));
    return worst;
  }
} // namespace

TEST(EveryTriangulation, FromADescription)
{
  namespace Description = dealii::TriangulationDescription::Utilities;
  const Map map = bent_hexagon(3, 3);
  Triangulation serial;
  Distributed distributed(MPI_COMM_WORLD);
  for (Triangulation *const source :
       {&serial, static_cast<Triangulation *>(&distributed)})
    {
      make_triangulation(map, *source);
      source->refine_global();
      adapt_randomly(*source, 1, false);
      if (source == &serial)
        dealii::GridTools::partition_triangulation_zorder(
          dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD), serial);
      FullyDistributed filled(MPI_COMM_WORLD), loaded(MPI_COMM_WORLD);
      filled.set_manifold(0, *make_manifold(map));
      filled.create_triangulation(
        Description::create_description_from_triangulation(*source,
                                                           MPI_COMM_WORLD));
      expect_exact(map, filled, area_of(map));

      const ScratchFolder folder;
      const std::string checkpoint = shared_path(folder, "mesh");
      filled.save(checkpoint);
      MPI_Barrier(MPI_COMM_WORLD);
      loaded.set_manifold(0, *make_manifold(map));
      loaded.load(checkpoint);
      expect_exact(map, loaded, area_of(map));
    }
}

TEST(EveryTriangulation, OnTheLevelsOfGlobalCoarsening)
{
  const Map map = bent_hexagon(2, 2);
  Distributed fine(MPI_COMM_WORLD);
  make_triangulation(map, fine);
  fine.refine_global(2);
  adapt_randomly(fine, 2, false);
  namespace Tools = dealii::MGTransferGlobalCoarseningTools;
  for (const auto &levels :
       {Tools::create_geometric_coarsening_sequence(fine),
        Tools::create_geometric_coarsening_sequence(
          fine, dealii::RepartitioningPolicyTools::FirstChildPolicy<2>(fine))})
    {
      EXPECT_EQ(levels.size(), 4);
      for (const auto &level : levels)
        expect_exact(map, *level, area_of(map));
    }
}

TEST(EveryTriangulation, AfterACopy)
{
  const Map map = bent_hexagon(3, 2);
  Triangulation serial;
  Distributed distributed(MPI_COMM_WORLD);
  {
    Triangulation original;
    make_triangulation(map, original);
    distributed.copy_triangulation(original);
    original.refine_global();
    serial.copy_triangulation(original);
  }
  for (Triangulation *const copy :
       {&serial, static_cast<Triangulation *>(&distributed)})
    {
      copy->refine_global();
      adapt_randomly(*copy, 3, false);
      expect_exact(map, *copy, area_of(map));
    }
}

TEST(EveryTriangulation, AfterARestartOnOtherRanks)
{
  const Map map = bent_hexagon(3, 2);
  const ScratchFolder folder;
  const std::string by_all = shared_path(folder, "all"),
                    by_one = folder.path("one");
  Distributed first(MPI_COMM_WORLD), alone(MPI_COMM_SELF), last(MPI_COMM_WORLD);
  for (Distributed *const triangulation : {&first, &alone, &last})
    make_triangulation(map, *triangulation);
  first.refine_global();
  adapt_randomly(first, 4, false);
  first.save(by_all);
  MPI_Barrier(MPI_COMM_WORLD);
  alone.load(by_all);
  EXPECT_EQ(alone.n_active_cells(), first.n_global_active_cells());
  EXPECT_LT(vertex_error(SplineMapping(map), alone), 1e-14);
  alone.save(by_one);
  last.load(shared_path(folder, "one"));
  adapt_randomly(last, 5, false);
  expect_exact(map, last, area_of(map));

  std::stringstream file;
  Triangulation saved, restored;
  make_triangulation(map, saved);
  saved.refine_global(2);
  boost::archive::text_oarchive(file) << saved;
  boost::archive::text_iarchive(file) >> restored;
  restored.set_manifold(0, *make_manifold(map));
  adapt_randomly(restored, 6, true);
  expect_exact(map, restored, area_of(map));
}

TEST(EveryTriangulation, FromGridIn)
{
  const Map map = sector();
  std::istringstream file(
    exported_files(map, {{ExportParameters::Format::dealii}, {}})
      .at(0)
      .content);
  Triangulation triangulation;
  dealii::GridIn<2>(triangulation).read_msh(file);
  EXPECT_EQ(triangulation.get_boundary_ids(),
            (std::vector<dealii::types::boundary_id>{1, 2, 3, 4}));
  triangulation.set_all_manifold_ids(0);
  triangulation.set_manifold(0, *make_manifold(map));
  triangulation.refine_global(2);
  for (const auto &cell : triangulation.active_cell_iterators())
    EXPECT_EQ(
      cell->material_id(),
      material_id(map, cell->center().norm() < radii[1] ? "core" : "coat"));
  EXPECT_NEAR(area(dealii::MappingQ<2>(8), triangulation), 3 * quarter, 1e-12);
}

TEST(EveryTriangulation, KeepsTheFacesOfACrackApart)
{
  // Both faces lie on the x axis, with other knots and another speed.
  const auto half = [](const double sign, const unsigned int n_spans) {
    return interpolate(
      {uniform_knots(2, n_spans), uniform_knots(2, 1)}, [&](const Point s) {
        return sign * Point(s.x + s.x * (1 - s.x) / n_spans, s.y) +
               Point(sign < 0, 0);
      });
  };
  const Map map = glued({half(1, 2), half(-1, 3)});
  Triangulation triangulation;
  make_triangulation(map, triangulation);
  triangulation.refine_global(2);
  EXPECT_EQ(triangulation.n_used_vertices(), 5 * (9 + 13));
  expect_exact(map, triangulation, 2);
}

TEST(MovingGeometry, KeepsTheRefinementAndTheUnknowns)
{
  Parameteriser solver({}, {MPI_COMM_WORLD});
  const Map map = solver.solve(arch(1));
  Distributed triangulation(MPI_COMM_WORLD);
  Triangulation other;
  make_triangulation(map, triangulation);
  make_triangulation(map, other);
  adapt_randomly(triangulation, 1, false);
  adapt_randomly(triangulation, 2, false);
  SplineMapping mapping(map);
  const SplineMapping copy(mapping);
  const auto clone = mapping.clone();
  dealii::DoFHandler<2> dof_handler(triangulation);
  dof_handler.distribute_dofs(dealii::FE_Q<2>(2));
  const auto numbers = [&] {
    std::map<dealii::CellId, std::vector<dealii::types::global_dof_index>> all;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        cell->get_dof_indices(all.try_emplace(cell->id(), 9).first->second);
    return all;
  };
  const auto before = numbers();

  const Map moved = solver.solve_moved(arch(0.4));
  const double expected = 4 - 2 * 0.4 / 3;
  move_triangulation(moved, triangulation, mapping);
  EXPECT_EQ(numbers(), before);
  EXPECT_NEAR(area(mapping, triangulation), expected, 1e-12);
  EXPECT_NEAR(area(*clone, triangulation), expected, 1e-12);
  EXPECT_NEAR(area(copy, other), 10. / 3, 1e-12);
  expect_exact(moved, triangulation, expected);
  adapt_randomly(triangulation, 3, false);
  expect_exact(moved, triangulation, expected);
  move_triangulation(moved, other, mapping);
  expect_exact(moved, other, expected);

  expect_input_error(
    [&] { move_triangulation(bent_hexagon(2, 2), triangulation, mapping); },
    {"solve_moved()"});
  EXPECT_NEAR(area(mapping, triangulation), expected, 1e-12);
}

TEST(MovingGeometry, SlidesTheBoundaryOnRequest)
{
  // A round hole travels along a channel, and turns on the way.
  const auto channel = [](const double t) {
    const KnotVector line{1, {0, 0, 1, 1}};
    Curve hole{{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}, {}};
    for (unsigned int k = 0; k < 9; ++k)
      {
        hole.weights.push_back(k % 2 == 0 ? 1 : std::sqrt(0.5));
        hole.points.push_back(
          Motion{k % 8 * quarter + 0.3 * t,
                 {1.2 + 0.4 * t, 1}}({0.4 / hole.weights[k], 0}));
      }
    return Outline({{{line, {{0, 0}, {3, 0}}}, 1},
                    {{line, {{3, 0}, {3, 2}}}, 2},
                    {{line, {{3, 2}, {0, 2}}}, 1},
                    {{line, {{0, 2}, {0, 0}}}, 2},
                    {hole, 3}},
                   1e-4);
  };
  Parameteriser solver({}, {MPI_COMM_WORLD});
  const Map map = solver.solve(channel(0));
  Distributed triangulation(MPI_COMM_WORLD);
  make_triangulation(map, triangulation);
  triangulation.refine_global();
  SplineMapping mapping(map);

  const Map followed = solver.solve_moved(channel(1));

  const Map slid =
    solver.solve_moved(channel(1), Parameteriser::Boundary::slides);
  std::cout << "mean scaled Jacobian "
            << measure_quality(followed).mean_scaled_jacobian << ", slid "
            << measure_quality(slid).mean_scaled_jacobian << std::endl;
  EXPECT_GT(measure_quality(slid).mean_scaled_jacobian,
            measure_quality(followed).mean_scaled_jacobian);

  move_triangulation(slid, triangulation, mapping);
  std::map<unsigned int, double> furthest;
  for (const auto &cell : triangulation.active_cell_iterators())
    for (const unsigned int face : cell->face_indices())
      if (cell->at_boundary(face))
        {
          const Map::Location at =
            mapping.locate(cell, dealii::Point<2>(point_on_side(face, 0)));
          const Point x = cell->face(face)->vertex(0);
          const unsigned int id = cell->face(face)->boundary_id();
          const std::array distances{std::abs(x.y - 1) - 1,
                                     std::abs(x.x - 1.5) - 1.5,
                                     norm(x - Point(1.6, 1)) - 0.4};
          EXPECT_LT(std::abs(distances.at(id - 1)), 3e-4);
          furthest[id] = std::max(furthest[id], norm(x - followed.point(at)));
        }
  EXPECT_GT(furthest[1], 0.05) << "along the walls";
  EXPECT_GT(furthest[3], 0.05) << "along the hole";

  Parameters exact;
  exact.space.rational = true;
  Parameteriser rational(exact);
  rational.solve(channel(0));
  expect_input_error(
    [&] {
      rational.solve_moved(channel(0.1), Parameteriser::Boundary::slides);
    },
    {"Space/Rational"});
}

TEST(RationalMapping, HasTheValuesOfTheMap)
{
  const Map map = sector();
  const SplineMapping mapping(map);
  EXPECT_EQ(mapping.get_degree(), 2);
  Triangulation triangulation;
  make_triangulation(map, triangulation);
  const dealii::FE_Q<2> fe(2);
  const dealii::Point<2> unit(0.3, 0.8);
  // The last two points give the central differences along the second axis.
  const double h = 1e-5;
  dealii::FEValues<2> values(
    mapping,
    fe,
    dealii::Quadrature<2>({unit, {0.3, 0.8 - h}, {0.3, 0.8 + h}}, {1, 1, 1}),
    dealii::update_quadrature_points | dealii::update_jacobians |
      dealii::update_jacobian_grads | dealii::update_jacobian_2nd_derivatives |
      dealii::update_jacobian_3rd_derivatives | dealii::update_hessians |
      dealii::update_gradients);
  // The first patch has the axes of its cell.
  const auto cell = triangulation.begin_active();
  values.reinit(cell);
  const Map::Location at = mapping.locate(cell, unit);
  EXPECT_LT(norm(Point(values.quadrature_point(0)) - map.point(at)), 1e-15);
  for (const unsigned int c : {0, 1})
    for (const unsigned int a : {0, 1})
      {
        EXPECT_NEAR(values.jacobian(0)[c][a], map.jacobian(at)[a][c], 1e-14);
        EXPECT_NEAR(
          values.jacobian_grad(0)[c][a][1], map.hessian(at)[a + 1][c], 1e-14);
        EXPECT_NEAR(values.jacobian_2nd_derivative(0)[c][a][1][1],
                    (values.jacobian_grad(2)[c][a][1] -
                     values.jacobian_grad(1)[c][a][1]) /
                      (2 * h),
                    1e-7);
        EXPECT_NEAR(values.jacobian_3rd_derivative(0)[c][a][1][1][1],
                    (values.jacobian_2nd_derivative(2)[c][a][1][1] -
                     values.jacobian_2nd_derivative(1)[c][a][1][1]) /
                      (2 * h),
                    1e-6);
      }
  const auto step = values.quadrature_point(2) - values.quadrature_point(1);
  for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
    EXPECT_LT((values.shape_hessian(i, 0) * step - values.shape_grad(i, 2) +
               values.shape_grad(i, 1))
                .norm(),
              1e-7 * h);
  EXPECT_LT(
    mapping.transform_real_to_unit_cell(cell, map.point(at)).distance(unit),
    1e-14);
}

TEST(RationalMapping, KeepsCirclesUnderRefinement)
{
  const Map map = sector();
  const SplineMapping mapping(map);
  Triangulation triangulation;
  make_triangulation(map, triangulation);
  triangulation.refine_global(2);
  adapt_randomly(triangulation, 1, true);
  EXPECT_NEAR(area(mapping, triangulation), 3 * quarter, 1e-14);
  EXPECT_LT(vertex_error(mapping, triangulation), 1e-14);

  const dealii::FE_Q<2> fe(1);
  const dealii::QGauss<1> rule(8);
  const auto flags = dealii::update_quadrature_points |
                     dealii::update_normal_vectors | dealii::update_JxW_values;
  dealii::FEFaceValues<2> whole(mapping, fe, rule, flags);
  dealii::FESubfaceValues<2> half(mapping, fe, rule, flags);
  // By the divergence theorem, each cell's faces give twice its area.
  double flux = 0;
  const auto add = [&](const dealii::FEFaceValuesBase<2> &values) {
    for (const unsigned int q : values.quadrature_point_indices())
      flux +=
        values.quadrature_point(q) * values.normal_vector(q) * values.JxW(q);
  };
  dealii::FEPointEvaluation<1, 2> polynomial(
    mapping, fe, flags & dealii::update_quadrature_points);
  const std::vector<dealii::Point<2>> units{{0.3, 0.8}};
  for (const auto &cell : triangulation.active_cell_iterators())
    {
      for (const unsigned int face : cell->face_indices())
        if (cell->face(face)->has_children())
          for (const unsigned int k : {0, 1})
            {
              half.reinit(cell, face, k);
              add(half);
            }
        else
          {
            whole.reinit(cell, face);
            add(whole);
            for (const dealii::Point<2> &x : whole.get_quadrature_points())
              EXPECT_TRUE(cell->face(face)->boundary_id() != 2 ||
                          std::abs(x.norm() - radii[2]) < 2e-15);
          }
      polynomial.reinit(cell, units);
      EXPECT_LT(polynomial.real_point(0).distance(
                  mapping.transform_unit_to_real_cell(cell, units[0])),
                1e-12);
    }
  EXPECT_NEAR(flux, 6 * quarter, 1e-13);
}

TEST(Features, GiveMaterialsInnerLinesAndPeriodicFaces)
{
  const Map map = sector();
  const SplineMapping mapping(map);
  Distributed triangulation(MPI_COMM_WORLD);
  make_triangulation(map, triangulation);
  set_material_ids(map, triangulation);
  triangulation.add_periodicity(periodic_faces(map, triangulation));
  triangulation.refine_global(2);
  adapt_randomly(triangulation, 1, false);
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
      {
        const double r =
          mapping.transform_unit_to_real_cell(cell, {0.5, 0.5}).norm();
        EXPECT_EQ(cell->material_id(),
                  material_id(map, r < radii[1] ? "core" : "coat"));
        for (const unsigned int face : cell->face_indices())
          if (cell->face(face)->boundary_id() == 3 &&
              !cell->periodic_neighbor_is_coarser(face))
            {
              const auto other = cell->periodic_neighbor(face)->face(
                cell->periodic_neighbor_face_no(face));
              for (const unsigned int v : {0, 1})
                EXPECT_LT(
                  norm(map.features().motions[0](cell->face(face)->vertex(v)) -
                       Point(other->vertex(v))),
                  1e-14);
            }
      }

  const dealii::FE_Q<2> fe(1);
  dealii::FEFaceValues<2> values(
    mapping, fe, dealii::QGauss<1>(8), dealii::update_JxW_values);
  double length = 0;
  for (const auto &[cell, face, id] : inner_faces(map, triangulation))
    if (cell->is_locally_owned() && id == 9)
      {
        values.reinit(cell, face);
        for (const double weight : values.get_JxW_values())
          length += weight;
      }
  EXPECT_NEAR(dealii::Utilities::MPI::sum(length, MPI_COMM_WORLD),
              2 * quarter * radii[1],
              1e-14);

  expect_input_error([&] { material_id(map, "air"); }, {"'air'", "coat, core"});
  expect_input_error([&] { periodic_faces(map, triangulation, {1}); },
                     {"no motion 1"});
  expect_input_error([&] { periodic_faces(bent_hexagon(1, 1), triangulation); },
                     {"Geometry/Periodic"});
}
