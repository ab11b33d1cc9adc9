#include "geometry/painting.h"
#include "io/import/readers.h"
#include "io/import/svg/elements.h"

#include <algorithm>
#include <set>

namespace harmap::drawing
{
  namespace
  {
    /** A path or basic shape as it is drawn. */
    struct Figure
    {
      enum class Paint
      {
        none,
        white,
        colour
      };

      /** Without the lines that close its open subpaths for filling. */
      Curves curves;
      Coat coat;
      Paint fill = Paint::none;
      bool is_stroked = false;
      /** Its rule as part of a clip path. */
      bool clips_even_odd = false;
    };

    /** A property in lower case and without blanks. */
    std::string
    value_of(const Style &style, const char *name, const char *fallback)
    {
      const auto entry = style.find(name);
      std::string value =
        entry == style.end() ? fallback : lower_case(entry->second);
      value.erase(std::remove(value.begin(), value.end(), ' '), value.end());
      return value;
    }

    bool
    is_zero(const Style &style, const char *name)
    {
      const std::string value = value_of(style, name, "1");
      return parse_number(value.substr(0, value.find('%'))) == 0.;
    }

    Figure::Paint
    paint_of(const Style &style, const char *name, const char *fallback)
    {
      std::string paint = value_of(style, name, fallback);
      if (paint == "currentcolor")
        paint = value_of(style, "color", "black");
      const std::vector<std::string> parts = split(paint, "(,)");
      if (paint == "none" || paint == "transparent" ||
          (parts.size() == 5 && parse_number(parts[4]) == 0.))
        return Figure::Paint::none;
      for (const char *white : {"white",
                                "#fff",
                                "#ffffff",
                                "#ffffffff",
                                "rgb(255,255,255)",
                                "rgba(255,255,255,1)",
                                "rgb(100%,100%,100%)"})
        if (paint == white)
          return Figure::Paint::white;
      return Figure::Paint::colour;
    }

    /** Walks through the elements that are drawn. */
    class Collector
    {
    public:
      Collector(const SvgDocument &document, Source &source)
        : document(document)
        , source(source)
      {
        Context context;
        context.chosen = source.parameters.layers.empty();
        visit(document.root(), context, figures);
      }

      std::vector<Figure> figures;
      std::vector<std::vector<Fill>> clips;
      std::set<std::string> names;

    private:
      /** What an element takes from those around it. */
      struct Context
      {
        Affine transform = scaling(1, -1);
        Point viewport{NAN, NAN};
        Style style;
        std::vector<std::size_t> clips;
        bool chosen = false;
        unsigned int depth = 0;
      };

      /** @p use is the element that refers to this one, if any. */
      void
      visit(const pugi::xml_node node,
            Context context,
            std::vector<Figure> &out,
            const SvgElement *use = nullptr)
      {
        const std::string name = local_name(node);
        const auto is_any =
          [&](const std::initializer_list<const char *> list) {
            return std::find(list.begin(), list.end(), name) != list.end();
          };
        source.spend(1);
        if (is_any({"text", "image", "foreignObject", "flowRoot"}))
          return source.skip(name);
        const bool is_viewport = name == "svg" || (use && name == "symbol");
        if (!is_viewport && !is_any({"g",
                                     "a",
                                     "switch",
                                     "use",
                                     "path",
                                     "rect",
                                     "circle",
                                     "ellipse",
                                     "line",
                                     "polyline",
                                     "polygon"}))
          return;
        const SvgElement element{node, document.place(node), context.viewport};
        if (!enter(element, context))
          return source.skip("hidden elements");

        if (is_viewport)
          enter_viewport(element, use, context);
        if (name == "use")
          {
            context.transform =
              context.transform * translation(element.point("x", "y"));
            visit(document.target(link_of(node), node), context, out, &element);
          }
        else if (const auto subpaths = element.subpaths(source))
          draw(*subpaths, element, context, out);
        else
          for (const pugi::xml_node child : node)
            if (child.type() == pugi::node_element &&
                !child.attribute("requiredExtensions"))
              {
                visit(child, context, out);
                if (name == "switch" && !is_description(child))
                  break;
              }
      }

      static bool
      is_description(const pugi::xml_node node)
      {
        return local_name(node) == "title" || local_name(node) == "desc";
      }

      /** The attribute href, under whichever namespace prefix. */
      static std::string
      link_of(const pugi::xml_node node)
      {
        for (const pugi::xml_attribute attribute : node.attributes())
          if (const std::string name = attribute.name();
              name.substr(name.find(':') + 1) == "href")
            return attribute.value();
        return {};
      }

      /** Applies an element's style; tells whether it is displayed. */
      bool
      enter(const SvgElement &element, Context &context)
      {
        if (++context.depth > max_depth)
          reject(element.place,
                 "the element refers to itself, or references nest deeper than "
                 "the limit of ",
                 max_depth,
                 ". Unlink the clones.");
        bool named = false;
        for (const char *key : {"id", "inkscape:label"})
          if (const pugi::xml_attribute name = element.node.attribute(key))
            {
              names.insert(name.value());
              named |= source.is_chosen(name.value());
            }
        context.chosen |= named;

        Style own = document.style(element.node);
        if (!named &&
            (value_of(own, "display", "") == "none" || is_zero(own, "opacity")))
          return false;
        if (value_of(own, "mask", "none") != "none" && context.chosen)
          reject(element.place,
                 "a mask has no outline. Release it, or subtract "
                 "the shapes from each other.");
        if (own.count("transform") != 0 &&
            value_of(own, "transform-origin", "0").find_first_not_of("0px") !=
              std::string::npos)
          reject(element.place,
                 "transform-origin is not read. Write it into the "
                 "transform as two translations.");
        context.transform =
          context.transform * parse_transform(own["transform"], element.place);
        if (value_of(own, "clip-path", "none") != "none")
          clip(document.target(own["clip-path"], element.node), context);
        for (const auto &[property, value] : own)
          if (value != "inherit")
            context.style[property] = value.substr(0, 64);
        return true;
      }

