#pragma once
#include <harmap/spline/splines.h>
#include <harmap/volume/parameters.h>

namespace harmap
{
  /** The coordinate, 0 or 1, that gives the signed distance from an axis. */
  constexpr unsigned int
  radial_coordinate(const VolumeParameters::Axis axis)
  {
    return axis == VolumeParameters::Axis::x ? 1 : 0;
  }

  /**
   * Proves that curves keep to one side of an axis, by more than a share
   * @p tolerance of their size, and gives that side as 1 or -1. Otherwise it
   * throws an InputError with the place.
   */
  double
  side_of_axis(const std::vector<Curve> &curves,
               VolumeParameters::Axis axis,
               double tolerance);
} // namespace harmap
