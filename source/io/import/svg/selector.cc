#include "io/import/svg/selector.h"

#include "base/text.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    constexpr std::size_t none = std::string::npos;
    constexpr std::string_view blanks = " \t\n\r\f";

    /** What an id, a class and a name add to the specificity. */
    constexpr unsigned int id_weight = 1000000, class_weight = 1000,
                           name_weight = 1;

    /** Bounds the recursion. */
    constexpr std::size_t longest_selector = 1000;

    std::string
    take_name(std::string_view &text)
    {
      std::size_t n = 0;
      while (n < text.size() &&
             (std::isalnum(static_cast<unsigned char>(text[n])) ||
              text[n] == '-' || text[n] == '_' || (text[n] & 0x80)))
        ++n;
      std::string name(text.substr(0, n));
      text.remove_prefix(n);
      return name;
    }

    /** What stands between the bracket at the start and its closing one. */
    std::string_view
    take_bracket(std::string_view &text)
    {
      const std::size_t close =
        std::min(find_outside(text, ")]", 1), text.size());
      const std::string_view inside = text.substr(1, close - 1);
      text.remove_prefix(std::min(close + 1, text.size()));
      return inside;
    }

    /** The neighbouring element, or null. */
    pugi::xml_node
    sibling(pugi::xml_node node, const bool is_next)
    {
      do
        node = is_next ? node.next_sibling() : node.previous_sibling();
      while (node && node.type() != pugi::node_element);
      return node;
    }

    /** Whether an attribute's value stands in a relation, such as ^ for "starts
     * with", to a word. */
    bool
    relates(const std::string &value,
            const char relation,
            const std::string &word)
    {
      const std::vector<std::string> words = split(value, blanks);
      switch (relation)
        {
          case '=':
            return value == word;
          case '~':
            return std::count(words.begin(), words.end(), word) > 0;
          case '|':
            return value == word || value.rfind(word + '-', 0) == 0;
          case '^':
            return !word.empty() && value.rfind(word, 0) == 0;
          case '$':
            return !word.empty() && value.size() >= word.size() &&
                   value.substr(value.size() - word.size()) == word;
          default:
            return !word.empty() && value.find(word) != none;
        }
    }

    /** The a and b of "an+b"; NaN if the text is no such formula. */
    std::pair<double, double>
    parse_formula(std::string text)
    {
      text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
      if (text == "odd" || text == "even")
        return {2, text == "odd"};
      const std::size_t n = text.find('n');
      const std::string a = n == none ? "0" : text.substr(0, n),
                        b = text.substr(n + 1);
      return {parse_number(a.find_first_not_of("+-") == none ? a + "1" : a)
                .value_or(NAN),
              b.empty() ? 0 : parse_number(b).value_or(NAN)};
    }
  } // namespace

  std::string
  local_name(const pugi::xml_node element)
  {
    const std::string_view name = element.name();
    return std::string(name.substr(name.find(':') + 1));
  }

  std::size_t
  find_outside(const std::string_view css,
               const std::string_view characters,
               const std::size_t start)
  {
    std::size_t depth = 0;
    char quote = 0;
    for (std::size_t at = start; at < css.size(); ++at)
      if (const char c = css[at]; c == '\\')
        ++at;
      else if (quote != 0)
        quote = c == quote ? 0 : quote;
      else if (depth == 0 && characters.find(c) != none)
        return at;
      else if (c == '"' || c == '\'')
        quote = c;
      else if (c == '(' || c == '[' || c == '{')
        ++depth;
      else if ((c == ')' || c == ']' || c == '}') && depth > 0)
        --depth;
    return none;
  }

  Selector::Selector(std::string_view text)
    : is_known(text.size() <= longest_selector)
  {
    for (char combinator = ' '; !text.empty() && is_known;)
      if (blanks.find(text[0]) != none || text[0] == '>' || text[0] == '+' ||
          text[0] == '~')
        {
          if (combinator == 0 || combinator == ' ')
            combinator = blanks.find(text[0]) != none ? ' ' : text[0];
          text.remove_prefix(1);
        }
      else
        {
          if (combinator != 0)
            compounds.push_back({combinator});
          combinator = 0;
          compounds.back().tests.push_back(simple_test(text));
        }
    is_known &= !compounds.empty();
  }

  Selector::Test
  Selector::simple_test(std::string_view &text)
  {
    const char kind = text[0];
    if (kind == '[')
      return attribute_test(take_bracket(text));
    text.remove_prefix(kind == '*' || kind == '.' || kind == '#' ||
                       kind == ':');
    if (kind == '*')
      return [](auto, auto &) { return true; };
    const std::string name = take_name(text);
    is_known &= !name.empty();
    if (kind == ':')
      return pseudo_class(lower_case(name),
                          text.substr(0, 1) == "(" ? take_bracket(text) : "");
    specificity += kind == '#' ? id_weight :
                   kind == '.' ? class_weight :
                                 name_weight;
    return [kind, name](const pugi::xml_node node, auto &) {
      return kind == '#' ? name == node.attribute("id").value() :
             kind == '.' ? relates(node.attribute("class").value(), '~', name) :
                           name == local_name(node);
    };
  }

  Selector::Test
  Selector::attribute_test(const std::string_view inside)
  {
    specificity += class_weight;
    const std::string whole = trimmed(inside);
    std::string_view rest = whole;
    const std::string name = take_name(rest), test = trimmed(rest);
    if (test.empty())
      return [name](const pugi::xml_node node, auto &) {
        return !node.attribute(name.c_str()).empty();
      };
    const std::size_t equals = test.find('=');
    std::string word = trimmed(test.substr(equals + 1));
    const bool is_quoted = word.size() > 1 &&
                           (word[0] == '"' || word[0] == '\'') &&
                           word.back() == word[0];
    is_known &= equals == (test[0] != '=') &&
                std::string_view("=~|^$*").find(test[0]) != none &&
                word.find_first_of(is_quoted ? "\\" : "\\ \"'") == none;
    if (is_quoted)
      word = word.substr(1, word.size() - 2);
    return [name, word, relation = test[0]](const pugi::xml_node node, auto &) {
      const pugi::xml_attribute attribute = node.attribute(name.c_str());
      return attribute && relates(attribute.value(), relation, word);
    };
  }

  Selector::Test
  Selector::pseudo_class(const std::string &name,
                         const std::string_view argument)
  {
    if (name == "not")
      {
        const Selector inner(argument);
        specificity += inner.specificity;
        is_known &= inner.is_known && inner.compounds.size() == 1;
        return [inner](const pugi::xml_node node, std::size_t &work) {
          return !inner.fits(node, work, none);
        };
      }
    specificity += class_weight;
    if (name == "root")
      return [](const pugi::xml_node node, auto &) {
        return node.parent() == node.root();
      };
    // A picture at rest is in none of these states.
    for (const char *state : {"hover", "focus", "active", "target", "visited"})
      if (name == state)
        return [](auto, auto &) { return false; };

    const auto is_any = [&](const std::string &prefix) {
      return name == prefix + "-child" || name == prefix + "-of-type";
    };
    const bool forwards = is_any("first") || is_any("only") || is_any("nth"),
               backwards =
                 is_any("last") || is_any("only") || is_any("nth-last");
    const std::pair<double, double> formula =
      parse_formula(name.rfind("nth", 0) == 0 ? lower_case(argument) : "1");
    is_known &=
      (forwards || backwards) && !std::isnan(formula.first + formula.second);
    return [=, by_type = name.find("-of-type") != none](
             const pugi::xml_node node, std::size_t &work) {
      const auto is_nth = [&](const bool from_end) {
        double offset = 1 - formula.second;
        for (pugi::xml_node other = node; (other = sibling(other, from_end));
             ++work)
          offset += !by_type || std::string_view(other.name()) == node.name();
        return offset == 0 || (offset * formula.first > 0 &&
                               std::fmod(offset, formula.first) == 0);
      };
      return (!forwards || is_nth(false)) && (!backwards || is_nth(true));
    };
  }

  bool
  Selector::fits(const pugi::xml_node element,
                 std::size_t &work,
                 const std::size_t most_work) const
  {
    return fits(compounds.size() - 1, element, work, most_work);
  }

  bool
  Selector::fits(const std::size_t last,
                 pugi::xml_node element,
                 std::size_t &work,
                 const std::size_t most_work) const
  {
    const auto &[combinator, tests] = compounds[last];
    for (const Test &test : tests)
      if (++work > most_work || !test(element, work))
        return false;
    if (last == 0)
      return true;
    do
      {
        element = combinator == ' ' || combinator == '>' ?
                    element.parent() :
                    sibling(element, false);
        if (element.type() != pugi::node_element)
          return false;
        if (fits(last - 1, element, work, most_work))
          return true;
    } while (combinator == ' ' || combinator == '~');
    return false;
  }
} // namespace harmap::drawing
