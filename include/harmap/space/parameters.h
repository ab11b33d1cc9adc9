#pragma once
#include <harmap/point.h>

#include <map>
#include <string>
#include <vector>

namespace harmap
{
  /** The section "Space" of docs/parameters.md. */
  struct SpaceParameters
  {
    enum class Curves
    {
      automatic,
      exact,
      refit
    };

    unsigned int degree = 0;
    unsigned int knot_spans = 0;
    unsigned int refinements = 0;
    double cell_size = 0;
    std::string cell_size_function = {};
    Curves curves = Curves::automatic;
    unsigned int graded_layers = 0;
    double grading_ratio = 0.5;
    bool graded_corners = true;
    std::vector<Point> graded_points = {};
    bool rational = false;
    /** By the material's name. */
    std::map<std::string, double> material_cell_sizes = {};
  };
} // namespace harmap
