#include "base/team.h"

#include "base/quoting.h"
#include "base/stopwatch.h"
#include "base/text.h"

#include <harmap/exceptions.h>

#include <thread>

namespace harmap
{
  namespace
  {
    /** The seconds that a failed rank waits for the others. Ranks in one step
     * are seldom a second apart. */
    constexpr double least_patience = 10;

    std::optional<Failure>
    attempt(const std::function<void()> &step)
    {
      try
        {
          step();
          return std::nullopt;
        }
      catch (const Failure &failure)
        {
          return failure;
        }
      catch (const InputError &error)
        {
          return Failure(exit_bad_input, error.what());
        }
      catch (const NoCertificate &error)
        {
          return Failure(exit_no_certificate, error.what());
        }
      catch (const std::bad_alloc &)
        {
          return Failure(
            exit_no_certificate,
            "out of memory. Lower Space/Refinements or Space/Knot spans.");
        }
      catch (const std::exception &error)
        {
          return Failure(exit_no_certificate,
                         concat("internal error: ", error.what()));
        }
      catch (...)
        {
          return Failure(exit_no_certificate,
                         "internal error of an unknown kind.");
        }
    }
  } // namespace

  void
  Failure::print(std::ostream &errors) const
  {
    std::string text;
    for (const std::string &line : split(what(), "\n"))
      text += (text.empty() ? "harmap: " : "  ") + printable(line) + '\n';
    errors << text << std::flush;
  }

  Team::Team(MPI_Comm communicator, std::ostream &errors)
    : members(communicator)
    , errors(errors)
  {
    MPI_Comm_dup(communicator, &channel);
  }

  Team::~Team()
  {
    MPI_Comm_free(&channel);
  }

  int
  Team::first_failed(const Failure *own) const
  {
    int first = own != nullptr ? members.rank() : members.size(), done = 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(
      MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, channel, &request);
    // Lower ranks give up sooner, so that one message is printed.
    const double patience = least_patience + 2 * std::log2(1 + members.rank());
    const Stopwatch waiting;
    while (MPI_Test(&request, &done, MPI_STATUS_IGNORE), !done)
      {
        if (own != nullptr && waiting.seconds() > patience)
          {
            own->print(errors);
            MPI_Abort(members.communicator(), own->exit_code);
          }
        std::this_thread::sleep_for(std::chrono::microseconds(200));
      }
    return first;
  }

  void
  Team::together(const std::function<void()> &step) const
  {
    const std::optional<Failure> own = attempt(step);
    const int first = first_failed(own ? &*own : nullptr);
    if (first == static_cast<int>(members.size()))
      return;

    std::string message = own ? own->what() : "";
    std::array<int, 2> header{own ? own->exit_code : 0,
                              static_cast<int>(message.size())};
    MPI_Bcast(header.data(), 2, MPI_INT, first, channel);
    message.resize(header[1]);
    MPI_Bcast(message.data(), header[1], MPI_CHAR, first, channel);
    throw Failure(header[0], message);
  }

  void
  Team::on_first(const std::function<void()> &step) const
  {
    together([&] {
      if (is_first())
        step();
    });
  }
} // namespace harmap
