#include "io/import/svg/scene.h"

#include "io/import/svg/elements.h"
#include "io/import/svg/paint.h"

namespace harmap::drawing
{
  namespace
  {
    /** A shape that sticks out of a viewport by less than this share of its
     * size was fitted to it in rounded numbers. It stays whole. */
    constexpr double overhang_share = 2e-3;

    /** A viewport or the box of a clip path: a box in the coordinates that a
     * map takes to the drawing's. */
    struct Window
    {
      Box box;
      Affine map;
      enum class Kind
      {
        page,
        viewport,
        clip
      } kind;
    };

    /** What an element takes from those around it. */
    struct Context
    {
      Affine transform = scaling(1, -1);
      Point viewport{NAN, NAN};
      Style style = {};
      std::vector<Window> windows = {};
      bool chosen = false;
      /** Whether shapes count by their geometry alone. */
      bool is_clip = false;
      unsigned int depth = 0;
    };

    bool
    is_any(const std::string &name,
           const std::initializer_list<const char *> list)
    {
      return std::find(list.begin(), list.end(), name) != list.end();
    }

    bool
    is_annotation(const std::string &name)
    {
      return is_any(name, {"text", "image", "foreignObject", "flowRoot"});
    }

    bool
    is_drawn(const std::string &name)
    {
      return is_any(name,
                    {"svg",
                     "g",
                     "a",
                     "switch",
                     "use",
                     "path",
                     "rect",
                     "circle",
                     "ellipse",
                     "line",
                     "polyline",
                     "polygon"});
    }

    /** Whether an element's conditions hold in an English browser. */
    bool
    applies(const pugi::xml_node node)
    {
      const std::vector<std::string> languages = split(
        lower_case(node.attribute("systemLanguage").as_string("en")), ",");
      return !node.attribute("requiredExtensions") &&
             std::any_of(
               languages.begin(), languages.end(), [](const std::string &tag) {
                 return tag.substr(0, tag.find('-')) == "en";
               });
    }

    /** Refuses the properties that change a picture in ways that are not
     * followed. */
    void
    check_properties(const Style &own, const std::string &place)
    {
      constexpr std::array<std::array<const char *, 2>, 9> refused{
        {{"mask", "Release it, or subtract the shapes from each other"},
         {"mask-image", "Release it, or subtract the shapes from each other"},
         {"filter", "Remove it, with any shadow that it blurs"},
         {"mix-blend-mode", "Set it to normal"},
         {"transform-box", "Write the transform in user units"},
         {"translate", "Write it as a transform"},
         {"rotate", "Write it as a transform"},
         {"scale", "Write it as a transform"},
         {"offset-path", "Write it as a transform"}}};
      for (const auto &[name, remedy] : refused)
        if (!is_any(value_of(own, name, "none"),
                    {"none", "normal", "view-box"}))
          reject(place,
                 "the property ",
                 name,
                 " changes the picture, and is not read. ",
                 remedy,
                 ".");
      if (own.count("transform") != 0 &&
          value_of(own, "transform-origin").find_first_not_of("0px") !=
            std::string::npos)
        reject(place,
               "transform-origin is not read. Write it into the transform as "
               "two translations.");
    }

    class Collector
    {
    public:
      Collector(const SvgDocument &document, Source &source, Scene &scene)
        : document(document)
        , source(source)
        , scene(scene)
      {}

      /** Adds an element to a group. @p use is the one that refers to it, if
       * any. */
      void
      visit(const pugi::xml_node node,
            Context context,
            Coat &group,
            const SvgElement *use = nullptr)
      {
        const std::string name = local_name(node);
        source.spend(1 + context.style.size() / 16);
        if (is_annotation(name) && context.is_clip)
          reject(
            document.place(node),
            "a clip path of text has no outline. Convert the text to paths.");
        if (is_annotation(name) || is_any(name,
                                          {"script",
                                           "set",
                                           "animate",
                                           "animateTransform",
                                           "animateMotion"}))
          return source.skip(name);
        if (!is_drawn(name) && !(use && name == "symbol"))
          return;

        SvgElement element{node, document.place(node), context.viewport};
        Coat coat;
        if (!applies(node) || !enter(element, context, coat))
          return source.skip("hidden elements");
        if (node == document.root())
          enter_page(element, context);
        else if (name == "svg" || name == "symbol")
          enter_viewport(element, use, context);

        if (name == "use")
          {
            context.transform =
              context.transform * translation(element.point("x", "y"));
            clip(element, context, coat);
            visit(
              document.target(link_of(node), node), context, coat, &element);
          }
        else
          {
            clip(element, context, coat);
            if (const auto subpaths = element.subpaths(source))
              draw(*subpaths, element, context, coat);
            for (const pugi::xml_node child : node)
              if (name != "switch")
                visit(child, context, coat);
              else if ((is_drawn(local_name(child)) ||
                        is_annotation(local_name(child))) &&
                       applies(child))
                {
                  visit(child, context, coat);
                  break;
                }
          }
        if (!coat.outline.empty() || !coat.coats.empty())
          group.coats.push_back(std::move(coat));
      }

