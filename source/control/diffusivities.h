#pragma once
#include "space/equation.h"

/** The diffusivities of the control map that are known beforehand, from the
 * reference map r. */
namespace harmap
{
  using TensorField = std::function<Matrix2<Pack>(const Points &)>;

  /** A sum of the squares of the reference map's two derivatives by the patch
   * coordinates. */
  struct FrameDiffusivity
  {
    /** Whether they are scaled to length one, and the trace to two. */
    bool normalised = true;
    /** The weight, at the boundary, of the direction that leaves it. */
    double anisotropy = 1;
    /** The decay rate of the vertex stabilisation; 0 for none. */
    double kappa = 0;
  };

  TensorField
  frame_diffusivity(const FrameDiffusivity &settings,
                    const Topology &topology,
                    const std::vector<Patch> &reference);

  /**
   * (1 - exp(-30 |p|^2)) |p|^(exponent - 2) p p^T + 0.005 I, where p is r in
   * the reference domain centred and scaled to radius one: equation (59) of the
   * paper (section 4.6).
   */
  TensorField
  radial_diffusivity(double exponent, const Layout &layout);
} // namespace harmap
