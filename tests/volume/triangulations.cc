#include "sections.h"
#include "support/input_errors.h"

#include <harmap/coupling/volume.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/manifold.h>

namespace harmap
{
  namespace
  {
    using Axis = VolumeParameters::Axis;
    using Point3 = dealii::Point<3>;

    /** Four squares, with a crack between two of them. */
    Map
    cracked_square()
    {
      std::vector<Patch> patches;
      for (const Point low :
           {Point(0, 1), Point(1, 1), Point(0, 2), Point(1, 2)})
        patches.push_back(bilinear_patch(
          {{low, low + Point(1, 0), low + Point(1, 1), low + Point(0, 1)}}));
      const Map whole = glued(patches);
      std::vector<Map::Interface> interfaces = whole.interfaces();
      std::vector<Map::BoundarySegment> boundary = whole.boundary();
      Map::Features features;
      features.cracks = {interfaces.back()};
      for (const unsigned int k : {0, 1})
        boundary.push_back({interfaces.back().patches[k],
                            interfaces.back().sides[k],
                            0,
                            1,
                            20 + k});
      interfaces.pop_back();
      return {patches, interfaces, boundary, features};
    }

    /** Polynomial and rational, open and closed. */
    std::vector<Volume>
    volumes()
    {
      const auto coarse = [](Parameters parameters) {
        parameters.geometry.tolerance = 1e-3;
        parameters.volume.knot_spans = 2;
        return parameters;
      };
      return {{hexagon_at({}), coarse(extrusion(2, -100))},
              {hexagon_at({-3, 0}), coarse(revolution(Axis::y, 360, false))},
              {hexagon_at({0, 3}), coarse(revolution(Axis::x, 50, true))},
              {cracked_square(), coarse(extrusion(1, 30))},
              {exact_ring({}), coarse(extrusion(1, 40))},
              {exact_ring({0, -4}), coarse(revolution(Axis::x, 360, true))}};
    }

    Point3
    as_point(const SpacePoint &x)
    {
      return {x[0], x[1], x[2]};
    }

    /** A distributed triangulation with two levels of hanging nodes. */
    struct Mesh
    {
      explicit Mesh(const Volume &volume)
        : mapping(volume)
      {
        make_triangulation(volume, triangulation);
        for (const unsigned int stride : {5, 29})
          {
            for (const auto &cell : triangulation.active_cell_iterators())
              if (cell->is_locally_owned() && cell->index() % stride == 0)
                cell->set_refine_flag();
            triangulation.execute_coarsening_and_refinement();
          }
        for (const auto &cell : triangulation.active_cell_iterators())
          if (cell->is_locally_owned())
            own.push_back(cell);
      }

      dealii::parallel::distributed::Triangulation<3> triangulation{
        MPI_COMM_WORLD};
      const VolumeMapping mapping;
      std::vector<VolumeMapping::Cell> own;
    };

    const dealii::FE_Nothing<3> no_element;

    double
    sum(const double value)
    {
      return dealii::Utilities::MPI::sum(value, MPI_COMM_WORLD);
    }

    TEST(Hexahedra, HaveTheVolumesVerticesPointsAndJacobians)
    {
      for (const Volume &volume : volumes())
        {
          const Mesh mesh(volume);
          const auto clone = mesh.mapping.clone();
          const Point3 unit(0.2, 0.7, 0.4);
          dealii::FEValues<3> one(*clone,
                                  no_element,
                                  dealii::Quadrature<3>(unit),
                                  dealii::update_quadrature_points |
                                    dealii::update_jacobians);
          dealii::FEValues<3> gauss(mesh.mapping,
                                    no_element,
                                    dealii::QGauss<3>(6),
                                    dealii::update_JxW_values);
          double measure = 0, off = 0;
          for (const auto &cell : mesh.own)
            {
              const auto exact = [&](const Point3 &at) {
                const auto [location, w] = mesh.mapping.locate(cell, at);
                return as_point(volume.point(location, w));
              };
              for (const unsigned int v : cell->vertex_indices())
                off =
                  std::max(off,
                           cell->vertex(v).distance(exact(
                             dealii::GeometryInfo<3>::unit_cell_vertex(v))));
              one.reinit(cell);
              off =
                std::max(off, one.quadrature_point(0).distance(exact(unit)));
              const auto [location, w] = mesh.mapping.locate(cell, unit);
              const Point3 column =
                as_point(volume.jacobian(location, w)[2]) /
                std::ldexp(spans(volume.basis()).size(), cell->level());
              off =
                std::max(off, (one.jacobian(0).transpose()[2] - column).norm());
              if (cell->index() % 20 == 0)
                {
                  EXPECT_LT(
                    mesh.mapping.transform_real_to_unit_cell(cell, exact(unit))
                      .distance(unit),
                    1e-11);
                }
              gauss.reinit(cell);
              for (const double weight : gauss.get_JxW_values())
                measure += weight;
            }
          EXPECT_LT(off, 1e-12);
          EXPECT_NEAR(sum(measure) / volume.measure(), 1, 1e-10);
        }
    }

