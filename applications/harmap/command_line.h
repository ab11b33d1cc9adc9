#pragma once
#include <harmap/parameters.h>

#include <functional>
#include <string>
#include <vector>

namespace harmap
{
  /** What the arguments ask for. */
  struct CommandLine
  {
    enum class Task
    {
      solve,
      check,
      help,
      version,
      print_parameters,
      reference
    };

    /** An option that sets a parameter. */
    struct Setting
    {
      std::string option;
      /** "Section/Key=value". */
      std::string assignment;
    };

    /** An option of one program alone. It may throw an InputError that gives
     * the cause. */
    struct Option
    {
      std::string name;
      std::function<void(const std::string &)> apply;
      bool takes_value = true;
    };

    CommandLine() = default;

    /** Throws InputError. */
    explicit CommandLine(const std::vector<std::string> &arguments,
                         const std::string &program = "harmap",
                         const std::vector<Option> &own_options = {});

    /** The .prm file's parameters, then the outline files, then the options. */
    Parameters
    parameters() const;

    Task task = Task::solve;
    /** Empty if there is none. */
    std::string prm_file;
    std::vector<std::string> files;
    std::vector<Setting> settings;
    std::string directory;
    /** 0 takes all cores. */
    unsigned int threads = 0;
    bool quiet = false;
  };

  /** The text of --help. */
  std::string
  usage();
} // namespace harmap
