#pragma once
#include "io/import/svg/colour.h"
#include "io/import/svg/document.h"

namespace harmap::drawing
{
  /** Takes an element's own style into what it inherits, and writes out the
   * variables and keywords in both. */
  void
  inherit(Style &own, Style &inherited, const std::string &place);

  /**
   * The colour that an inherited style gives to an element's "fill" or
   * "stroke", with its opacity. A gradient has colour if any of its stops has,
   * and a pattern always.
   */
  Colour
  paint_of(const Style &style,
           const std::string &property,
           pugi::xml_node element,
           const SvgDocument &document,
           Source &source);
} // namespace harmap::drawing
