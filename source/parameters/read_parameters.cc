#include "base/quoting.h"
#include "base/spelling.h"
#include "base/text.h"
#include "io/text_file.h"
#include "parameters/declare.h"
#include "parameters/parameter_file.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <filesystem>

namespace harmap
{
  namespace
  {
    namespace fs = std::filesystem;

    constexpr unsigned int max_included_files = 32;

    /** A name without regard to letter case and blanks. */
    std::string
    folded(const std::string &name)
    {
      std::string letters;
      for (const std::string &word : split(name, " \t"))
        letters += lower_case(word);
      return letters;
    }

    const Declarations::Entry &
    find_entry(const Declarations &list, const std::string &path)
    {
      const std::string wanted = folded(path),
                        wanted_key = section_and_key(wanted).second;
      std::vector<std::string> paths;
      std::string elsewhere;
      for (const Declarations::Entry &entry : list.entries())
        {
          if (folded(entry.path) == wanted)
            return entry;
          paths.push_back(entry.path);
          if (elsewhere.empty() &&
              section_and_key(folded(entry.path)).second == wanted_key)
            elsewhere = entry.path;
        }
      const std::string guess =
        elsewhere.empty() ? nearest_name(path, paths).value_or("") : elsewhere;
      throw InputError(
        concat("there is no parameter ",
               excerpt(path),
               ". ",
               guess.empty() ? "" : "Did you mean '" + guess + "'? ",
               "harmap --print-parameters lists them all."));
    }

    /** A line without its comment, in which \# stands for #. */
    std::string
    without_comment(const std::string_view line)
    {
      std::string text;
      for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i)
        {
          i += line.substr(i, 2) == "\\#";
          text += line[i];
        }
      return trimmed(text);
    }

    bool
    starts_statement(const std::string &line)
    {
      const std::string word =
        lower_case(line.substr(0, line.find_first_of(" \t")));
      return word == "set" || word == "subsection" || word == "end" ||
             word == "include";
    }

    /** Calls visit(line number, text) for each statement. A backslash at the
     * end of a line continues it, also past empty lines unless a keyword
     * follows them. */
    void
    for_statements(
      const std::string_view text,
      const std::function<void(std::size_t, const std::string &)> &visit)
    {
      std::string statement;
      std::size_t first_line = 0;
      bool after_gap = false;
      for (std::size_t at = 0, number = 1; at < text.size(); ++number)
        {
          const std::size_t stop = std::min(text.find('\n', at), text.size());
          const std::string_view raw = text.substr(at, stop - at);
          const std::string line = without_comment(raw);
          at = stop + 1;
          if (line.empty())
            {
              after_gap |= raw.find('#') == std::string_view::npos;
              continue;
            }
          if (std::exchange(after_gap, false) && !statement.empty() &&
              starts_statement(line))
            visit(first_line, trimmed(std::exchange(statement, "")));
          if (statement.empty())
            first_line = number;
          statement += line;
          if (line.back() == '\\')
            statement.pop_back();
          else
            visit(first_line, trimmed(std::exchange(statement, "")));
        }
      if (!statement.empty())
        visit(first_line, trimmed(statement));
    }

    /** The syntax of dealii::ParameterHandler, with the place of every fault.
     */
    class Reader
    {
    public:
      explicit Reader(Parameters &parameters)
        : parameters(parameters)
        , list(all_declarations(parameters))
      {}

      void
      read(const fs::path &path)
      {
        const std::string outer_section = section;
        std::size_t last_line = 0;
        for_statements(
          read_text_file(path),
          [&](const std::size_t line, const std::string &text) {
            last_line = line;
            try
              {
                execute(text, path.parent_path());
              }
            catch (const InputError &error)
              {
                throw InputError(
                  concat(path.string(), ", line ", line, ": ", error.what()));
              }
          });
        if (section != outer_section)
          throw InputError(concat(
            path.string(),
            ", line ",
            last_line,
            ": 'subsection' and 'end' do not pair up. "
            "Add the missing 'end', or check whether the file is cut off."));
      }

    private:
      void
      execute(const std::string &statement, const fs::path &folder)
      {
        const std::size_t blank =
          std::min(statement.find_first_of(" \t"), statement.size());
        const std::string keyword = lower_case(statement.substr(0, blank)),
                          rest = trimmed(statement.substr(blank));
        if (keyword == "subsection")
          enter(rest);
        else if (keyword == "end" && rest.empty())
          {
            if (section.empty())
              throw InputError("this 'end' closes no subsection. Remove it.");
            section.clear();
          }
        else if (keyword == "set" && rest.find('=') != std::string::npos)
          set(rest, folder);
        else if (keyword == "include" && !rest.empty())
          {
            if (++n_included > max_included_files)
              throw InputError(
                concat("more than ",
                       max_included_files,
                       " files are included. Does one include itself?"));
            read(folder / rest);
          }
        else
          throw InputError(concat(excerpt(statement),
                                  " is no statement. Write 'set NAME = VALUE', "
                                  "'subsection NAME' or 'end'; to continue a "
                                  "line, end it with a backslash."));
      }

      void
      enter(const std::string &name)
      {
        if (!section.empty())
          throw InputError(
            concat("the subsection ",
                   section,
                   " is still open. Add 'end' before this line."));
        std::vector<std::string> sections;
        for (const Declarations::Entry &entry : list.entries())
          if (const std::string known = section_and_key(entry.path).first;
              !known.empty() && (sections.empty() || sections.back() != known))
            {
              sections.push_back(known);
              if (folded(known) == folded(name))
                section = known;
            }
        if (section.empty())
          throw InputError(concat("there is no subsection ",
                                  excerpt(name),
                                  ". Give ",
                                  Declarations::one_of(sections),
                                  "."));
      }

      void
      set(const std::string &assignment, const fs::path &folder)
      {
        const std::size_t equals = assignment.find('=');
        const Declarations::Entry &entry =
          find_entry(list,
                     (section.empty() ? "" : section + "/") +
                       trimmed(assignment.substr(0, equals)));
        assign(entry, trimmed(assignment.substr(equals + 1)));
        if (entry.path == "Geometry/File")
          for (std::string &file : parameters.geometry.files)
            file = folder / file;
        else if (entry.path == "Output/Directory" &&
                 !parameters.output.directory.empty())
          parameters.output.directory = folder / parameters.output.directory;
      }

      Parameters &parameters;
      Declarations list;
      std::string section;
      unsigned int n_included = 0;
    };
  } // namespace

  std::pair<std::string, std::string>
  section_and_key(const std::string &path)
  {
    const std::size_t slash = path.find('/');
    if (slash == std::string::npos)
      return {"", path};
    return {path.substr(0, slash), path.substr(slash + 1)};
  }

  Parameters
  read_parameters(const std::string &path)
  {
    Parameters parameters;
    Reader(parameters).read(path);
    return parameters;
  }

  void
  set_parameter(Parameters &parameters, const std::string &assignment)
  {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos)
      throw InputError(excerpt(assignment) +
                       " has no value. Write \"Section/Key=value\".");
    // parameters.prm could not hold these.
    std::string value = trimmed(assignment.substr(equals + 1));
    std::replace_if(
      value.begin(),
      value.end(),
      [](const char c) { return c == '\n' || c == '\r'; },
      ' ');
    if (!value.empty() && value.back() == '\\')
      throw InputError(excerpt(assignment) +
                       " ends in a backslash. Remove it.");
    const Declarations list = all_declarations(parameters);
    assign(find_entry(list, trimmed(assignment.substr(0, equals))), value);
  }
} // namespace harmap
