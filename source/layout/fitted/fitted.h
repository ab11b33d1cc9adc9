#pragma once
#include "layout/exact/arcs.h"
#include "layout/layout.h"

#include <memory>
#include <optional>

namespace harmap
{
  struct FittedOptions
  {
    /**
     * The boundary ids that get a ring of patches, for layers. A patch on such
     * a wall touches no wall elsewhere, and another boundary only with a side
     * that leaves the wall.
     */
    std::vector<unsigned int> wall_ids;
    /** Whether the straight-edged quadrilaterals have to be convex, to serve as
     * a reference domain. */
    bool convex = false;
    /** That of the map; 0 for the outline's. */
    unsigned int degree = 0;
    /** If it is not 0, the layouts are to need few control points for cells of
     * this size. */
    double cell_size = 0;
    Arcs arcs = Arcs::fitted;
    /** How often the search may start afresh. */
    std::size_t n_searches = 4;
  };

  /** Coarse quadrangulations of the region itself; docs/layouts.md has the
   * method. */
  class FittedLayouts
  {
  public:
    /** The outline must outlive this object. */
    FittedLayouts(const Outline &outline, const FittedOptions &options);
    FittedLayouts(FittedLayouts &&) noexcept;
    ~FittedLayouts();

    /** A search from the same triangulation with other random numbers, which
     * may run on another thread. */
    FittedLayouts
    rival(unsigned int number) const;

    std::size_t
    n_triangles() const;

    /**
     * The next layout to try: first the one with the fewest patches, then finer
     * and safer ones, and nothing when there is none left. @p trouble holds the
     * patches of the previous one on which the map folded or had poor cells.
     */
    std::optional<Layout>
    next(const std::vector<unsigned int> &trouble);

  private:
    struct State;

    explicit FittedLayouts(std::unique_ptr<State> state);

    std::unique_ptr<State> state;
  };

  /**
   * The layout of Outline::patches(), which may be left-handed or tangled, with
   * them as the guess. Throws InputError if there are none or if they do not
   * meet side to side.
   */
  Layout
  input_layout(const Outline &outline);
} // namespace harmap
