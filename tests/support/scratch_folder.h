#pragma once
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

namespace harmap
{
  /** A temporary folder for a test's files. */
  class ScratchFolder
  {
  public:
    ScratchFolder()
    {
      if (mkdtemp(folder.data()) == nullptr)
        throw std::runtime_error("cannot make " + folder);
    }

    ScratchFolder(const ScratchFolder &) = delete;
    ScratchFolder &
    operator=(const ScratchFolder &) = delete;

    ~ScratchFolder()
    {
      std::error_code ignored;
      std::filesystem::remove_all(folder, ignored);
    }

    std::string
    path(const std::string &name) const
    {
      return folder + "/" + name;
    }

    /** Gives the file's path. */
    std::string
    write(const std::string &name, const std::string &content) const
    {
      std::filesystem::create_directories(
        std::filesystem::path(path(name)).parent_path());
      std::ofstream(path(name), std::ios::binary) << content;
      return path(name);
    }

    std::string
    read(const std::string &name) const
    {
      std::ifstream in(path(name), std::ios::binary);
      return {std::istreambuf_iterator<char>(in), {}};
    }

    /** The files in a subfolder, by name. */
    std::map<std::string, std::string>
    contents(const std::string &subfolder) const
    {
      std::map<std::string, std::string> files;
      for (const auto &entry :
           std::filesystem::directory_iterator(path(subfolder)))
        files[entry.path().filename()] =
          read(subfolder / entry.path().filename());
      return files;
    }

  private:
    std::string folder =
      std::filesystem::temp_directory_path() / "harmap-test-XXXXXX";
  };
} // namespace harmap
