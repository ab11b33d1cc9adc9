#pragma once

namespace harmap
{
  /** The section "Volume" of docs/parameters.md. */
  struct VolumeParameters
  {
    enum class Sweep
    {
      none,
      extrude,
      revolve
    };

    enum class Axis
    {
      x,
      y
    };

    Sweep sweep = Sweep::none;
    double length = 1;
    /** In degrees, as is the angle. */
    double twist = 0;
    Axis axis = Axis::x;
    double angle = 360;
    /** The fewest along the sweep; 0 chooses them. */
    unsigned int knot_spans = 0;
  };
} // namespace harmap
