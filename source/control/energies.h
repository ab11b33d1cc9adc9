#pragma once
#include "control/system.h"

/**
 * Energies that are infinite at a fold, for where the weak forms give no valid
 * map: at reflex corners, and on a reference domain that is not convex. They
 * are meant for quadrature on closed cells.
 */
namespace harmap
{
  /**
   * For x, with s as the known map: the integral over the region of omega(x)
   * |ds/dx|^2 / 2, whose Euler-Lagrange equation is that of map_form(). Cell
   * size enters by the pressure exponent log(det J), and a small multiple of 1
   * / sin^2 keeps the cells' angles open. Where @p least_sines has an entry for
   * each patch, a steep bound keeps the scaled Jacobian from falling far under
   * it. The user's diffusivity has no such energy.
   */
  std::shared_ptr<const Form>
  map_energy(const MapDiffusivity &diffusivity,
             double reference_area,
             const std::vector<double> &least_sines,
             double strength);

  /** For s: tr(S D S^T) / 2 with S = ds/dr, and small multiples of Winslow's
   * density and of 1 / sin^2. */
  std::shared_ptr<const Form>
  control_map_energy(const TensorField &diffusivity, double strength);
} // namespace harmap
