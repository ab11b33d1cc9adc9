#pragma once
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

namespace harmap
{
  class Map;

  /** Bad input or usage. The message names the place, the cause and the remedy.
   */
  class InputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /** No certified map was found. The message says where it folds and what to
   * try. */
  class NoCertificate : public std::runtime_error
  {
  public:
    explicit NoCertificate(const std::string &message,
                           std::shared_ptr<const Map> attempt = nullptr)
      : std::runtime_error(message)
      , best(std::move(attempt))
    {}

    /** The attempt that came closest, for a picture; null if there is none. */
    const Map *
    attempt() const
    {
      return best.get();
    }

  private:
    std::shared_ptr<const Map> best;
  };
} // namespace harmap
