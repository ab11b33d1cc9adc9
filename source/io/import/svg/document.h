#pragma once
#include "io/import/svg/style_sheet.h"

namespace harmap::drawing
{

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

    /** The element that "#id" or "url(#id)" refers to; null if there is none.
     */
    pugi::xml_node
    find(const std::string &reference) const;

    /** The same for a reference in an element. Throws if there is none. */
    pugi::xml_node
    target(const std::string &reference, pugi::xml_node element) const;

    /** As StyleSheet::style(). */
    Style
    style(pugi::xml_node element) const;

  private:
    void
    index(pugi::xml_node element, unsigned int depth);

    std::size_t
    line_at(std::ptrdiff_t offset) const;

    Source &source;
    pugi::xml_document tree;
    std::vector<std::ptrdiff_t> line_ends;
    std::map<std::string, pugi::xml_node> ids;
    StyleSheet sheet;
  };

  /** The attribute href, under whichever namespace prefix. */
  std::string
  link_of(pugi::xml_node element);

  /** XML text with the entities that it declares written out, on the same
   * lines. Throws if they are external or beyond the limits. */
  std::string
  with_entities_expanded(const std::string &text, Source &source);
} // namespace harmap::drawing
