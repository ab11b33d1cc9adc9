#include "io/import/svg/document.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    /** The "#id" in a reference. */
    std::string
    address_of(const std::string &reference)
    {
      const std::vector<std::string> words = split(reference, "()\"'");
      return words.empty() ? "#" : words.back();
    }
  } // namespace

  SvgDocument::SvgDocument(const std::string &text, Source &source)
    : source(source)
    , sheet(source)
  {
    const std::string xml = with_entities_expanded(text, source);
    for (std::size_t at = 0; (at = xml.find('\n', at)) != none; ++at)
      line_ends.push_back(at);
    const pugi::xml_parse_result parsed =
      tree.load_buffer(xml.data(),
                       xml.size(),
                       pugi::parse_default | pugi::parse_pi,
                       pugi::encoding_utf8);
    if (!parsed)
      reject(source.place(line_at(parsed.offset)),
             "this is not well-formed XML (",
             parsed.description(),
             "). Correct it, or save the drawing again.");
    if (local_name(root()) != "svg")
      reject(place(root()),
             "the outermost element must be svg. Save the "
             "drawing as plain SVG.");
    index(root(), 0);
    if (const pugi::xml_node link =
          tree.find_child([](const pugi::xml_node node) {
            return node.name() == std::string("xml-stylesheet");
          }))
      reject(place(link),
             "the style sheet is in another file, which is never opened. Copy "
             "it into a style element.");
  }

  void
  SvgDocument::index(const pugi::xml_node element, const unsigned int depth)
  {
    if (depth > max_depth)
      reject(place(element),
             "elements nest deeper than the limit of ",
             max_depth,
             ". Ungroup them.");
    if (const pugi::xml_attribute id = element.attribute("id"))
      ids.emplace(id.value(), element);
    std::string css;
    for (const pugi::xml_node child : element)
      if (child.type() == pugi::node_element)
        index(child, depth + 1);
      else if (local_name(element) == "style")
        css += child.value();
    const std::string media = element.attribute("media").value();
    if (!css.empty())
      sheet.add(media.empty() ? css : concat("@media ", media, "{", css, "}"),
                place(element));
  }

  std::size_t
  SvgDocument::line_at(const std::ptrdiff_t offset) const
  {
    return std::lower_bound(line_ends.begin(), line_ends.end(), offset) -
           line_ends.begin() + 1;
  }

  std::string
  SvgDocument::place(const pugi::xml_node element) const
  {
    return source.place(line_at(element.offset_debug())) + " (" +
           local_name(element).substr(0, 40) + ")";
  }

  pugi::xml_node
  SvgDocument::find(const std::string &reference) const
  {
    const std::string name = address_of(reference);
    const auto found = ids.find(name.substr(1));
    return name[0] == '#' && found != ids.end() ? found->second :
                                                  pugi::xml_node();
  }

  pugi::xml_node
  SvgDocument::target(const std::string &reference,
                      const pugi::xml_node element) const
  {
    const std::string name = address_of(reference);
    if (name[0] != '#')
      reject(
        place(element),
        excerpt(name),
        " is in another file, which is never opened. Copy it into this one.");
    if (!find(reference))
      reject(place(element),
             "no element has the id ",
             excerpt(name.substr(1)),
             ". Correct or remove the reference.");
    return find(reference);
  }

  Style
  SvgDocument::style(const pugi::xml_node element) const
  {
    return sheet.style(element, place(element));
  }

  std::string
  link_of(const pugi::xml_node element)
  {
    for (const pugi::xml_attribute attribute : element.attributes())
      if (const std::string name = attribute.name();
          name.substr(name.find(':') + 1) == "href")
        return attribute.value();
    return {};
  }
} // namespace harmap::drawing
