#include "io/result_folder.h"

#include "base/text.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <fstream>
#include <iomanip>

namespace harmap
{
  namespace fs = std::filesystem;

  namespace
  {
    constexpr const char *failure_name = "failed.svg";

    /** The last line of a failure's picture. A failed run writes no report, so
     * the picture is its own record. */
    std::string
    seal_of(const std::string_view picture)
    {
      return concat("<!-- harmap ",
                    std::setw(20),
                    std::hash<std::string_view>()(picture),
                    " -->\n");
    }

    bool
    is_sealed(const fs::path &path)
    {
      if (checksum(path) == 0)
        return false;
      const std::string text =
        concat(std::ifstream(path, std::ios::binary).rdbuf());
      const std::size_t size =
        text.size() - std::min(text.size(), seal_of("").size());
      return text.substr(size) == seal_of(text.substr(0, size));
    }
  } // namespace

  ResultFolder::NewFolders::~NewFolders()
  {
    std::error_code not_empty;
    for (const fs::path &path : innermost_first)
      fs::remove(path, not_empty);
  }

  ResultFolder::ResultFolder(fs::path path,
                             std::vector<std::string> inputs,
                             const Team &team)
    : folder(std::move(path))
    , inputs(std::move(inputs))
    , team(team)
  {
    team.on_first([&] { make_folder(); });
  }

  void
  ResultFolder::make_folder()
  {
    std::error_code error;
    for (fs::path path = folder;
         !path.empty() &&
         fs::symlink_status(path, error).type() == fs::file_type::not_found;
         path = path.parent_path())
      made.innermost_first.push_back(path);
    fs::create_directories(folder, error);
    if (error)
      throw InputError(concat(folder.string(),
                              ": the output folder cannot be made (",
                              error.message(),
                              "). Choose another with -o."));
  }

  bool
  ResultFolder::is_input(const std::string &name) const
  {
    return std::any_of(
      inputs.begin(), inputs.end(), [&](const std::string &input) {
        std::error_code missing;
        return fs::equivalent(input, folder / name, missing);
      });
  }

  void
  ResultFolder::check(const std::string &name) const
  {
    if (is_input(name))
      throw InputError(concat((folder / name).string(),
                              ": a result would replace this input file. "
                              "Choose another output folder with -o."));
    const StagedFile trial(folder / name);
  }

  StagedFile &
  ResultFolder::add(const std::string &name)
  {
    check(name);
    return files.emplace_back(folder / name);
  }

  std::vector<std::string>
  ResultFolder::names() const
  {
    std::vector<std::string> result;
    for (const StagedFile &file : files)
      result.push_back(file.path().filename());
    return result;
  }

  FileRecord
  ResultFolder::record()
  {
    FileRecord result;
    for (StagedFile &file : files)
      result[file.path().filename()] = file.checksum();
    return result;
  }

  void
  ResultFolder::commit(const FileRecord &earlier)
  {
    team.together([&] {
      for (StagedFile &file : files)
        file.close();
    });
    team.together([&] {
      for (StagedFile &file : files)
        file.commit();
    });
    team.on_first([&] {
      const std::vector<std::string> fresh = names();
      std::error_code ignored;
      for (const auto &[name, sum] : earlier)
        if (name.find('/') == std::string::npos &&
            std::find(fresh.begin(), fresh.end(), name) == fresh.end() &&
            !is_input(name) && sum != 0 && checksum(folder / name) == sum)
          fs::remove(folder / name, ignored);
      if (!is_input(failure_name) && is_sealed(folder / failure_name))
        fs::remove(folder / failure_name, ignored);
      StagedFile::remove_abandoned(folder);
    });
  }

  std::string
  ResultFolder::show_failure(const std::string &svg) const
  {
    try
      {
        check(failure_name);
        StagedFile file(folder / failure_name);
        file.write(svg + seal_of(svg));
        file.commit();
        return "See " + file.path().string();
      }
    catch (const InputError &error)
      {
        return error.what();
      }
  }
} // namespace harmap
