#include "run_study.h"

#include <iostream>

int
main(int argc, char **argv)
{
  return harmap::run_study({argv + 1, argv + argc}, std::cout, std::cerr);
}
