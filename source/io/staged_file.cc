#include "io/staged_file.h"

#include "base/reject.h"

#include <cstring>
#include <fstream>
#include <random>
#include <utility>

namespace harmap
{
  std::uint64_t
  checksum(const std::filesystem::path &path)
  {
    if (std::error_code ignored; !std::filesystem::is_regular_file(
          std::filesystem::symlink_status(path, ignored)))
      return 0;
    std::ifstream in(path, std::ios::binary);
    // Each block starts with the hash of those before it.
    std::uint64_t hash = 0;
    for (std::string block(1 << 16, '\0'); in;)
      {
        std::memcpy(block.data(), &hash, sizeof hash);
        in.read(&block[sizeof hash], block.size() - sizeof hash);
        hash = std::hash<std::string_view>()(
          {block.data(), sizeof hash + in.gcount()});
      }
    return in.eof() ? hash >> 12 : 0;
  }

  StagedFile::StagedFile(std::filesystem::path path)
    : target(std::move(path))
    , temporary(target.parent_path() /
                concat(".harmap-", std::random_device()(), ".tmp"))
  {
    if (std::error_code ignored; std::filesystem::is_directory(target, ignored))
      fail(EISDIR);
    stream = std::fopen(temporary.c_str(), "wbx");
    if (stream == nullptr)
      fail(errno);
  }

  StagedFile::~StagedFile()
  {
    if (stream != nullptr)
      std::fclose(stream);
    std::remove(temporary.c_str());
  }

  void
  StagedFile::write(const std::string_view bytes)
  {
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream) != bytes.size())
      fail(errno);
  }

  void
  StagedFile::close()
  {
    if (stream != nullptr && std::fclose(std::exchange(stream, nullptr)) != 0)
      fail(errno);
  }

  std::uint64_t
  StagedFile::checksum()
  {
    close();
    return harmap::checksum(temporary);
  }

  void
  StagedFile::commit()
  {
    close();
    if (std::rename(temporary.c_str(), target.c_str()) != 0)
      fail(errno);
  }

  void
  StagedFile::remove_abandoned(const std::filesystem::path &folder)
  {
    namespace fs = std::filesystem;
    // A younger file may belong to a run that is still writing.
    const auto cutoff =
      fs::file_time_type::clock::now() - std::chrono::minutes(10);
    std::error_code ignored;
    for (const fs::directory_entry &entry :
         fs::directory_iterator(folder, ignored))
      if (entry.path().filename().string().rfind(".harmap-", 0) == 0 &&
          entry.path().extension() == ".tmp" &&
          entry.last_write_time(ignored) < cutoff)
        fs::remove(entry.path(), ignored);
  }

  void
  StagedFile::fail(const int error) const
  {
    reject(
      target.string(),
      "the file cannot be written (",
      std::generic_category().message(error),
      "). Choose another folder, or check its permissions and free space.");
  }
} // namespace harmap
