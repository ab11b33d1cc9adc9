#pragma once

#include "base/reject.h"

#include <pugixml.hpp>

namespace harmap
{
  /** A parsed XML file that knows the line of each element. Entities from a
   * document type are not expanded. */
  class XmlSource
  {
  public:
    /** Throws InputError if the text is not well formed or too deeply nested.
     */
    XmlSource(std::string text, std::string path);

    pugi::xml_node
    root() const
    {
      return document.document_element();
    }

    /** The elements of a name at any depth below a node, in the file's order.
     */
    static std::vector<pugi::xml_node>
    descendants(pugi::xml_node node, std::string_view name);

    /** All elements of a name. */
    std::vector<pugi::xml_node>
    elements(const std::string_view name) const
    {
      return descendants(document, name);
    }

    /** Such as "part.xml, line 12". */
    std::string
    place(pugi::xml_node node) const;

    /** The numbers in an element's text. */
    std::vector<double>
    numbers(pugi::xml_node element) const;

    /** An attribute that must be a whole number. */
    unsigned int
    count(pugi::xml_node element, const char *attribute) const;

    template <typename... Parts>
    [[noreturn]] void
    reject(const pugi::xml_node node, const Parts &...parts) const
    {
      harmap::reject(place(node), parts...);
    }

  private:
    std::string
    place_at(std::size_t offset) const;

    std::string path;
    /** The document points into this. */
    std::string buffer;
    std::vector<std::size_t> line_ends;
    pugi::xml_document document;
  };
} // namespace harmap
