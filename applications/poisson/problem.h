#pragma once
#include "solution.h"

#include <harmap/coupling/constraints.h>
#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>

#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/solver_control.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

namespace poisson
{
  namespace Trilinos = dealii::TrilinosWrappers;

  /** -Laplace u = f on the image of a map, with u given on the boundary. */
  class Problem
  {
  public:
    Problem(const harmap::Map &map,
            const unsigned int degree,
            const bool splines,
            MPI_Comm communicator)
      : map(map)
      , splines(splines)
      , exact(map)
      , communicator(communicator)
      , triangulation(communicator)
      , mapping(map)
      , fe(degree)
      , dof_handler(triangulation)
    {
      harmap::make_triangulation(map, triangulation);
    }

    void
    solve()
    {
      dof_handler.distribute_dofs(fe);
      make_constraints();
      const dealii::IndexSet &owned = dof_handler.locally_owned_dofs(),
                             &relevant = constraints.get_local_lines();

      Trilinos::SparsityPattern pattern(owned, owned, relevant, communicator);
      dealii::DoFTools::make_sparsity_pattern(
        dof_handler, pattern, constraints, false);
      pattern.compress();
      Trilinos::SparseMatrix matrix;
      matrix.reinit(pattern);
      Trilinos::MPI::Vector load(owned, communicator), x(owned, communicator);
      assemble(matrix, load);

      dealii::SolverControl control(1000, 1e-13 * load.l2_norm());
      if (splines)
        Trilinos::SolverDirect(control).solve(matrix, x, load);
      else
        {
          Trilinos::PreconditionAMG multigrid;
          multigrid.initialize(
            matrix, Trilinos::PreconditionAMG::AdditionalData(true, true));
          Trilinos::SolverCG(control).solve(matrix, x, load, multigrid);
        }
      constraints.distribute(x);
      solution.reinit(owned, relevant, communicator);
      solution = x;
    }

    /** Refines a quarter of the cells, by the jumps of the gradient and the
     * residual inside. At an even degree the jumps alone say little. */
    void
    refine_adaptively()
    {
      dealii::Vector<float> estimates(triangulation.n_active_cells());
      dealii::KellyErrorEstimator<2>::estimate(mapping,
                                               dof_handler,
                                               dealii::QGauss<1>(fe.degree + 1),
                                               {},
                                               solution,
                                               estimates);
      dealii::FEValues<2> values(mapping,
                                 fe,
                                 dealii::QGauss<2>(fe.degree + 1),
                                 dealii::update_hessians |
                                   dealii::update_quadrature_points |
                                   dealii::update_JxW_values);
      std::vector<double> laplacians(values.n_quadrature_points);
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(cell);
            values.get_function_laplacians(solution, laplacians);
            double residual = 0;
            for (const unsigned int q : values.quadrature_point_indices())
              residual +=
                values.JxW(q) *
                std::pow(laplacians[q] -
                           exact.laplacian(values.quadrature_point(q)),
                         2);
            float &estimate = estimates[cell->active_cell_index()];
            estimate = std::hypot(estimate,
                                  cell->diameter() / (2 * fe.degree) *
                                    std::sqrt(residual));
          }
      dealii::parallel::distributed::GridRefinement::
        refine_and_coarsen_fixed_number(triangulation, estimates, 0.25, 0);
      triangulation.execute_coarsening_and_refinement();
    }

    double
    error(const dealii::VectorTools::NormType norm) const
    {
      dealii::Vector<double> errors(triangulation.n_active_cells());
      dealii::VectorTools::integrate_difference(
        mapping,
        dof_handler,
        solution,
        exact,
        errors,
        dealii::QGauss<2>(fe.degree + 3),
        norm);
      return dealii::VectorTools::compute_global_error(
        triangulation, errors, norm);
    }

    /** The degrees of freedom that no constraint fixes. */
    dealii::types::global_dof_index
    n_unknowns() const
    {
      dealii::types::global_dof_index n = 0;
      for (const auto i : dof_handler.locally_owned_dofs())
        n += constraints.is_constrained(i) ? 0 : 1;
      return dealii::Utilities::MPI::sum(n, communicator);
    }

    const harmap::Map map;
    const bool splines;
    const ExactSolution exact;
    MPI_Comm communicator;
    dealii::parallel::distributed::Triangulation<2> triangulation;
    const harmap::SplineMapping mapping;
    const dealii::FE_Q<2> fe;
    dealii::DoFHandler<2> dof_handler;
    dealii::AffineConstraints<double> constraints;
    Trilinos::MPI::Vector solution;

  private:
    void
    make_constraints()
    {
      const dealii::IndexSet relevant =
        dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
      constraints.clear();
#if DEAL_II_VERSION_GTE(9, 6, 0)
      constraints.reinit(dof_handler.locally_owned_dofs(), relevant);
#else
      constraints.reinit(relevant);
#endif
      dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
      std::map<dealii::types::boundary_id, const dealii::Function<2> *> walls{
        {0, &exact}};
      for (const harmap::Map::BoundarySegment &segment : map.boundary())
        walls[segment.boundary_id] = &exact;
      dealii::VectorTools::interpolate_boundary_values(
        mapping, dof_handler, walls, constraints);
      if (splines)
        harmap::make_spline_constraints(map, dof_handler, constraints);
      constraints.close();
    }

    void
    assemble(Trilinos::SparseMatrix &matrix, Trilinos::MPI::Vector &load) const
    {
      dealii::FEValues<2> values(
        mapping,
        fe,
        dealii::QGauss<2>(fe.degree + 2),
        dealii::update_values | dealii::update_gradients |
          dealii::update_quadrature_points | dealii::update_JxW_values);
      const unsigned int n = fe.n_dofs_per_cell();
      dealii::FullMatrix<double> cell_matrix(n, n);
      dealii::Vector<double> cell_load(n);
      std::vector<dealii::types::global_dof_index> dofs(n);
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(cell);
            cell_matrix = 0;
            cell_load = 0;
            for (const unsigned int q : values.quadrature_point_indices())
              {
                const double f = -exact.laplacian(values.quadrature_point(q));
                for (unsigned int i = 0; i < n; ++i)
                  {
                    cell_load(i) +=
                      f * values.shape_value(i, q) * values.JxW(q);
                    for (unsigned int j = 0; j < n; ++j)
                      cell_matrix(i, j) += values.shape_grad(i, q) *
                                           values.shape_grad(j, q) *
                                           values.JxW(q);
                  }
              }
            cell->get_dof_indices(dofs);
            constraints.distribute_local_to_global(
              cell_matrix, cell_load, dofs, matrix, load);
          }
      matrix.compress(dealii::VectorOperation::add);
      load.compress(dealii::VectorOperation::add);
    }
  };
} // namespace poisson
