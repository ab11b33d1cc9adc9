#include "io/import/svg/style_sheet.h"

#include "io/import/svg/colour.h"

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    /** So many steps of matching count as one of Source::spend(). */
    constexpr std::size_t steps_per_visit = 64;

    /** The properties that bear on the region, each between blanks: those that
     * may be attributes too, and the others. */
    constexpr std::string_view
      attributes =
        " fill fill-rule fill-opacity stroke stroke-width stroke-opacity "
        "stroke-dasharray vector-effect color opacity display visibility "
        "overflow clip-path clip-rule mask filter marker-start marker-mid "
        "marker-end stop-color stop-opacity transform transform-origin ",
      css_only =
        " x y width height cx cy r rx ry d marker mask-image mix-blend-mode "
        "transform-box translate rotate scale offset-path ";

    bool
    is_among(const std::string_view list, const std::string &name)
    {
      return name.find(' ') == none && list.find(' ' + name + ' ') != none;
    }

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

    /** The trimmed pieces between a separator, outside quotes and brackets. */
    std::vector<std::string>
    items_of(const std::string &css, const char *separator)
    {
      std::vector<std::string> items;
      for (std::size_t at = 0, end = 0; end != none; at = end + 1)
        items.push_back(trimmed(
          css.substr(at, (end = find_outside(css, separator, at)) - at)));
      return items;
    }

    /** Sets a property, unless browsers ignore the value. */
    void
    set(Style &style,
        const std::string &name,
        const std::string &value,
        const std::string &place)
    {
      const std::string word = lower_case(value);
      const bool is_colour = is_among(" fill stroke color stop-color ", name) &&
                             !is_among(" none currentcolor inherit initial "
                                       "unset context-fill context-stroke ",
                                       word) &&
                             word.rfind("url(", 0) != 0 &&
                             word.find("var(") == none;
      if (!value.empty() && (!is_colour || parse_colour(value, place)))
        style[name] = value;
    }

    /** Whether the rules under an at-rule hold for a picture on a light screen;
     * nothing if that is not known. */
    std::optional<bool>
    holds(const std::string &prelude)
    {
      const std::vector<std::string> words =
        split(lower_case(prelude), " \t\n(),:");
      if (is_among(
            " @font-face @keyframes @-webkit-keyframes @page @color-profile ",
            words[0]))
        return false;
      if (words[0] != "@media")
        return std::nullopt;
      bool any = false;
      for (auto word = words.begin() + 1; word != words.end(); ++word)
        if (is_among(" all screen light ", *word))
          any = true;
        else if (!is_among(" only print prefers-color-scheme dark ", *word))
          return std::nullopt;
      return any;
    }
  } // namespace

  std::string
  value_of(const Style &style, const char *name, const char *fallback)
  {
    const auto entry = style.find(name);
    std::string value =
      entry == style.end() ? fallback : lower_case(entry->second);
    value.erase(std::remove(value.begin(), value.end(), ' '), value.end());
    return value;
  }

  StyleSheet::Declarations
  StyleSheet::parse_declarations(const std::string &css,
                                 const std::string &place)
  {
    Declarations result;
    if (find_outside(css, "{") != none)
      reject(
        place,
        "style rules inside others are not read. Write out their selectors.");
    for (const std::string &entry : items_of(css, ";"))
      if (const std::size_t colon = entry.find(':'); colon != none)
        {
          const std::string given = trimmed(entry.substr(0, colon)),
                            name = given.rfind("--", 0) == 0 ?
                                     given :
                                     lower_case(given);
          const std::size_t mark = find_outside(entry, "!", colon);
          if (is_among(attributes, name) || is_among(css_only, name) ||
              name.rfind("--", 0) == 0)
            set(result[mark != none],
                name,
                trimmed(entry.substr(colon + 1, mark - colon - 1)),
                place);
        }
    return result;
  }

  void
  StyleSheet::add(const std::string &text,
                  const std::string &place,
                  const unsigned int depth)
  {
    const std::string css = without_comments(text);
    for (std::size_t at = 0, open = 0;
         (open = find_outside(css, "{;", at)) != none;)
      {
        std::string prelude = trimmed(css.substr(at, open - at));
        if (prelude.rfind("<!--", 0) == 0)
          prelude = trimmed(prelude.substr(4));
        const std::size_t close =
          css[open] == ';' ?
            open :
            std::min(find_outside(css, "}", open + 1), css.size());
        const std::string block =
          css.substr(open + 1, std::max(close, open + 1) - open - 1);
        at = close + 1;
        source.spend(1 + (prelude.size() + block.size()) / steps_per_visit);

        if (lower_case(prelude).rfind("@import", 0) == 0 &&
            lower_case(prelude).find("font") == none)
          reject(place,
                 "@import names a style sheet in another file, which is never "
                 "opened. Copy its rules into this one.");
        if (css[open] == ';')
          continue;
        if (prelude.rfind('@', 0) == 0)
          {
            const std::optional<bool> applies = holds(prelude);
            if (applies == false || depth == max_depth)
              continue;
            const std::size_t n_before = rules.size();
            add(block, place, depth + 1);
            if (!applies && rules.size() > n_before)
              reject(place,
                     "the picture depends on ",
                     excerpt(prelude),
                     ". Remove that condition, or its rules.");
          }
        else if (const Declarations declarations =
                   parse_declarations(block, place);
                 !declarations[0].empty() || !declarations[1].empty())
          for (const std::string &item : items_of(prelude, ","))
            {
              const Selector selector(item);
              if (!selector.is_known)
                reject(
                  place,
                  "the selector ",
                  excerpt(item),
                  " is not understood. Select by name, class, id or attribute, "
                  "or save the drawing with its styles as attributes.");
              source.spend(1 + block.size() / steps_per_visit);
              rules.insert({selector.specificity, {selector, declarations}});
            }
      }
  }

  Style
  StyleSheet::style(const pugi::xml_node element,
                    const std::string &place) const
  {
    Declarations all;
    std::size_t work = 0;
    for (const pugi::xml_attribute attribute : element.attributes())
      {
        work += 2 + std::string_view(attribute.value()).size() / 4;
        if (is_among(attributes, attribute.name()))
          set(all[0], attribute.name(), trimmed(attribute.value()), place);
      }
    const auto apply = [&](const Declarations &more) {
      for (const unsigned int k : {0, 1})
        for (const auto &[name, value] : more[k])
          {
            all[k][name] = value;
            work += 1 + value.size() / 4;
          }
    };
    for (const auto &[specificity, rule] : rules)
      if (rule.first.fits(element, work, steps_per_visit * max_visits))
        apply(rule.second);
    apply(parse_declarations(
      without_comments(element.attribute("style").value()), place));
    source.spend(1 + work / steps_per_visit);
    all[1].merge(all[0]);
    return all[1];
  }
} // namespace harmap::drawing
