#include "command_line.h"

#include "base/declarations.h"
#include "base/quoting.h"
#include "base/spelling.h"
#include "base/text.h"
#include "parameters/parameter_file.h"

#include <harmap/io/files.h>

#include <CLI/CLI.hpp>

#include <algorithm>
#include <filesystem>

namespace harmap
{
  namespace
  {
    using Task = CommandLine::Task;
    using Option = CommandLine::Option;
    using Words = std::vector<std::string>;

    /** More is a slip of the hand, not a machine. */
    constexpr unsigned int most_threads = 1024;

    std::vector<Option>
    common_options(CommandLine &line)
    {
      const auto setting = [&line](const std::string &name,
                                   const std::string &start) {
        return Option{name, [=, &line](const std::string &value) {
                        line.settings.push_back({name, start + value});
                      }};
      };
      const auto task = [&line](const std::string &name, const Task chosen) {
        return Option{name,
                      [=, &line](const std::string &value) {
                        line.task =
                          value == "markdown" ? Task::reference : chosen;
                      },
                      false};
      };
      return {
        {"-o", [&](const std::string &path) { line.directory = path; }},
        {"--threads",
         [&](const std::string &n) {
           line.threads = whole_number(n, 0, most_threads);
         }},
        {"--quiet", [&](const std::string &) { line.quiet = true; }, false},
        setting("--layout", "Layout/Type="),
        setting("--degree", "Space/Degree="),
        {"--size",
         [&](const std::string &value) {
           line.settings.push_back({"--size",
                                    (value.find(':') == std::string::npos ?
                                       "Space/Cell size=" :
                                       "Space/Material cell sizes=") +
                                      value});
         }},
        setting("--refine", "Space/Refinements="),
        {"--exact",
         [&](const std::string &) {
           line.settings.push_back({"--exact", "Space/Rational=true"});
         },
         false},
        setting("--set", ""),
        task("--help", Task::help),
        task("-h", Task::help),
        task("--version", Task::version),
        task("--print-parameters", Task::print_parameters)};
    }

    /** Applies an option to the value that CLI11 has found among the
     * arguments. */
    void
    apply(const Option &option, std::string value, const Words &arguments)
    {
      // CLI11 takes -o=DIR for the value "=DIR".
      if (value[0] == '=' &&
          std::count(arguments.begin(), arguments.end(), option.name + value))
        value.erase(0, 1);
      if (option.takes_value && value.empty())
        throw InputError(option.name + " needs a value.");
      if (!option.takes_value && value != "true" &&
          option.name + "=" + value != "--print-parameters=markdown")
        throw InputError(
          option.name +
          " takes no value; only --print-parameters may take =markdown.");
      try
        {
          option.apply(value);
        }
      catch (const InputError &error)
        {
          throw InputError(
            concat(option.name, ": ", printable(error.what()), "."));
        }
    }

    /** Applies the options in the order given, and returns the other
     * arguments. Of two options with one name, the first counts. */
    Words
    parse(const Words &arguments, const std::vector<Option> &options)
    {
      CLI::App app;
      app.allow_extras()->set_help_flag();
      Words names;
      for (const Option &option : options)
        if (app.get_option_no_throw(option.name) == nullptr)
          {
            names.push_back(option.name);
            (option.takes_value ? app.add_option(option.name) :
                                  app.add_flag(option.name))
              ->each([&](const std::string &value) {
                apply(option, value, arguments);
              })
              ->trigger_on_parse();
          }
      try
        {
          app.parse(Words(arguments.rbegin(), arguments.rend()));
        }
      catch (const CLI::ArgumentMismatch &)
        {
          throw InputError(arguments.back() + " needs a value.");
        }

      Words rest = app.remaining();
      const auto dashes = std::find(rest.begin(), rest.end(), "--");
      for (auto word = rest.begin(); word != dashes; ++word)
        if (word->size() > 1 && word->front() == '-')
          {
            const auto guess =
              nearest_name(word->substr(0, word->find('=')), names);
            throw InputError(
              concat("there is no option ",
                     excerpt(*word),
                     ".",
                     guess ? " Did you mean " + *guess + "?" : ""));
          }
      if (dashes != rest.end())
        rest.erase(dashes);
      return rest;
    }
  } // namespace

  CommandLine::CommandLine(const Words &arguments,
                           const std::string &program,
                           const std::vector<Option> &own_options)
  try
    {
      std::vector<Option> options = common_options(*this);
      options.insert(options.begin(), own_options.begin(), own_options.end());
      const Words words = parse(arguments, options);
      if (task == Task::solve && !words.empty() && words[0] == "check")
        {
          task = Task::check;
          files.assign(words.begin() + 1, words.end());
          if (files.size() != 1)
            throw InputError(
              "check takes one file, as in 'harmap check map.xml'.");
          if (!settings.empty())
            throw InputError(settings[0].option + " does not apply to check.");
          return;
        }
      for (const std::string &word : words)
        if (lower_case(std::filesystem::path(word).extension().string()) !=
            ".prm")
          files.push_back(word);
        else if (prm_file.empty())
          prm_file = word;
        else
          throw InputError(concat(prm_file,
                                  " and ",
                                  word,
                                  " are both parameter files; give one, which "
                                  "may include the other."));
      if (task == Task::solve && words.empty() && settings.empty())
        throw InputError("give a .prm file or an outline, as in '" + program +
                         " part.dxf'.");
    }

  catch (const InputError &error)
    {
      throw InputError(concat(error.what(), " See ", program, " --help."));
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
    return R"(harmap maps the inside of a planar outline by B-spline patches, and proves that the map is one to one.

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
  --size H                    the cell edge to aim at, in the file's unit
  --size 'NAME: H; ...'       the same in some materials
  --refine N                  bisect every knot span N times
  --exact                     keep circles, ellipses and NURBS curves exact
  --set "Section/Key=value"   any parameter; may be repeated
  --threads N                 for each MPI rank (default: all cores)
  --quiet                     print errors only

Results: map.xml, map.vtu, map.svg, report.json and parameters.prm;
with Volume/Sweep, also volume.xml and volume.vtu.
Exit code: 0 certified, 1 no certified map (see failed.svg), 2 bad input.
)";
  }
} // namespace harmap
