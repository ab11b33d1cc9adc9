#include "report_file.h"

#include "base/quoting.h"
#include "base/text.h"
#include "summary.h"

namespace harmap
{
  namespace
  {
    /** Keys with values that are JSON already. */
    using Members = std::vector<std::pair<std::string, std::string>>;

    std::string
    number(const double value)
    {
      return std::isfinite(value) ? exact_text(value) : "null";
    }

    std::string
    joined(const std::vector<std::string> &items, const std::string &separator)
    {
      std::string text;
      for (const std::string &item : items)
        text += (text.empty() ? "" : separator) + item;
      return text;
    }

    std::string
    object(const Members &members, const bool is_top = false)
    {
      std::vector<std::string> items;
      for (const auto &[key, value] : members)
        items.push_back(json_string(key) + ": " + value);
      return is_top ? "{\n  " + joined(items, ",\n  ") + "\n}\n" :
                      "{" + joined(items, ", ") + "}";
    }

    std::string
    array(const std::vector<std::string> &items)
    {
      return items.empty() ? "[]" :
                             "[\n    " + joined(items, ",\n    ") + "\n  ]";
    }

    std::string
    strings(std::vector<std::string> texts)
    {
      for (std::string &text : texts)
        text = json_string(text);
      return array(texts);
    }

    std::string
    measures(const std::map<std::string, double> &values)
    {
      Members members;
      for (const auto &[name, value] : values)
        members.emplace_back(name, number(value));
      return object(members);
    }

    std::string
    stages(const Report &report)
    {
      std::vector<std::string> items;
      items.reserve(report.stages.size());
      for (const Report::Stage &stage : report.stages)
        items.push_back(
          object({{"name", json_string(stage.name)},
                  {"iterations", concat(stage.iterations)},
                  {"control_points", concat(stage.control_points)},
                  {"succeeded", stage.succeeded ? "true" : "false"},
                  {"seconds", number(stage.seconds)}}));
      return array(items);
    }
  } // namespace

  std::string
  report_file(const Map &map, const RunRecord &run)
  {
    const Quality &quality = run.quality;
    return object(
      {{"version", json_string(HARMAP_VERSION)},
       {"inputs", strings(run.inputs)},
       {"notes", strings(run.notes)},
       {"certified", "true"},
       {"layout", json_string(run.solver.layout)},
       {"reference_domain", json_string(run.solver.reference_domain)},
       {"patches", concat(map.patches().size())},
       {"degree", concat(highest_degree(map.patches()))},
       {"control_points", concat(n_control_points(map.patches()))},
       {"area", number(quality.area)},
       {"boundary_distance", number(run.solver.boundary_distance)},
       {"min_scaled_jacobian", number(quality.min_scaled_jacobian)},
       {"mean_scaled_jacobian", number(quality.mean_scaled_jacobian)},
       {"winslow_per_patch", number(quality.winslow_per_patch)},
       {"area_functional", number(quality.area_functional)},
       {"min_det", number(quality.min_det)},
       {"max_det", number(quality.max_det)},
       {"control",
        object({{"before", measures(run.solver.before_control)},
                {"after", measures(run.solver.after_control)}})},
       {"stages", stages(run.solver)},
       {"ranks", concat(run.n_ranks)},
       {"threads", concat(n_threads())},
       {"seconds",
        measures(
          {{"solve", run.solver.seconds}, {"total", run.total_seconds}})}},
      true);
  }
} // namespace harmap
