#include "report_file.h"

#include "base/quoting.h"
#include "map/quality.h"
#include "spline/knot_vector.h"
#include "summary.h"

#include <nlohmann/json.hpp>

#include <fstream>

namespace harmap
{
  namespace
  {
    using Json = nlohmann::ordered_json;

    /** JSON holds valid UTF-8 only, and a file's name need not. */
    Json
    strings(std::vector<std::string> texts)
    {
      for (std::string &text : texts)
        text = printable(text);
      return texts;
    }

    Json
    figures_of(const Volume &volume)
    {
      return {{"measure", volume.measure()},
              {"distance", volume.distance()},
              {"degree", volume.basis().degree},
              {"knot_spans", spans(volume.basis()).size()},
              {"control_points",
               n_control_points(volume.section().patches()) *
                 volume.basis().n_functions()},
              {"end_ids",
               volume.is_closed() ? Json::array() : Json(volume.end_ids())}};
    }
  } // namespace

  std::string
  report_file(const Map &map, const CellFigures &cells, const RunRecord &run)
  {
    Json stages = Json::array();
    for (const Report::Stage &stage : run.solver.stages)
      stages.push_back({{"name", stage.name},
                        {"iterations", stage.iterations},
                        {"control_points", stage.control_points},
                        {"succeeded", stage.succeeded},
                        {"seconds", stage.seconds},
                        {"mesh_loop_cells", stage.mesh_loop_cells}});
    Json materials = Json::object();
    const std::vector<double> areas = material_areas(map);
    for (std::size_t m = 0; m < areas.size(); ++m)
      materials[map.features().material_names[m]] = areas[m];
    const Quality &quality = run.quality;
    Json report{{"version", HARMAP_VERSION},
                {"inputs", strings(run.inputs)},
                {"notes", strings(run.notes)},
                {"certified", true},
                {"made_by", run.solver.made_by},
                {"layout", run.solver.layout},
                {"reference_domain", run.solver.reference_domain},
                {"patches", map.patches().size()},
                {"degree", highest_degree(map.patches())},
                {"control_points", n_control_points(map.patches())},
                {"area", quality.area},
                {"materials", materials},
                {"boundary_distance", run.solver.boundary_distance},
                {"min_scaled_jacobian", quality.min_scaled_jacobian},
                {"mean_scaled_jacobian", quality.mean_scaled_jacobian},
                {"winslow_per_patch", quality.winslow_per_patch},
                {"area_functional", quality.area_functional},
                {"min_det", quality.min_det},
                {"max_det", quality.max_det},
                {"min_cell_edge", cells.least_edge},
                {"median_cell_edge", cells.median_edge},
                {"max_cell_edge", cells.greatest_edge},
                {"estimate", cells.estimate},
                {"control",
                 {{"before", run.solver.before_control},
                  {"after", run.solver.after_control}}},
                {"stages", stages},
                {"ranks", run.n_ranks},
                {"threads", n_threads()},
                {"seconds",
                 {{"solve", run.solver.seconds}, {"total", run.total_seconds}}},
                {"files", run.files}};
    if (run.volume)
      report["volume"] = figures_of(*run.volume);
    return report.dump(2) + '\n';
  }

  FileRecord
  recorded_files(const std::filesystem::path &report)
  try
    {
      if (checksum(report) == 0)
        return {};
      return Json::parse(std::ifstream(report)).at("files").get<FileRecord>();
    }

  catch (const Json::exception &)
    {
      return {};
    }
} // namespace harmap
