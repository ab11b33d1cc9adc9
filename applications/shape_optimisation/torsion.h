#pragma once
#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>
#include <harmap/parameterise.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparse_matrix.h>

/**
 * The torsion of a bar with the map's image as its cross-section: -Laplace u =
 * 1, and u = 0 on the boundary. With the rigidity T = integral of u and the
 * area A, the efficiency 8 pi T / A^2 is at most 1, which a disc attains.
 */
class Torsion
{
public:
  explicit Torsion(const harmap::Map &map)
    : map(map)
    , mapping(map)
    , fe(mapping.get_degree())
    , quadrature(fe.degree + 2)
    , values(mapping,
             fe,
             quadrature,
             dealii::update_values | dealii::update_gradients |
               dealii::update_JxW_values)
  {
    harmap::make_triangulation(map, triangulation);
    dof_handler.reinit(triangulation);
    dof_handler.distribute_dofs(fe);
    solve();
  }

  double
  efficiency() const
  {
    return 8 * dealii::numbers::PI * rigidity / (area * area);
  }

  /**
   * The efficiency's gradient in the control points of the patches. When the
   * region moves with a velocity V, A changes by the integral of div V, and T
   * by that of (2 u - |grad u|^2) div V + 2 grad u . (grad V) grad u. A control
   * point moves the region by its B-spline.
   */
  harmap::ControlVectors
  gradient()
  {
    harmap::ControlVectors result;
    for (const harmap::Patch &patch : map.patches())
      result.emplace_back(patch.points.size());
    std::vector<double> heights(quadrature.size());
    std::vector<dealii::Tensor<1, 2>> slopes(quadrature.size());
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        values.reinit(cell);
        values.get_function_values(u, heights);
        values.get_function_gradients(u, slopes);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            const harmap::Map::Location at =
              mapping.locate(cell, quadrature.point(q));
            const auto [a, b] = map.jacobian(at);
            const harmap::Point du(slopes[q][0], slopes[q][1]);
            for (const auto &[index, value, by_patch] : map.basis(at))
              {
                const harmap::Point dN =
                  (by_patch.x * harmap::Point(b.y, -b.x) +
                   by_patch.y * harmap::Point(-a.y, a.x)) /
                  cross(a, b);
                const harmap::Point dT =
                  (2 * heights[q] - dot(du, du)) * dN + 2 * dot(du, dN) * du;
                result[at.patch][index] += efficiency() * values.JxW(q) *
                                           (dT / rigidity - 2 * dN / area);
              }
          }
      }
    return result;
  }

  const harmap::Map map;

private:
  void
  solve()
  {
    dealii::AffineConstraints<double> constraints;
    dealii::DoFTools::make_zero_boundary_constraints(dof_handler, constraints);
    constraints.close();
    dealii::DynamicSparsityPattern couplings(dof_handler.n_dofs());
    dealii::DoFTools::make_sparsity_pattern(
      dof_handler, couplings, constraints, false);
    dealii::SparsityPattern pattern;
    pattern.copy_from(couplings);
    dealii::SparseMatrix<double> matrix(pattern);
    dealii::Vector<double> load(dof_handler.n_dofs());

    std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        values.reinit(cell);
        dealii::FullMatrix<double> stiffness(dofs.size(), dofs.size());
        dealii::Vector<double> force(dofs.size());
        for (const unsigned int q : values.quadrature_point_indices())
          {
            area += values.JxW(q);
            for (const unsigned int i : values.dof_indices())
              {
                const dealii::Tensor<1, 2> test =
                  values.JxW(q) * values.shape_grad(i, q);
                for (const unsigned int j : values.dof_indices())
                  stiffness(i, j) += test * values.shape_grad(j, q);
                force(i) += values.JxW(q) * values.shape_value(i, q);
              }
          }
        cell->get_dof_indices(dofs);
        constraints.distribute_local_to_global(
          stiffness, force, dofs, matrix, load);
      }

    dealii::SolverControl control(10 * load.size(), 1e-12 * load.l2_norm());
    dealii::PreconditionSSOR<> preconditioner;
    preconditioner.initialize(matrix);
    u.reinit(load.size());
    dealii::SolverCG<>(control).solve(matrix, u, load, preconditioner);
    rigidity = u * load;
  }

  dealii::Triangulation<2> triangulation;
  const harmap::SplineMapping mapping;
  const dealii::FE_Q<2> fe;
  const dealii::QGauss<2> quadrature;
  dealii::FEValues<2> values;
  dealii::DoFHandler<2> dof_handler;
  dealii::Vector<double> u;
  double rigidity = 0, area = 0;
};
