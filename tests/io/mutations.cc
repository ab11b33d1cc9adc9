#include "io/reading.h"
#include "io/text_file.h"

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

    struct Mutations : Reading
    {
    };

    /** HARMAP_MUTATIONS sets the number for each sample. STEP and IGES files,
     * which are slower to read, get a tenth of it. */
    TEST_F(Mutations, EndInAnOutlineOrAnInputError)
    {
      const char *setting = std::getenv("HARMAP_MUTATIONS");
      const unsigned int n = setting ? std::stoi(setting) : 150;

      std::array<unsigned int, 2> outcomes{};
      for (const auto &sample :
           std::filesystem::directory_iterator(sample_folder))
        {
          name = sample.path().filename();
          const std::string extension = sample.path().extension(),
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
                  SCOPED_TRACE(concat(name, ", seed ", seed));
                  if (name == "map.xml" && seed % 2 == 1)
                    EXPECT_FALSE(
                      read_map(scratch.write(name, text)).patches().empty());
                  else
                    EXPECT_GT(read(text).area(), 0);
                  ++outcomes[0];
                }
              catch (const InputError &error)
                {
                  // The curves of a .prm file go by their numbers.
                  if (extension != ".prm")
                    expect_words(error.what(), {name});
                  ++outcomes[1];
                }
            }
        }
      std::cout << outcomes[0] << " read, " << outcomes[1] << " rejected\n";
      EXPECT_GT(std::min(outcomes[0], outcomes[1]), n / 2);
    }
  } // namespace
} // namespace harmap
