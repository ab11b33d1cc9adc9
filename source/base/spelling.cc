#include "base/spelling.h"

#include "base/text.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    /** Levenshtein's distance. */
    std::size_t
    edit_distance(const std::string &a, const std::string &b)
    {
      std::vector<std::size_t> row(b.size() + 1);
      std::iota(row.begin(), row.end(), 0);
      for (const char letter : a)
        {
          std::size_t diagonal = row[0]++;
          for (std::size_t j = 1; j < row.size(); ++j)
            {
              const std::size_t replaced = diagonal + (letter != b[j - 1]);
              diagonal = row[j];
              row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
            }
        }
      return row.back();
    }
  } // namespace

  std::optional<std::string>
  nearest_name(const std::string &word, const std::vector<std::string> &names)
  {
    const std::string start = lower_case(word.substr(0, 100));
    std::optional<std::string> best;
    std::size_t least = start.size() / 3 + 2;
    for (const std::string &name : names)
      if (const std::size_t distance = edit_distance(start, lower_case(name));
          distance < least)
        {
          least = distance;
          best = name;
        }
    return best;
  }
} // namespace harmap
