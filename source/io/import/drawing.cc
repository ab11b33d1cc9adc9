#include "io/import/drawing.h"

#include "io/name_list.h"
#include "outline/frame.h"

#include <algorithm>
#include <iomanip>

namespace harmap::drawing
{
  Source::Source(std::string path,
                 const ImportParameters &parameters,
                 const double tolerance)
    : path(std::move(path))
    , parameters(parameters)
    , relative_tolerance(tolerance)
  {}

  double
  Source::tolerance(const double size) const
  {
    // The tolerance refers to the whole outline, which a far field enlarges.
    const bool alone = parameters.far_field == ImportParameters::FarField::none;
    return relative_tolerance * size *
           (alone ? 1 : 2 * parameters.far_field_size);
  }

  double
  Source::weld(const double size) const
  {
    return std::clamp(tolerance(size), 1e-12 * size, 1e-6 * size);
  }

  std::string
  Source::place(const std::size_t line) const
  {
    return path + ", line " + std::to_string(line);
  }

  void
  Source::skip(const std::string &what, const std::size_t count)
  {
    if (count > 0)
      skipped[what] += count;
  }

  void
  Source::note(const std::string &sentence)
  {
    const std::string full = path + ": " + printable(sentence);
    if (sentences.size() < 20 &&
        std::find(sentences.begin(), sentences.end(), full) == sentences.end())
      sentences.push_back(full);
  }

  void
  Source::note_repair(const std::string &name, const std::string &change)
  {
    constexpr std::size_t most_repairs = 100;
    if (repairs.size() < most_repairs)
      repairs.push_back(concat(name, ": ", change, "."));
    else
      skip("notes on further repairs");
  }

  std::vector<std::string>
  Source::notes() const
  {
    std::vector<std::string> all = sentences, counts;
    all.insert(all.end(), repairs.begin(), repairs.end());
    counts.reserve(skipped.size());
    for (const auto &[what, count] : skipped)
      counts.push_back(concat(printable(what), " (", count, ")"));
    if (!counts.empty())
      all.push_back(concat(path, ": skipped ", comma_list(counts), "."));
    return all;
  }

  void
  Source::spend(const std::size_t visits)
  {
    n_visits += visits;
    if (n_visits > max_visits)
      reject(path,
             "the file expands to more than the limit of ",
             max_visits,
             " items. Save the outline alone.");
  }

  void
  Source::add(Curves &curves, Curve curve, const std::string &name)
  {
    if (names.size() >= max_curves || curve.points.size() > max_curves)
      reject(path,
             "the file has more than the limit of ",
             max_curves,
             " curves or points. Simplify the outline.");
    spend(curve.points.size() / 2);
    for (const Point point : curve.points)
      if (!(norm(point) < 1e30))
        reject(name, "a coordinate is undefined or beyond 1e30. Correct it.");
    curves.push_back(
      {std::move(curve), static_cast<unsigned int>(names.size())});
    names.push_back(name);
  }

  bool
  Source::is_chosen(const std::string &layer) const
  {
    return std::any_of(parameters.layers.begin(),
                       parameters.layers.end(),
                       [&](const std::string &name) {
                         return lower_case(name) == lower_case(layer);
                       });
  }

  void
  Source::check_layers(const std::vector<std::string> &present) const
  {
    for (const std::string &name : parameters.layers)
      if (std::none_of(
            present.begin(), present.end(), [&](const std::string &layer) {
              return lower_case(name) == lower_case(layer);
            }))
        reject(path,
               "there is nothing on a layer named ",
               excerpt(name),
               ". Set Geometry/Layers to some of: ",
               printable(comma_list(present).substr(0, 1000)),
               ".");
  }

  Curves
  boundary_of(const Coat &painting, Source &source)
  {
    const Box box = coloured_box(painting);
    if (box.size() <= 0)
      return {};
    const PaintedBoundary boundary(
      painting, source.weld(box.size()), source.keeps_inner_lines);
    source.skip("curves that do not bound the filled region",
                boundary.n_others);
    if (!boundary.pinches.empty())
      source.note(concat("the region touches itself at ",
                         boundary.pinches.size(),
                         " point(s), first at ",
                         place(boundary.pinches[0], box.size()),
                         "; the corners there were drawn back by ",
                         std::setprecision(2),
                         boundary.setback,
                         "."));
    return boundary.curves;
  }

  std::vector<std::string_view>
  lines_of(std::string_view text)
  {
    std::vector<std::string_view> lines;
    while (!text.empty())
      {
        lines.push_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
      }
    return lines;
  }
} // namespace harmap::drawing
