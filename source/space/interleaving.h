#pragma once
#include "space/space.h"

namespace harmap
{
  /** Joins fields of one size, each with this many components. */
  inline Vector
  interleave(const std::vector<Vector> &fields, const std::size_t n_components)
  {
    Vector whole;
    whole.reserve(fields.size() * fields[0].size());
    for (std::size_t i = 0; i < fields[0].size(); i += n_components)
      for (const Vector &field : fields)
        for (std::size_t c = 0; c < n_components; ++c)
          whole.push_back(field[i + c]);
    return whole;
  }

  /** The inverse of interleave(). */
  inline std::vector<Vector>
  separate(const Vector &whole,
           const std::size_t n_fields,
           const std::size_t n_components)
  {
    std::vector<Vector> fields(n_fields, Vector(whole.size() / n_fields));
    const double *entry = whole.data();
    for (std::size_t i = 0; i < fields[0].size(); i += n_components)
      for (Vector &field : fields)
        for (std::size_t c = 0; c < n_components; ++c)
          field[i + c] = *entry++;
    return fields;
  }
} // namespace harmap
