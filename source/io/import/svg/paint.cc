#include "io/import/svg/paint.h"

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;

    /** No value that is inherited needs more, and each element copies them. */
    constexpr std::size_t longest_value = 256;

    constexpr Colour invisible{false, 0};

    /** A value with each var(--name, fallback) written out. */
    std::string
    substituted(std::string value,
                const Style &variables,
                const std::string &place)
    {
      for (std::size_t at = 0, n = 0; (at = value.find("var(")) != none; ++n)
        {
          const std::size_t close = find_outside(value, ")", at + 4),
                            comma = find_outside(value, ",)", at + 4);
          if (close == none || n == max_depth)
            reject(place,
                   "the variables in ",
                   excerpt(value),
                   " do not end in a value. Write it out.");
          const auto entry =
            variables.find(trimmed(value.substr(at + 4, comma - at - 4)));
          if (entry == variables.end() && comma == close)
            return "inherit";
          value.replace(at,
                        close + 1 - at,
                        entry != variables.end() ?
                          entry->second :
                          trimmed(value.substr(comma + 1, close - comma - 1)));
        }
      return value;
    }

    Colour
    plain_colour(std::string text, const Style &style, const std::string &place)
    {
      if (lower_case(text).rfind("context-", 0) == 0)
        reject(place, excerpt(text), " is not read. Give the colour itself.");
      if (lower_case(text) == "currentcolor")
        text = style.count("color") != 0 ? style.at("color") : "black";
      return lower_case(text) == "none" ?
               invisible :
               parse_colour(text, place).value_or(Colour());
    }

    Colour
    gradient_colour(pugi::xml_node gradient,
                    const SvgDocument &document,
                    Source &source)
    {
      const auto is_stop = [](const pugi::xml_node node) {
        return local_name(node) == "stop";
      };
      for (unsigned int n = 0;
           n < max_depth && gradient && !gradient.find_child(is_stop);
           ++n)
        gradient = document.find(link_of(gradient));
      // The most colour that any stop adds, and the least that all erase.
      double colour = 0, white = gradient.find_child(is_stop) ? 1 : 0;
      for (const pugi::xml_node stop : gradient)
        if (is_stop(stop))
          {
            Style own = document.style(stop), style;
            inherit(own, style, document.place(stop));
            const Colour paint =
              plain_colour(style.emplace("stop-color", "black").first->second,
                           style,
                           document.place(stop));
            const double opacity =
              paint.opacity * parse_opacity(value_of(style, "stop-opacity"));
            colour = std::max(colour, paint.is_white ? 0 : opacity);
            white = std::min(white, opacity);
          }
      if (colour > 0)
        source.note("a shape with a gradient counts whole, also where that "
                    "fades to white.");
      return colour > 0 ? Colour{false, colour} : Colour{true, white};
    }
  } // namespace

  void
  inherit(Style &own, Style &inherited, const std::string &place)
  {
    // Variables come first in the order of names, so the others find them.
    for (auto entry = own.begin(); entry != own.end();)
      {
        auto &[name, value] = *entry;
        if (name.rfind("--", 0) != 0)
          value = substituted(value, inherited, place);
        const std::string word = lower_case(value.substr(0, longest_value));
        if (word == "initial")
          inherited.erase(name);
        if (word == "initial" || word == "inherit" || word == "unset" ||
            (name == "color" && word == "currentcolor"))
          entry = own.erase(entry);
        else
          {
            inherited[name] = value.substr(0, longest_value);
            ++entry;
          }
      }
  }

  Colour
  paint_of(const Style &style,
           const std::string &property,
           const pugi::xml_node element,
           const SvgDocument &document,
           Source &source)
  {
    const std::string place = document.place(element),
                      text = style.count(property) != 0 ? style.at(property) :
                             property == "fill"         ? "black" :
                                                          "none";
    Colour colour;
    if (lower_case(text).rfind("url(", 0) != 0)
      colour = plain_colour(text, style, place);
    else if (const std::size_t close =
               std::min(text.find(')'), text.size() - 1);
             const pugi::xml_node server =
               document.find(text.substr(0, close + 1)))
      {
        if (local_name(server) == "pattern")
          source.note("a shape with a pattern counts whole, also between the "
                      "pattern's marks.");
        else
          colour = gradient_colour(server, document, source);
      }
    else
      {
        const std::string fallback = trimmed(text.substr(close + 1));
        colour =
          fallback.empty() ? invisible : plain_colour(fallback, style, place);
      }
    colour.opacity *=
      parse_opacity(value_of(style, (property + "-opacity").c_str()));
    return colour;
  }
} // namespace harmap::drawing
