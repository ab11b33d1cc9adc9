#include "solver/plain_problem.h"

#include "solver/assembled_problem.h"

namespace harmap
{
  std::unique_ptr<EnergyProblem>
  make_plain_problem(const Space &space,
                     const Equation &equation,
                     const Constraints &constraints,
                     const Ranks &ranks)
  {
    const auto has_hessians = [](const Derivatives d) {
      return d.first + d.count > hessians_only.first;
    };
    const Form::Signature &signature = equation.form->signature;
    const Mesh::Content content{equation.reference,
                                equation.rule(space),
                                has_hessians(signature.trial) ||
                                  has_hessians(signature.test),
                                equation.known};
    return std::make_unique<AssembledProblem>(
      std::make_unique<Mesh>(space, content, ranks),
      Terms{equation.form},
      constraints);
  }
} // namespace harmap
