#pragma once

namespace harmap
{
  /** The section "Space" of docs/parameters.md. */
  struct SpaceParameters
  {
    unsigned int degree = 0;
    unsigned int knot_spans = 4;
    unsigned int refinements = 0;
  };
} // namespace harmap
