#include "io/import/dxf/records.h"

#include "io/decimal_comma.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::string_view sentinel("AutoCAD Binary DXF\r\n\x1A\0", 22);

    /** Files a group under the last record; tells whether more may follow. */
    bool
    append(std::vector<Record> &records, Group group, const Source &source)
    {
      if (group.code == 0)
        {
          for (char &c : group.value)
            if (c >= 'a' && c <= 'z')
              c += 'A' - 'a';
          records.push_back({&source, group.value.substr(0, 40), group.line});
          return group.value != "EOF";
        }
      if (!records.empty() && group.code < 999)
        records.back().groups.push_back(std::move(group));
      return true;
    }

    std::vector<Record>
    read_text_records(const std::string &text, const Source &source)
    {
      const std::vector<std::string_view> lines = lines_of(text);
      std::vector<Record> records;
      std::size_t i = 0;
      const auto skip_blank_lines = [&] {
        while (i < lines.size() && trimmed(lines[i]).empty())
          ++i;
      };
      skip_blank_lines();
      // A faulty conversion of line ends leaves every second line blank.
      bool is_spaced = true;
      for (std::size_t k = i + 1; k < lines.size() && is_spaced; k += 2)
        is_spaced = trimmed(lines[k]).empty();
      for (; i + 1 < lines.size(); skip_blank_lines())
        {
          const std::string word = trimmed(lines[i++]);
          int code = 0;
          const char *end = word.data() + word.size();
          if (std::from_chars(word.data(), end, code).ptr != end ||
              word.size() > 5)
            reject(source.place(i),
                   "expected a DXF group code but found ",
                   excerpt(word),
                   ". A line is missing or damaged; export the drawing again.");
          i += is_spaced;
          // Only a text may be empty; a blank line before a number is padding.
          if (code == 0 || (code >= 10 && code < 100))
            skip_blank_lines();
          if (i == lines.size() ||
              !append(records, {code, trimmed(lines[i]), i + 1}, source))
            break;
          ++i;
        }
      return records;
    }

    /** The bytes of a group's value in a binary file: 8 is a double, -8 a long
     * integer, 0 a text that ends in zero, -1 a chunk after its length. */
    int
    value_width(const int code)
    {
      // Each width holds up to and including its code.
      constexpr std::array<std::pair<int, int>, 21> widths{
        {{9, 0},    {59, 8},  {79, 2},  {99, 4},  {109, 0}, {149, 8},
         {169, -8}, {179, 2}, {239, 8}, {289, 2}, {299, 1}, {309, 0},
         {319, -1}, {369, 0}, {389, 2}, {399, 0}, {409, 2}, {419, 0},
         {429, 4},  {439, 0}, {459, 4}}};
      for (const auto &[last, width] : widths)
        if (code <= last)
          return width;
      if (code <= 469 || (code >= 1010 && code <= 1059))
        return 8;
      if (code >= 1060)
        return code == 1071 ? 4 : 2;
      return code == 1004 ? -1 : 0;
    }

    std::vector<Record>
    read_binary_records(std::string_view bytes, const Source &source)
    {
      bytes.remove_prefix(sentinel.size());
      const auto take = [&](const std::size_t n) {
        if (n > bytes.size())
          reject(source.path,
                 "the file is cut short. Export the drawing again.");
        const std::string_view part = bytes.substr(0, n);
        bytes.remove_prefix(n);
        return part;
      };
      const auto little_endian = [&](const std::size_t n) {
        std::uint64_t bits = 0;
        const std::string_view part = take(n);
        for (std::size_t i = n; i-- > 0;)
          bits = bits << 8 | static_cast<unsigned char>(part[i]);
        return bits;
      };
      // Up to release 12 a code is one byte, or 255 and two more.
      const bool short_codes = bytes.size() > 1 && bytes[1] != 0;
      std::vector<Record> records;
      for (std::size_t line = 2; !bytes.empty(); line += 2)
        {
          int code = little_endian(short_codes ? 1 : 2);
          if (short_codes && code == 255)
            code = little_endian(2);
          std::string value;
          if (const int width = value_width(code); width == 0)
            {
              value = trimmed(take(bytes.find('\0')));
              take(1);
            }
          else if (width == -1)
            take(little_endian(1));
          else if (const std::uint64_t bits = little_endian(std::abs(width));
                   width == 8)
            {
              double number = 0;
              std::memcpy(&number, &bits, sizeof number);
              value = exact_text(number);
            }
          else
            value = width == 2 ?
                      std::to_string(static_cast<std::int16_t>(bits)) :
                      std::to_string(bits);
          if (!append(records, {code, std::move(value), line}, source))
            break;
        }
      return records;
    }
  } // namespace

  std::string
  Record::place() const
  {
    return source->place(line) + " (" + printable(type) + ")";
  }

  const Group *
  Record::find(const int code) const
  {
    const auto group =
      std::find_if(groups.begin(), groups.end(), [&](const Group &g) {
        return g.code == code;
      });
    return group == groups.end() ? nullptr : &*group;
  }

  std::string
  Record::text(const int code, const std::string &fallback) const
  {
    const Group *group = find(code);
    return group ? group->value : fallback;
  }

  double
  Record::number(const Group &group) const
  {
    // Some exporters follow the system's decimal comma.
    const std::optional<double> value = parse_with_comma(group.value);
    if (!value || std::abs(*value) > 1e30)
      reject(source->place(group.line),
             excerpt(group.value),
             " is not a number below 1e30, which group ",
             group.code,
             " of a ",
             type,
             " needs. Correct it.");
    return *value;
  }

  double
  Record::number(const int code, const std::optional<double> fallback) const
  {
    if (const Group *group = find(code))
      return number(*group);
    if (!fallback)
      reject(place(), "group ", code, " is missing. Export the drawing again.");
    return *fallback;
  }

  int
  Record::integer(const int code, const int fallback) const
  {
    return static_cast<int>(std::clamp(number(code, fallback), -1e9, 1e9));
  }

  std::vector<double>
  Record::numbers(const int code) const
  {
    std::vector<double> values;
    for (const Group &group : groups)
      if (group.code == code)
        values.push_back(number(group));
    return values;
  }

  Vector3
  Record::point(const int code) const
  {
    return {number(code), number(code + 10), number(code + 20, 0.)};
  }

  std::vector<Vector3>
  Record::points(const int code) const
  {
    const std::vector<double> x = numbers(code), y = numbers(code + 10),
                              z = numbers(code + 20);
    if (y.size() != x.size() || (!z.empty() && z.size() != x.size()))
      reject(place(), "a point lacks a coordinate. Export the drawing again.");
    std::vector<Vector3> result;
    for (std::size_t i = 0; i < x.size(); ++i)
      result.push_back({x[i], y[i], z.empty() ? 0 : z[i]});
    return result;
  }

  bool
  is_binary_dxf(const std::string_view bytes)
  {
    return bytes.substr(0, sentinel.size()) == sentinel;
  }

  std::vector<Record>
  read_records(const std::string &content, const Source &source)
  {
    return is_binary_dxf(content) ? read_binary_records(content, source) :
                                    read_text_records(content, source);
  }
} // namespace harmap::drawing
