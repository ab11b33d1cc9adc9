#include "plot.h"

#include "base/quoting.h"
#include "base/text.h"
#include "io/picture/canvas.h"

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** In pixels: a panel's frame, the gap to the next, and the first's corner.
     */
    constexpr Point frame(220, 260), gap(16, 0), corner(64, 56);
    constexpr double legend_width = 220;

    /** Okabe and Ito's colours, which stay apart for the colour-blind. */
    const char *const colours[] = {
      "#D55E00", "#0072B2", "#009E73", "#E69F00", "#000000"};
    const char *const dashes[] = {"none", "7 3", "2 3"};

    std::string
    label(const Point at, const std::string &text, const char *anchor)
    {
      return concat("<text x=\"",
                    pixel_text(at.x),
                    "\" y=\"",
                    pixel_text(at.y),
                    "\" text-anchor=\"",
                    anchor,
                    "\">",
                    xml_text(text),
                    "</text>\n");
    }

    std::string
    grid_line(const Point from, const Point to)
    {
      return concat(
        "<path d=\"", path_data({from, to}), "\" stroke=\"#ddd\"/>\n");
    }

    /** Earlier schemes get larger rings, so that equal results all show. */
    std::string
    curve(const Series &series, const Polyline &points)
    {
      const auto scheme = static_cast<std::size_t>(series.scheme);
      std::string svg =
        concat("<g fill=\"none\" stroke-width=\"1.4\" stroke=\"",
               colours[scheme],
               "\">");
      if (points.size() > 1)
        svg += concat("<path d=\"",
                      path_data(points),
                      "\" stroke-dasharray=\"",
                      dashes[static_cast<std::size_t>(series.iteration)],
                      "\"/>");
      for (const Point point : points)
        svg += concat("<circle cx=\"",
                      pixel_text(point.x),
                      "\" cy=\"",
                      pixel_text(point.y),
                      "\" r=\"",
                      5.5 - scheme,
                      "\"/>");
      return svg + "</g>\n";
    }

    /** A logarithmic axis around some values. */
    class Axis
    {
    public:
      explicit Axis(const std::set<double> &values)
        : low((values.empty() ? 0.1 : *values.begin()) / 1.3)
        , high((values.empty() ? 1 : *values.rbegin()) * 1.3)
      {}

      /** From 0 to 1 along the axis. */
      double
      share(const double value) const
      {
        return std::log(value / low) / std::log(high / low);
      }

      /** Powers of ten, and round values between them if they are few. */
      std::vector<double>
      ticks() const
      {
        const std::vector<double> digits =
          high / low > 1000 ? std::vector{1.} :
          high / low > 8    ? std::vector{1., 2., 5.} :
                              std::vector{1., 1.5, 2., 3., 4., 5., 7.};
        std::vector<double> result;
        for (int power = std::floor(std::log10(low)); power <= std::log10(high);
             ++power)
          for (const double digit : digits)
            if (const double tick = digit * std::pow(10., power);
                low <= tick && tick <= high)
              result.push_back(tick);
        return result;
      }

    private:
      double low, high;
    };

    /** The frame and the curves of one degree. */
    std::string
    panel(const std::vector<Series> &study,
          const unsigned int degree,
          double Run::*const figure,
          const Axis &y,
          const Point origin)
    {
      std::set<double> spans;
      for (const Series &series : study)
        for (const Run &run : series.runs)
          if (series.degree == degree)
            spans.insert(run.n_spans);
      const Axis x(spans);
      const auto pixel = [&](const double right, const double up) {
        return origin + Point(right * frame.x, (1 - up) * frame.y);
      };

      std::string svg =
        label(pixel(0.5, 1) - Point(0, 8), concat("p = ", degree), "middle") +
        label(pixel(0.5, 0) + Point(0, 36), "knot spans on an edge", "middle");
      for (const double tick : spans)
        svg +=
          grid_line(pixel(x.share(tick), 0), pixel(x.share(tick), 1)) +
          label(pixel(x.share(tick), 0) + Point(0, 17), concat(tick), "middle");
      for (const double tick : y.ticks())
        {
          svg += grid_line(pixel(0, y.share(tick)), pixel(1, y.share(tick)));
          if (origin == corner)
            svg += label(
              pixel(0, y.share(tick)) + Point(-6, 4), concat(tick), "end");
        }
      svg += concat("<rect x=\"",
                    origin.x,
                    "\" y=\"",
                    origin.y,
                    "\" width=\"",
                    frame.x,
                    "\" height=\"",
                    frame.y,
                    "\" fill=\"none\" stroke=\"#555\"/>\n");
      for (const Series &series : study)
        if (series.degree == degree)
          {
            Polyline points;
            for (const Run &run : series.runs)
              if (run.*figure > 0)
                points.push_back(
                  pixel(x.share(run.n_spans), y.share(run.*figure)));
            svg += curve(series, points);
          }
      return svg;
    }
  } // namespace

  std::string
  log_log_plot(const std::vector<Series> &study,
               const std::string &title,
               double Run::*const figure)
  {
    std::set<double> values;
    std::set<unsigned int> degrees;
    for (const Series &series : study)
      {
        degrees.insert(series.degree);
        for (const Run &run : series.runs)
          if (run.*figure > 0)
            values.insert(run.*figure);
      }

    std::string svg = label({corner.x, 22}, title, "start");
    Point origin = corner;
    for (const unsigned int degree : degrees)
      {
        svg += panel(study, degree, figure, Axis(values), origin);
        origin += Point(frame.x, 0) + gap;
      }
    Point entry = origin + Point(6, 10);
    for (const Series &series : study)
      if (series.degree == study[0].degree)
        {
          svg += curve(series, {entry, entry + Point(30, 0)}) +
                 label(entry + Point(42, 4), series.name(), "start");
          entry.y += 22;
        }
    const Point size(origin.x + legend_width, corner.y + frame.y + 48);
    return concat("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"",
                  size.x,
                  "\" height=\"",
                  size.y,
                  "\" viewBox=\"0 0 ",
                  size.x,
                  ' ',
                  size.y,
                  "\" font-family=\"sans-serif\" font-size=\"12\">\n"
                  "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
                  svg,
                  "</svg>\n");
  }
} // namespace harmap
