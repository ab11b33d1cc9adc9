#include "base/numbers.h"
#include "io/import/svg/geometry.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    bool
    is_digit(const char c)
    {
      return c >= '0' && c <= '9';
    }

    std::optional<Affine>
    transform_named(const std::string &name, const std::vector<double> &a)
    {
      const std::size_t n = a.size();
      const double angle = n > 0 ? a[0] * pi / 180 : 0;
      if (name == "matrix" && n == 6)
        return Affine{{a[0], a[1]}, {a[2], a[3]}, {a[4], a[5]}};
      if (name == "translate" && (n == 1 || n == 2))
        return translation({a[0], n == 2 ? a[1] : 0});
      if (name == "scale" && (n == 1 || n == 2))
        return scaling(a[0], a.back());
      if (name == "rotate" && n == 1)
        return rotation(angle);
      if (name == "rotate" && n == 3)
        return translation({a[1], a[2]}) * rotation(angle) *
               translation({-a[1], -a[2]});
      if (name == "skewx" && n == 1)
        return Affine{{1, 0}, {std::tan(angle), 1}};
      if (name == "skewy" && n == 1)
        return Affine{{1, std::tan(angle)}, {0, 1}};
      return std::nullopt;
    }
  } // namespace

  Scanner::Scanner(const std::string_view text, std::string place)
    : rest(text)
    , place(std::move(place))
  {}

  char
  Scanner::peek()
  {
    rest.remove_prefix(
      std::min(rest.size(), rest.find_first_not_of(" \t\n\r\f,")));
    return rest.empty() ? '\0' : rest[0];
  }

  char
  Scanner::take()
  {
    const char c = peek();
    rest.remove_prefix(rest.empty() ? 0 : 1);
    return c;
  }

  bool
  Scanner::at_number()
  {
    const char c = peek();
    return is_digit(c) || c == '-' || c == '+' || c == '.';
  }

  double
  Scanner::number()
  {
    peek();
    std::size_t n = 0;
    const auto accept = [&](const std::string_view any) {
      const bool found =
        n < rest.size() && any.find(rest[n]) != std::string_view::npos;
      n += found;
      return found;
    };
    const auto digits = [&] {
      int count = 0;
      while (accept("0123456789"))
        ++count;
      return count;
    };
    accept("+-");
    digits();
    if (accept("."))
      decimals = std::max(decimals, digits());
    // An e without digits starts a unit, such as em.
    if (const std::size_t mantissa = n; accept("eE"))
      {
        accept("+-");
        if (digits() == 0)
          n = mantissa;
      }
    const std::optional<double> value = parse_number(rest.substr(0, n));
    if (!value || std::abs(*value) > 1e30)
      expected("a number below 1e30");
    rest.remove_prefix(n);
    return *value;
  }

  Point
  Scanner::point()
  {
    const double x = number();
    return {x, number()};
  }

  bool
  Scanner::flag()
  {
    if (peek() != '0' && peek() != '1')
      expected("an arc's flag, 0 or 1,");
    return take() == '1';
  }

  std::string
  Scanner::word()
  {
    const auto *const end =
      std::find_if(rest.begin(), rest.end(), [](const char c) {
        return c != '%' && ((c | 0x20) < 'a' || (c | 0x20) > 'z');
      });
    const std::string_view letters = rest.substr(0, end - rest.begin());
    rest.remove_prefix(letters.size());
    return lower_case(letters);
  }

  void
  Scanner::expected(const std::string &what) const
  {
    reject(place,
           "expected ",
           what,
           " but found ",
           rest.empty() ? "the end" : excerpt(rest),
           ". Correct the attribute.");
  }

  Affine
  parse_transform(const std::string_view text, const std::string &place)
  {
    Affine result;
    for (Scanner in(text, place); in.peek() != '\0';)
      {
        const std::string name = in.word();
        if (name == "none")
          continue;
        if (in.take() != '(')
          in.expected("a transform such as rotate(30)");
        std::vector<double> arguments;
        while (in.peek() != ')')
          {
            arguments.push_back(in.number());
            if (const std::string unit = in.word();
                !unit.empty() && unit != "px" && unit != "deg")
              in.expected("the unit px or deg");
          }
        in.take();
        const std::optional<Affine> next = transform_named(name, arguments);
        if (!next)
          reject(place,
                 "there is no transform ",
                 excerpt(name),
                 " of ",
                 arguments.size(),
                 " numbers. Correct the attribute.");
        result = result * *next;
      }
    return result;
  }

  double
  parse_length(const std::string_view text,
               const double whole,
               const std::string &place)
  {
    if (text.find(',') != std::string_view::npos)
      reject(place, excerpt(text), " is not a length. Write a decimal point.");
    Scanner in(text, place);
    const double value = in.number();
    const std::string unit = in.word();
    // CSS fixes 96 user units to the inch.
    const std::array<std::pair<const char *, double>, 8> units{
      {{"", 1},
       {"px", 1},
       {"in", 96},
       {"cm", 96 / 2.54},
       {"mm", 96 / 25.4},
       {"pt", 96. / 72},
       {"pc", 16},
       {"%", whole / 100}}};
    for (const auto &[name, factor] : units)
      if (unit == name && in.peek() == '\0' && !std::isnan(factor))
        return value * factor;
    reject(place,
           "the length ",
           excerpt(text),
           " has no fixed size. Give it in user units.");
  }
} // namespace harmap::drawing
