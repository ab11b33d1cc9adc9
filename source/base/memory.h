#pragma once

namespace harmap
{
  /** The bytes that this process may still take: the least of the machine's
   * memory and of what its control group and its limit on address space allow.
   */
  double
  memory_limit();
} // namespace harmap
