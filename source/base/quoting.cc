#include "base/quoting.h"

#include "base/text.h"

#include <harmap/exceptions.h>

#include <boost/locale/utf.hpp>

#include <charconv>

namespace harmap
{
  namespace
  {
    /** The bytes of the character that starts a text; 0 unless it is printable
     * and XML allows it. */
    std::size_t
    character_length(const std::string_view text)
    {
      const char *end = text.data();
      const unsigned int code =
        boost::locale::utf::utf_traits<char>::decode(end, end + text.size());
      const bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
      return is_control || code == 0xfffe || code == 0xffff || code > 0x10ffff ?
               0 :
               end - text.data();
    }

    std::string
    quoted_path(const std::string &path)
    {
      if (path == trimmed(path) && path == printable(path) &&
          path.find_first_of(",\"\\#") == std::string::npos)
        return path;
      std::string text = "\"";
      for (const unsigned char c : path)
        if (c < 0x20 || c > 0x7e || c == '"' || c == '\\' || c == '#')
          text +=
            {'\\', 'x', "0123456789abcdef"[c / 16], "0123456789abcdef"[c % 16]};
        else
          text += static_cast<char>(c);
      return text + '"';
    }

    std::string
    unescaped(const std::string_view text)
    {
      std::string path;
      for (std::size_t i = 0; i < text.size(); ++i)
        {
          unsigned char byte = text[i];
          if (text.substr(i, 2) == "\\x" && i + 4 <= text.size() &&
              std::from_chars(&text[i + 2], &text[i + 3] + 1, byte, 16).ptr ==
                &text[i + 3] + 1)
            i += 3;
          path += static_cast<char>(byte);
        }
      return path;
    }
  } // namespace

  std::string
  printable(std::string_view text)
  {
    std::string clean;
    while (!text.empty())
      {
        const std::size_t n = character_length(text);
        clean += n == 0 ? "?" : text.substr(0, n);
        text.remove_prefix(n == 0 ? 1 : n);
      }
    return clean;
  }

  std::string
  excerpt(const std::string_view text)
  {
    constexpr std::size_t most = 60;
    return "'" + printable(text.substr(0, most)) +
           (text.size() > most ? "...'" : "'");
  }

  std::string
  xml_text(const std::string_view text)
  {
    std::string escaped;
    for (const char c : printable(text))
      if (std::string_view("<>&\"'").find(c) == std::string_view::npos)
        escaped += c;
      else
        escaped += concat("&#", static_cast<int>(c), ';');
    return escaped;
  }

  std::string
  path_list(const std::vector<std::string> &paths)
  {
    return joined(paths, ", ", quoted_path);
  }

  std::vector<std::string>
  parse_path_list(const std::string_view text)
  {
    std::vector<std::string> paths;
    for (std::size_t at = text.find_first_not_of(" \t,"); at < text.size();
         at = text.find_first_not_of(" \t,", at))
      {
        const bool is_quoted = text[at] == '"';
        const std::size_t stop = text.find(is_quoted ? '"' : ',', at + 1);
        if (is_quoted && stop == std::string_view::npos)
          throw InputError(concat(excerpt(text.substr(at)),
                                  " lacks its closing quote; add it"));
        paths.push_back(is_quoted ?
                          unescaped(text.substr(at + 1, stop - at - 1)) :
                          trimmed(text.substr(at, stop - at)));
        at = is_quoted ? stop + 1 : stop;
      }
    return paths;
  }
} // namespace harmap
