#pragma once
#include <harmap/map/certificate.h>

#include <optional>

namespace harmap
{
  /** The gap that an interface may have, as a share of the size. Other programs
   * often write six digits. */
  constexpr double interface_tolerance = 1e-6;

  /** Whether patch sides without an interface may lie on each other, as where
   * neighbours differ in their knots. */
  enum class Seams
  {
    forbidden,
    allowed
  };

  /**
   * The first reason why patches with det J > 0 are not proven one to one
   * together; docs/method.md has the theorem. @p sides holds the four of each
   * patch, and none may be in two interfaces.
   */
  std::optional<Certificate::Fault>
  find_overlap(std::vector<Curve> sides,
               const std::vector<Map::Interface> &interfaces,
               Seams seams);
} // namespace harmap
