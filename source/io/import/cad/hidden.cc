#include "io/import/cad/hidden.h"

#include <IGESBasic_Group.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <StepRepr_ConstructiveGeometryRepresentation.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepVisual_AnnotationOccurrence.hxx>
#include <StepVisual_Invisibility.hxx>
#include <StepVisual_InvisibleItem.hxx>
#include <StepVisual_LayeredItem.hxx>
#include <StepVisual_PresentationLayerAssignment.hxx>

#include <set>

namespace harmap::drawing
{
  namespace
  {
    /** What a STEP entity passes its invisibility on to. */
    CadEntities
    members_of(const Handle(Standard_Transient) & entity)
    {
      CadEntities members;
      if (const auto list = Handle(StepVisual_Invisibility)::DownCast(entity))
        for (int i = 1; i <= list->NbInvisibleItems(); ++i)
          members.push_back(list->InvisibleItemsValue(i).Value());
      if (const auto layer =
            Handle(StepVisual_PresentationLayerAssignment)::DownCast(entity))
        for (int i = 1; i <= layer->NbAssignedItems(); ++i)
          members.push_back(layer->AssignedItemsValue(i).Value());
      if (const auto styled = Handle(StepVisual_StyledItem)::DownCast(entity))
        members.emplace_back(styled->Item());
      if (const auto shape = Handle(StepRepr_Representation)::DownCast(entity))
        for (int i = 1; i <= shape->NbItems(); ++i)
          members.emplace_back(shape->ItemsValue(i));
      if (const auto set = Handle(StepShape_GeometricSet)::DownCast(entity))
        for (int i = 1; i <= set->NbElements(); ++i)
          members.push_back(set->ElementsValue(i).Value());
      return members;
    }

    /** By the status number of its directory entry. */
    bool
    is_hidden(const IGESData_IGESEntity &entity)
    {
      constexpr int blanked = 1, annotation = 1, construction = 6;
      return entity.BlankStatus() == blanked ||
             entity.UseFlag() == annotation || entity.UseFlag() == construction;
    }
  } // namespace

  CadEntities
  hidden_step_entities(const Interface_InterfaceModel &model)
  {
    CadEntities hidden;
    for (int i = 1; i <= model.NbEntities(); ++i)
      if (const Handle(Standard_Transient) &entity = model.Value(i);
          entity->IsKind(STANDARD_TYPE(StepVisual_Invisibility)) ||
          entity->IsKind(STANDARD_TYPE(StepVisual_AnnotationOccurrence)) ||
          entity->IsKind(
            STANDARD_TYPE(StepRepr_ConstructiveGeometryRepresentation)))
        hidden.push_back(entity);
    std::set<const Standard_Transient *> seen{nullptr};
    for (std::size_t done = 0; done < hidden.size(); ++done)
      for (const Handle(Standard_Transient) & member : members_of(hidden[done]))
        if (seen.insert(member.get()).second)
          hidden.push_back(member);
    return hidden;
  }

  CadEntities
  hidden_iges_entities(const Interface_InterfaceModel &model)
  {
    CadEntities hidden;
    const auto judge = [&](const Handle(IGESData_IGESEntity) & entity) {
      if (entity && is_hidden(*entity))
        hidden.emplace_back(entity);
    };
    for (int i = 1; i <= model.NbEntities(); ++i)
      {
        constexpr int physically_dependent = 1;
        const auto entity =
          Handle(IGESData_IGESEntity)::DownCast(model.Value(i));
        if (entity && (entity->SubordinateStatus() & physically_dependent) == 0)
          judge(entity);
        if (const auto group = Handle(IGESBasic_Group)::DownCast(entity))
          for (int k = 1; k <= group->NbEntities(); ++k)
            judge(group->Entity(k));
        if (const auto figure =
              Handle(IGESBasic_SubfigureDef)::DownCast(entity))
          for (int k = 1; k <= figure->NbEntities(); ++k)
            judge(figure->AssociatedEntity(k));
      }
    return hidden;
  }
} // namespace harmap::drawing
