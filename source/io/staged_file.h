#pragma once
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string_view>

namespace harmap
{
  /** A number of 52 bits that tells whether a regular file has changed; 0 if it
   * cannot be read. */
  std::uint64_t
  checksum(const std::filesystem::path &path);

  /**
   * A file that is written under a temporary name and gets its own only by
   * commit(). Without that, it vanishes. Any failure throws InputError.
   */
  class StagedFile
  {
  public:
    explicit StagedFile(std::filesystem::path path);
    StagedFile(const StagedFile &) = delete;
    StagedFile &
    operator=(const StagedFile &) = delete;
    ~StagedFile();

    const std::filesystem::path &
    path() const
    {
      return target;
    }

    void
    write(std::string_view bytes);

    /** Ends the writing, which is when a full disk may show. */
    void
    close();

    /** Closes the file, and gives the checksum of its content. */
    std::uint64_t
    checksum();

    void
    commit();

    /** Removes the temporary files that killed runs left in a folder. */
    static void
    remove_abandoned(const std::filesystem::path &folder);

  private:
    [[noreturn]] void
    fail(int error) const;

    std::filesystem::path target, temporary;
    std::FILE *stream = nullptr;
  };
} // namespace harmap
