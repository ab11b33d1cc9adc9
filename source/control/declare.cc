#include "control/declare.h"

#include "base/expression.h"
#include "base/text.h"
#include "outline/declare.h"

#include <harmap/exceptions.h>

#include <cmath>

namespace harmap
{
  namespace
  {
    void
    declare_interfaces(Declarations &list, ControlParameters &parameters)
    {
      list.flag("Control/Remove interfaces",
                parameters.remove_interfaces,
                "Make knot lines cross patch interfaces without a kink.");
      list.choice("Control/Interface removal",
                  parameters.interface_removal,
                  {"normalised", "plain"},
                  "normalised matches the directions of the knot lines; plain "
                  "also matches their speeds.");
      list.add(
        {"Control/Vertex stabilisation",
         "auto, 0, or a number from 3 to 1000",
         "The decay rate kappa of the Gaussians that keep det J bounded at "
         "patch vertices under refinement, for interface removal and the "
         "anisotropic cell size method. Smaller values leave more of the "
         "kinks; 0 is off. auto stabilises interface removal where det J would "
         "drift, if Polish is on to take out those kinks.",
         [&parameters] {
           return parameters.vertex_stabilisation == 0 &&
                      parameters.stabilise_where_needed ?
                    "auto" :
                    exact_text(parameters.vertex_stabilisation);
         },
         [&parameters](const std::string &word) {
           const bool is_auto = lower_case(trimmed(word)) == "auto";
           const double value = is_auto ? 0 : parse_number(word).value_or(-1);
           if (value != 0 && (value < 3 || value > 1000))
             throw InputError(concat(
               "'",
               word,
               "' is not allowed; give auto, 0, or a number from 3 to 1000"));
           parameters.vertex_stabilisation = value;
           parameters.stabilise_where_needed = is_auto;
         }});
    }

    void
    declare_sizes(Declarations &list, ControlParameters &parameters)
    {
      list.number("Control/Cell size exponent",
                  parameters.cell_size_exponent,
                  0,
                  32,
                  "How strongly det J is evened out over all patches; 0 is "
                  "off, and 8 is strong.");
      list.choice(
        "Control/Cell size method",
        parameters.cell_size_method,
        {"monitor", "control map", "anisotropic"},
        "Where the exponent acts: in the map's own diffusivity, which is the "
        "fastest and the most robust; in that "
        "of the control map; or there with less skew at the boundary.");
      list.add(
        {"Control/Monitor function",
         "empty, or an expression in x and y",
         "Cells shrink where its magnitude is large. x and y are in the file's "
         "units.",
         [&text = parameters.monitor_function] { return text; },
         [&text = parameters.monitor_function](const std::string &words) {
           if (!words.empty())
             static_cast<void>(Expression(words, {"x", "y"}));
           text = words;
         }});
      list.choice("Control/Monitor measure",
                  parameters.monitor_measure,
                  {"value", "gradient"},
                  "Whether cells follow the magnitude of the monitor function "
                  "or that of its gradient.");
      list.number("Control/Monitor strength",
                  parameters.monitor_strength,
                  0,
                  1e6,
                  "The diffusivity is 1 / (1 + strength m^exponent), where m "
                  "is the measure over its maximum in the region.");
      list.number("Control/Monitor exponent",
                  parameters.monitor_exponent,
                  0.1,
                  10,
                  "See Monitor strength. Larger values keep the small cells "
                  "closer to the maximum.");
    }

    void
    declare_walls(Declarations &list, ControlParameters &parameters)
    {
      list.flag("Control/Orthogonal boundary",
                parameters.orthogonal_boundary,
                "Make knot lines meet the walls at right angles.");
      list.choice("Control/Orthogonality variant",
                  parameters.orthogonality_variant,
                  {"t", "q"},
                  "t bends the knot lines within the patches on the walls; q "
                  "shifts them whole, and the next patches follow.");
      list.number("Control/First layer thickness",
                  parameters.first_layer_thickness,
                  0,
                  HUGE_VAL,
                  "The thickness of the first knot span at the walls, after "
                  "all refinements and in the file's units; 0 is off.");
      list.number("Control/Layer growth",
                  parameters.layer_growth,
                  1.05,
                  4,
                  "The ratio of successive knot spans that are added for the "
                  "first layer thickness.");
      list.number("Control/Radial layer exponent",
                  parameters.radial_layer_exponent,
                  0,
                  16,
                  "Draws knot lines towards the whole boundary by the radial "
                  "diffusivity, without new knots; 0 is off, and 2 is "
                  "usual. It needs a convex reference domain.");
      declare_boundary_ids(
        list,
        "Control/Wall boundary ids",
        parameters.wall_boundary_ids,
        "The walls, for right angles and the first layer. Empty stands for the "
        "whole boundary but a Geometry/Far field.");
    }

    void
    declare_diffusivity(Declarations &list,
                        const std::string &path,
                        std::string &text,
                        const std::string &map,
                        const std::string &meaning)
    {
      list.add(
        {path,
         concat("empty, one expression, or three as D11; D12; D22, in x, y, ",
                map,
                "1 and ",
                map,
                "2"),
         meaning,
         [&text] { return text; },
         [&text, map](const std::string &words) {
           if (!words.empty())
             tensor_expressions(words, {"x", "y", map + "1", map + "2"});
           text = words;
         }});
    }
  } // namespace

  void
  declare(Declarations &list, ControlParameters &parameters)
  {
    declare_interfaces(list, parameters);
    declare_sizes(list, parameters);
    declare_walls(list, parameters);
    list.flag("Control/Polish",
              parameters.polish,
              "Take out the kinks and the skew that the control map leaves, by "
              "the least distortion of the map and with knots near the "
              "vertices. false stops after the paper's own mechanism, which "
              "needs more knots everywhere.");
    declare_diffusivity(list,
                        "Control/Map diffusivity",
                        parameters.map_diffusivity.expression,
                        "s",
                        "D in div_x(D grad_x s) = 0, where s is the control "
                        "map. Cells shrink where it is small.");
    declare_diffusivity(list,
                        "Control/Control map diffusivity",
                        parameters.control_map_diffusivity.expression,
                        "r",
                        "D in div_r(D grad_r s) = 0, where r is the reference "
                        "map. Cells shrink where it is large.");
  }

  void
  check_control_parameters(ControlParameters parameters)
  {
    Declarations list;
    declare(list, parameters);
    list.check();

    const std::array<bool, 3> tensors{
      is_given(parameters.control_map_diffusivity),
      parameters.radial_layer_exponent > 0,
      parameters.cell_size_exponent > 0 &&
        parameters.cell_size_method ==
          ControlParameters::CellSizeMethod::anisotropic};
    if (tensors[0] + tensors[1] + tensors[2] > 1)
      throw InputError(
        "Control/Control map diffusivity, Control/Radial layer exponent and "
        "Control/Cell size method = "
        "anisotropic each set the control map's diffusivity. Use one of them.");
  }
} // namespace harmap