    private:
      /** Applies an element's style; tells whether it is displayed. */
      bool
      enter(SvgElement &element, Context &context, Coat &coat)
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
              scene.names.insert(name.value());
              named |= source.is_chosen(name.value());
            }
        context.chosen |= named;

        Style &own = element.style = document.style(element.node);
        inherit(own, context.style, element.place);
        if (!named && !context.is_clip)
          coat.opacity = parse_opacity(value_of(own, "opacity"));
        if (coat.opacity == 0 || (!named && value_of(own, "display") == "none"))
          return false;
        if (context.chosen ||
            element.node.find_node(
              [&](const pugi::xml_node below) { return is_chosen(below); }))
          check_properties(own, element.place);
        context.transform =
          context.transform *
          parse_transform(own.count("transform") != 0 ? own["transform"] : "",
                          element.place);
        return true;
      }

      bool
      is_chosen(const pugi::xml_node node) const
      {
        return source.is_chosen(node.attribute("id").value()) ||
               source.is_chosen(node.attribute("inkscape:label").value());
      }

      /** The outermost user units are the unit of length. */
      void
      enter_page(const SvgElement &element, Context &context)
      {
        const auto box = element.view_box();
        const auto fixed = [&](const char *name) -> double {
          const std::string text = element.node.attribute(name).value();
          return text.find_first_of("%e,") == std::string::npos ?
                   element.length(name, 0, NAN) :
                   NAN;
        };
        Point size(fixed("width"), fixed("height"));
        context.viewport = box ? (*box)[1] : size;
        if (box && std::isnan(size.x + size.y))
          size = (std::isnan(size.x) ?
                    (std::isnan(size.y) ? 1 : size.y / (*box)[1].y) :
                    size.x / (*box)[1].x) *
                 (*box)[1];
        const Affine to_user = element.view_transform(size).inverse();
        const Box page{to_user(Point()), to_user(size)};
        if (!(page.low.x < page.high.x && page.low.y < page.high.y))
          return;
        context.windows.push_back({page, scaling(1, -1), Window::Kind::page});
        scene.page =
          box_around({{page.low.x, -page.low.y}, {page.high.x, -page.high.y}});
        if (const std::string width = element.node.attribute("width").value();
            width.find_first_of("mnt") != std::string::npos &&
            !std::isnan(fixed("width")))
          source.unit = 25.4 / 96 / to_user.u.x;
      }

      void
      enter_viewport(const SvgElement &element,
                     const SvgElement *use,
                     Context &context)
      {
        if (element.node.attribute("refX") || element.node.attribute("refY"))
          reject(element.place,
                 "refX and refY are not read. Move the symbol's uses instead.");
        const auto box = element.view_box();
        Point size = element.point("width", "height", context.viewport);
        if (use)
          size = use->point("width", "height", size);
        if (box && std::isnan(size.x + size.y))
          size = (*box)[1];
        context.transform =
          context.transform * translation(element.point("x", "y"));
        if (!is_any(value_of(element.style, "overflow"), {"visible", "auto"}) &&
            !std::isnan(size.x + size.y))
          context.windows.push_back(
            {{{}, size}, context.transform, Window::Kind::viewport});
        context.transform = context.transform * element.view_transform(size);
        context.viewport = box ? (*box)[1] : size;
      }

