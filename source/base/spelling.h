#pragma once
#include <optional>
#include <string>
#include <vector>

namespace harmap
{
  /** The name that a misspelt word most likely stands for, if any is close. */
  std::optional<std::string>
  nearest_name(const std::string &word, const std::vector<std::string> &names);
} // namespace harmap
