#include "io/text_file.h"

#include "base/reject.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>

namespace harmap
{
  namespace
  {
    using namespace std::string_view_literals;

    /** The bytes in UTF-8; nothing if they are not valid in the encoding. */
    std::optional<std::string>
    converted(std::string bytes, const std::string &encoding)
    {
      iconv_t converter = iconv_open("UTF-8", encoding.c_str());
      if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
      std::string text(3 * bytes.size() + 4, '\0');
      char *in = bytes.data(), *out = text.data();
      std::size_t in_left = bytes.size(), out_left = text.size();
      iconv(converter, &in, &in_left, &out, &out_left);
      iconv_close(converter);
      if (in_left != 0)
        return std::nullopt;
      text.resize(text.size() - out_left);
      return text;
    }

    /** UTF-16 or UTF-32, told by a byte-order mark or by the zero bytes of
     * ASCII characters; empty for other encodings. */
    std::string
    wide_encoding(const std::string_view bytes)
    {
      const std::string_view head = bytes.substr(0, 4);
      if (head == "\xFF\xFE\0\0"sv)
        return "UTF-32LE";
      if (head == "\0\0\xFE\xFF"sv)
        return "UTF-32BE";
      if (head.substr(0, 2) == "\xFF\xFE")
        return "UTF-16LE";
      if (head.substr(0, 2) == "\xFE\xFF")
        return "UTF-16BE";
      const std::size_t n_pairs = std::min<std::size_t>(bytes.size() / 2, 512);
      std::size_t little = 0, big = 0;
      for (std::size_t i = 0; i < 2 * n_pairs; i += 2)
        {
          little += bytes[i] != 0 && bytes[i + 1] == 0;
          big += bytes[i] == 0 && bytes[i + 1] != 0;
        }
      if (2 * std::max(little, big) > n_pairs)
        return little > big ? "UTF-16LE" : "UTF-16BE";
      return {};
    }

    /** The code page in an XML declaration or in a DXF header, if any. */
    std::string
    declared_code_page(const std::string_view bytes)
    {
      if (bytes.substr(0, 5) == "<?xml")
        {
          const std::vector<std::string> words =
            split(bytes.substr(0, bytes.find("?>")), " \t\r\n=\"'");
          const auto key = std::find(words.begin(), words.end(), "encoding");
          if (words.end() - key > 1)
            return key[1];
        }
      if (const std::size_t key = bytes.find("$DWGCODEPAGE");
          key != std::string_view::npos)
        {
          const std::vector<std::string> words =
            split(lower_case(bytes.substr(key, 64)), "\r\n_");
          if (words.size() > 3 && words[2] == "ansi")
            return "CP" + words[3];
        }
      return "CP1252";
    }

    /** What a file is that holds no text, and what to do about it. */
    std::string
    binary_kind(const std::string_view bytes)
    {
      if (bytes.substr(0, 2) == "\x1F\x8B")
        return "is compressed. Unpack it with gunzip";
      if (bytes.substr(0, 4) == "PK\x03\x04")
        return "is a zip archive or a spreadsheet. Unpack it, or save it as "
               "CSV";
      if (bytes.substr(0, 4) == "AC10" && bytes.find('\0') < 16)
        return "is a DWG drawing. Save it as DXF";
      if (bytes.substr(0, 5) == "%PDF-")
        return "is a PDF document. Save the drawing as SVG or DXF";
      return {};
    }

    std::string
    as_utf8(std::string bytes, const std::string &path)
    {
      if (const std::string wide = wide_encoding(bytes); !wide.empty())
        {
          if (auto text = converted(std::move(bytes), wide))
            return std::move(*text);
          reject(path,
                 "the file starts as ",
                 wide,
                 " text but is damaged. Save it as UTF-8.");
        }
      if (std::none_of(bytes.begin(), bytes.end(), [](const char c) {
            return (c & 0x80) != 0;
          }))
        return bytes;
      if (bytes.compare(0, 3, "\xEF\xBB\xBF") == 0)
        bytes.erase(0, 3);
      // Latin-1 accepts any bytes. A wrong guess can alter only names and
      // comments: digits and keywords are the same in all these code pages.
      for (const std::string &encoding :
           {std::string("UTF-8"), declared_code_page(bytes), {"ISO-8859-1"}})
        if (auto text = converted(bytes, encoding))
          return std::move(*text);
      return bytes;
    }

    void
    unify_line_ends(std::string &text)
    {
      std::size_t size = 0;
      for (std::size_t i = 0; i < text.size(); ++i)
        if (text[i] != '\r')
          text[size++] = text[i];
        // CR CR LF is what a second conversion makes of CR LF.
        else if (text[i + 1] != '\n' && text.compare(i, 3, "\r\r\n") != 0)
          text[size++] = '\n';
      text.resize(size);
    }
  } // namespace

  std::string
  read_bytes(const std::string &path, const std::size_t limit)
  {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
      reject(path, "there is no such file. Check the path.");
    if (fs::is_directory(status))
      reject(path, "this is a directory. Name a file in it.");
    if (!error && !fs::is_regular_file(status))
      reject(path,
             "this is not a regular file. Save the data to a file first.");

    std::ifstream in(path, std::ios::binary);
    if (!in)
      reject(path,
             "the file cannot be opened (",
             std::generic_category().message(errno),
             "). Check its path and permissions.");
    const std::uintmax_t size = fs::file_size(path, error);
    if (size > limit)
      reject(path,
             "the file is larger than the limit of ",
             limit >> 20,
             " MiB. Save the outline alone.");
    std::string bytes(size, '\0');
    if (!in.read(bytes.data(), size))
      reject(path, "reading the file failed. Check the disk.");
    return bytes;
  }

  std::string
  decode_text(std::string bytes, const std::string &path)
  {
    if (const std::string kind = binary_kind(bytes); !kind.empty())
      reject(path, "the file ", kind, ".");
    std::string text = as_utf8(std::move(bytes), path);
    while (text.compare(0, 3, "\xEF\xBB\xBF") == 0)
      text.erase(0, 3);
    // Old programs end a file with Ctrl-Z, or pad it with zeros.
    text.erase(text.find_last_not_of("\x1A\0"sv) + 1);
    if (text.find('\0') != std::string::npos)
      reject(path,
             "the file holds binary data, not text. Save it in a text (ASCII) "
             "format.");
    unify_line_ends(text);
    if (text.find_first_not_of(" \t\n") == std::string::npos)
      reject(path, "the file is empty. Save it again.");
    return text;
  }

  std::string
  read_text_file(const std::string &path, const std::size_t limit)
  {
    return decode_text(read_bytes(path, limit), path);
  }
} // namespace harmap
