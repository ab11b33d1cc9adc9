#include "formats/scratch.h"
#include "io/import/import.h"
#include "io/text_file.h"

#include <harmap/exceptions.h>

#include <gtest/gtest.h>

#include <array>
#include <iostream>
#include <random>

namespace harmap
{
  namespace
  {
    /** Changes a file in one place: a number, a line, a byte or its length. */
    void
    mutate(std::string &text, std::mt19937 &random)
    {
      constexpr std::array numbers{"0",
                                   "1",
                                   "-1",
                                   "2",
                                   "3",
                                   "0.5",
                                   "1e-9",
                                   "1e-300",
                                   "1e29",
                                   "1e308",
                                   "nan",
                                   "",
                                   "4294967296",
                                   "1.0000001",
                                   "360",
                                   "30000"};
      constexpr const char *digits = "0123456789.";
      const std::size_t at = random() % (text.size() + 1),
                        line = at == 0 ? 0 : text.rfind('\n', at - 1) + 1,
                        length = text.find('\n', at) - line + 1,
                        digit =
                          std::min(text.find_first_of(digits, at), text.size());
      switch (random() % 12)
        {
          case 0:
            text.resize(at);
            break;
          case 1:
            text.erase(line, length);
            break;
          case 2:
            text.insert(random() % (text.size() + 1),
                        text.substr(line, length));
            break;
          case 3:
            text.insert(line, text.substr(line, length));
            break;
          case 4:
            text.replace(at, 1, 1, static_cast<char>(random() % 256));
            break;
          case 5:
            text.erase(at, 1 + random() % 8);
            break;
          case 6:
          case 7:
          case 8:
            // This keeps the columns of an IGES file.
            text.replace(digit, 1, 1, digits[random() % 10]);
            break;
          default:
            text.replace(digit,
                         text.find_first_not_of(digits, digit) - digit,
                         numbers[random() % numbers.size()]);
        }
    }

    /** HARMAP_MUTATIONS sets the number for each sample. STEP and IGES files,
     * which are slower to read, get a tenth of it. */
    TEST(Mutations, EndInAnOutlineOrAnInputError)
    {
      const char *setting = std::getenv("HARMAP_MUTATIONS");
      const unsigned int n = setting ? std::stoi(setting) : 150;
      const ScratchFolder scratch;
      std::array<unsigned int, 2> outcomes{};
      for (const auto &sample :
           std::filesystem::directory_iterator(sample_folder))
        {
          const std::string name = sample.path().filename(),
                            extension = sample.path().extension(),
                            clean = read_bytes(sample.path());
          const bool is_cad = extension == ".step" || extension == ".iges";
          for (unsigned int seed = 0; seed < (is_cad ? n / 10 : n); ++seed)
            {
              std::mt19937 random(seed);
              std::string text = clean;
              for (unsigned int k = 0; k <= seed % 3; ++k)
                mutate(text, random);
              try
                {
                  // A file that is no longer SVG belongs to the XML reader.
                  if (const auto imported =
                        import_curves(scratch.write(name, text), {}, 1e-6))
                    {
                      EXPECT_GT(Outline(imported->curves).area(), 0)
                        << name << ", seed " << seed;
                    }
                  ++outcomes[0];
                }
              catch (const InputError &error)
                {
                  EXPECT_NE(std::string(error.what()).find(name),
                            std::string::npos)
                    << error.what() << ", seed " << seed;
                  ++outcomes[1];
                }
            }
        }
      std::cout << outcomes[0] << " read, " << outcomes[1] << " rejected\n";
      EXPECT_GT(std::min(outcomes[0], outcomes[1]), n / 2);
    }
  } // namespace
} // namespace harmap
