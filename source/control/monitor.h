#pragma once
#include "base/pack.h"
#include "base/tensors.h"
#include "control/units.h"

#include <harmap/control/parameters.h>
#include <harmap/spline/splines.h>

namespace harmap
{
  /**
   * The diffusivity 1 / (1 + strength m^exponent) of grid adaptation. The
   * user's function is sampled once, inside the region, into a cubic spline
   * over the bounding box. Newton's method thus gets exact derivatives also of
   * a function that jumps, is costly, or ends at the boundary.
   */
  class Monitor
  {
  public:
    struct Values
    {
      Pack value;
      Vector2<Pack> gradient;
      Matrix2<Pack> hessian;
    };

    /** @p map is any map of the region; the samples are dense where its cells
     * are. Throws InputError. */
    Monitor(const ControlParameters &parameters,
            const std::vector<Patch> &map,
            Units units);

    /** The diffusivity to a power, with its derivatives. */
    Values
    at(const Vector2<Pack> &x, double power) const;

  private:
    /** Its first component is the logarithm of the diffusivity. */
    Patch logarithm;
  };
} // namespace harmap
