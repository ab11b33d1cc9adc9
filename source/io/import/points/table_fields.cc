#include "io/import/points/table_fields.h"

#include "base/text.h"
#include "io/decimal_comma.h"

#include <algorithm>
#include <array>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    /** The line with typographic signs and blanks in ASCII. */
    std::string
    in_ascii(std::string_view line)
    {
      constexpr std::array<std::pair<std::string_view, std::string_view>, 7>
        signs{{{"\u2212", "-"},
               {"\u2013", "-"},
               {"\u00A0", " "},
               {"\u202F", " "},
               {"\u3000", " "},
               {"\uFEFF", ""},
               {"\u200B", ""}}};
      std::string result;
      while (!line.empty())
        {
          const auto *const sign =
            std::find_if(signs.begin(), signs.end(), [&](const auto &s) {
              return line.substr(0, s.first.size()) == s.first;
            });
          result += sign == signs.end() ? line.substr(0, 1) : sign->second;
          line.remove_prefix(sign == signs.end() ? 1 : sign->first.size());
        }
      return result;
    }

    /** Drops the unit of "1.5mm". Others stay, as they might be mixed. */
    std::string
    without_millimetres(std::string line)
    {
      for (std::size_t at = 1; (at = line.find("mm", at)) != none; ++at)
        if (line[at - 1] >= '0' && line[at - 1] <= '9')
          line.erase(at, 2);
      return line;
    }

    /** Drops comments, the brackets of "(1, 2)," and the unit of "x [mm]". */
    std::string
    bare(std::string line)
    {
      if (line.rfind("//", 0) == 0 ||
          (line.find_first_of("#%!") == 0 &&
           !marks_missing_number(line.substr(0, line.find_first_of(",; \t")))))
        return {};
      for (const char *comment : {" #", "\t#", " !", " //"})
        line = line.substr(0, line.find(comment));
      line.erase(line.find_last_not_of(",; \t") + 1);
      if (line.find_first_of("([{") == 0 &&
          line.find_first_of(")]}") + 1 == line.size())
        return line.substr(1, line.size() - 2);
      std::string result;
      for (std::size_t at = 0; at < line.size();)
        {
          const std::size_t open = line.find_first_of("([", at),
                            close = line.find_first_of(")]", open);
          if (close == none)
            return result + line.substr(at);
          const bool is_unit = line.find_first_of("0123456789", open) > close;
          result += line.substr(at, (is_unit ? open : close + 1) - at);
          at = close + 1;
        }
      return result;
    }

    /** Cuts at the separators outside quotation marks. */
    std::vector<std::string>
    cut_at(const std::string &line, const std::string_view separators)
    {
      std::vector<std::string> fields(1);
      bool quoted = false;
      for (const char c : line)
        if (c == '"')
          quoted = !quoted;
        else if (!quoted && separators.find(c) != none)
          fields.emplace_back();
        else if (c != '\'')
          fields.back() += c;
      for (std::string &field : fields)
        field = trimmed(field);
      return fields;
    }

    /** Words between blanks; Fortran may leave none before a minus sign. */
    std::vector<std::string>
    words_of(const std::string &line)
    {
      std::vector<std::string> words;
      for (const std::string &word : cut_at(line, " \t"))
        {
          std::size_t minus = word.find('-', 1);
          if (minus != none && ((word[minus - 1] | 0x20) == 'e' ||
                                (word[minus - 1] | 0x20) == 'd'))
            minus = word.find('-', minus + 1);
          if (minus != none && word.find('.') < minus &&
              word.find('.', minus) != none &&
              parse_with_comma(word.substr(0, minus)) &&
              parse_with_comma(word.substr(minus)))
            words.insert(words.end(),
                         {word.substr(0, minus), word.substr(minus)});
          else if (!word.empty())
            words.push_back(word);
        }
      return words;
    }

    /** Whether any commas in these fields are decimal commas. */
    bool
    keeps_numbers_whole(const std::vector<std::string> &fields)
    {
      return fields.size() > 1 &&
             std::all_of(
               fields.begin(), fields.end(), [](const std::string &f) {
                 return f.find(',') == none ||
                        (f.back() != ',' && f[0] != ',' && parse_with_comma(f));
               });
    }
  } // namespace

  std::vector<std::string>
  fields_of(const std::string_view text)
  {
    const std::string line = bare(without_millimetres(trimmed(in_ascii(text))));
    std::vector<std::string> fields = cut_at(line, ";|");
    if (fields.size() == 1)
      {
        // Tabs alone separate where they let a name hold blanks.
        const std::vector<std::string> words = words_of(line);
        fields = cut_at(line, "\t");
        fields.erase(std::remove(fields.begin(), fields.end(), ""),
                     fields.end());
        if (!keeps_numbers_whole(fields) ||
            std::all_of(words.begin(), words.end(), parse_with_comma))
          fields = words;
        if (!keeps_numbers_whole(fields) && line.find(',') != none)
          fields = cut_at(line, ",");
      }
    while (!fields.empty() && fields.back().empty())
      fields.pop_back();
    return fields;
  }

  std::vector<std::string>
  cells_of(const std::string_view line, const char separator)
  {
    std::vector<std::string> cells(1);
    for (const char c : line)
      if (c == separator)
        cells.emplace_back();
      else
        cells.back() += c;
    return cells;
  }

  bool
  marks_missing_number(const std::string &field)
  {
    constexpr std::array marks{"nan",
                               "-nan",
                               "inf",
                               "-inf",
                               "infinity",
                               "-infinity",
                               "na",
                               "n/a",
                               "null",
                               "#n/a",
                               "#nv",
                               "#div/0!",
                               "#value!",
                               "#ref!",
                               "#num!",
                               "#name?"};
    return std::find(marks.begin(), marks.end(), lower_case(field)) !=
           marks.end();
  }

  double
  last_digit_of(const std::string &number)
  {
    const std::size_t end =
                        std::min(number.find_first_of("eEdD"), number.size()),
                      mark = number.find_first_of(".,");
    const double exponent = end < number.size() ?
                              parse_number(number.substr(end + 1)).value_or(0) :
                              0;
    return std::pow(10., exponent - (mark < end ? end - mark - 1. : 0.));
  }
} // namespace harmap::drawing
