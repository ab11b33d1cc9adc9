#pragma once
#include <Interface_InterfaceModel.hxx>

#include <vector>

namespace harmap::drawing
{
  using CadEntities = std::vector<Handle(Standard_Transient)>;

  /** The entities of a STEP file that are invisible, construction geometry or
   * annotation, with those that they stand for. */
  CadEntities
  hidden_step_entities(const Interface_InterfaceModel &model);

  /** The same for an IGES file. The parts of another entity, such as a face's
   * curves, go by that entity's status. */
  CadEntities
  hidden_iges_entities(const Interface_InterfaceModel &model);
} // namespace harmap::drawing
