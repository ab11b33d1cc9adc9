#pragma once
#include <string>

namespace harmap
{
  /** The section "Control" of docs/parameters.md. */
  struct ControlParameters
  {
    bool remove_interfaces = false;
    double cell_size_exponent = 0;
    std::string monitor_function;
    bool orthogonal_boundary = false;
    double first_layer_thickness = 0;
  };
} // namespace harmap
