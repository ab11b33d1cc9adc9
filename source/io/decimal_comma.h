#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/** Numbers as they are written where the decimal mark is a comma. */
namespace harmap
{
  /** As parse_number(), with a decimal point or comma. */
  std::optional<double>
  parse_with_comma(std::string word);

  /** Whether a number reads like "1,250", with a separator of thousands. */
  bool
  may_group_thousands(std::string_view number);

  /** Whether the commas in some numbers need not be decimal marks: others have
   * a point, or all commas may group thousands and others are whole. */
  bool
  commas_are_ambiguous(const std::vector<std::string> &numbers);
} // namespace harmap
