#pragma once
#include <string>

namespace harmap
{
  /** The kinds of work that the report lists; docs/method.md explains them. */
  enum class Stage
  {
    // The schemes come first, in the order of SolverParameters::Scheme.
    dg,
    hessian_recovery,
    rotation_free,
    weak,
    winslow,
    laplace,
    prolongation,
    lower_epsilon,
    barrier,
    certificate,
    estimate,
    full_knots,
    weights,
    final_certificate,
    moved_boundary,
    interface_removal,
    control_map,
    controlled_map,
    coupled_system,
    wall_potentials,
    control_energy,
    orthogonality,
    smooth_interfaces,
    right_angles,
    layers
  };

  /** For printing. */
  std::string
  name_of(Stage stage);
} // namespace harmap
