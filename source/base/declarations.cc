#include "base/declarations.h"

#include "base/text.h"

#include <harmap/exceptions.h>

#include <cmath>

namespace harmap
{

  void
  Declarations::flag(const std::string &path,
                     bool &value,
                     const std::string &meaning)
  {
    add({path,
         "true or false",
         meaning,
         [&value] { return value ? "true" : "false"; },
         [&value](const std::string &word) {
           value =
             index_of(word, {"false", "true", "no", "yes", "off", "on"}) % 2 ==
             1;
         }});
  }

  void
  Declarations::integer(const std::string &path,
                        unsigned int &value,
                        const unsigned int least,
                        const unsigned int most,
                        const std::string &meaning)
  {
    add({path,
         concat("a whole number from ", least, " to ", most),
         meaning,
         [&value] { return concat(value); },
         [&value, least, most](const std::string &word) {
           value = whole_number(word, least, most);
         }});
  }

  unsigned int
  whole_number(const std::string &word,
               const unsigned int least,
               const unsigned int most)
  {
    const auto parsed = parse_number(word);
    if (!parsed || *parsed != std::floor(*parsed) || *parsed < least ||
        *parsed > most)
      throw InputError(concat("'",
                              word,
                              "' is not allowed; give a whole number from ",
                              least,
                              " to ",
                              most));
    return static_cast<unsigned int>(*parsed);
  }

  void
  Declarations::number(const std::string &path,
                       double &value,
                       const double least,
                       const double most,
                       const std::string &meaning)
  {
    const std::string range = std::isinf(most) ?
                                concat("a number from ", least, " up") :
                                concat("a number from ", least, " to ", most);
    add({path,
         range,
         meaning,
         [&value] { return exact_text(value); },
         [&value, least, most, range](const std::string &word) {
           const auto parsed = parse_number(word);
           if (!parsed || *parsed < least || *parsed > most)
             throw InputError(
               concat("'", word, "' is not allowed; give ", range));
           value = *parsed;
         }});
  }

  void
  Declarations::check() const
  {
    for (const Entry &entry : all)
      try
        {
          entry.parse(entry.print());
        }
      catch (const InputError &error)
        {
          throw InputError(concat(entry.path, ": ", error.what(), "."));
        }
  }

  std::string
  Declarations::one_of(const std::vector<std::string> &names)
  {
    return "one of " + comma_list(names);
  }

  std::size_t
  Declarations::index_of(const std::string &word,
                         const std::vector<std::string> &names)
  {
    for (std::size_t i = 0; i < names.size(); ++i)
      if (lower_case(trimmed(word)) == names[i])
        return i;
    throw InputError(
      concat("'", word, "' is not allowed; give ", one_of(names)));
  }
} // namespace harmap
