#include "peer.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <harmap/exceptions.h>

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

namespace harmap
{
  PeerRun
  run_peer(const std::string &program,
           const std::string &file,
           const unsigned int refinements)
  {
    std::array<std::string, 4> words{program, "-r", concat(refinements), file};
    const std::array<char *, 5> arguments{words[0].data(),
                                          words[1].data(),
                                          words[2].data(),
                                          words[3].data(),
                                          nullptr};
    std::array<int, 2> channel{};
    if (pipe(channel.data()) != 0)
      throw std::runtime_error("Cannot open a pipe to the peer.");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, channel[1], STDOUT_FILENO);

    const Stopwatch watch;
    pid_t child = 0;
    const bool started = posix_spawnp(&child,
                                      program.c_str(),
                                      &actions,
                                      nullptr,
                                      arguments.data(),
                                      environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(channel[1]);
    std::string output;
    std::array<char, 4096> buffer{};
    for (ssize_t n = 0;
         (n = read(channel[0], buffer.data(), buffer.size())) > 0;)
      output.append(buffer.data(), n);
    close(channel[0]);
    int status = 0;
    rusage usage{};
    if (!started || wait4(child, &status, 0, &usage) != child || status != 0)
      throw InputError(concat("--peer: '",
                              program,
                              " -r ",
                              refinements,
                              " ",
                              file,
                              "' did not run or failed. Give the path of a "
                              "G+Smo program that takes these arguments."));

    PeerRun run{watch.seconds(), false, usage.ru_maxrss / 1024.};
    const std::string label = "solve seconds:";
    for (const std::string &line : split(output, "\n"))
      if (line.compare(0, label.size(), label) == 0)
        if (const auto seconds = parse_number(line.substr(label.size())))
          run = {*seconds, true, run.peak_megabytes};
    return run;
  }
} // namespace harmap
