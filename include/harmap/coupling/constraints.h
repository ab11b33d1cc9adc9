#pragma once
#include <harmap/map/map.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>

namespace harmap
{
  /**
   * Constrains FE_Q, or an FESystem of FE_Q of one degree, to the splines of
   * that degree with the map's knots and smoothness. The triangulation is that
   * of make_triangulation(); each global refinement bisects the spans.
   *
   * @p constraints may hold Dirichlet values, as set by
   * VectorTools::interpolate_boundary_values(). They become the spline's
   * boundary values. Call close() afterwards. On several ranks the call is
   * collective, and constraints.get_local_lines() grows beyond the locally
   * relevant unknowns: give that set to the sparsity pattern.
   *
   * Throws InputError for other elements, other constraints or local
   * refinement.
   */
  void
  make_spline_constraints(const Map &map,
                          const dealii::DoFHandler<2> &dof_handler,
                          dealii::AffineConstraints<double> &constraints);
} // namespace harmap
