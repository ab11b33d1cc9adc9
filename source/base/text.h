#pragma once
#include <harmap/point.h>

#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace harmap
{
  /** Prints "(x, y)". */
  std::ostream &
  operator<<(std::ostream &out, Point point);

  /** The arguments printed one after the other, for messages. */
  template <typename... Parts>
  std::string
  concat(const Parts &...parts)
  {
    std::ostringstream out;
    out.imbue(std::locale::classic());
    (out << ... << parts);
    return out.str();
  }

  /** The items, each printed by a function, with a separator between them. */
  template <typename Items, typename Print>
  std::string
  joined(const Items &items, const char *separator, const Print &print)
  {
    std::string text;
    for (const auto &item : items)
      text += (text.empty() ? "" : separator) + print(item);
    return text;
  }

  inline std::string
  comma_list(const std::vector<std::string> &names)
  {
    return joined(names, ", ", concat<std::string>);
  }

  /** The shortest text that reads back as the same number. */
  std::string
  exact_text(double value);

  /** The same for "x y". */
  inline std::string
  point_text(const Point point)
  {
    return exact_text(point.x) + " " + exact_text(point.y);
  }

  /** A finite number, also written as "+1", "1/9" or "1.0D-3"; in any locale.
   */
  std::optional<double>
  parse_number(std::string_view word);

  std::string
  trimmed(std::string_view text);

  std::string
  lower_case(std::string_view text);

  /** The trimmed, non-empty pieces between any of the separators. */
  std::vector<std::string>
  split(std::string_view text, std::string_view separators);
} // namespace harmap
