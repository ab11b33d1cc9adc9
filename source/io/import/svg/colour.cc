#include "io/import/svg/colour.h"

#include "base/quoting.h"
#include "base/reject.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** A colour passes for white if no channel is lower, as converters round.
     */
    constexpr double least_white = 0.99;

    /** The names other than those of white, each between blanks. */
    constexpr std::string_view names =
      " aliceblue antiquewhite aqua aquamarine azure beige bisque black "
      "blanchedalmond blue blueviolet brown burlywood cadetblue chartreuse "
      "chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan "
      "darkgoldenrod darkgray darkgreen darkgrey darkkhaki darkmagenta "
      "darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen "
      "darkslateblue darkslategray darkslategrey darkturquoise darkviolet "
      "deeppink deepskyblue dimgray dimgrey dodgerblue firebrick floralwhite "
      "forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green "
      "greenyellow grey honeydew hotpink indianred indigo ivory khaki lavender "
      "lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan "
      "lightgoldenrodyellow lightgray lightgreen lightgrey lightpink "
      "lightsalmon lightseagreen lightskyblue lightslategray lightslategrey "
      "lightsteelblue lightyellow lime limegreen linen magenta maroon "
      "mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen "
      "mediumslateblue mediumspringgreen mediumturquoise mediumvioletred "
      "midnightblue mintcream mistyrose moccasin navajowhite navy oldlace "
      "olive olivedrab orange orangered orchid palegoldenrod palegreen "
      "paleturquoise palevioletred papayawhip peachpuff peru pink plum "
      "powderblue purple rebeccapurple red rosybrown royalblue saddlebrown "
      "salmon sandybrown seagreen seashell sienna silver skyblue slateblue "
      "slategray slategrey snow springgreen steelblue tan teal thistle tomato "
      "turquoise violet wheat whitesmoke yellow yellowgreen canvastext "
      "windowtext ";

    /** A number, or a percentage of a whole. */
    std::optional<double>
    parse_channel(const std::string &word, const double whole)
    {
      if (word == "none")
        return 0;
      if (word.empty() || word.back() != '%')
        return parse_number(word);
      const std::optional<double> percent =
        parse_number(word.substr(0, word.size() - 1));
      return percent ? std::optional(*percent * whole / 100) : std::nullopt;
    }

    std::optional<Colour>
    hexadecimal(const std::string &digits)
    {
      const std::size_t n = digits.size(), width = n > 4 ? 2 : 1;
      if ((n != 3 && n != 4 && n != 6 && n != 8) ||
          digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        return std::nullopt;
      const auto channel = [&](const std::size_t k) {
        return k * width < n ?
                 std::stoi(digits.substr(k * width, width), nullptr, 16) /
                   (width == 1 ? 15. : 255.) :
                 1;
      };
      return Colour{std::min({channel(0), channel(1), channel(2)}) >=
                      least_white,
                    channel(3)};
    }

    /** The lowest of the red, green and blue channels, within [0, 1]; for the
     * perceptual spaces, an estimate that holds near white. Nothing for an
     * unknown space. */
    std::optional<double>
    lowest_channel(const std::string &space,
                   const std::vector<std::string> &words)
    {
      const auto share = [&](const std::size_t k, const double whole) {
        return parse_channel(words[k], whole).value_or(NAN) / whole;
      };
      const auto clamped = [&](const std::size_t k, const double whole) {
        return std::clamp(share(k, whole), 0., 1.);
      };
      const auto least = [&](const double whole) {
        const double r = share(0, whole), g = share(1, whole),
                     b = share(2, whole);
        return std::isnan(r + g + b) ? NAN : std::min({r, g, b});
      };
      if (space == "rgb" || space == "rgba")
        return least(255);
      if (space == "srgb" || space == "srgb-linear" || space == "display-p3" ||
          space == "a98-rgb" || space == "prophoto-rgb" || space == "rec2020")
        return least(1);
      if (space == "hsl" || space == "hsla")
        return clamped(2, 100) -
               clamped(1, 100) * std::min(clamped(2, 100), 1 - clamped(2, 100));
      if (space == "hwb")
        return clamped(1, 100) /
               std::max(1., clamped(1, 100) + clamped(2, 100));
      const bool is_ok = space.rfind("ok", 0) == 0;
      const double lightness = clamped(0, is_ok ? 1 : 100),
                   chroma = is_ok ? 0.4 : 125;
      if (space == "lab" || space == "oklab")
        return lightness - std::hypot(share(1, chroma), share(2, chroma));
      if (space == "lch" || space == "oklch")
        return lightness - std::abs(share(1, chroma));
      return std::nullopt;
    }
  } // namespace

  std::optional<Colour>
  parse_colour(const std::string &text, const std::string &place)
  {
    std::vector<std::string> words = split(lower_case(text), " \t\n,/()");
    if (words.empty())
      return std::nullopt;
    // Inkscape appends the colour of a profile, which is only an alternative.
    if (words[0][0] == '#')
      return hexadecimal(words[0].substr(1));
    if (words[0] == "transparent")
      return Colour{false, 0};
    if (words[0] == "white" || words[0] == "canvas" || words[0] == "window")
      return Colour{true, 1};
    if (names.find(' ' + words[0] + ' ') != std::string_view::npos)
      return Colour();
    if (text.find('(') == std::string::npos)
      return std::nullopt;

    const bool is_nested = text.find('(') != text.rfind('(');
    words.erase(words.begin(),
                words.begin() + (words[0] == "color" && words.size() > 1));
    const std::string space = words[0];
    words.erase(words.begin());
    const bool has_arguments = words.size() == 3 || words.size() == 4;
    words.resize(4, "1");
    const std::optional<double> lowest = lowest_channel(space, words);
    if (!lowest || is_nested || words[0] == "from")
      reject(place,
             "the colour ",
             excerpt(text),
             " is not understood. Write it as #rrggbb.");
    if (!has_arguments || std::isnan(*lowest))
      return std::nullopt;
    return Colour{*lowest >= least_white, parse_opacity(words[3])};
  }

  double
  parse_opacity(const std::string &text)
  {
    return std::clamp(parse_channel(text, 1).value_or(1), 0., 1.);
  }
} // namespace harmap::drawing
