#pragma once

namespace harmap
{
  /**
   * Makes glibc keep freed memory, and start its heap in huge pages. Page
   * faults otherwise take a quarter of a short solve, most of it in the serial
   * parts. This holds for the whole process, so only a main() calls it.
   */
  void
  prepare_heap();
} // namespace harmap
