#pragma once
#include <cstdint>
#include <cstring>
#include <vector>

namespace harmap::meshing
{
  /** A hash of 64 bits, so long that equal ones stand for equal inputs. */
  class Key
  {
  public:
    void
    add(const std::uint64_t word)
    {
      // Fibonacci hashing; the shift lets the high bits act on the low ones.
      hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
      hash ^= hash >> 32;
    }

    void
    add(const unsigned int a, const unsigned int b)
    {
      add(std::uint64_t(a) << 32 | b);
    }

    void
    add(const double number)
    {
      std::uint64_t word = 0;
      std::memcpy(&word, &number, sizeof word);
      add(word);
    }

    std::uint64_t
    value() const
    {
      return hash;
    }

  private:
    std::uint64_t hash = 0x243f6a8885a308d3U;
  };

  /** Keeps up to 2^bits recent results; a new one takes an old one's place. */
  template <typename Value, unsigned int bits>
  class Memo
  {
  public:
    /** The result lasts until the next call. */
    template <typename Compute>
    const Value &
    get(const Key key, const Compute &compute)
    {
      Entry &entry = entries[key.value() >> (64 - bits)];
      if (entry.key != key.value())
        entry = {key.value(), compute()};
      return entry.value;
    }

  private:
    struct Entry
    {
      std::uint64_t key = 0;
      Value value;
    };

    std::vector<Entry> entries = std::vector<Entry>(std::size_t(1) << bits);
  };
} // namespace harmap::meshing
