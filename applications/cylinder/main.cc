// The steady flow round a cylinder at Re = 20, case 2D-1 of Schaefer and Turek.
//   cylinder channel.prm DEGREE...
#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>
#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>

namespace
{
  using namespace dealii;

  constexpr double viscosity = 1e-3, mean_speed = 0.2, height = 0.41,
                   diameter = 0.1;
  constexpr double reference_drag = 5.57953523384;
  /** As channel.prm gives them. The outlet has no condition. */
  constexpr types::boundary_id inlet = 0, walls = 1, cylinder = 3;

  /** Of the velocity. Beyond it, round-off rules the error. */
  constexpr int highest_degree = 12;
  constexpr unsigned int most_newton_steps = 15;
  constexpr double residual_tolerance = 1e-13;

  const FEValuesExtractors::Vector velocity(0);
  const FEValuesExtractors::Scalar pressure(2);

  /** Taylor-Hood elements and Newton's method. */
  class Flow
  {
  public:
    Flow(const Mapping<2> &mapping,
         const Triangulation<2> &triangulation,
         const unsigned int degree)
      : mapping(mapping)
      , fe(FE_Q<2>(degree), 2, FE_Q<2>(degree - 1), 1)
      , dofs(triangulation)
    {
      dofs.distribute_dofs(fe);
      const VectorFunctionFromScalarFunctionObject<2> inflow(
        [](const Point<2> &x) {
          return 6 * mean_speed * x[1] / height * (1 - x[1] / height);
        },
        0,
        3);
      const Functions::ZeroFunction<2> rest(3);
      std::map<types::global_dof_index, double> given;
      VectorTools::interpolate_boundary_values(
        mapping,
        dofs,
        {{inlet, &inflow}, {walls, &rest}, {cylinder, &rest}},
        given,
        fe.component_mask(velocity));
      solution.reinit(dofs.n_dofs());
      for (const auto &[dof, value] : given)
        {
          solution[dof] = value;
          fixed.add_line(dof);
        }
      fixed.close();

      DynamicSparsityPattern couplings(dofs.n_dofs());
      DoFTools::make_sparsity_pattern(dofs, couplings, fixed, false);
      pattern.copy_from(couplings);
      jacobian.reinit(pattern);
    }

    void
    solve()
    {
      for (unsigned int n = 0; n < most_newton_steps; ++n)
        {
          assemble();
          Vector<double> step = residual;
          fixed.set_zero(step);
          if (step.l2_norm() < residual_tolerance)
            return;
          SparseDirectUMFPACK().solve(jacobian, step);
          solution -= step;
        }
      throw std::runtime_error("Newton's method does not converge.");
    }

    /** The coefficient of drag (0) or lift (1). The force is the residual of
     * the cylinder's unknowns, which is far more accurate than the wall's
     * stress. */
    double
    coefficient(const unsigned int axis) const
    {
      double force = 0;
      for (const auto dof : DoFTools::extract_boundary_dofs(
             dofs,
             fe.component_mask(FEValuesExtractors::Scalar(axis)),
             {cylinder}))
        force -= residual[dof];
      return 2 * force / (mean_speed * mean_speed * diameter);
    }

    std::size_t
    n_unknowns() const
    {
      return dofs.n_dofs() - fixed.n_constraints();
    }

  private:
    /** nu (grad u, grad v) + (u . grad u, v) - (p, div v) - (div u, q) = 0 */
    void
    assemble()
    {
      FEValues<2> values(mapping,
                         fe,
                         QGauss<2>(fe.degree + 2),
                         update_values | update_gradients | update_JxW_values);
      const unsigned int n = fe.n_dofs_per_cell();
      std::vector<Tensor<1, 2>> u(values.n_quadrature_points), v(n),
        advected(n);
      std::vector<Tensor<2, 2>> grad_u(u.size()), grad_v(n);
      std::vector<double> p(u.size()), q(n);
      std::vector<types::global_dof_index> indices(n);
      FullMatrix<double> block(n, n);
      jacobian = 0;
      residual.reinit(dofs.n_dofs());
      for (const auto &cell : dofs.active_cell_iterators())
        {
          values.reinit(cell);
          values[velocity].get_function_values(solution, u);
          values[velocity].get_function_gradients(solution, grad_u);
          values[pressure].get_function_values(solution, p);
          cell->get_dof_indices(indices);
          block = 0;
          for (const unsigned int k : values.quadrature_point_indices())
            {
              for (unsigned int i = 0; i < n; ++i)
                {
                  v[i] = values[velocity].value(i, k);
                  grad_v[i] = values[velocity].gradient(i, k);
                  q[i] = values[pressure].value(i, k);
                  advected[i] = grad_v[i] * u[k] + grad_u[k] * v[i];
                }
              for (unsigned int i = 0; i < n; ++i)
                {
                  const auto form = [&](const Tensor<2, 2> &gradient,
                                        const Tensor<1, 2> &advection,
                                        const double push) {
                    return (viscosity * scalar_product(gradient, grad_v[i]) +
                            advection * v[i] - push * trace(grad_v[i]) -
                            trace(gradient) * q[i]) *
                           values.JxW(k);
                  };
                  residual[indices[i]] +=
                    form(grad_u[k], grad_u[k] * u[k], p[k]);
                  for (unsigned int j = 0; j < n; ++j)
                    block(i, j) += form(grad_v[j], advected[j], q[j]);
                }
            }
          fixed.distribute_local_to_global(block, indices, jacobian);
        }
    }

    const Mapping<2> &mapping;
    const FESystem<2> fe;
    DoFHandler<2> dofs;
    AffineConstraints<double> fixed;
    SparsityPattern pattern;
    SparseMatrix<double> jacobian;
    Vector<double> solution, residual;
  };
} // namespace

int
main(int argc, char **argv)
try
  {
    if (argc < 3)
      throw harmap::InputError("usage: cylinder CASE.prm DEGREE...");
    const harmap::Parameters parameters = harmap::read_parameters(argv[1]);
    const harmap::Map map = harmap::parameterise(
      harmap::read_outline(parameters.geometry), parameters);
    Triangulation<2> triangulation;
    harmap::make_triangulation(map, triangulation);
    const harmap::SplineMapping mapping(map);

    std::printf("degree  unknowns           drag     error         lift\n");
    for (int word = 2; word < argc; ++word)
      {
        const int degree = std::atoi(argv[word]);
        if (degree < 2 || degree > highest_degree)
          throw harmap::InputError("A degree is a number from 2 to " +
                                   std::to_string(highest_degree) + ".");
        Flow flow(mapping, triangulation, degree);
        flow.solve();
        const double drag = flow.coefficient(0);
        std::printf("%6d  %8zu  %.11f  %.2e  %.9f\n",
                    degree,
                    flow.n_unknowns(),
                    drag,
                    std::abs(drag - reference_drag),
                    flow.coefficient(1));
      }
  }

catch (const std::exception &error)
  {
    std::fprintf(stderr, "cylinder: %s\n", error.what());
    return 1;
  }
