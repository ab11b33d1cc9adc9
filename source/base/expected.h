#pragma once
#include <harmap/exceptions.h>

#include <optional>
#include <vector>

namespace harmap
{
  /** Why some work has no result. Its caller may try another way. */
  struct Setback
  {
    enum class Kind
    {
      /** The choice does not suit the input. */
      unsuitable,
      no_certificate
    };

    Kind kind = Kind::unsuitable;
    /** The cause and the remedy. */
    std::string message = {};
    /** The map that came closest, and the patch of each cell that folds. */
    std::shared_ptr<const Map> attempt = nullptr;
    std::vector<unsigned int> folded_patches = {};

    /** Hands it to the user, once no other way is left. */
    [[noreturn]] void
    raise() const
    {
      if (kind == Kind::unsuitable)
        throw InputError(message);
      throw NoCertificate(message, attempt);
    }
  };

  inline Setback
  unsuitable(std::string message)
  {
    return {Setback::Kind::unsuitable, std::move(message)};
  }

  /** A result, or the setback in its place. */
  template <typename Result>
  class Expected
  {
  public:
    Expected(Result result)
      : result(std::move(result))
    {}

    Expected(Setback setback)
      : reason(std::move(setback))
    {}

    explicit operator bool() const
    {
      return result.has_value();
    }

    /** Throws if there is none. */
    Result &
    value()
    {
      if (!result)
        reason.raise();
      return *result;
    }

    const Setback &
    setback() const
    {
      return reason;
    }

  private:
    std::optional<Result> result;
    Setback reason;
  };
} // namespace harmap
