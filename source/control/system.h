#pragma once
#include "control/diffusivities.h"
#include "control/monitor.h"
#include "control/user_diffusivity.h"

/**
 * The general system for the map x and the control map s over the reference map
 * r,
 *
 *   div_x(D^x grad_x s) = 0,   div_r(D^s grad_r s) = 0,
 *
 * equation (39) of the paper (section 4.1). Each form takes a strength from 0,
 * where its diffusivities are the identity, to 1.
 */
namespace harmap
{
  /** The factor (det dx/dmu / mean)^exponent of cell size homogenisation,
   * equation (53) of the paper (section 4.3). */
  struct CellSize
  {
    double exponent = 0;
    double mean = 1;

    /** The range of det J shrinks like its power 1 / (1 + exponent), so equal
     * steps in strength are equally hard. */
    double
    exponent_at(const double strength) const
    {
      return std::pow(1 + exponent, strength) - 1;
    }
  };

  /** D^x, the product of the members that are set, with the cell size factor
   * inverted. */
  struct MapDiffusivity
  {
    CellSize cell_size;
    std::shared_ptr<const Monitor> monitor;
    std::shared_ptr<const UserDiffusivity> user;
  };

  /** D^s, the cell size factor times at most one of the tensors. */
  struct ControlDiffusivity
  {
    CellSize cell_size;
    TensorField given;
    /** One that depends on x. */
    std::shared_ptr<const UserDiffusivity> user;

    bool
    depends_on_map() const
    {
      return cell_size.exponent > 0 || user;
    }
  };

  /** The equation of x, with s as the known map. It is NaN where x folds. */
  std::shared_ptr<const Form>
  map_form(const MapDiffusivity &diffusivity, double strength);

  /** The linear equation of s. */
  std::shared_ptr<const Form>
  control_map_form(const TensorField &diffusivity, double strength);

  /** Both equations, in the four components of x and s. */
  std::shared_ptr<const Form>
  coupled_form(const MapDiffusivity &of_map,
               const ControlDiffusivity &of_control_map,
               double strength);
} // namespace harmap
