#pragma once
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace harmap
{
  /** The small files of every format, from the root of the source tree. */
  inline const std::string sample_folder = "tests/formats/samples/";

  /** A temporary folder for a test's files. */
  class ScratchFolder
  {
  public:
    ScratchFolder()
      : folder(std::filesystem::temp_directory_path() / "harmap-XXXXXX")
    {
      if (!mkdtemp(folder.data()))
        throw std::runtime_error("cannot create " + folder);
    }

    ScratchFolder(const ScratchFolder &) = delete;

    ~ScratchFolder()
    {
      std::error_code ignored;
      std::filesystem::remove_all(folder, ignored);
    }

    /** Gives the file's path. */
    std::string
    write(const std::string &name, const std::string &content) const
    {
      std::string path = folder + "/" + name;
      std::ofstream(path, std::ios::binary) << content;
      return path;
    }

  private:
    std::string folder;
  };
} // namespace harmap
