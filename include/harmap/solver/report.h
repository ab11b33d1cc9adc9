#pragma once
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace harmap
{
  class Map;

  /** How a map was computed. */
  struct Report
  {
    struct Stage
    {
      std::string name;
      unsigned int iterations = 0;
      /** Distinct control points of the space that the stage worked on. */
      unsigned int control_points = 0;
      bool succeeded = false;
      double seconds = 0;
      /** For a second-order scheme, the cells of the distributed triangulation
       * that MeshWorker::mesh_loop visited in each assembly; else 0. */
      unsigned int mesh_loop_cells = 0;
    };

    std::string layout;
    std::string reference_domain;
    /** The stages of every attempt, in order. */
    std::vector<Stage> stages;
    /** The largest distance from the map's boundary to the outline, in its
     * units. */
    double boundary_distance = 0;
    /** The measures of the controls, by name, without and with them. */
    std::map<std::string, double> before_control, after_control;
    /** The control map, into the reference domain; null without controls. */
    std::shared_ptr<const Map> control_map;
    /** From the outline to the certified map. */
    double seconds = 0;
    /** The name of the stage that made the map. */
    std::string made_by = {};
    /** A sentence for each place where the map is not quite what was asked for.
     */
    std::vector<std::string> notes = {};
  };
} // namespace harmap
