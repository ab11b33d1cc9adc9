#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** A point where a curve is met by another, or by itself. */
  struct Contact
  {
    std::size_t curve;
    double parameter;
  };

  /** Where an end of one curve lies within a tolerance of the inside of
   * another. */
  std::vector<Contact>
  end_contacts(const Curves &curves, double tolerance, const Source &source);

  /** Where curves cross, further than a tolerance from their ends. */
  std::vector<Contact>
  crossings(const Curves &curves, double tolerance, const Source &source);

  /** The curves cut at the contacts; those within a tolerance are one. */
  Curves
  cut(const Curves &curves, std::vector<Contact> contacts, double tolerance);

  /** Throws the error for a drawing whose curves overlap too often. */
  [[noreturn]] void
  reject_as_tangled(const Source &source);
} // namespace harmap::drawing
