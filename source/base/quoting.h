#pragma once
#include <string>
#include <string_view>
#include <vector>

/** Ways to put the user's text into files and messages so that it stays text.
 */
namespace harmap
{
  /** Valid UTF-8, with control characters and stray bytes replaced by '?'. */
  std::string
  printable(std::string_view text);

  /** For messages: printable, cut short, and in single quotes. */
  std::string
  excerpt(std::string_view text);

  /** For the content and the attributes of XML elements. */
  std::string
  xml_text(std::string_view text);

  /** Paths between commas. An unusual one is in double quotes, within which
   * \xNN stands for a byte. */
  std::string
  path_list(const std::vector<std::string> &paths);

  /** The inverse of path_list(); throws InputError. */
  std::vector<std::string>
  parse_path_list(std::string_view text);
} // namespace harmap
