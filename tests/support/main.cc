#include "base/parallel.h"

#include <gtest/gtest.h>

int
main(int argc, char **argv)
{
  harmap::start_mpi();
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
