#include "command.h"

#include "check_map.h"
#include "parameters/parameter_file.h"
#include "solve_case.h"

#include <ostream>

namespace harmap
{
  namespace
  {
    /** The text that an option such as --help asks for. */
    std::string
    information(const CommandLine &line)
    {
      using Task = CommandLine::Task;
      return line.task == Task::help ? usage() :
             line.task == Task::version ?
                                       "harmap " HARMAP_VERSION "\n" :
             line.task == Task::reference ?
                                       parameter_reference() :
                                       parameter_file(line.parameters(), true);
    }
  } // namespace

  int
  run_command(const std::vector<std::string> &arguments,
              std::ostream &out,
              std::ostream &errors)
  {
    const Team team(MPI_COMM_WORLD, errors);
    try
      {
        CommandLine line;
        team.together([&] { line = CommandLine(arguments); });
        std::ostream nowhere(nullptr);
        std::ostream &log = team.is_first() && !line.quiet ? out : nowhere;
        set_thread_limit(line.threads);

        if (line.task == CommandLine::Task::solve)
          solve_case(line, team, log);
        else if (line.task == CommandLine::Task::check)
          check_map(line, team, log);
        else
          team.on_first([&] { out << information(line) << std::flush; });
        return 0;
      }
    catch (const Failure &failure)
      {
        if (team.is_first())
          failure.print(errors);
        return failure.exit_code;
      }
  }
} // namespace harmap