    TEST(Hexahedra, MeetTheirNeighboursAndKeepTheIds)
    {
      for (const Volume &volume : volumes())
        {
          Mesh mesh(volume);
          const dealii::QGauss<2> rule(6);
          const auto flags = dealii::update_quadrature_points |
                             dealii::update_normal_vectors |
                             dealii::update_JxW_values;
          dealii::FEFaceValues<3> here(mesh.mapping, no_element, rule, flags),
            level(mesh.mapping, no_element, rule, flags);
          dealii::FESubfaceValues<3> coarser(
            mesh.mapping, no_element, rule, flags);
          double flux = 0, off = 0;
          std::vector<double> areas(volume.end_ids()[1] + 1);
          for (const auto &cell : mesh.own)
            for (const unsigned int f : cell->face_indices())
              {
                here.reinit(cell, f);
                if (cell->at_boundary(f))
                  {
                    for (const unsigned int q : here.quadrature_point_indices())
                      {
                        flux += here.quadrature_point(q) *
                                here.normal_vector(q) * here.JxW(q);
                        areas.at(cell->face(f)->boundary_id()) += here.JxW(q);
                      }
                    continue;
                  }
                const dealii::FEFaceValuesBase<3> *there = &level;
                if (cell->neighbor_is_coarser(f))
                  {
                    const auto [face, subface] =
                      cell->neighbor_of_coarser_neighbor(f);
                    coarser.reinit(cell->neighbor(f), face, subface);
                    there = &coarser;
                  }
                else
                  level.reinit(cell->neighbor(f),
                               cell->neighbor_of_neighbor(f));
                for (const unsigned int q : here.quadrature_point_indices())
                  off = std::max(
                    {off,
                     here.quadrature_point(q).distance(
                       there->quadrature_point(q)),
                     (here.normal_vector(q) + there->normal_vector(q)).norm(),
                     std::abs(here.JxW(q) / there->JxW(q) - 1)});
              }
          EXPECT_LT(off, 1e-11);
          // Gauss's theorem for the field x.
          EXPECT_NEAR(sum(flux) / volume.measure(), 3, 1e-9);

          const double section_area =
            Volume(volume.section(), extrusion(1)).measure();
          for (const unsigned int id : volume.end_ids())
            EXPECT_NEAR(
              sum(areas[id]), volume.is_closed() ? 0 : section_area, 1e-9);
          for (const Map::BoundarySegment &segment :
               volume.section().boundary())
            EXPECT_GT(sum(areas[segment.boundary_id]), 0.1);
          EXPECT_EQ(sum(areas[0]), 0);
        }
    }

    TEST(Hexahedra, HavePatchesOrMaterialsAsIdsAndAManifoldForMappingQ)
    {
      const Volume volume = volumes()[1];
      dealii::Triangulation<3> triangulation;
      make_triangulation(volume, triangulation);
      const VolumeMapping mapping(volume);
      const dealii::MappingQ<3> plain(3);
      const Point3 unit(0.2, 0.7, 0.4);
      for (const auto &cell : triangulation.cell_iterators())
        {
          EXPECT_EQ(cell->material_id(),
                    mapping.locate(cell, unit).first.patch);
          EXPECT_LT(
            plain.transform_unit_to_real_cell(cell, unit)
              .distance(mapping.transform_unit_to_real_cell(cell, unit)),
            1e-11);
          const dealii::Manifold<3> &manifold = cell->get_manifold();
          const Point3 &a = cell->vertex(4), &b = cell->vertex(1);
          EXPECT_LT((manifold.get_tangent_vector(a, b) -
                     (manifold.get_intermediate_point(a, b, 1e-6) - a) / 1e-6)
                      .norm(),
                    1e-5);
        }
      set_material_ids(volume, triangulation);
      for (const auto &cell : triangulation.cell_iterators())
        EXPECT_EQ(cell->material_id(),
                  mapping.locate(cell, unit).first.patch == 1 ? 0U : 1U);

      expect_input_error([&] { make_triangulation(volume, triangulation); },
                         {"clear()"});
      expect_input_error(
        [&] {
          VolumeMapping(volumes()[0]).locate(triangulation.begin(), unit);
        },
        {"no knot span"});
    }
  } // namespace
} // namespace harmap
