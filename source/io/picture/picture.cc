#include "io/picture/picture.h"

#include "base/numbers.h"
#include "base/quoting.h"
#include "base/text.h"
#include "geometry/arrangement/faces.h"
#include "io/picture/patch_grid.h"
#include "io/staged_file.h"
#include "map/weighted_patches.h"
#include "spline/curve.h"

#include <harmap/io/files.h>

#include <set>

namespace harmap
{
  namespace
  {
    /** The colour of the scaled Jacobians below a level. */
    struct Band
    {
      double level;
      const char *colour;
    };

    constexpr std::array<Band, 13> bands{{{2, "#7db8d9"},
                                          {0.99, "#8fc5dd"},
                                          {0.95, "#a2d1e0"},
                                          {0.9, "#b6dde0"},
                                          {0.8, "#cde8dc"},
                                          {0.7, "#e4f1d4"},
                                          {0.6, "#f8f4c4"},
                                          {0.5, "#fde7a5"},
                                          {0.4, "#fdd08a"},
                                          {0.3, "#fab372"},
                                          {0.2, "#f39162"},
                                          {0.1, "#e56b57"},
                                          {0, "#b0106a"}}};
    constexpr const char *ink = "#16324a";
    constexpr double footer_height = 66;

    /** Of faces and materials; none is like those of the poor bands. */
    constexpr std::array colours{"#a2d1e0",
                                 "#f8e6a0",
                                 "#b5dba5",
                                 "#e3c5e0",
                                 "#d5d8dc",
                                 "#c0b8ec",
                                 "#e0c4a4",
                                 "#8fd3c3",
                                 "#dbe8a0",
                                 "#a9bde8",
                                 "#f6d5d0"};

    /** Beyond that list, hues go round by the golden angle. */
    std::string
    colour_of(const std::size_t material)
    {
      if (material < colours.size())
        return colours[material];
      const double hue = material * pi * (3 - std::sqrt(5));
      std::string text = "#";
      for (const double shift : {0, 1, 2})
        text += concat(
          std::hex, std::lround(195 + 40 * std::cos(hue + shift * 2 * pi / 3)));
      return text;
    }

    /** Over the materials, only the bands from this one on are shown. */
    constexpr std::size_t first_poor_band = 9;

    /** The key to the materials: its most entries, and the pixels of a letter
     * and of a line. */
    constexpr std::size_t most_names = 30;
    constexpr double letter_width = 7, line_height = 19;

    std::string
    stroke(const std::string &data,
           const double width,
           const double opacity = 1)
    {
      return concat("<path fill=\"none\" stroke=\"",
                    ink,
                    "\" stroke-width=\"",
                    width,
                    "\" stroke-opacity=\"",
                    opacity,
                    "\" d=\"",
                    data,
                    "\"/>\n");
    }

    std::string
    label(const Point at,
          const std::string &attributes,
          const std::string &text)
    {
      return concat("<text x=\"",
                    pixel_text(at.x),
                    "\" y=\"",
                    pixel_text(at.y),
                    "\" ",
                    attributes,
                    ">",
                    xml_text(text),
                    "</text>\n");
    }

    std::string
    rectangle(const Box &box, const std::string &fill)
    {
      return concat("<rect x=\"",
                    pixel_text(box.low.x),
                    "\" y=\"",
                    pixel_text(box.low.y),
                    "\" width=\"",
                    pixel_text(box.high.x - box.low.x),
                    "\" height=\"",
                    pixel_text(box.high.y - box.low.y),
                    "\" fill=\"",
                    fill,
                    "\"/>\n");
    }

    std::string
    legend(const Colouring &colouring,
           const Point right_top,
           const bool with_folds)
    {
      const auto at = [&](const double value, const double down) {
        return right_top + Point(200 * (std::min(value, 1.) - 1), down);
      };
      const std::string style = R"(font-size="12" text-anchor="middle")";
      std::string svg = label(at(0.5, -6), style, colouring.name);
      for (const Band &band : bands)
        svg += rectangle({at(with_folds ? -0.1 : 0, 0), at(band.level, 9)},
                         band.colour);
      for (unsigned int k = 0; k < 3; ++k)
        svg += label(at(k / 2., 23), style, colouring.labels[k]);
      return svg;
    }

