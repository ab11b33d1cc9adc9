#pragma once
#include "io/staged_file.h"
#include "team.h"

#include <list>

namespace harmap
{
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

    /** Gives the added files their names, and removes what is left of an
     * earlier result. All ranks call this. */
    void
    commit();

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

    void
    remove_stale_files(bool had_result) const;

    std::filesystem::path folder;
    std::vector<std::string> inputs;
    const Team &team;
    NewFolders made;
    std::list<StagedFile> files;
  };

  /** map.vtu, or on several ranks the name of one's piece of map.pvtu. */
  std::string
  vtu_name(unsigned int rank, unsigned int n_ranks);
} // namespace harmap
