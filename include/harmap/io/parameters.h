#pragma once

namespace harmap
{
  /** The section "Output" of docs/parameters.md. */
  struct OutputParameters
  {
  };
} // namespace harmap
