#pragma once
#include "base/quoting.h"
#include "base/text.h"
#include "io/import/shapes.h"

#include <harmap/exceptions.h>
#include <harmap/io/import_parameters.h>
#include <harmap/outline/outline.h>

#include <map>

namespace harmap::drawing
{
  /** The most curves in a file, and the most control points of a curve. */
  constexpr std::size_t max_curves = 100000;
  /** The deepest nesting of blocks, elements, references and entities. */
  constexpr unsigned int max_depth = 100;
  /** The most entities or elements, counting each use of one. */
  constexpr std::size_t max_visits = 1000000;

  using Curves = std::vector<BoundaryCurve>;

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

    /** The distance within which points are one, in a drawing of this size. */
    double
    tolerance(double size) const;

    /** "part.dxf, line 12". */
    std::string
    place(std::size_t line) const;

    /** Counts things that are left out, such as "TEXT". */
    void
    skip(const std::string &what, std::size_t count = 1);

    void
    note(const std::string &sentence);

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
    std::size_t n_curves = 0;
    std::map<std::string, std::size_t> skipped;
    std::vector<std::string> sentences;
  };

  Box
  box_of(const Curves &curves);

  /** Throws an InputError that reads "place: the parts". */
  template <typename... Parts>
  [[noreturn]] void
  reject(const std::string &place, const Parts &...parts)
  {
    throw InputError(concat(place, ": ", parts...));
  }

  /** The lines of a text, with the empty ones. */
  std::vector<std::string_view>
  lines_of(std::string_view text);
} // namespace harmap::drawing
