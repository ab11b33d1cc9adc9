#pragma once
#include "io/import/drawing.h"
#include "io/import/svg/selector.h"

namespace harmap::drawing
{
  /** Style properties by name. */
  using Style = std::map<std::string, std::string>;

  /** A property in lower case and without blanks. */
  std::string
  value_of(const Style &style, const char *name, const char *fallback = "");

  /** The rules of a file's style sheets, as far as they bear on the region. */
  class StyleSheet
  {
  public:
    explicit StyleSheet(Source &source)
      : source(source)
    {}

    /** Throws InputError, naming @p place, for a rule that matters and is not
     * understood. */
    void
    add(const std::string &css,
        const std::string &place,
        unsigned int depth = 0);

    /** What an element's attributes, the rules and its attribute "style" say of
     * it, without inheritance. */
    Style
    style(pugi::xml_node element, const std::string &place) const;

  private:
    /** The ordinary declarations, and the important ones. */
    using Declarations = std::array<Style, 2>;

    static Declarations
    parse_declarations(const std::string &css, const std::string &place);

    Source &source;
    /** By specificity, and then in the file's order. */
    std::multimap<unsigned int, std::pair<Selector, Declarations>> rules;
  };
} // namespace harmap::drawing
