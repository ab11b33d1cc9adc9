#include "base/heap.h"
#include "command.h"

#include <csignal>
#include <iostream>

int
main(int argc, char **argv)
{
  // A closed pipe must not cost the result, nor a file size limit its message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  harmap::prepare_heap();
  return harmap::run_command({argv + 1, argv + argc}, std::cout, std::cerr);
}
