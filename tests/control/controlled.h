#pragma once
#include "base/text.h"
#include "parameters/parameter_file.h"
#include "support/cell_measures.h"

#include <harmap/io/files.h>
#include <harmap/map/certificate.h>
#include <harmap/parameterise.h>

#include <gtest/gtest.h>

#include <numeric>

namespace harmap
{
  /** A certified map with its report. */
  struct Controlled
  {
    Map map;
    Report report;

    /** Expects the stage that made the map. */
    const Controlled &
    by(const std::string &stage) const
    {
      EXPECT_EQ(report.made_by, stage);
      return *this;
    }

    bool
    has_run(const std::string &name) const
    {
      return std::any_of(
        report.stages.begin(),
        report.stages.end(),
        [&](const Report::Stage &stage) { return stage.name == name; });
    }

    /** All notes in one text. */
    std::string
    notes() const
    {
      return std::accumulate(
        report.notes.begin(), report.notes.end(), std::string());
    }

    /** A measure with the controls over the same without. */
    double
    ratio(const std::string &measure) const
    {
      return report.after_control.at(measure) /
             report.before_control.at(measure);
    }
  };

  /** The case of a .prm file or an outline, on the ring with one refinement,
   * with assignments to keys of the section "Control". */
  inline Parameters
  on_ring(const std::string &path, const std::vector<std::string> &controls)
  {
    Parameters parameters;
    if (path.substr(path.size() - 4) == ".prm")
      parameters = read_parameters(path);
    else
      set_parameter(parameters, "Geometry/File=" + path);
    parameters.layout.type = LayoutParameters::Type::ring;
    parameters.space.refinements = 1;
    for (const std::string &assignment : controls)
      set_parameter(parameters, "Control/" + assignment);
    return parameters;
  }

  inline Controlled
  controlled(const Outline &outline, const Parameters &parameters)
  {
    Parameteriser solver(parameters);
    Controlled result{solver.solve(outline), solver.report()};
    EXPECT_EQ(certify(result.map).verdict, Certificate::Verdict::valid);
    return result;
  }

  inline Controlled
  controlled(const Parameters &parameters)
  {
    return controlled(read_outline(parameters.geometry), parameters);
  }
} // namespace harmap