    /** Lines of colours and names from a corner on; @p height receives theirs.
     */
    std::string
    material_key(const std::vector<std::string> &names,
                 const Canvas &canvas,
                 const Point corner,
                 double &height)
    {
      std::string svg;
      Point at = corner;
      for (std::size_t m = 0; m < std::min(names.size(), most_names); ++m)
        {
          const double width = 2 * line_height + letter_width * names[m].size();
          if (at.x > corner.x && at.x + width > canvas.width)
            at = {corner.x, at.y + line_height};
          svg += rectangle({at, at + Point(16, 12)}, colour_of(m)) +
                 label(at + Point(21, 11), R"(font-size="13")", names[m]);
          at.x += width;
        }
      height = at.y + line_height - corner.y;
      return svg;
    }

    std::string
    document(const Canvas &canvas,
             const PictureOptions &options,
             const std::string &drawing,
             const std::string &key,
             const double key_height = 0)
    {
      const double footer = canvas.drawing.high.y + Canvas::margin,
                   height =
                     std::round(footer + footer_height - 12 + key_height);
      std::string svg =
        concat("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
               "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"",
               canvas.width,
               "\" height=\"",
               height,
               "\" viewBox=\"0 0 ",
               canvas.width,
               ' ',
               height,
               "\">\n<title>",
               xml_text(options.title),
               "</title>\n",
               rectangle({{0, 0}, {canvas.width, height}}, "white"));
      if (options.window)
        svg += "<clipPath id=\"window\">" + rectangle(canvas.drawing, "white") +
               "</clipPath>\n";
      svg += concat("<g stroke-linejoin=\"round\" stroke-linecap=\"round\" "
                    "fill-rule=\"evenodd\"",
                    options.window ? " clip-path=\"url(#window)\"" : "",
                    ">\n",
                    drawing);
      for (const Point mark : options.marks)
        svg += concat("<circle cx=\"",
                      pixel_text(canvas.pixel(mark).x),
                      "\" cy=\"",
                      pixel_text(canvas.pixel(mark).y),
                      "\" r=\"13\" fill=\"none\" stroke=\"#e00020\" "
                      "stroke-width=\"2.5\"/>\n");
      return concat(
        svg,
        "</g>\n<g font-family=\"Helvetica, Arial, sans-serif\" fill=\"",
        ink,
        "\">\n",
        label({Canvas::margin, footer + 14},
              R"(font-size="16" font-weight="bold")",
              options.title),
        label(
          {Canvas::margin, footer + 35}, R"(font-size="13")", options.caption),
        key,
        "</g>\n</svg>\n");
    }

    Polyline
    points_on(const Curve &curve)
    {
      const std::vector<double> knots = breaks(curve.basis);
      Polyline points;
      for (const double t :
           subdivided(knots, 0, knots.size() - 1, 2 + 128 / knots.size()))
        if (const Point point = evaluate(curve, t).value;
            std::isfinite(norm(point)))
          points.push_back(point);
      return points;
    }

    std::string
    lines(const Stretches &curves, const Canvas &canvas)
    {
      std::string data;
      for (const Stretch &stretch : curves)
        {
          Polyline line = points_on(stretch.curve);
          for (Point &point : line)
            point = canvas.pixel(point);
          data += path_data(line) + '\n';
        }
      return stroke(data, 2);
    }

    /** A box with an area, whatever it is made from. */
    Box
    proper(const Box &box)
    {
      return box.size() > 0 ? box.grown(1e-3 * box.size()) :
                              box_around(Point(), 1);
    }
  } // namespace

