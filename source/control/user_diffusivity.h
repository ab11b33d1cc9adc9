#pragma once
#include "base/pack.h"
#include "base/tensors.h"
#include "control/units.h"

#include <harmap/control/parameters.h>
#include <harmap/spline/splines.h>

#include <mutex>

namespace harmap
{
  /** The user's tensor, as a function of the map's two components and the two
   * of a reference or control map. */
  class UserDiffusivity
  {
  public:
    /** @p path names the parameter, and @p letter the second map in
     * expressions. */
    UserDiffusivity(const Diffusivity &given,
                    std::string path,
                    const std::string &letter,
                    Units units);

    /** False only if it is known not to depend on x. */
    bool
    reads_position() const
    {
      return depends_on_x;
    }

    /** NaN where it fails or is not positive definite. */
    Matrix2<Pack>
    value(const std::array<Pack, 4> &arguments) const;

    /** The derivative by one argument, from a central difference; zero where
     * that fails. */
    Matrix2<Pack>
    slope(std::array<Pack, 4> arguments, unsigned int k) const;

    /** Throws InputError unless it is positive definite in all cells of two
     * maps. */
    void
    check(const std::vector<Patch> &x,
          const std::vector<Patch> &reference) const;

  private:
    std::array<double, 3>
    entries(Point x, Point reference) const;

    std::function<std::array<double, 3>(Point, Point)> function;
    std::string path;
    Units units;
    bool depends_on_x = true;
    mutable std::mutex one_at_a_time;
  };
} // namespace harmap
