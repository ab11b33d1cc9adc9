#pragma once
#include <pugixml.hpp>

#include <functional>
#include <string>
#include <vector>

namespace harmap::drawing
{
  /** An element's name without its namespace prefix. */
  std::string
  local_name(pugi::xml_node element);

  /** The place of the first of some characters outside quotes and brackets,
   * from a start on; npos if there is none. */
  std::size_t
  find_outside(std::string_view css,
               std::string_view characters,
               std::size_t start = 0);

  /** A CSS selector such as "g > .hole:not([id])". */
  class Selector
  {
  public:
    explicit Selector(std::string_view text);

    /** Adds its steps to @p work, and gives up once that passes @p most_work.
     */
    bool
    fits(pugi::xml_node element,
         std::size_t &work,
         std::size_t most_work) const;

    /** Whether all of it was understood. */
    bool is_known = true;
    unsigned int specificity = 0;

  private:
    using Test = std::function<bool(pugi::xml_node, std::size_t &work)>;

    /** The tests on one element, and how it relates to the one before. */
    struct Compound
    {
      char combinator;
      std::vector<Test> tests = {};
    };

    /** Each takes its part from the start of the text. */
    Test
    simple_test(std::string_view &text);
    Test
    attribute_test(std::string_view inside);
    Test
    pseudo_class(const std::string &name, std::string_view argument);

    bool
    fits(std::size_t last,
         pugi::xml_node element,
         std::size_t &work,
         std::size_t most_work) const;

    std::vector<Compound> compounds;
  };
} // namespace harmap::drawing
