// The field of the magnets in one pole of a machine; docs/motor.md explains it.
#include <harmap/coupling/constraints.h>
#include <harmap/coupling/features.h>
#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>
#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>
#include <fstream>
#include <iostream>

namespace
{
  using namespace dealii;

  /** Relative permeabilities, and the magnet's remanence in tesla. */
  constexpr double of_iron = 50, of_magnet = 1.05, remanence = 1.2;

  class Pole
  {
  public:
    explicit Pole(const harmap::Map &map)
      : map(map)
      , mapping(map)
      , fe(mapping.get_degree())
      , dof_handler(triangulation)
    {
      harmap::make_triangulation(map, triangulation);
      harmap::set_material_ids(map, triangulation);
    }

    /** Finds the potential A, in tesla millimetres, from curl (B - B_r) / mu =
     * 0 with B = curl A. */
    void
    solve()
    {
      dof_handler.distribute_dofs(fe);
      make_constraints();
      DynamicSparsityPattern entries(dof_handler.n_dofs());
      DoFTools::make_sparsity_pattern(dof_handler, entries, constraints, false);
      SparsityPattern pattern;
      pattern.copy_from(entries);
      SparseMatrix<double> matrix(pattern);
      potential.reinit(dof_handler.n_dofs());
      assemble(matrix, potential);
      SparseDirectUMFPACK().solve(matrix, potential);
      constraints.distribute(potential);
    }

    /** The mean flux density in the magnet, along its axis. */
    double
    working_point() const
    {
      FEValues<2> values(mapping,
                         fe,
                         QGauss<2>(fe.degree + 1),
                         update_gradients | update_JxW_values);
      std::vector<Tensor<1, 2>> gradients(values.n_quadrature_points);
      double flux = 0, area = 0;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->material_id() == harmap::material_id(map, "magnet"))
          {
            values.reinit(cell);
            values.get_function_gradients(potential, gradients);
            for (const unsigned int q : values.quadrature_point_indices())
              {
                flux += axis() * cross_product_2d(gradients[q]) * values.JxW(q);
                area += values.JxW(q);
              }
          }
      return flux / area;
    }

    std::size_t
    n_unknowns() const
    {
      return dof_handler.n_dofs() - constraints.n_constraints();
    }

    void
    write(const std::string &path) const
    {
      Vector<float> materials(triangulation.n_active_cells());
      for (const auto &cell : triangulation.active_cell_iterators())
        materials[cell->active_cell_index()] =
          static_cast<float>(cell->material_id());
      DataOut<2> out;
      out.attach_dof_handler(dof_handler);
      out.add_data_vector(potential, "A");
      out.add_data_vector(materials, "material");
      out.build_patches(mapping, fe.degree, DataOut<2>::curved_inner_cells);
      std::ofstream file(path);
      out.write_vtu(file);
    }

    void
    refine()
    {
      triangulation.refine_global();
    }

  private:
    /** The magnet points outwards, through the middle of the pole. */
    Tensor<1, 2>
    axis() const
    {
      const double angle = map.features().motions.at(0).angle / 2;
      return Point<2>(std::cos(angle), std::sin(angle));
    }

    /** No flux leaves through the shaft or the housing, and the next pole has
     * the opposite field. */
    void
    make_constraints()
    {
      constraints.clear();
      for (const types::boundary_id id : {0, 1})
        VectorTools::interpolate_boundary_values(
          mapping, dof_handler, id, Functions::ZeroFunction<2>(), constraints);
      DoFTools::make_periodicity_constraints<2, 2>(
        harmap::periodic_faces(map, dof_handler), constraints, {}, {}, -1.);
      harmap::make_spline_constraints(map, dof_handler, constraints);
      constraints.close();
    }

    void
    assemble(SparseMatrix<double> &matrix, Vector<double> &load) const
    {
      const types::material_id iron = harmap::material_id(map, "iron"),
                               magnet = harmap::material_id(map, "magnet");
      FEValues<2> values(mapping,
                         fe,
                         QGauss<2>(fe.degree + 2),
                         update_gradients | update_JxW_values);
      std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : dof_handler.active_cell_iterators())
        {
          const bool is_magnet = cell->material_id() == magnet;
          const double mu = is_magnet                   ? of_magnet :
                            cell->material_id() == iron ? of_iron :
                                                          1;
          const Tensor<1, 2> b_r = (is_magnet ? remanence : 0) * axis();
          values.reinit(cell);
          FullMatrix<double> cell_matrix(dofs.size());
          Vector<double> cell_load(dofs.size());
          for (const unsigned int q : values.quadrature_point_indices())
            for (const unsigned int i : values.dof_indices())
              {
                const Tensor<1, 2> test =
                  values.shape_grad(i, q) * values.JxW(q) / mu;
                cell_load(i) += b_r * cross_product_2d(test);
                for (const unsigned int j : values.dof_indices())
                  cell_matrix(i, j) += test * values.shape_grad(j, q);
              }
          cell->get_dof_indices(dofs);
          constraints.distribute_local_to_global(
            cell_matrix, cell_load, dofs, matrix, load);
        }
    }

    const harmap::Map map;
    Triangulation<2> triangulation;
    const harmap::SplineMapping mapping;
    const FE_Q<2> fe;
    DoFHandler<2> dof_handler;
    AffineConstraints<double> constraints;
    Vector<double> potential;
  };
} // namespace

int
main(const int argc, char **argv)
try
  {
    if (argc < 2 || argc > 3)
      throw std::invalid_argument("Usage: motor pole.prm [REFINEMENTS]");
    const harmap::Parameters parameters = harmap::read_parameters(argv[1]);
    Pole pole(harmap::parameterise(harmap::read_outline(parameters.geometry),
                                   parameters));
    std::printf("unknowns  B in the magnet (T)\n");
    for (int left = argc > 2 ? std::stoi(argv[2]) : 0; left >= 0; --left)
      {
        pole.solve();
        std::printf("%8zu  %.6f\n", pole.n_unknowns(), pole.working_point());
        if (left > 0)
          pole.refine();
      }
    pole.write("flux.vtu");
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