  std::string
  svg_picture(const Map &map, const PictureOptions &options)
  {
    Box extent;
    for (std::size_t k = 0; k < map.patches().size(); ++k)
      for (unsigned int side = 0; side < 4; ++side)
        extent.add(points_on(side_curve(weighted_patch(map, k), side)));
    const Canvas canvas(options.window.value_or(proper(extent)));
    std::set<std::pair<unsigned int, unsigned int>> inner_sides, repeated_sides;
    for (const Map::Interface &interface : map.interfaces())
      {
        inner_sides.emplace(interface.patches[0], interface.sides[0]);
        repeated_sides.emplace(interface.patches[1], interface.sides[1]);
      }

    const Map::Features &features = map.features();
    for (const Map::BoundarySegment &segment : features.inner_lines)
      for (auto *sides : {&inner_sides, &repeated_sides})
        sides->erase({segment.patch, segment.side});
    const bool shows_materials =
      !features.materials.empty() && !options.colouring.figure;

    std::array<std::string, bands.size()> regions;
    std::string drawing, knot_lines, interfaces, outline;
    std::size_t n_lines = 0;
    for (unsigned int k = 0; k < map.patches().size(); ++k)
      {
        PatchGrid grid(weighted_patch(map, k), canvas);
        if (options.colouring.figure)
          grid.show(
            [&](const Point at) { return options.colouring.figure(k, at); });
        if (!grid.is_visible())
          continue;
        for (std::size_t b = 0; b < bands.size(); ++b)
          {
            std::string data;
            for (const Polyline &contour : grid.contours(bands[b].level))
              data += path_data(contour) + 'z';
            if (data.empty())
              break;
            if (shows_materials && b == 0)
              drawing += concat("<path fill=\"",
                                colour_of(features.materials[k]),
                                "\" d=\"",
                                data,
                                "\"/>\n");
            else if (!shows_materials || b >= first_poor_band)
              regions[b] += "<path d=\"" + data + "\"/>\n";
          }
        for (const Polyline &line : grid.knot_lines())
          {
            knot_lines += path_data(line) + '\n';
            ++n_lines;
          }
        for (unsigned int side = 0; side < 4; ++side)
          if (const Polyline line = grid.side(side);
              !line.empty() && repeated_sides.count({k, side}) == 0)
            (inner_sides.count({k, side}) > 0 ? interfaces : outline) +=
              path_data(line) + '\n';
      }

    for (std::size_t b = 0; b < bands.size(); ++b)
      drawing +=
        concat("<g fill=\"", bands[b].colour, "\">\n", regions[b], "</g>\n");
    drawing +=
      stroke(knot_lines, n_lines < 200 ? 0.7 : 0.45, 0.65) +
      stroke(interfaces,
             map.patches().size() < 100 && features.inner_lines.empty() ? 1.5 :
             features.inner_lines.empty()                               ? 1 :
                                                                          0.7) +
      stroke(outline, features.inner_lines.empty() ? 2 : 1.6);
    if (shows_materials)
      {
        double height = 0;
        const std::string key = material_key(
          features.material_names,
          canvas,
          {Canvas::margin, canvas.drawing.high.y + Canvas::margin + 48},
          height);
        return document(canvas, options, drawing, key, height + 4);
      }
    return document(canvas,
                    options,
                    drawing,
                    legend(options.colouring,
                           {canvas.width - Canvas::margin - 4,
                            canvas.drawing.high.y + Canvas::margin + 13},
                           !regions.back().empty()));
  }

  std::string
  svg_picture(const Outline &outline, const PictureOptions &options)
  {
    const Stretches curves = stretches_of(outline.curves());
    const Canvas canvas(options.window.value_or(proper(box_of(curves))));
    return document(canvas, options, lines(curves, canvas), "");
  }

  std::string
  svg_picture(const Network &network, const PictureOptions &options)
  {
    const Canvas canvas(proper(box_of(network.curves())));
    const Faces faces(network);
    std::vector<std::size_t> chosen(faces.size());
    std::string drawing;
    for (unsigned int f = 1; f < faces.size(); ++f)
      {
        std::string data;
        std::array<bool, colours.size()> is_taken{};
        for (const Walk &loop : faces[f].loops)
          {
            Polyline rim;
            for (const Step step : loop)
              {
                for (const Point point :
                     points_on(network.leaving(step.tail())))
                  rim.push_back(canvas.pixel(point));
                if (const unsigned int other =
                      faces.left_of({step.curve, !step.reversed});
                    other > 0 && other < f)
                  is_taken[chosen[other]] = true;
              }
            data += path_data(rim) + 'z';
          }
        chosen[f] = std::find(is_taken.begin(), is_taken.end() - 1, false) -
                    is_taken.begin();
        drawing += concat(
          "<path fill=\"", colours[chosen[f]], "\" d=\"", data, "\"/>\n");
      }
    return document(
      canvas, options, drawing + lines(network.curves(), canvas), "");
  }

  void
  write_svg(const Map &map, const std::string &path)
  {
    StagedFile file(path);
    file.write(svg_picture(map));
    file.commit();
  }
} // namespace harmap
