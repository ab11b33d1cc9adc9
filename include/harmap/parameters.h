#pragma once
#include <harmap/control/parameters.h>
#include <harmap/io/parameters.h>
#include <harmap/layout/parameters.h>
#include <harmap/outline/parameters.h>
#include <harmap/solver/parameters.h>
#include <harmap/space/parameters.h>
#include <harmap/volume/parameters.h>

namespace harmap
{
  /** Everything that a .prm file can say; docs/parameters.md explains each
   * entry. */
  struct Parameters
  {
    GeometryParameters geometry;
    LayoutParameters layout;
    SpaceParameters space;
    SolverParameters solver;
    ControlParameters control;
    OutputParameters output;
    VolumeParameters volume = {};
  };
} // namespace harmap
