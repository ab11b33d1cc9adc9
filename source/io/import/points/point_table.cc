#include "io/import/points/point_table.h"

#include "io/decimal_comma.h"
#include "io/import/points/table_fields.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    struct Row
    {
      std::size_t line;
      std::string_view text;
      std::vector<std::string> fields;
      /** The columns that hold numbers, and these numbers. */
      std::vector<std::size_t> columns = {};
      std::vector<double> numbers = {};
      bool follows_break = false;
    };

    using Rows = std::vector<Row>;

    /** The lines that are not blank. */
    Rows
    rows_of(const std::string &text, const Source &source)
    {
      Rows rows;
      std::size_t number = 0;
      for (const std::string_view line : lines_of(text))
        {
          if (line.size() > 10000 || rows.size() > max_curves)
            reject(source.place(number + 1),
                   "a point list may have ",
                   max_curves,
                   " lines of 10000 characters, with one point on each. "
                   "Shorten it.");
          Row row{++number, line, fields_of(line)};
          for (std::size_t c = 0; c < row.fields.size(); ++c)
            if (const auto value = parse_with_comma(row.fields[c]))
              {
                row.columns.push_back(c);
                row.numbers.push_back(*value);
              }
          row.follows_break = !rows.empty() && rows.back().line + 1 < row.line;
          if (!row.fields.empty())
            rows.push_back(std::move(row));
        }
      return rows;
    }

    /** The columns with numbers in most rows that have two or more. */
    std::vector<std::size_t>
    usual_columns(const Rows &rows, const Source &source)
    {
      std::map<std::vector<std::size_t>, std::size_t> counts;
      for (const Row &row : rows)
        if (row.columns.size() >= 2)
          ++counts[row.columns];
      if (counts.empty())
        reject(
          source.path,
          "no line holds two coordinates. Give a point list with x and y on "
          "each line, or a DXF, SVG, STEP, IGES or G+Smo XML file.");
      return std::max_element(
               counts.begin(),
               counts.end(),
               [](const auto &a, const auto &b) { return a.second < b.second; })
        ->first;
    }

    /** A label such as "Point 12" without its digits. */
    std::string
    stem_of(std::string label)
    {
      label.erase(
        std::remove_if(label.begin(),
                       label.end(),
                       [](const char c) { return c >= '0' && c <= '9'; }),
        label.end());
      return label;
    }

    /** Whether a row has the model's separators, and a coordinate in its place.
     */
    bool
    fills_same_cells(const Row &row, const Row &model)
    {
      for (const char *separator : {";", "\t", ","})
        if (model.text.find(separator) != none)
          {
            const std::vector<std::string> cells =
                                             cells_of(row.text, *separator),
                                           usual =
                                             cells_of(model.text, *separator);
            const bool same_label =
              model.columns[0] > 0 && stem_of(cells[0]) == stem_of(usual[0]);
            return cells.size() == usual.size() &&
                   std::any_of(model.columns.begin(),
                               model.columns.end(),
                               [&](const std::size_t c) {
                                 return c < cells.size() &&
                                        parse_with_comma(cells[c]) &&
                                        (same_label ||
                                         cells[c].find_first_of(".,") != none);
                               });
          }
      return false;
    }

    /** Whether a row that is no point looks like a damaged one. */
    bool
    is_damaged(const Row &row, const Row &model, const bool is_title)
    {
      if (fills_same_cells(row, model) ||
          ((!is_title || !row.columns.empty()) &&
           row.fields.size() <= model.fields.size() &&
           std::any_of(
             row.fields.begin(), row.fields.end(), marks_missing_number)))
        return true;
      if (row.columns.empty())
        return !is_title &&
               row.text.find_first_not_of("0123456789.,;+-eE \t") == none &&
               row.text.find_first_of("0123456789") != none;
      const std::string &first = row.fields[row.columns[0]];
      const bool is_decimal = first.find_first_of(".,") != none;
      // A count of points, or the four or five numbers of a domain in MSES.
      if (row.columns.size() == row.fields.size() && is_title)
        return row.fields.size() == 1 ?
                 row.numbers[0] != std::floor(row.numbers[0]) :
                 row.fields.size() < 4 || model.fields.size() > 2;
      if (row.fields.size() > model.fields.size() + 1 && row.columns[0] > 0)
        return false;
      if (row.columns[0] == model.columns[0])
        return is_decimal || !is_title;
      const bool is_heading =
        row.fields[0].find_first_of("0123456789") == none &&
        (is_title || !is_decimal) &&
        (is_title || row.text.find_first_of(",;") == none);
      return !is_heading && (is_decimal || !is_title) &&
             (!is_title || row.fields[0].find('.') != none ||
              row.fields[0].empty());
    }

    /** Whether the last row has a label of its own kind, and sums the others.
     */
    bool
    ends_in_totals(const Rows &rows)
    {
      const Row &last = rows.back();
      if (rows.size() < 4 || last.columns[0] == 0 ||
          stem_of(last.fields[0]) == stem_of(rows[0].fields[0]))
        return false;
      for (std::size_t k = 0; k < last.numbers.size(); ++k)
        {
          double excess = -2 * last.numbers[k];
          for (const Row &row : rows)
            excess += row.numbers[k];
          if (std::abs(excess) > 1e-6 * std::abs(last.numbers[k]))
            return false;
        }
      return true;
    }

    /** Whether a heading such as "X", "x/c", "x_mm" or "Position X" names an
     * axis. */
    bool
    names_axis(const std::string &heading, const char *axis)
    {
      const std::vector<std::string> words =
        split(lower_case(heading), " /_-.:");
      return std::count(words.begin(), words.end(), axis) > 0;
    }

    /** Whether a row heads the columns x and y. */
    bool
    heads_coordinates(const Row &row)
    {
      const auto names = [&](const char *axis) {
        return std::any_of(
          row.fields.begin(), row.fields.end(), [&](const std::string &field) {
            return names_axis(field, axis);
          });
      };
      return row.columns.empty() && names("x") && names("y");
    }

    /** Whether a row starts a line inside an airfoil, as plotters append them.
     */
    bool
    starts_inner_line(const Row &row)
    {
      const std::vector<std::string> words =
        split(lower_case(row.text), " \t,;\"");
      return words.size() == 2 && words[1] == "line" &&
             (words[0] == "camber" || words[0] == "chord");
    }

    /** Whether a field has two letters in a row, which no damaged number has.
     */
    bool
    is_word(const std::string &field)
    {
      const auto is_letter = [](const char c) {
        return (c & 0x80) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
      };
      return !marks_missing_number(field) &&
             std::adjacent_find(
               field.begin(), field.end(), [&](const char a, const char b) {
                 return is_letter(a) && is_letter(b);
               }) != field.end();
    }

    /**
     * The start of the remarks after the points, such as "Thickness 12 30".
     * They start with a row of words that is set off by a blank line or has
     * another number of fields, and no row like the points follows.
     */
    Rows::const_iterator
    footer_of(const Rows &rows, const std::vector<std::size_t> &columns)
    {
      std::map<std::pair<std::size_t, std::string>, std::size_t> counts;
      const auto form_of = [](const Row &row) {
        return std::pair(row.fields.size(),
                         row.columns[0] > 0 ? stem_of(row.fields[0]) : "");
      };
      for (const Row &row : rows)
        if (row.columns == columns)
          ++counts[form_of(row)];
      const auto usual = std::max_element(
        counts.begin(), counts.end(), [](const auto &a, const auto &b) {
          return a.second < b.second;
        });
      // Points with names of their own have no usual form.
      if (usual->second < 3)
        return rows.end();
      const auto after_points =
        std::find_if(rows.rbegin(), rows.rend(), [&](const Row &row) {
          return row.columns == columns && form_of(row) == usual->first;
        }).base();
      return std::find_if(after_points, rows.end(), [&](const Row &row) {
        return std::any_of(row.fields.begin(), row.fields.end(), is_word) &&
               (row.follows_break || (row.columns != columns &&
                                      row.fields.size() != usual->first.first));
      });
    }

    /** Parts the points from the text; @p header becomes the row before them.
     */
    Rows
    data_rows(Rows rows, std::vector<std::string> &header, Source &source)
    {
      const auto inner_lines = std::find_if(
        rows.begin() + !rows.empty(), rows.end(), starts_inner_line);
      source.skip("lines of the camber and the chord",
                  rows.end() - inner_lines);
      rows.erase(inner_lines, rows.end());

      const std::vector<std::size_t> columns = usual_columns(rows, source);
      const auto footer = footer_of(rows, columns);
      source.skip("lines of remarks after the points", rows.end() - footer);
      rows.erase(footer, rows.end());
      const auto is_point = [&](const Row &row) {
        return row.columns == columns;
      };
      const Row model = *std::find_if(rows.rbegin(), rows.rend(), is_point);
      // Settings such as "Chord, 0.5" may stand above a header.
      const auto first_point = std::find_if(rows.begin(), rows.end(), is_point);
      const auto heading =
        std::find_if(rows.begin(), first_point, heads_coordinates);
      const std::size_t first_checked =
        heading == first_point ? 0 : heading->line;

      Rows data;
      for (Row &row : rows)
        {
          // A title such as "NACA 0012 1.0" has its numbers elsewhere.
          if (is_point(row) &&
              (!data.empty() || row.fields.size() <= model.fields.size() + 1))
            {
              row.follows_break =
                !data.empty() && data.back().line + 1 < row.line;
              data.push_back(std::move(row));
              continue;
            }
          if (row.line > first_checked && is_damaged(row, model, data.empty()))
            reject(source.place(row.line),
                   excerpt(trimmed(row.text)),
                   " is not a point like the others, such as ",
                   excerpt(trimmed(model.text)),
                   ". Correct the line, or start it with #.");
          if (data.empty() && row.fields.size() >= model.fields.size())
            header = row.fields;
          source.skip("lines of text");
        }
      if (!data.empty() && ends_in_totals(data))
        {
          data.pop_back();
          source.skip("rows of totals");
        }
      return data;
    }

    /** Rejects commas that may separate thousands, or decimals as well as
     * columns. */
    void
    check_commas(const Rows &rows, const bool has_header, const Source &source)
    {
      const Row *with_comma = nullptr;
      bool any_point = false;
      std::vector<std::string> numbers;
      for (const Row &row : rows)
        for (const std::size_t c : row.columns)
          {
            const std::string &field = numbers.emplace_back(row.fields[c]);
            any_point |= field.find('.') != none;
            if (!with_comma && field.find(',') != none)
              with_comma = &row;
          }
      if (with_comma && commas_are_ambiguous(numbers))
        reject(
          source.place(with_comma->line),
          "the comma in ",
          excerpt(trimmed(with_comma->text)),
          " may mark decimals or thousands. Write all numbers with a decimal "
          "point and without separators of thousands.");
      const Row &first = rows[0];
      if (!with_comma && !any_point && !has_header &&
          first.columns.size() > 3 && first.text.find(',') != none)
        reject(
          source.place(first.line),
          "the commas in ",
          excerpt(trimmed(first.text)),
          " may mark decimals or columns. Separate the columns by semicolons.");
    }

    /** Whether a column's values change by the same step from row to row. */
    bool
    has_step(const Rows &rows, const std::size_t k, const double step)
    {
      return std::adjacent_find(
               rows.begin(), rows.end(), [&](const Row &a, const Row &b) {
                 return std::abs(b.numbers[k] - a.numbers[k] - step) > 1e-12;
               }) == rows.end();
    }

    /** The places of x and y among each row's numbers. */
    std::array<std::size_t, 2>
    coordinate_columns(const Rows &rows,
                       const std::vector<std::string> &header,
                       const Source &source)
    {
      const Row &first = rows[0];
      std::vector<std::size_t> places;
      if (header.size() >= first.fields.size())
        for (const char *axis : {"x", "y", "z"})
          for (std::size_t k = 0; k < first.columns.size(); ++k)
            if (names_axis(header[first.columns[k]], axis) &&
                std::count(places.begin(), places.end(), k) == 0)
              places.push_back(k);
      const bool named = places.size() >= 2;
      check_commas(rows, named, source);
      if (!named)
        {
          places.clear();
          for (std::size_t k = 0; k < first.columns.size(); ++k)
            places.push_back(k);
        }
      // Constant columns and row numbers are no coordinates.
      for (const double step : {0., 1.})
        for (std::size_t i = places.size(); i-- > 0 && places.size() > 2;)
          if (has_step(rows, places[i], step) &&
              (step == 0 || (!named && i == 0)))
            places.erase(places.begin() + i);
      if (places.size() > 2)
        reject(
          source.place(first.line),
          places.size(),
          " columns vary, so the points are not in a coordinate plane, or x "
          "and y are ambiguous. Keep two columns, or head just two x and y.");
      return {places[0], places[1]};
    }
  } // namespace

  PointTable
  read_point_table(const std::string &text, Source &source)
  {
    std::vector<std::string> header;
    const Rows rows = data_rows(rows_of(text, source), header, source);
    const auto [x, y] = coordinate_columns(rows, header, source);
    PointTable table{{}, HUGE_VAL};
    for (const Row &row : rows)
      {
        const Point point(row.numbers[x], row.numbers[y]);
        if (!(norm(point) < 1e30))
          reject(source.place(row.line),
                 "a coordinate is beyond 1e30. Correct it.");
        table.points.push_back({point, row.line, row.follows_break});
        for (const std::size_t k : {x, y})
          table.resolution = std::min(
            table.resolution, last_digit_of(row.fields[row.columns[k]]));
      }
    return table;
  }
} // namespace harmap::drawing
