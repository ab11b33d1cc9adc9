#include "io/xml_source.h"

#include "base/quoting.h"
#include "io/decimal_comma.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    constexpr int max_nesting = 64;

    struct DepthLimit : pugi::xml_tree_walker
    {
      bool
      for_each(pugi::xml_node &node) override
      {
        last = node;
        return depth() <= max_nesting;
      }

      pugi::xml_node last;
    };
  } // namespace

  XmlSource::XmlSource(std::string text, std::string path)
    : path(std::move(path))
    , buffer(std::move(text))
  {
    for (std::size_t at = buffer.find('\n'); at != std::string::npos;
         at = buffer.find('\n', at + 1))
      line_ends.push_back(at);
    const pugi::xml_parse_result result = document.load_buffer_inplace(
      buffer.data(), buffer.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
      {
        const bool at_end =
          static_cast<std::size_t>(result.offset) + 2 >= buffer.size();
        harmap::reject(
          place_at(result.offset),
          "the XML is not well formed (",
          lower_case(result.description()),
          "). ",
          at_end ? "The file seems to be cut off; save or copy it again." :
                   "Correct the markup there.");
      }
    if (DepthLimit limit; !document.traverse(limit))
      reject(limit.last,
             "elements nest deeper than the limit of ",
             max_nesting,
             " levels. Save the geometry alone.");
  }

  std::vector<pugi::xml_node>
  XmlSource::descendants(const pugi::xml_node node, const std::string_view name)
  {
    std::vector<pugi::xml_node> found;
    node.find_node([&](const pugi::xml_node below) {
      if (below.name() == name)
        found.push_back(below);
      return false;
    });
    return found;
  }

  std::string
  XmlSource::place(const pugi::xml_node node) const
  {
    return place_at(node.offset_debug());
  }

  std::string
  XmlSource::place_at(const std::size_t offset) const
  {
    return concat(path,
                  ", line ",
                  std::lower_bound(line_ends.begin(), line_ends.end(), offset) -
                    line_ends.begin() + 1);
  }

  std::vector<double>
  XmlSource::numbers(const pugi::xml_node element) const
  {
    constexpr std::string_view blanks = " \t\n\r";
    std::vector<double> values;
    // A comment cuts the text into several nodes.
    for (const pugi::xml_node child : element.children())
      {
        const std::string_view text = child.value();
        for (std::size_t at = text.find_first_not_of(blanks); at < text.size();)
          {
            const std::size_t stop = text.find_first_of(blanks, at);
            const std::string_view word = text.substr(at, stop - at);
            const auto value = parse_with_comma(std::string(word));
            if (!value)
              harmap::reject(place_at(child.offset_debug() + at),
                             excerpt(word),
                             " in <",
                             element.name(),
                             "> is not a finite number. Give numbers with a "
                             "decimal point, separated by blanks.");
            values.push_back(*value);
            at = text.find_first_not_of(blanks, stop);
          }
        if (const std::size_t comma = text.find(',');
            comma < text.size() && commas_are_ambiguous(split(text, blanks)))
          harmap::reject(
            place_at(child.offset_debug() + comma),
            "a comma in <",
            element.name(),
            "> may mark decimals, thousands or the next number. Give numbers "
            "with a decimal point, separated by blanks.");
      }
    return values;
  }

  unsigned int
  XmlSource::count(const pugi::xml_node element, const char *attribute) const
  {
    const std::string_view word = element.attribute(attribute).value();
    const auto value = parse_number(word);
    if (!value || *value != std::floor(*value) || *value < 0 || *value > 1e9)
      reject(element,
             "the attribute ",
             attribute,
             " of <",
             printable(element.name()),
             "> is ",
             word.empty() ? "missing" : excerpt(word),
             ". Give a whole number.");
    return static_cast<unsigned int>(*value);
  }
} // namespace harmap
