#pragma once
#include "coupling/constraints/elimination.h"
#include "coupling/constraints/nodal_space.h"

namespace harmap
{
  /** The constraints that the user gave, from all ranks. */
  struct GivenConstraints
  {
    /** What each constrained degree of freedom equals. */
    std::map<std::size_t, Affine> lines;
    /** Of each node whose degree of freedom occurs in them. */
    std::map<NodalSpace::Node, std::size_t> dofs;
  };

  /** An expression in the degrees of freedom that has to vanish. */
  struct Condition
  {
    /** One of them, for messages. */
    std::size_t origin;
    Affine expression;
  };

  /** That of a given line. */
  Condition
  condition_of(std::size_t dof, const Affine &line);

  /**
   * A condition on whole faces, such as Dirichlet values or no normal flux, has
   * a line for each node. Splines have fewer unknowns there, and would have no
   * solution or only zero. This takes those lines out, but for the ends of each
   * smooth stretch, and gives their means, weighted with each B-spline.
   *
   * Meeting them at the Greville points would not do: a curved wall would leak,
   * and a flow along it would converge with the order 3/2.
   */
  std::vector<Condition>
  take_side_conditions(const NodalSpace &space, GivenConstraints &given);
} // namespace harmap
