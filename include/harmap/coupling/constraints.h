#pragma once
#include <harmap/map/map.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>

namespace harmap
{
  /**
   * Constrains FE_Q, or any FESystem of FE_Q, to the splines of each
   * component's degree with the map's knots and smoothness; on a rational map,
   * to its NURBS. The triangulation is that of make_triangulation(); each
   * global refinement bisects the spans.
   *
   * What @p constraints holds is kept. A condition on whole faces of a patch
   * side, such as Dirichlet values or no normal flux, has more nodes than the
   * spline has unknowns there. It is met exactly if a spline can, and else at
   * its ends and in the mean. All others hold exactly: values at single nodes,
   * periodicity, mean values.
   *
   * Call close() afterwards. On several ranks the call is collective, and
   * constraints.get_local_lines() grows beyond the locally relevant unknowns:
   * give that set to the sparsity pattern.
   *
   * Throws InputError for other elements, for local refinement, and for a
   * constraint that no spline can meet; the constraints are then unchanged.
   */
  void
  make_spline_constraints(const Map &map,
                          const dealii::DoFHandler<2> &dof_handler,
                          dealii::AffineConstraints<double> &constraints);
} // namespace harmap
