#pragma once
#include <optional>
#include <string>

namespace harmap::drawing
{
  /** What a colour does to a region. */
  struct Colour
  {
    /** Whether it does not show on a white page. */
    bool is_white = false;
    double opacity = 1;
  };

  /**
   * A colour of CSS Color 4 in any spelling; nothing for a text that browsers
   * ignore as invalid. Throws InputError, naming @p place, for a function that
   * is not known.
   */
  std::optional<Colour>
  parse_colour(const std::string &text, const std::string &place);

  /** An opacity, as a number or a percentage, within [0, 1]; 1 if it is
   * invalid. */
  double
  parse_opacity(const std::string &text);
} // namespace harmap::drawing
