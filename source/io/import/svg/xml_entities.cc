#include "io/import/svg/document.h"
#include "io/text_file.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** An external entity has no value. */
    using Entities =
      std::map<std::string, std::optional<std::string>, std::less<>>;

    void
    expand(std::string_view text,
           const Entities &entities,
           const unsigned int depth,
           std::string &out,
           Source &source)
    {
      if (depth > max_depth || out.size() + text.size() > max_file_size)
        reject(
          source.path,
          "its XML entities refer to themselves or expand beyond the limit "
          "of ",
          max_file_size >> 20,
          " MiB. Save it as plain SVG.");
      for (std::size_t at = 0; (at = text.find('&')) != std::string_view::npos;)
        {
          out += text.substr(0, at);
          text.remove_prefix(at + 1);
          const std::size_t end = text.substr(0, 256).find(';');
          const auto entity = end == std::string_view::npos ?
                                entities.end() :
                                entities.find(text.substr(0, end));
          if (entity == entities.end())
            {
              out += '&';
              continue;
            }
          if (!entity->second)
            reject(source.path,
                   "the XML entity ",
                   excerpt(entity->first),
                   " is in another file, which is never opened. Save the "
                   "drawing as one plain SVG file.");
          source.spend(1);
          expand(*entity->second, entities, depth + 1, out, source);
          text.remove_prefix(end + 1);
        }
      out += text;
    }
  } // namespace

  std::string
  with_entities_expanded(const std::string &text, Source &source)
  {
    constexpr std::size_t none = std::string::npos;
    Entities entities;
    std::size_t body = 0;
    for (std::size_t at = 0; (at = text.find("<!ENTITY", body)) != none;)
      {
        const std::size_t open = text.find_first_of("\"'", at),
                          close = open == none ?
                                    none :
                                    text.find(text[open], open + 1);
        if (close == none)
          break;
        const std::vector<std::string> words =
          split(std::string_view(text).substr(at, open - at), " \t\n");
        std::string value = text.substr(open + 1, close - open - 1);
        std::replace(value.begin(), value.end(), '\n', ' ');
        if (words.size() > 1)
          entities.emplace(
            words[1], words.size() == 2 ? std::optional(value) : std::nullopt);
        body = close + 1;
      }
    std::string out = text.substr(0, body);
    expand(std::string_view(text).substr(body), entities, 0, out, source);
    return out;
  }
} // namespace harmap::drawing
