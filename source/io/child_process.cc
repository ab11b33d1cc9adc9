#include "io/child_process.h"

#include <harmap/exceptions.h>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

namespace harmap
{
  namespace
  {
    /** A reply ends in one of these, so that a partial one is recognised. */
    constexpr std::string_view succeeded("\0result\0", 8),
      rejected("\0reject\0", 8);

    void
    confine(const unsigned int seconds)
    {
      const int nowhere = open("/dev/null", O_WRONLY);
      dup2(nowhere, STDOUT_FILENO);
      dup2(nowhere, STDERR_FILENO);
      for (const int number :
           {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM, SIGINT, SIGTERM})
        std::signal(number, SIG_DFL);
      const rlimit time{seconds, seconds}, no_core{0, 0};
      setrlimit(RLIMIT_CPU, &time);
      setrlimit(RLIMIT_CORE, &no_core);
      // A deadlock uses no CPU time.
      alarm(20 * seconds);
    }

    [[noreturn]] void
    serve(const std::function<std::string()> &task, const int descriptor)
    {
      std::string reply;
      try
        {
          reply = task().append(succeeded);
        }
      catch (const InputError &error)
        {
          reply = std::string(error.what()).append(rejected);
        }
      catch (...)
        {
          _exit(1);
        }
      if (std::FILE *out = fdopen(descriptor, "w"))
        {
          std::fwrite(reply.data(), 1, reply.size(), out);
          std::fclose(out);
        }
      _exit(0);
    }

    std::string
    read_all(const int descriptor)
    {
      std::string text;
      std::array<char, 65536> buffer;
      for (ssize_t n = 0;
           (n = read(descriptor, buffer.data(), buffer.size())) != 0;)
        if (n > 0)
          text.append(buffer.data(), n);
        else if (errno != EINTR)
          break;
      return text;
    }
  } // namespace

  std::optional<std::string>
  run_in_child(const std::function<std::string()> &task,
               const unsigned int seconds)
  {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
      throw std::system_error(
        errno, std::generic_category(), "cannot open a pipe");
    const pid_t child = fork();
    const int fork_error = errno;
    if (child == 0)
      {
        close(ends[0]);
        confine(seconds);
        serve(task, ends[1]);
      }
    close(ends[1]);
    std::string reply = read_all(ends[0]);
    close(ends[0]);
    if (child < 0)
      throw std::system_error(
        fork_error, std::generic_category(), "cannot start a process");
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR)
      ;

    const std::size_t size =
      reply.size() - std::min(reply.size(), succeeded.size());
    const std::string ending = reply.substr(size);
    reply.resize(size);
    if (ending == rejected)
      throw InputError(reply);
    return ending == succeeded ? std::optional(std::move(reply)) : std::nullopt;
  }
} // namespace harmap
