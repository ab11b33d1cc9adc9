#pragma once
#include "io/import/drawing.h"

#include <pugixml.hpp>

namespace harmap::drawing
{
  /** Style properties by name. */
  using Style = std::map<std::string, std::string>;

  /** The element tree of an SVG file, with its style sheets. */
  class SvgDocument
  {
  public:
    SvgDocument(const std::string &text, Source &source);

    pugi::xml_node
    root() const
    {
      return tree.document_element();
    }

    /** "icon.svg, line 3 (path)". */
    std::string
    place(pugi::xml_node element) const;

    /** The element that "#id" or "url(#id)" in an element refers to. Throws if
     * it is missing or in another file. */
    pugi::xml_node
    target(const std::string &reference, pugi::xml_node element) const;

    /** What an element's attributes, the style sheets and its attribute "style"
     * say of it, without inheritance. */
    Style
    style(pugi::xml_node element) const;

  private:
    /** A selector such as "g .hole", with its declarations. */
    struct Rule
    {
      std::vector<std::string> selector;
      unsigned int specificity;
      Style style;
    };

    void
    index(pugi::xml_node element, unsigned int depth);

    void
    add_rules(std::string sheet);

    std::size_t
    line_at(std::ptrdiff_t offset) const;

    Source &source;
    pugi::xml_document tree;
    std::vector<std::ptrdiff_t> line_ends;
    std::map<std::string, pugi::xml_node> ids;
    std::vector<Rule> rules;
  };

  /** An element's name without its namespace prefix. */
  std::string
  local_name(pugi::xml_node element);

  /** XML text with the entities that it declares written out, on the same
   * lines. Throws if they are external or beyond the limits. */
  std::string
  with_entities_expanded(const std::string &text, Source &source);
} // namespace harmap::drawing
