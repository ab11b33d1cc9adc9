#include "io/import/svg/document.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    /** The properties that bear on the filled region. */
    constexpr std::array properties{"fill",
                                    "fill-rule",
                                    "fill-opacity",
                                    "stroke",
                                    "color",
                                    "opacity",
                                    "display",
                                    "visibility",
                                    "clip-path",
                                    "clip-rule",
                                    "mask",
                                    "transform",
                                    "transform-origin"};

    std::string
    without_comments(const std::string &css)
    {
      std::string result;
      for (std::size_t at = 0; at < css.size();)
        {
          const std::size_t open = css.find("/*", at);
          result += css.substr(at, open - at);
          const std::size_t close =
            open == none ? none : css.find("*/", open + 2);
          at = close == none ? none : close + 2;
        }
      return result;
    }

    /** Adds declarations such as "fill: none; stroke: black". */
    void
    declare(Style &style, const std::string &declarations)
    {
      for (const std::string &entry : split(declarations, ";"))
        {
          const std::size_t colon = entry.find(':');
          const std::string name = lower_case(trimmed(entry.substr(0, colon)));
          if (colon != none &&
              std::find(properties.begin(), properties.end(), name) !=
                properties.end())
            style[name] =
              trimmed(entry.substr(colon + 1, entry.find('!') - colon - 1));
        }
    }

    /** Whether an element fits a selector such as "path.hole#a". */
    bool
    fits(const pugi::xml_node element, const std::string &selector)
    {
      for (std::size_t at = 0; at < selector.size();)
        {
          const std::size_t end = selector.find_first_of(".#", at + 1);
          const std::string part = selector.substr(at, end - at);
          at = end;
          if (part[0] == '.')
            {
              const auto classes =
                split(element.attribute("class").value(), " ");
              if (std::count(classes.begin(), classes.end(), part.substr(1)) ==
                  0)
                return false;
            }
          else if (part[0] == '#' ?
                     part.substr(1) != element.attribute("id").value() :
                     part != "*" && part != local_name(element))
            return false;
        }
      return true;
    }

    /** The last selector must fit the element, the others its ancestors. */
    bool
    fits(pugi::xml_node element, const std::vector<std::string> &selectors)
    {
      auto next = selectors.rbegin();
      if (!fits(element, *next++))
        return false;
      while (next != selectors.rend() && (element = element.parent()))
        next += fits(element, *next);
      return next == selectors.rend();
    }
  } // namespace

  SvgDocument::SvgDocument(const std::string &text, Source &source)
    : source(source)
  {
    const std::string xml = with_entities_expanded(text, source);
    for (std::size_t at = 0; (at = xml.find('\n', at)) != none; ++at)
      line_ends.push_back(at);
    const pugi::xml_parse_result parsed = tree.load_buffer(
      xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      reject(source.place(line_at(parsed.offset)),
             "this is not well-formed XML (",
             parsed.description(),
             "). Correct it, or save the drawing again.");
    if (local_name(root()) != "svg")
      reject(place(root()),
             "the outermost element must be svg. Save the "
             "drawing as plain SVG.");
    index(root(), 0);
    std::stable_sort(
      rules.begin(), rules.end(), [](const Rule &a, const Rule &b) {
        return a.specificity < b.specificity;
      });
  }

  void
  SvgDocument::index(const pugi::xml_node element, const unsigned int depth)
  {
    if (depth > max_depth)
      reject(place(element),
             "elements nest deeper than the limit of ",
             max_depth,
             ". Ungroup them.");
    if (const pugi::xml_attribute id = element.attribute("id"))
      ids.emplace(id.value(), element);
    std::string sheet;
    for (const pugi::xml_node child : element)
      if (child.type() == pugi::node_element)
        index(child, depth + 1);
      else if (local_name(element) == "style")
        sheet += child.value();
    add_rules(sheet);
  }

  void
  SvgDocument::add_rules(std::string sheet)
  {
    sheet = without_comments(sheet);
    for (std::size_t at = 0, open = 0; (open = sheet.find('{', at)) != none;)
      {
        std::size_t close = open + 1;
        for (int depth = 1; close < sheet.size(); ++close)
          if ((depth += (sheet[close] == '{') - (sheet[close] == '}')) == 0)
            break;
        std::string selectors = sheet.substr(at, open - at);
        selectors.erase(0, selectors.rfind(';') + 1);
        Style style;
        declare(style, sheet.substr(open + 1, close - open - 1));
        at = close + 1;
        if (style.empty())
          continue;
        for (const std::string &selector : split(selectors, ","))
          {
            const auto count = [&](const char c) -> unsigned int {
              return std::count(selector.begin(), selector.end(), c);
            };
            const std::vector<std::string> parts = split(selector, " \t\n>");
            source.spend(1 + (selector.size() + close - open) / 64);
            if (parts.empty() || selector.find_first_of("@:[+~") != none)
              source.skip(
                "style rules with other selectors than name, class and id");
            else
              rules.push_back({parts,
                               10000 * count('#') + 100 * count('.') +
                                 static_cast<unsigned int>(parts.size()) -
                                 count('*'),
                               style});
          }
      }
  }

  std::size_t
  SvgDocument::line_at(const std::ptrdiff_t offset) const
  {
    return std::lower_bound(line_ends.begin(), line_ends.end(), offset) -
           line_ends.begin() + 1;
  }

  std::string
  SvgDocument::place(const pugi::xml_node element) const
  {
    return source.place(line_at(element.offset_debug())) + " (" +
           local_name(element).substr(0, 40) + ")";
  }

  pugi::xml_node
  SvgDocument::target(const std::string &reference,
                      const pugi::xml_node element) const
  {
    const std::vector<std::string> words = split(reference, "()\"'");
    const std::string name = words.empty() ? "#" : words.back();
    if (name[0] != '#')
      reject(
        place(element),
        excerpt(name),
        " is in another file, which is never opened. Copy it into this one.");
    const auto found = ids.find(name.substr(1));
    if (found == ids.end())
      reject(place(element),
             "no element has the id ",
             excerpt(name.substr(1)),
             ". Correct or remove the reference.");
    return found->second;
  }

  Style
  SvgDocument::style(const pugi::xml_node element) const
  {
    std::size_t bytes = 0;
    for (const pugi::xml_attribute attribute : element.attributes())
      bytes += 8 + std::string_view(attribute.value()).size();
    source.spend(1 + bytes / 256 + rules.size() / 64);

    Style style;
    for (const char *name : properties)
      if (const pugi::xml_attribute attribute = element.attribute(name))
        style[name] = trimmed(attribute.value());
    for (const Rule &rule : rules)
      if (fits(element, rule.selector))
        for (const auto &[name, value] : rule.style)
          style[name] = value;
    declare(style, without_comments(element.attribute("style").value()));
    return style;
  }

  std::string
  local_name(const pugi::xml_node element)
  {
    const std::string_view name = element.name();
    return std::string(name.substr(name.find(':') + 1));
  }
} // namespace harmap::drawing
