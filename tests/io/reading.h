#pragma once
#include "base/numbers.h"
#include "base/text.h"
#include "io/import/drawing.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/io/files.h>

namespace harmap
{
  /** The small files of every format, from the root of the source tree. */
  inline const std::string sample_folder = "tests/io/samples/";

  /** Reads files that a test spells out. */
  class Reading : public ::testing::Test
  {
  protected:
    Outline
    read_files(const std::vector<std::string> &paths)
    {
      geometry.files = paths;
      notes.clear();
      const bool is_case =
        std::filesystem::path(paths[0]).extension() == ".prm";
      return read_outline(
        is_case ? read_parameters(paths[0]).geometry : geometry,
        [&](const std::string &note) { notes += note + '\n'; });
    }

    Outline
    read(const std::string &content)
    {
      return read_files({scratch.write(name, content)});
    }

    void
    expect_area(const std::string &content,
                const double area,
                const double share = 1e-9)
    {
      SCOPED_TRACE(content.substr(0, 500));
      try
        {
          EXPECT_NEAR(read(content).area(), area, share * area);
        }
      catch (const InputError &error)
        {
          ADD_FAILURE() << error.what();
        }
    }

    void
    expect_box(const std::string &content, const Point low, const Point high)
    {
      const Box box = box_of(read(content).curves());
      EXPECT_LT(norm(box.low - low) + norm(box.high - high), 1e-9)
        << box.low << " to " << box.high << " in " << content;
    }

    void
    expect_error(const std::string &content,
                 const std::vector<std::string> &words)
    {
      SCOPED_TRACE(content.substr(0, 500));
      expect_input_error([&] { read(content); }, words);
    }

    ScratchFolder scratch;
    /** The name under which read() saves its content. */
    std::string name;
    GeometryParameters geometry;
    std::string notes;
  };
} // namespace harmap
