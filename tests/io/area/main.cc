#include <harmap/io/files.h>

#include <iostream>

/** Prints a line for each file: its area, or why it is refused. */
int
main(int argc, char **argv)
{
  std::cout.precision(12);
  for (int i = 1; i < argc; ++i)
    try
      {
        std::cout << harmap::read_outline(argv[i]).area() << '\n';
      }
    catch (const harmap::InputError &error)
      {
        const std::string message = error.what();
        std::cout << "refused: " << message.substr(0, message.find('\n'))
                  << '\n';
      }
}
