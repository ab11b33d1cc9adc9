#include "tables.h"

#include "base/text.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    constexpr int name_width = 30;

    std::string
    figure(const double value,
           std::ios_base &(*notation)(std::ios_base &),
           const int digits)
    {
      return std::isfinite(value) ?
               concat(notation, std::setprecision(digits), value) :
               "-";
    }

    template <typename... Cells>
    std::string
    row(const std::string &name, const Cells &...cells)
    {
      return concat(std::left,
                    std::setw(name_width),
                    name,
                    concat(std::setw(10), cells)...);
    }

    /** The degrees side by side; each has the same series. */
    std::string
    rate_table(const std::vector<Series> &study)
    {
      std::string head = row("rate on the last three levels");
      std::vector<std::string> lines;
      for (std::size_t k = 0, line = 0; k < study.size(); ++k, ++line)
        {
          if (k == 0 || study[k].degree != study[k - 1].degree)
            {
              head += concat(std::setw(10), concat("p = ", study[k].degree));
              line = 0;
            }
          if (line == lines.size())
            lines.push_back(row(study[k].name()));
          lines[line] += concat(
            std::setw(10), figure(study[k].runs.back().rate, std::fixed, 2));
        }
      for (const std::string &line : lines)
        head += '\n' + line;
      return head + '\n';
    }
  } // namespace

  std::string
  text_table(const std::vector<Series> &study)
  {
    std::string text;
    for (std::size_t k = 0; k < study.size(); ++k)
      {
        if (k == 0 || study[k].degree != study[k - 1].degree)
          text += concat(k == 0 ? "" : "\n",
                         row(concat("p = ", study[k].degree),
                             "spans",
                             "points",
                             "H1 error",
                             "rate",
                             "min det J",
                             "steps",
                             "CPU s"),
                         '\n');
        for (const Run &run : study[k].runs)
          text += row(&run == &study[k].runs[0] ? study[k].name() : "",
                      run.n_spans,
                      run.control_points,
                      figure(run.error, std::scientific, 2),
                      figure(run.rate, std::fixed, 2),
                      figure(run.least_determinant, std::fixed, 4),
                      run.iterations,
                      figure(run.cpu_seconds, std::fixed, 3)) +
                  (run.converged ? "\n" : "  not converged\n");
      }
    return study[0].runs.size() < 3 ? text : text + '\n' + rate_table(study);
  }

  std::string
  csv_table(const std::vector<Series> &study)
  {
    const auto field = [](const double value) {
      return std::isfinite(value) ? concat(',', value) : ",";
    };
    std::string text = "scheme,iteration,degree,spans,control_points,converged,"
                       "h1_error,rate,min_det_j,iterations,cpu_seconds\n";
    for (const Series &series : study)
      for (const Run &run : series.runs)
        text +=
          concat(name_of(series.scheme),
                 ',',
                 iteration_names()[static_cast<std::size_t>(series.iteration)],
                 ',',
                 series.degree,
                 ',',
                 run.n_spans,
                 ',',
                 run.control_points,
                 ',',
                 run.converged,
                 field(run.error),
                 field(run.rate),
                 field(run.least_determinant),
                 ',',
                 run.iterations,
                 field(run.cpu_seconds),
                 '\n');
    return text;
  }
} // namespace harmap
