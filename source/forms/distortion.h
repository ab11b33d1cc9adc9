#pragma once
#include "space/form.h"

#include <harmap/point.h>

#include <array>
#include <memory>
#include <vector>

namespace harmap
{
  /** The shape that a patch's cells aim at. Its width goes from that of side 2
   * to that of side 3, and its height from side 0 to side 1, so that a tapered
   * patch is not pulled open at its narrow end. */
  struct Rectangle
  {
    std::array<double, 4> sides;
  };

  /**
   * How far a map is from mapping each patch to a given rectangle. With T the
   * Jacobian by the rectangle's coordinates and d = R(det T), the density is
   *
   *   |T|^2 / (2 d) + size_weight (d + 1 / d) / 2.
   *
   * The reference map only weights the cells.
   */
  struct Distortion
  {
    /** For each patch. */
    std::vector<Rectangle> rectangles;
    /** The regularisation R; for 0, the density is infinite at a fold. */
    double epsilon = 0;
    double size_weight = 0;
  };

  std::shared_ptr<const Form>
  distortion_form(Distortion distortion);

  /** Has det T as its density, for sampling. */
  std::shared_ptr<const Form>
  determinant_gauge(std::vector<Rectangle> rectangles);

  /** Has the scaled Jacobian as its density, for sampling. */
  std::shared_ptr<const Form>
  scaled_jacobian_gauge();
} // namespace harmap