      /** Applies an element's clip path, if it has one. */
      void
      clip(const SvgElement &clipped, Context &context, Coat &coat)
      {
        const std::string reference =
          value_of(clipped.style, "clip-path", "none");
        if (reference == "none")
          return;
        if (reference.rfind("url(", 0) != 0)
          reject(clipped.place,
                 "the clip-path ",
                 excerpt(reference),
                 " is not read. Refer to a clipPath element.");
        const pugi::xml_node path =
          document.target(clipped.style.at("clip-path"), clipped.node);
        SvgElement element{path, document.place(path), context.viewport};
        if (path.attribute("clipPathUnits").value() ==
            std::string("objectBoundingBox"))
          reject(element.place,
                 "clip paths are read only in user units. Release the clip.");
        Context inner{context.transform,
                      context.viewport,
                      {},
                      {},
                      true,
                      true,
                      context.depth};
        Coat shapes;
        enter(element, inner, shapes);
        clip(element, inner, shapes);
        for (const pugi::xml_node child : path)
          visit(child, inner, shapes);
        context.windows.push_back(
          {coloured_box(shapes), {}, Window::Kind::clip});
        coat.clips.push_back(std::move(shapes));
      }

      /** Clips a shape to the viewports that it sticks out of; false if nothing
       * is left. */
      bool
      confine(Scene::Figure &figure, const Context &context, Coat &coat)
      {
        for (const auto &[box, map, kind] : context.windows)
          {
            Box own, room = box.grown(overhang_share * box.size());
            for (const Stretch &stretch : figure.curves)
              own.add(box_of(map.inverse()(stretch.curve)));
            if (room.meets(box_around(own.low)) &&
                room.meets(box_around(own.high)))
              continue;
            if (!own.meets(box))
              {
                source.skip(kind == Window::Kind::page ?
                              "shapes beside the page" :
                              "shapes that are clipped away");
                return false;
              }
            (kind == Window::Kind::page ? figure.leaves_page :
                                          figure.is_clipped) = true;
            if (kind != Window::Kind::clip)
              {
                Curves &rim = coat.clips.emplace_back().outline;
                for (const Curve &side :
                     rounded_rectangle(box.low, box.high - box.low, {}))
                  source.add(rim, map(side), figure.place);
              }
          }
        return true;
      }

      void
      draw(const std::vector<Subpath> &subpaths,
           const SvgElement &element,
           const Context &context,
           Coat &coat)
      {
        const Style &style = context.style;
        if (!context.chosen)
          return source.skip("shapes on other layers");
        if (value_of(style, "visibility", "visible") != "visible")
          return source.skip("hidden elements");
        const Colour fill = context.is_clip ?
                              Colour() :
                              paint_of(
                                style, "fill", element.node, document, source),
                     stroke = paint_of(
                       style, "stroke", element.node, document, source);
        const bool is_filled =
          fill.opacity > 0 && local_name(element.node) != "line";
        const std::string width = value_of(style, "stroke-width", "1"),
                          dashes = value_of(style, "stroke-dasharray", "none");
        const double scale =
          value_of(element.style, "vector-effect") == "non-scaling-stroke" ?
            0 :
            std::sqrt(
              std::abs(cross(context.transform.u, context.transform.v)));
        Scene::Figure figure{{},
                             element.place,
                             is_filled,
                             is_filled && !fill.is_white,
                             stroke.opacity > 0,
                             dashes.find_first_of("123456789") !=
                               std::string::npos,
                             stroke.opacity > 0 && width.find_first_of("%em") ==
                                                     std::string::npos ?
                               scale * parse_length(width, NAN, element.place) :
                               0,
                             false,
                             false};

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
        if (figure.curves.empty() || !confine(figure, context, coat))
          return;
        if (is_filled)
          {
            coat.outline = figure.curves;
            coat.outline.insert(
              coat.outline.end(), closing.begin(), closing.end());
            coat.even_odd =
              value_of(style, context.is_clip ? "clip-rule" : "fill-rule") ==
              "evenodd";
            coat.is_white = fill.is_white;
            coat.opacity *= fill.opacity;
          }
        if (context.is_clip)
          return;
        for (const char *marker :
             {"marker", "marker-start", "marker-mid", "marker-end"})
          source.skip("markers", value_of(style, marker, "none") != "none");
        scene.figures.push_back(std::move(figure));
      }

      const SvgDocument &document;
      Source &source;
      Scene &scene;
    };
  } // namespace

  Scene::Scene(const SvgDocument &document, Source &source)
  {
    Context context;
    context.chosen = source.parameters.layers.empty();
    Collector(document, source, *this)
      .visit(document.root(), context, painting);
  }
} // namespace harmap::drawing
