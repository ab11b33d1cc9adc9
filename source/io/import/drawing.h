#pragma once
#include "base/quoting.h"
#include "base/reject.h"
#include "geometry/arrangement/painting.h"
#include "geometry/shapes.h"
#include "io/import/unclear_drawing.h"

#include <harmap/io/import_parameters.h>

#include <map>
#include <optional>

namespace harmap::drawing
{
  /** The most curves in a file, and the most control points of a curve. */
  constexpr std::size_t max_curves = 100000;
  /** The deepest nesting of blocks, elements, references and entities. */
  constexpr unsigned int max_depth = 100;
  /** The most entities or elements, counting each use of one. */
  constexpr std::size_t max_visits = 1000000;

  /** Their sources are indices into Source::names. */
  using Curves = Stretches;

  /** A file that is being read: what its reader is told, and what it reports.
   */
  class Source
  {
  public:
    Source(std::string path,
           const ImportParameters &parameters,
           double tolerance);

    const std::string path;
    const ImportParameters &parameters;
    /** What messages call each curve that was added. */
    std::vector<std::string> names;
    /** The unit of length in millimetres, if the file states one. */
    std::optional<double> unit;
    /** Whether the lines between filled shapes, and those on them, are wanted.
     */
    bool keeps_inner_lines = false;
    /** Whether the reader has decided which of its points are corners. */
    bool has_fitted_curves = false;

    /** The distance within which points are one, in a drawing of this size. */
    double
    tolerance(double size) const;

    /** The distance within which ends are taken as one before anything else:
     * the tolerance, but too little to swallow detail. */
    double
    weld(double size) const;

    /** "part.dxf, line 12". */
    std::string
    place(std::size_t line) const;

    /** Counts things that are left out, such as "TEXT". */
    void
    skip(const std::string &what, std::size_t count = 1);

    void
    note(const std::string &sentence);

    /** Notes a change to a curve; beyond a limit, these are only counted. */
    void
    note_repair(const std::string &name, const std::string &change);

    std::vector<std::string>
    notes() const;

    /** Counts entities or elements against max_visits, and control points
     * against their limit. */
    void
    spend(std::size_t visits);

    /** Appends a curve, after checking its numbers and the limits. */
    void
    add(Curves &curves, Curve curve, const std::string &name);

    /** Whether "Geometry/Layers" holds this name. */
    bool
    is_chosen(const std::string &layer) const;

    /** Throws if "Geometry/Layers" holds a name that the file lacks. */
    void
    check_layers(const std::vector<std::string> &present) const;

  private:
    double relative_tolerance;
    std::size_t n_visits = 0;

    std::map<std::string, std::size_t> skipped;
    std::vector<std::string> sentences, repairs;
  };

  /** The boundary of a painting's region, with notes on what was left out. */
  Curves
  boundary_of(const Coat &painting, Source &source);

  /** The lines of a text, with the empty ones. */
  std::vector<std::string_view>
  lines_of(std::string_view text);
} // namespace harmap::drawing
