#include "io/import/import.h"

#include "base/numbers.h"
#include "geometry/cutting.h"
#include "io/import/dxf/records.h"
#include "io/import/readers.h"
#include "io/text_file.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    using namespace drawing;

    /** A null reader stands for G+Smo XML. */
    using Reader = Curves (*)(const std::string &, Source &);

    /** The name of the outermost XML element, without a namespace prefix. */
    std::string
    root_element(const std::string &text)
    {
      constexpr std::size_t none = std::string::npos;
      std::size_t at = text.find('<');
      while (at != none && (text[at + 1] == '?' || text[at + 1] == '!'))
        {
          if (text.compare(at, 13, "<!DOCTYPE svg") == 0)
            return "svg";
          at = text.find(
            '<',
            text.compare(at, 4, "<!--") == 0 ? text.find("-->", at) : at + 1);
        }
      if (at == none)
        return {};
      const std::string name =
        text.substr(at + 1, text.find_first_of(" \t\n/>", at) - at - 1);
      return name.substr(name.find(':') + 1);
    }

    /** The formats that announce themselves at the start of a file. */
    std::optional<Reader>
    reader_by_content(const std::string &text)
    {
      const std::string_view head = std::string_view(text).substr(0, 8192);
      const std::vector<std::string> lines = split(head, "\n");
      if (lines.empty())
        return std::nullopt;
      if (lines[0][0] == '<' && text.find('>') != std::string::npos)
        return root_element(text) == "svg" ? read_svg : nullptr;
      if (head.find("ISO-10303-21;") != std::string::npos)
        return read_step;
      for (const std::string_view line : lines_of(head))
        if (line.size() >= 80 && (line[72] == 'S' || line[72] == 'G') &&
            parse_number(line.substr(73, 7)) == 1.)
          return read_iges;
      for (std::size_t i = 1; i < lines.size(); ++i)
        if (lines[i - 1] == "0" && lines[i] == "SECTION")
          return read_dxf;
      return std::nullopt;
    }

    Reader
    reader_for(const std::string &path, const std::string &text)
    {
      const std::string extension =
        lower_case(path.substr(path.rfind('.') + 1));
      const std::optional<Reader> evident = reader_by_content(text);
      if (evident && (*evident || extension != "svg"))
        return *evident;
      const std::map<std::string, Reader> readers{{"xml", nullptr},
                                                  {"dxf", read_dxf},
                                                  {"svg", read_svg},
                                                  {"step", read_step},
                                                  {"stp", read_step},
                                                  {"iges", read_iges},
                                                  {"igs", read_iges}};
      const auto entry = readers.find(extension);
      return entry == readers.end() ? read_point_list : entry->second;
    }

  } // namespace

  std::optional<Drawing>
  read_drawing(const std::string &path,
               const ImportParameters &parameters,
               const double tolerance,
               const bool keeps_inner_lines)
  {
    std::string content = read_bytes(path);
    Reader reader = read_dxf;
    if (!is_binary_dxf(content))
      {
        content = decode_text(std::move(content), path);
        reader = reader_for(path, content);
      }
    if (!reader)
      return std::nullopt;

    Source source(path, parameters, tolerance);
    source.keeps_inner_lines = keeps_inner_lines;
    Curves curves;
    try
      {
        curves = reader(content, source);
      }
    catch (const Tangle &tangle)
      {
        reject(path, tangle.what());
      }
    if (curves.empty())
      {
        std::string message = path + ": the file holds no curves. Export the "
                                     "outline as lines, arcs or splines.";
        for (const std::string &note : source.notes())
          message += "\n" + note;
        throw InputError(message);
      }
    return Drawing{std::move(source), std::move(curves)};
  }

  unsigned int
  next_boundary_id(const std::vector<BoundaryCurve> &curves)
  {
    unsigned int next = 0;
    for (const BoundaryCurve &curve : curves)
      next = std::max(next, curve.boundary_id + 1);
    return next;
  }

  void
  add_far_field(std::vector<BoundaryCurve> &curves,
                const ImportParameters &parameters)
  {
    if (parameters.far_field == ImportParameters::FarField::none ||
        curves.empty())
      return;
    const Box box = box_of(curves);
    const double radius = parameters.far_field_size * box.size();
    const Affine place = translation(box.centre()) * scaling(radius, radius);
    unsigned int id = next_boundary_id(curves);
    if (parameters.far_field == ImportParameters::FarField::circle)
      {
        Curve circle = place(unit_arc(0, 2 * pi));
        circle.points.back() = circle.points.front();
        curves.push_back({circle, id, "the far field"});
        return;
      }
    // Left, right, bottom and top, as deal.II numbers the sides of a box.
    for (const Curve &side : {line({-1, 1}, {-1, -1}),
                              line({1, -1}, {1, 1}),
                              line({-1, -1}, {1, -1}),
                              line({1, 1}, {-1, 1})})
      curves.push_back({place(side), id++, "the far field"});
  }
} // namespace harmap
