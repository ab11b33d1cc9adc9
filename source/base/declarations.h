#pragma once
#include <functional>
#include <string>
#include <vector>

namespace harmap
{
  /**
   * The list of run-time parameters. Each folder binds its own to variables in
   * a function declare(Declarations &, ...); .prm files, --set and the
   * parameter reference all work from this list.
   */
  class Declarations
  {
  public:
    struct Entry
    {
      /** Such as "Space/Knot spans". */
      std::string path;
      /** The allowed values, in words. */
      std::string range;
      std::string meaning;
      /** The variable's value as text. */
      std::function<std::string()> print;
      /** Sets the variable from text, or throws an InputError that gives the
       * cause. */
      std::function<void(const std::string &)> parse;
    };

    void
    add(Entry entry)
    {
      all.push_back(std::move(entry));
    }

    void
    flag(const std::string &path, bool &value, const std::string &meaning);

    void
    integer(const std::string &path,
            unsigned int &value,
            unsigned int least,
            unsigned int most,
            const std::string &meaning);
    void
    number(const std::string &path,
           double &value,
           double least,
           double most,
           const std::string &meaning);

    /** Checks the variables as if their values had been read from a file. */
    void
    check() const;

    /** @p names are in the order of the enumerators. */
    template <typename Enum>
    void
    choice(const std::string &path,
           Enum &value,
           const std::vector<std::string> &names,
           const std::string &meaning)
    {
      add(
        {path,
         one_of(names),
         meaning,
         [&value, names] { return names.at(static_cast<std::size_t>(value)); },
         [&value, names](const std::string &word) {
           value = static_cast<Enum>(index_of(word, names));
         }});
    }

    const std::vector<Entry> &
    entries() const
    {
      return all;
    }

    /** "one of a, b, c". */
    static std::string
    one_of(const std::vector<std::string> &names);

    /** The place of a word among names, in any letter case; throws InputError.
     */
    static std::size_t
    index_of(const std::string &word, const std::vector<std::string> &names);

  private:
    std::vector<Entry> all;
  };

  /** Throws an InputError that gives the cause unless the word is one in this
   * range. */
  unsigned int
  whole_number(const std::string &word, unsigned int least, unsigned int most);
} // namespace harmap
