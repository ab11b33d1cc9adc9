#include "base/text.h"
#include "parameters/declare.h"
#include "parameters/parameter_file.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    constexpr std::size_t line_width = 78;

    /** Breaks a text after blanks. The first line has no prefix, and the last
     * no suffix. */
    std::string
    wrapped(std::string_view text,
            const std::string &prefix,
            const std::string &suffix)
    {
      const std::size_t width = line_width - prefix.size();
      std::string lines;
      while (text.size() > width)
        {
          std::size_t cut = text.rfind("; ", width - 1);
          cut =
            cut != std::string_view::npos ? cut + 1 : text.rfind(' ', width);
          if (cut == std::string_view::npos || cut == 0)
            break;
          cut = std::min(text.find_first_not_of(" \t", cut), text.size()) - 1;
          lines.append(text.substr(0, cut))
            .append(suffix)
            .append("\n")
            .append(prefix);
          text.remove_prefix(cut + 1);
        }
      return lines.append(text);
    }

    std::string
    escaped(const std::string &text, const std::string_view special)
    {
      std::string result;
      for (const char c : text)
        {
          if (special.find(c) != std::string_view::npos)
            result += '\\';
          result += c;
        }
      return result;
    }

    std::string
    statement(const Declarations::Entry &entry, const std::string &indent)
    {
      const std::string value = escaped(entry.print(), "#"),
                        start = concat(indent,
                                       "set ",
                                       section_and_key(entry.path).second,
                                       " =");
      if (start.size() + value.size() < line_width)
        return concat(start, value.empty() ? "" : " ", value, '\n');
      return concat(start,
                    " \\\n",
                    indent,
                    "  ",
                    wrapped(value, indent + "  ", " \\"),
                    '\n');
    }
  } // namespace

  std::string
  parameter_file(Parameters parameters, const bool with_comments)
  {
    const Declarations list = all_declarations(parameters);
    std::string text, open;
    for (const Declarations::Entry &entry : list.entries())
      {
        const std::string section = section_and_key(entry.path).first,
                          indent = section.empty() ? "" : "  ";
        if (section != open)
          text +=
            concat(open.empty() ? "" : "end\n", "\nsubsection ", section, '\n');
        else if (with_comments && !text.empty())
          text += '\n';
        open = section;
        if (with_comments)
          for (const std::string &comment :
               {entry.meaning, "Values: " + entry.range})
            text +=
              concat(indent, "# ", wrapped(comment, indent + "# ", ""), '\n');
        text += statement(entry, indent);
      }
    return text + "end\n";
  }

  std::string
  parameter_reference()
  {
    Parameters defaults;
    const Declarations list = all_declarations(defaults);
    std::string text =
      "# Parameters\n\n"
      "<!-- Generated: build/harmap --print-parameters=markdown > "
      "docs/parameters.md -->\n\n"
      "Set these in a [.prm file](formats.md#prm-files), or on the command "
      "line as\n"
      "`--set \"Section/Key=value\"`.\n";
    std::string open = "?";
    for (const Declarations::Entry &entry : list.entries())
      {
        const auto [section, key] = section_and_key(entry.path);
        if (section != open)
          text += concat(section.empty() ? "" : "\n## " + section + "\n",
                         "\n| Key | Default | Values | Meaning |\n| --- | --- "
                         "| --- | --- |\n");
        open = section;
        const std::string value = entry.print();
        text += concat("| `",
                       key,
                       "` | ",
                       value.empty() ? "empty" : "`" + value + "`",
                       " | ",
                       escaped(entry.range, "|*<"),
                       " | ",
                       escaped(entry.meaning, "|*<"),
                       " |\n");
      }
    return text;
  }
} // namespace harmap
