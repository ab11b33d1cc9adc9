#pragma once
#include <string>

namespace harmap
{
  /** The largest input file, in bytes. */
  constexpr std::size_t max_file_size = std::size_t(64) << 20;

  /** A file's bytes. Throws InputError unless it is a readable, regular file of
   * at most @p limit bytes. */
  std::string
  read_bytes(const std::string &path, std::size_t limit = max_file_size);

  /**
   * The bytes of a text file as UTF-8 without a byte-order mark, with LF line
   * ends. They may be UTF-8, UTF-16, UTF-32 or a legacy code page: the one that
   * an XML or DXF file declares, or else Windows-1252. Throws InputError,
   * naming @p path, if they are blank or not text.
   */
  std::string
  decode_text(std::string bytes, const std::string &path);

  /** decode_text() of read_bytes(). */
  std::string
  read_text_file(const std::string &path, std::size_t limit = max_file_size);
} // namespace harmap
