#include "base/text.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace harmap
{
  namespace
  {
    std::optional<double>
    parse_decimal(std::string_view word)
    {
      if (word.size() > 1 && word[0] == '+' && word[1] != '-')
        word.remove_prefix(1);
      std::string digits(word);
      std::replace_if(
        digits.begin(),
        digits.end(),
        [](const char c) { return c == 'd' || c == 'D'; },
        'e');
      double value = 0;
      const char *end = digits.data() + digits.size();
      const auto [stop, error] = std::from_chars(digits.data(), end, value);
      if (error != std::errc() || stop != end || !std::isfinite(value))
        return std::nullopt;
      return value;
    }
  } // namespace

  std::ostream &
  operator<<(std::ostream &out, const Point point)
  {
    return out << '(' << point.x << ", " << point.y << ')';
  }

  std::string
  exact_text(const double value)
  {
    std::array<char, 32> buffer;
    return {buffer.data(),
            std::to_chars(buffer.begin(), buffer.end(), value).ptr};
  }

  std::optional<double>
  parse_number(const std::string_view word)
  {
    const std::size_t slash = word.find('/');
    if (slash == std::string_view::npos)
      return parse_decimal(trimmed(word));
    const auto numerator = parse_decimal(trimmed(word.substr(0, slash)));
    const auto denominator = parse_decimal(trimmed(word.substr(slash + 1)));
    if (!numerator || !denominator || !std::isfinite(*numerator / *denominator))
      return std::nullopt;
    return *numerator / *denominator;
  }

  std::string
  trimmed(const std::string_view text)
  {
    return boost::trim_copy(std::string(text), std::locale::classic());
  }

  std::string
  lower_case(const std::string_view text)
  {
    return boost::to_lower_copy(std::string(text), std::locale::classic());
  }

  std::vector<std::string>
  split(const std::string_view text, const std::string_view separators)
  {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start < text.size();)
      {
        const std::size_t stop =
          std::min(text.find_first_of(separators, start), text.size());
        if (std::string piece = trimmed(text.substr(start, stop - start));
            !piece.empty())
          pieces.push_back(std::move(piece));
        start = stop + 1;
      }
    return pieces;
  }
} // namespace harmap
