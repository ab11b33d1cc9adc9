// Poisson's equation on a swept volume, against an exact solution.
#include <harmap/coupling/volume.h>
#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <deal.II/base/function_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>

namespace
{
  using namespace dealii;
  using Vector3 = TrilinosWrappers::MPI::Vector;

  /** A plane wave u = sin(k . x), so -Laplace u = |k|^2 u. */
  const Functions::FourierSineFunction<3> wave(Tensor<1, 3>({1.5, 1, 1.2}));

  struct Space
  {
    const harmap::VolumeMapping &mapping;
    const DoFHandler<3> &dofs;

    FEValues<3>
    values(const unsigned int extra_points) const
    {
      return {mapping,
              dofs.get_fe(),
              QGauss<3>(dofs.get_fe().degree + extra_points),
              update_values | update_gradients | update_quadrature_points |
                update_JxW_values};
    }
  };

  void
  assemble(const Space &space,
           const AffineConstraints<double> &constraints,
           TrilinosWrappers::SparseMatrix &matrix,
           Vector3 &load)
  {
    FEValues<3> values = space.values(1);
    std::vector<types::global_dof_index> indices(values.dofs_per_cell);
    for (const auto &cell : space.dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          values.reinit(cell);
          FullMatrix<double> stiffness(indices.size());
          Vector<double> force(indices.size());
          for (const unsigned int q : values.quadrature_point_indices())
            {
              const double source = -wave.laplacian(values.quadrature_point(q));
              for (const unsigned int i : values.dof_indices())
                {
                  force(i) += source * values.shape_value(i, q) * values.JxW(q);
                  const Tensor<1, 3> flux =
                    values.shape_grad(i, q) * values.JxW(q);
                  for (const unsigned int j : values.dof_indices())
                    stiffness(i, j) += flux * values.shape_grad(j, q);
                }
            }
          cell->get_dof_indices(indices);
          constraints.distribute_local_to_global(
            stiffness, force, indices, matrix, load);
        }
    matrix.compress(VectorOperation::add);
    load.compress(VectorOperation::add);
  }

  /** With the wave's values on the whole boundary. */
  Vector3
  solve(const Space &space)
  {
    const IndexSet &owned = space.dofs.locally_owned_dofs(),
                   relevant =
                     DoFTools::extract_locally_relevant_dofs(space.dofs);
    AffineConstraints<double> constraints(relevant);
    std::map<types::boundary_id, const Function<3> *> walls;
    for (const types::boundary_id id :
         space.dofs.get_triangulation().get_boundary_ids())
      walls[id] = &wave;
    VectorTools::interpolate_boundary_values(
      space.mapping, space.dofs, walls, constraints);
    constraints.close();

    TrilinosWrappers::SparsityPattern couplings(
      owned, owned, relevant, MPI_COMM_WORLD);
    DoFTools::make_sparsity_pattern(space.dofs, couplings, constraints, false);
    couplings.compress();
    TrilinosWrappers::SparseMatrix matrix;
    matrix.reinit(couplings);
    Vector3 load(owned, MPI_COMM_WORLD),
      x = load, solution(owned, relevant, MPI_COMM_WORLD);
    assemble(space, constraints, matrix, load);

    TrilinosWrappers::PreconditionSSOR smoother;
    smoother.initialize(matrix);
    SolverControl control(10000, 1e-11 * load.l2_norm());
    TrilinosWrappers::SolverCG(control).solve(matrix, x, load, smoother);
    constraints.distribute(x);
    solution = x;
    return solution;
  }

  /** In L2 and in the H1 seminorm. */
  std::array<double, 2>
  errors_of(const Space &space, const Vector3 &solution)
  {
    FEValues<3> values = space.values(2);
    std::vector<double> u(values.n_quadrature_points);
    std::vector<Tensor<1, 3>> gradient(u.size());
    std::array<double, 2> errors{};
    for (const auto &cell : space.dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          values.reinit(cell);
          values.get_function_values(solution, u);
          values.get_function_gradients(solution, gradient);
          for (const unsigned int q : values.quadrature_point_indices())
            {
              const Point<3> &x = values.quadrature_point(q);
              errors[0] += std::pow(u[q] - wave.value(x), 2) * values.JxW(q);
              errors[1] +=
                (gradient[q] - wave.gradient(x)).norm_square() * values.JxW(q);
            }
        }
    for (double &error : errors)
      error = std::sqrt(Utilities::MPI::sum(error, MPI_COMM_WORLD));
    return errors;
  }

  void
  write(const Space &space, const Vector3 &solution, const std::string &path)
  {
    DataOut<3> out;
    out.add_data_vector(space.dofs, solution, "u");
    out.build_patches(space.mapping, 3, DataOut<3>::curved_inner_cells);
    out.write_vtu_in_parallel(path, MPI_COMM_WORLD);
  }

  void
  run(const std::vector<std::string> &words, const bool prints)
  {
    const auto is_digit = [](const std::string &word) {
      return word.size() == 1 && word >= "1" && word <= "9";
    };
    if (words.size() < 3 || words.size() > 4 || !is_digit(words[1]) ||
        !is_digit(words[2]))
      throw harmap::InputError("usage: rotor CASE.prm DEGREE CYCLES "
                               "[SOLUTION.vtu], with numbers from 1 to 9");

    const harmap::Parameters parameters = harmap::read_parameters(words[0]);
    const harmap::Volume volume(
      harmap::parameterise(harmap::read_outline(parameters.geometry),
                           parameters,
                           {MPI_COMM_WORLD}),
      parameters);
    parallel::distributed::Triangulation<3> triangulation(MPI_COMM_WORLD);
    harmap::make_triangulation(volume, triangulation);
    const harmap::VolumeMapping mapping(volume);

    const FE_Q<3> element(std::stoi(words[1]));
    DoFHandler<3> dofs(triangulation);
    const Space space{mapping, dofs};
    if (prints)
      std::puts("   cells     dofs   L2 error  rate   H1 error  rate");
    std::array<double, 2> before{};
    for (int cycle = 0, last = std::stoi(words[2]) - 1; cycle <= last; ++cycle)
      {
        triangulation.refine_global(cycle > 0 ? 1 : 0);
        dofs.distribute_dofs(element);
        const Vector3 solution = solve(space);
        const std::array<double, 2> errors = errors_of(space, solution);
        if (prints)
          {
            std::printf("%8zu %8zu",
                        std::size_t(triangulation.n_global_active_cells()),
                        std::size_t(dofs.n_dofs()));
            for (const unsigned int k : {0, 1})
              std::printf(cycle == 0 ? " %10.3e      " : " %10.3e %5.2f",
                          errors[k],
                          std::log2(before[k] / errors[k]));
            std::puts("");
          }
        before = errors;
        if (cycle == last && words.size() == 4)
          write(space, solution, words[3]);
      }
  }
} // namespace

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const bool is_first = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  try
    {
      run({argv + 1, argv + argc}, is_first);
    }
  catch (const std::exception &error)
    {
      std::fprintf(stderr, "%s\n", error.what());
      return Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1 ?
               MPI_Abort(MPI_COMM_WORLD, 2) :
               2;
    }
}
