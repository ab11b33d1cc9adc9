#include "io/decimal_comma.h"

#include "base/text.h"

#include <algorithm>

namespace harmap
{
  std::optional<double>
  parse_with_comma(std::string word)
  {
    std::replace(word.begin(), word.end(), ',', '.');
    return parse_number(word);
  }

  bool
  may_group_thousands(const std::string_view number)
  {
    const std::size_t comma = number.find(',');
    return comma <= 4 && comma + 4 == number.size() &&
           number.find_first_of("123456789") == number.find_first_not_of("+-");
  }

  bool
  commas_are_ambiguous(const std::vector<std::string> &numbers)
  {
    bool any_comma = false, any_point = false, any_whole = false,
         all_triples = true;
    for (const std::string &number : numbers)
      {
        const bool comma = number.find(',') != std::string::npos,
                   point = number.find('.') != std::string::npos;
        any_comma |= comma;
        any_point |= point;
        any_whole |= !comma && !point && number != "0";
        all_triples &= !comma || may_group_thousands(number);
      }
    return any_comma && (any_point || (all_triples && any_whole));
  }
} // namespace harmap
