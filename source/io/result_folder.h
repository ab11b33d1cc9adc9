#pragma once
#include "base/team.h"
#include "io/staged_file.h"

#include <list>
#include <map>

namespace harmap
{
  /** Files by name, each with its checksum(). */
  using FileRecord = std::map<std::string, std::uint64_t>;

  /**
   * The folder for a run's files. They replace those of an earlier run only
   * once all are complete on all ranks.
   */
  class ResultFolder
  {
  public:
    /** Makes the folder and checks that it can be written. No result will
     * replace or remove one of the @p inputs. */
    ResultFolder(std::filesystem::path path,
                 std::vector<std::string> inputs,
                 const Team &team);

    /** Throws InputError if a file of this name could not be written. */
    void
    check(const std::string &name) const;

    /** Opens a file, to be committed with the others. */
    StagedFile &
    add(const std::string &name);

    /** The files that this rank has added. */
    std::vector<std::string>
    names() const;

    /** The same with their checksums; this ends their writing. */
    FileRecord
    record();

    /** Gives the added files their names. Of the other files, removes those
     * that an @p earlier run recorded and the picture of its failure, if they
     * are unchanged. All ranks call this. */
    void
    commit(const FileRecord &earlier = {});

    /** Writes failed.svg from this rank, and gives a sentence on it. */
    std::string
    show_failure(const std::string &svg) const;

    const std::filesystem::path &
    path() const
    {
      return folder;
    }

  private:
    /** The folders that were made for the run; they go again if they stay
     * empty. */
    struct NewFolders
    {
      NewFolders() = default;
      NewFolders(const NewFolders &) = delete;
      NewFolders &
      operator=(const NewFolders &) = delete;
      ~NewFolders();

      std::vector<std::filesystem::path> innermost_first;
    };

    void
    make_folder();

    bool
    is_input(const std::string &name) const;

    std::filesystem::path folder;
    std::vector<std::string> inputs;
    const Team &team;
    NewFolders made;
    std::list<StagedFile> files;
  };

} // namespace harmap
