#pragma once

#include <string>
#include <vector>

namespace harmap::drawing
{
  /** The fields of a table's line, without comments, quotation marks and units
   * in brackets. Decimal commas stay. */
  std::vector<std::string>
  fields_of(std::string_view line);

  /** The unit in the last digit of a number. */
  double
  last_digit_of(const std::string &number);
} // namespace harmap::drawing
