#pragma once
#include <harmap/point.h>

#include <array>
#include <functional>
#include <string>
#include <vector>

namespace dealii
{
  template <int dim, typename Number>
  class Function;
}

namespace harmap
{
  /** A symmetric positive definite tensor field; the identity if both members
   * are empty. */
  struct Diffusivity
  {
    /** One expression for a multiple of the identity, or "D11; D12; D22". */
    std::string expression;
    /**
     * Takes the place of the expression. Gives D11, D12, D22 at a point of the
     * region and the point of the reference domain that goes with it. It is
     * called from one thread at a time.
     */
    std::function<std::array<double, 3>(Point x, Point reference)> function;
  };

  /** The section "Control" of docs/parameters.md. */
  struct ControlParameters
  {
    enum class InterfaceRemoval
    {
      normalised,
      plain
    };
    enum class CellSizeMethod
    {
      monitor,
      control_map,
      anisotropic
    };
    enum class MonitorMeasure
    {
      value,
      gradient
    };
    enum class OrthogonalityVariant
    {
      t,
      q
    };

    bool remove_interfaces = false;
    InterfaceRemoval interface_removal = InterfaceRemoval::normalised;
    double vertex_stabilisation = 0;

    double cell_size_exponent = 0;
    CellSizeMethod cell_size_method = CellSizeMethod::monitor;

    std::string monitor_function;
    /** Takes the place of monitor_function. It is called from one thread, at
     * points inside the region. */
    std::function<double(Point)> monitor;
    MonitorMeasure monitor_measure = MonitorMeasure::value;
    double monitor_strength = 30;
    double monitor_exponent = 1;

    bool orthogonal_boundary = false;
    OrthogonalityVariant orthogonality_variant = OrthogonalityVariant::t;
    double first_layer_thickness = 0;
    double layer_growth = 1.3;
    double radial_layer_exponent = 0;
    std::vector<unsigned int> wall_boundary_ids;

    Diffusivity map_diffusivity;
    Diffusivity control_map_diffusivity;

    bool polish = true;
    /** With vertex_stabilisation = 0, true stands for "auto" and false for "0".
     */
    bool stabilise_where_needed = true;

    /** Makes a deal.II function the monitor. It must outlive the solves. */
    template <typename Number>
    void
    set_monitor(const dealii::Function<2, Number> &function)
    {
      monitor = [&function](const Point x) {
        return function.value(dealii::Point<2, Number>(x.x, x.y));
      };
    }
  };
} // namespace harmap
