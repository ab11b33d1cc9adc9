#include "io/vtk_arrays.h"

#include "base/parallel.h"
#include "base/text.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    std::string
    base64(const std::string_view bytes)
    {
      constexpr const char *digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::string text((bytes.size() + 2) / 3 * 4, '=');
      char *out = text.data();
      const auto byte = [&](const std::size_t i) -> std::uint32_t {
        return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0;
      };
      for (std::size_t i = 0; i < bytes.size(); i += 3)
        {
          const std::uint32_t group =
            byte(i) << 16 | byte(i + 1) << 8 | byte(i + 2);
          for (const unsigned int shift : {18, 12, 6, 0})
            *out++ = digits[group >> shift & 63];
        }
      std::fill_n(text.rbegin(), (3 - bytes.size() % 3) % 3, '=');
      return text;
    }
  } // namespace

  std::string
  vtk_file_start(const std::string &type, const char *version)
  {
    return concat("<?xml version=\"1.0\"?>\n<VTKFile type=\"",
                  type,
                  "\" version=\"",
                  version,
                  "\" header_type=\"UInt64\" byte_order=\"",
                  __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" :
                                                           "LittleEndian",
                  "\">\n");
  }

  void
  write_vtk_array(const char *attributes,
                  const std::string_view bytes,
                  StagedFile &file)
  {
    file.write(concat("<DataArray ", attributes, " format=\"binary\">\n"));
    const std::uint64_t size = bytes.size();
    std::string_view rest = bytes;
    const auto take = [&](const std::size_t n) {
      const std::string_view start = rest.substr(0, n);
      rest.remove_prefix(start.size());
      return start;
    };
    // Every block but the last is a multiple of three bytes.
    file.write(base64(
      std::string(reinterpret_cast<const char *>(&size), 8).append(take(1))));
    while (!rest.empty())
      {
        std::vector<std::string_view> blocks;
        while (!rest.empty() && blocks.size() < 32)
          blocks.push_back(take(3 << 16));
        std::vector<std::string> texts(blocks.size());
        parallel_for(blocks.size(), [&](const std::size_t i) {
          texts[i] = base64(blocks[i]);
        });
        for (const std::string &text : texts)
          file.write(text);
      }
    file.write("\n</DataArray>\n");
  }
} // namespace harmap