      void
      enter_viewport(const SvgElement &element,
                     const SvgElement *use,
                     Context &context)
      {
        const auto box = element.view_box();
        if (element.node == document.root())
          {
            // The outermost user units are the unit of length.
            const auto fixed = [&](const char *name) -> double {
              const std::string text = element.node.attribute(name).value();
              return text.find_first_of("%e,") == std::string::npos ?
                       element.length(name, 0, NAN) :
                       NAN;
            };
            context.viewport =
              box ? (*box)[1] : Point(fixed("width"), fixed("height"));
            return;
          }
        Point size = element.point("width", "height", context.viewport);
        if (use)
          size = use->point("width", "height", size);
        if (box && std::isnan(size.x + size.y))
          size = (*box)[1];
        context.transform = context.transform *
                            translation(element.point("x", "y")) *
                            element.view_transform(size);
        context.viewport = box ? (*box)[1] : size;
      }

      void
      clip(const pugi::xml_node path, Context &context)
      {
        const SvgElement element{path, document.place(path), context.viewport};
        if (path.attribute("clipPathUnits").value() ==
            std::string("objectBoundingBox"))
          reject(element.place,
                 "clip paths are read only in user units. "
                 "Release the clip.");
        Context inner{
          context.transform, context.viewport, {}, {}, true, context.depth};
        enter(element, inner);
        std::vector<Figure> parts;
        for (const pugi::xml_node child : path)
          visit(child, inner, parts);
        context.clips.insert(
          context.clips.end(), inner.clips.begin(), inner.clips.end());
        context.clips.push_back(clips.size());
        clips.emplace_back();
        for (Figure &part : parts)
          clips.back().push_back(
            {std::move(part.coat.fill.curves), part.clips_even_odd});
      }

      void
      draw(const std::vector<Subpath> &subpaths,
           const SvgElement &element,
           const Context &context,
           std::vector<Figure> &out)
      {
        const Style &style = context.style;
        if (!context.chosen)
          return source.skip("shapes on other layers");
        if (value_of(style, "visibility", "visible") != "visible")
          return source.skip("hidden elements");
        Figure figure;
        Curves closing;
        for (const Subpath &path : subpaths)
          {
            for (const Curve &curve : path)
              source.add(
                figure.curves, context.transform(curve), element.place);
            if (!path.empty() && path.back().points.back() != path[0].points[0])
              source.add(closing,
                         context.transform(
                           line(path.back().points.back(), path[0].points[0])),
                         element.place);
          }
        figure.coat = {
          {figure.curves, value_of(style, "fill-rule", "") == "evenodd"},
          false,
          context.clips};
        Curves &filled = figure.coat.fill.curves;
        filled.insert(filled.end(), closing.begin(), closing.end());
        if (local_name(element.node) != "line" &&
            !is_zero(style, "fill-opacity"))
          figure.fill = paint_of(style, "fill", "black");
        figure.is_stroked =
          paint_of(style, "stroke", "none") != Figure::Paint::none;
        figure.clips_even_odd = value_of(style, "clip-rule", "") == "evenodd";
        out.push_back(std::move(figure));
      }

      const SvgDocument &document;
      Source &source;
    };

    /** The boundary of what is filled in a paint. White erases colour. */
    Curves
    filled_region(const Collector &found,
                  const Figure::Paint paint,
                  Source &source)
    {
      Painting painting{{}, found.clips};
      std::size_t n_unfilled = 0, n_erasing = 0;
      for (const Figure &figure : found.figures)
        if (figure.fill == Figure::Paint::none)
          ++n_unfilled;
        else if (figure.fill == paint || !painting.coats.empty())
          {
            painting.coats.push_back(figure.coat);
            n_erasing += painting.coats.back().erases = figure.fill != paint;
          }
      Curves curves = boundary_of(painting, source);
      if (!curves.empty())
        source.skip("shapes without fill", n_unfilled);
      if (!curves.empty() && n_erasing > 0)
        source.note("shapes filled in white erase what lies under them.");
      return curves;
    }

    Curves
    line_drawing(const Collector &found, const bool stroked, Source &source)
    {
      Curves curves;
      for (const Figure &figure : found.figures)
        if (figure.is_stroked == stroked)
          curves.insert(
            curves.end(), figure.curves.begin(), figure.curves.end());
      if (!curves.empty())
        source.note(
          "nothing is filled in colour, so the lines are the outline.");
      return curves;
    }
  } // namespace

  Curves
  read_svg(const std::string &text, Source &source)
  {
    const SvgDocument document(text, source);
    const Collector found(document, source);
    source.check_layers({found.names.begin(), found.names.end()});
    Curves curves = filled_region(found, Figure::Paint::colour, source);
    if (curves.empty())
      curves = line_drawing(found, true, source);
    if (curves.empty())
      curves = filled_region(found, Figure::Paint::white, source);
    return curves.empty() ? line_drawing(found, false, source) : curves;
  }
} // namespace harmap::drawing
