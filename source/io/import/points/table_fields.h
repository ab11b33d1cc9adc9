#pragma once

#include <string>
#include <vector>

namespace harmap::drawing
{
  /** The fields of a table's line, without comments, quotation marks and units
   * in brackets. Decimal commas stay. */
  std::vector<std::string>
  fields_of(std::string_view line);

  /** A line cut at every separator, whatever else it holds. */
  std::vector<std::string>
  cells_of(std::string_view line, char separator);

  /** Whether a field is what programs write for a number that they lack, such
   * as "NaN" or "#DIV/0!". */
  bool
  marks_missing_number(const std::string &field);

  /** The unit in the last digit of a number. */
  double
  last_digit_of(const std::string &number);
} // namespace harmap::drawing
