#include "control/declare.h"

#include <cmath>

namespace harmap
{
  void
  declare(Declarations &list, ControlParameters &parameters)
  {
    list.flag("Control/Remove interfaces",
              parameters.remove_interfaces,
              "Make knot lines cross patch interfaces without a kink.");
    list.number("Control/Cell size exponent",
                parameters.cell_size_exponent,
                0,
                32,
                "How strongly cell areas are evened out; 0 is off.");
    list.text("Control/Monitor function",
              parameters.monitor_function,
              "An expression in x and y. Cells shrink where it is large.");
    list.flag("Control/Orthogonal boundary",
              parameters.orthogonal_boundary,
              "Make knot lines meet the boundary at right angles.");
    list.number("Control/First layer thickness",
                parameters.first_layer_thickness,
                0,
                HUGE_VAL,
                "The thickness of the first knot span at the wall, in the "
                "file's units; 0 is off.");
  }
} // namespace harmap
