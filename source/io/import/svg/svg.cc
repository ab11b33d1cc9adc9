#include "geometry/arcs.h"
#include "geometry/arrangement/network.h"
#include "io/import/readers.h"
#include "io/import/svg/scene.h"

namespace harmap::drawing
{
  namespace
  {
    using Choice = ImportParameters::SvgRegion;

    /** Fills that take less than the first share of the box around the strokes
     * may be mere marks on a part. Under the second they are, if the strokes
     * are hairlines. */
    constexpr double doubtful_share = 0.25, logo_share = 0.05;

    /** Widths of strokes as shares of the size: a hairline is thinner than the
     * first; one wider than the second is a part of the picture. */
    constexpr double hairline = 5e-3, broad = 0.05;

    /** A shape that takes this share of a box fills it. */
    constexpr double whole_share = 0.995;

    double
    area_of(const Box &box)
    {
      return (box.high.x - box.low.x) * (box.high.y - box.low.y);
    }

    /** With holes counted as they are directed. */
    double
    area_of(const Curves &curves)
    {
      double area = 0;
      for (const Stretch &stretch : curves)
        area += swept_area(stretch.curve, curves[0].curve.points[0]);
      return std::abs(area);
    }

    template <typename Visit>
    void
    for_coats(Coat &coat, const Visit &visit)
    {
      visit(coat);
      for (Coat &part : coat.coats)
        for_coats(part, visit);
    }

    /** Whether the strokes draw the part although something is filled. Throws
     * if both readings are likely. */
    bool
    strokes_rule(const Scene &scene, Source &source)
    {
      Box strokes;
      double filled = 0, widest = 0;
      std::vector<const Scene::Figure *> lines;
      for (const Scene::Figure &figure : scene.figures)
        if (figure.is_coloured)
          filled += area_of(box_of(figure.curves));
        else if (figure.is_stroked && !figure.is_dashed)
          {
            strokes.add(box_of(lines.emplace_back(&figure)->curves));
            widest = std::max(widest, figure.stroke_width);
          }
      if (lines.empty() || filled >= doubtful_share * area_of(strokes))
        return false;
      const bool may_be_frame =
        lines.size() == 1 &&
        area_of(lines[0]->curves) > whole_share * area_of(strokes);
      if (may_be_frame || filled > logo_share * area_of(strokes) ||
          widest > hairline * strokes.size())
        {
          Curves all;
          for (const Scene::Figure &figure : scene.figures)
            all.insert(all.end(), figure.curves.begin(), figure.curves.end());
          throw UnclearDrawing(
            concat(lines[0]->place,
                   ": strokes without a fill reach far beyond the filled "
                   "shapes, so either may be the part. Set Geometry/SVG region "
                   "to fills or to strokes."),
            Network(all, source.weld(box_of(all).size())),
            {lines[0]->curves[0].curve.points[0]});
        }
      source.note(
        "the part is drawn in hairlines, and its small fills are taken as "
        "marks; Geometry/SVG region = fills reads those instead.");
      return true;
    }

    /** Says what the filled region leaves out or assumes. */
    void
    remark_on_fills(Scene &scene, const double size, Source &source)
    {
      bool has_colour = false;
      for (const Scene::Figure &figure : scene.figures)
        {
          if (figure.is_stroked && figure.stroke_width > broad * size &&
              source.parameters.svg_region == Choice::automatic)
            reject(figure.place,
                   "a stroke of width ",
                   figure.stroke_width,
                   " is a part of the picture, but strokes have no outline. "
                   "Convert it to a path, or set Geometry/SVG region = fills "
                   "to leave it out.");
          if (figure.is_stroked && figure.is_filled)
            source.note("the width of strokes is left out.");
          if (figure.is_filled && figure.leaves_page)
            source.note("shapes are cut off at the edge of the page.");
          if (figure.is_filled && !figure.is_coloured && has_colour)
            source.note("shapes filled in white erase what lies under them.");
          if (figure.is_coloured && !has_colour &&
              &figure != &scene.figures.back() && scene.page.size() > 0 &&
              area_of(figure.curves) > whole_share * area_of(scene.page))
            source.note("the first shape fills the page. If it is a "
                        "background, choose the part with Geometry/Layers.");
          has_colour |= figure.is_coloured;
          source.skip("shapes without fill", !figure.is_filled);
        }
      for_coats(scene.painting, [&](const Coat &coat) {
        if (coat.opacity < 1)
          source.note("translucent colour counts in full, and translucent "
                      "white erases nothing.");
      });
    }

    Curves
    filled_region(Scene &scene, Source &source)
    {
      Curves curves = boundary_of(scene.painting, source);
      if (!curves.empty())
        remark_on_fills(scene, box_of(curves).size(), source);
      return curves;
    }

    /** The figures that are stroked, or else the others; the dashed ones only
     * if there are no more. */
    Curves
    lines_of(const Scene &scene, const bool stroked, Source &source)
    {
      std::array<Curves, 2> curves;
      for (const Scene::Figure &figure : scene.figures)
        if (figure.is_stroked == stroked)
          {
            if (figure.is_clipped && !figure.is_dashed)
              reject(figure.place,
                     "a clip path or a viewport cuts off this line, which "
                     "leaves no outline. Release the clip.");
            if (figure.leaves_page)
              source.note("lines that leave the page are read whole.");
            Curves &list = curves[figure.is_dashed];
            list.insert(list.end(), figure.curves.begin(), figure.curves.end());
          }
      if (curves[0].empty())
        return curves[1];
      source.skip("dashed curves", curves[1].size());
      return curves[0];
    }
  } // namespace

  Curves
  read_svg(const std::string &text, Source &source)
  {
    Scene scene(SvgDocument(text, source), source);
    source.check_layers({scene.names.begin(), scene.names.end()});
    const Choice choice = source.parameters.svg_region;
    const bool has_colour = coloured_box(scene.painting).size() > 0;
    if (choice == Choice::strokes ||
        (choice == Choice::automatic && has_colour &&
         strokes_rule(scene, source)))
      return lines_of(scene, true, source);

    Curves curves = filled_region(scene, source);
    if (source.keeps_inner_lines && choice == Choice::automatic &&
        !curves.empty())
      for (const Scene::Figure &figure : scene.figures)
        if (figure.is_stroked && !figure.is_filled && !figure.is_dashed)
          curves.insert(
            curves.end(), figure.curves.begin(), figure.curves.end());
    const auto try_lines = [&](const bool stroked) {
      if (curves.empty() && choice == Choice::automatic &&
          !(curves = lines_of(scene, stroked, source)).empty())
        source.note(
          "nothing is filled in colour, so the lines are the outline.");
    };
    try_lines(true);
    // A picture that colour does show in, and white then covers, is empty.
    if (curves.empty() && !has_colour)
      {
        for_coats(scene.painting, [](Coat &coat) { coat.is_white = false; });
        curves = filled_region(scene, source);
        try_lines(false);
      }
    return curves;
  }
} // namespace harmap::drawing
