#include "command_line.h"

#include "base/quoting.h"
#include "base/spelling.h"
#include "base/text.h"
#include "io/parameter_file.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <filesystem>

namespace harmap
{
  namespace
  {
    using Task = CommandLine::Task;

    [[noreturn]] void
    reject(const std::string &fault)
    {
      throw InputError(fault + " See harmap --help.");
    }

    struct Option
    {
      std::string name;
      bool takes_value;
      std::function<void(const std::string &)> apply;
    };

    unsigned int
    parse_threads(const std::string &word)
    {
      const auto n = parse_number(word);
      if (!n || *n != std::floor(*n) || *n < 0 || *n > 1024)
        reject(concat("--threads: ",
                      excerpt(word),
                      " is not allowed; give a whole number up to 1024."));
      return static_cast<unsigned int>(*n);
    }

    std::vector<Option>
    options_of(CommandLine &line)
    {
      const auto setting = [&line](const std::string &name,
                                   const std::string &start) {
        return Option{
          name, true, [&line, name, start](const std::string &value) {
            line.settings.push_back({name, start + value});
          }};
      };
      const auto task = [&line](const std::string &name, const Task chosen) {
        return Option{name, false, [&line, chosen](const std::string &) {
                        line.task = chosen;
                      }};
      };
      return {
        {"-o",
         true,
         [&line](const std::string &path) { line.directory = path; }},
        {"--threads",
         true,
         [&line](const std::string &n) { line.threads = parse_threads(n); }},
        {"--quiet", false, [&line](const std::string &) { line.quiet = true; }},
        setting("--layout", "Layout/Type="),
        setting("--degree", "Space/Degree="),
        setting("--refine", "Space/Refinements="),
        setting("--set", ""),
        task("--help", Task::help),
        task("-h", Task::help),
        task("--version", Task::version),
        task("--print-parameters", Task::print_parameters),
        task("--print-parameters=markdown", Task::reference)};
    }

    /** The option in a word such as "--refine" or "--refine=2". */
    const Option &
    find_option(const std::vector<Option> &options, const std::string &word)
    {
      const std::string name = word.substr(0, word.find('='));
      std::vector<std::string> names;
      for (const Option &option : options)
        {
          if (option.name == (option.takes_value ? name : word))
            return option;
          names.push_back(option.name);
        }
      const auto guess = nearest_name(name, names);
      reject(concat("there is no option ",
                    excerpt(word),
                    ".",
                    guess ? " Did you mean " + *guess + "?" : ""));
    }

    /** Applies the options, and gives the other arguments. */
    std::vector<std::string>
    apply_options(const std::vector<std::string> &arguments, CommandLine &line)
    {
      const std::vector<Option> options = options_of(line);
      std::vector<std::string> rest;
      for (auto word = arguments.begin(); word != arguments.end(); ++word)
        if (*word == "--")
          {
            rest.insert(rest.end(), word + 1, arguments.end());
            break;
          }
        else if (word->size() < 2 || word->front() != '-')
          rest.push_back(*word);
        else
          {
            const Option &option = find_option(options, *word);
            std::string value;
            if (option.takes_value && *word != option.name)
              value = word->substr(option.name.size() + 1);
            else if (option.takes_value && word + 1 != arguments.end())
              value = *++word;
            if (option.takes_value && value.empty())
              reject(option.name + " needs a value.");
            option.apply(value);
          }
      return rest;
    }
  } // namespace

  CommandLine::CommandLine(const std::vector<std::string> &arguments)
  {
    const std::vector<std::string> words = apply_options(arguments, *this);
    if (task == Task::solve && !words.empty() && words[0] == "check")
      {
        task = Task::check;
        files.assign(words.begin() + 1, words.end());
        if (files.size() != 1)
          reject("check takes one file, as in 'harmap check map.xml'.");
        if (!settings.empty())
          reject(settings[0].option + " does not apply to check.");
        return;
      }
    for (const std::string &word : words)
      if (lower_case(std::filesystem::path(word).extension().string()) !=
          ".prm")
        files.push_back(word);
      else if (prm_file.empty())
        prm_file = word;
      else
        reject(concat(
          prm_file,
          " and ",
          word,
          " are both parameter files; give one, which may include the other."));
    if (task == Task::solve && words.empty() && settings.empty())
      reject("give a .prm file or an outline, as in 'harmap part.dxf'.");
  }

  Parameters
  CommandLine::parameters() const
  {
    Parameters result =
      prm_file.empty() ? Parameters() : read_parameters(prm_file);
    if (!files.empty())
      {
        result.geometry.files = files;
        result.geometry.curves.clear();
      }
    for (const Setting &setting : settings)
      try
        {
          set_parameter(result, setting.assignment);
        }
      catch (const InputError &error)
        {
          throw InputError(concat(setting.option, ": ", error.what()));
        }
    if (!directory.empty())
      result.output.directory = directory;
    return result;
  }

  std::string
  usage()
  {
    return R"(harmap maps the inside of a planar outline by B-spline patches, and proves that
the map does not fold.

Usage:
  harmap CASE.prm [options]       run a case; its paths are relative to the file
  harmap OUTLINE... [options]     the same with default parameters, from G+Smo
                                  XML, DXF, SVG, STEP, IGES or point files
  harmap CASE.prm OUTLINE...      run a case on another outline
  harmap check MAP.xml [-o DIR]   certify and measure an existing map
  harmap --print-parameters       print a commented .prm file with the defaults
  harmap --help, --version

Options:
  -o DIR                      the folder for the results (default: output/NAME)
  --layout TYPE               auto, single, leaf, ring, fitted, custom or input
  --degree P                  2 to 6 (default: the outline's, at least 2)
  --refine N                  bisect every knot span N times
  --set "Section/Key=value"   any parameter; may be repeated
  --threads N                 for each MPI rank (default: all cores)
  --quiet                     print errors only

Results: map.xml, map.vtu, map.svg, report.json and parameters.prm.
Exit code: 0 certified, 1 no certified map (see failed.svg), 2 bad input.
)";
  }
} // namespace harmap
