#pragma once
#include <functional>
#include <optional>
#include <string>

namespace harmap
{
  /**
   * Runs a task in a forked process and gives the text that it returns; nothing
   * if it crashes, throws or needs more CPU seconds than allowed. An InputError
   * is passed on. This keeps OpenCASCADE's global settings, its printing and
   * its faults on damaged files out of the caller's process.
   */
  std::optional<std::string>
  run_in_child(const std::function<std::string()> &task, unsigned int seconds);
} // namespace harmap
