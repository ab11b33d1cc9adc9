#pragma once
#include <harmap/point.h>

#include <array>
#include <vector>

namespace harmap
{
  /** The section "Layout" of docs/parameters.md. */
  struct LayoutParameters
  {
    enum class Type
    {
      automatic,
      single,
      leaf,
      ring,
      fitted,
      custom,
      input
    };
    enum class ReferenceDomain
    {
      automatic,
      polygon,
      disc
    };

    Type type = Type::automatic;
    ReferenceDomain reference_domain = ReferenceDomain::automatic;
    std::vector<Point> vertices;
    std::vector<std::array<unsigned int, 4>> quadrilaterals;
    std::vector<unsigned int> curve_starts;
  };
} // namespace harmap
