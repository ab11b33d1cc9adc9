#include "io/import/cad/edges.h"

#include "io/import/cad/hidden.h"
#include "io/import/cad/solids.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepLib.hxx>
#include <BRep_Tool.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <cstdio>
#include <set>

namespace harmap::drawing
{
  namespace
  {
    Vector3
    vector_of(const gp_XYZ &a)
    {
      return {a.X(), a.Y(), a.Z()};
    }

    SpaceCurve
    conic_arc(const gp_Ax2 &axes,
              const double a,
              const double b,
              const BRepAdaptor_Curve &edge)
    {
      return Frame{a * vector_of(axes.XDirection().XYZ()),
                   b * vector_of(axes.YDirection().XYZ()),
                   {},
                   vector_of(axes.Location().XYZ())}(unit_arc(
        edge.FirstParameter(), edge.LastParameter() - edge.FirstParameter()));
    }

    SpaceCurve
    spline_of(const TopoDS_Edge &edge)
    {
      double first = 0, last = 0;
      const Handle(Geom_Curve) whole = BRep_Tool::Curve(edge, first, last);
      const Handle(Geom_Curve) trimmed =
        new Geom_TrimmedCurve(whole, first, last);
      Handle(Geom_BSplineCurve) spline =
        GeomConvert::CurveToBSplineCurve(trimmed);
      if (spline->Degree() > static_cast<int>(max_degree))
        {
          const double size =
            spline->StartPoint().Distance(spline->Pole(spline->NbPoles() / 2));
          spline =
            GeomConvert_ApproxCurve(trimmed, 1e-8 * size, GeomAbs_C2, 1000, 5)
              .Curve();
        }
      if (spline->IsPeriodic())
        spline->SetNotPeriodic();
      SpaceCurve curve;
      curve.plan.basis.degree = spline->Degree();
      for (const double knot : spline->KnotSequence())
        curve.plan.basis.knots.push_back(knot);
      for (int i = 1; i <= spline->NbPoles(); ++i)
        {
          curve.plan.points.emplace_back(spline->Pole(i).X(),
                                         spline->Pole(i).Y());
          curve.heights.push_back(spline->Pole(i).Z());
          curve.plan.weights.push_back(spline->Weight(i));
        }
      return curve;
    }

    /** The edge's curve from vertex to vertex, where its neighbours end too. */
    SpaceCurve
    curve_of(const TopoDS_Edge &edge, const std::string &path)
    {
      BRepLib::BuildCurve3d(edge);
      const BRepAdaptor_Curve shape(edge);
      SpaceCurve curve = space_line({}, {});
      if (shape.GetType() == GeomAbs_Circle)
        curve = conic_arc(shape.Circle().Position(),
                          shape.Circle().Radius(),
                          shape.Circle().Radius(),
                          shape);
      else if (shape.GetType() == GeomAbs_Ellipse)
        curve = conic_arc(shape.Ellipse().Position(),
                          shape.Ellipse().MajorRadius(),
                          shape.Ellipse().MinorRadius(),
                          shape);
      else if (shape.GetType() != GeomAbs_Line)
        curve = checked_spline(spline_of(edge), path);

      const std::array<gp_Pnt, 2> vertices{
        BRep_Tool::Pnt(TopExp::FirstVertex(edge)),
        BRep_Tool::Pnt(TopExp::LastVertex(edge))};
      const gp_Pnt start = shape.Value(shape.FirstParameter()),
                   end = shape.Value(shape.LastParameter()),
                   middle = shape.Value(
                     (shape.FirstParameter() + shape.LastParameter()) / 2);
      const double gap =
        std::max(start.Distance(vertices[0]), end.Distance(vertices[1]));
      if (gap > std::max(1e-2, 1e-2 * start.Distance(middle)))
        reject(path,
               "an edge ends ",
               gap,
               " mm off its vertex at ",
               Point(start.X(), start.Y()),
               " mm. Repair the face in a CAD program.");
      curve.set_point(0, vector_of(vertices[0].XYZ()));
      curve.set_point(curve.heights.size() - 1, vector_of(vertices[1].XYZ()));
      return curve;
    }

    /** Rejects a file that OpenCASCADE would read with parts of its geometry
     * left out. */
    void
    check(const Interface_CheckIterator &checks,
          const Handle(Interface_InterfaceModel) & model,
          const std::string &path)
    {
      for (checks.Start(); checks.More(); checks.Next())
        if (const Handle(Interface_Check) &found = checks.Value();
            found->HasFailed())
          {
            std::string place = path, type = "StepGeom";
            if (checks.Number() > 0)
              {
                const Handle(Standard_Transient) &entity =
                  model->Value(checks.Number());
                place +=
                  concat(", entity ", model->StringLabel(entity)->ToCString());
                type = entity->DynamicType()->Name();
              }
            for (const char *family :
                 {"StepGeom", "StepShape", "IGESGeom", "IGESSolid"})
              if (type.rfind(family, 0) == 0)
                reject(place,
                       "the geometry cannot be read (",
                       trimmed(found->CFail(1)),
                       "). Export the file again.");
          }
    }

    /** The faces and the loose edges that some entities have become, wherever
     * they are placed. */
    std::set<const TopoDS_TShape *>
    shapes_of(const CadEntities &entities,
              const Handle(Transfer_TransientProcess) & process)
    {
      std::set<const TopoDS_TShape *> shapes;
      for (const Handle(Standard_Transient) & entity : entities)
        {
          const TopoDS_Shape shape = TransferBRep::ShapeResult(process, entity);
          for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More();
               faces.Next())
            shapes.insert(faces.Current().TShape().get());
          for (TopExp_Explorer edges(shape, TopAbs_EDGE, TopAbs_FACE);
               edges.More();
               edges.Next())
            shapes.insert(edges.Current().TShape().get());
        }
      return shapes;
    }

    /** @p unit is the file's unit of length, in OpenCASCADE's millimetres. */
    CadModel
    edges_of(XSControl_Reader &reader,
             const double unit,
             const CadEntities &hidden,
             const Source &source)
    {
      const std::string &path = source.path;
      check(reader.WS()->ModelCheckList(false), reader.Model(), path);
      reader.TransferRoots();
      check(reader.WS()->TransferReader()->TransientProcess()->CheckList(true),
            reader.Model(),
            path);
      const TopoDS_Shape shape = reader.OneShape();
      const Frame to_file{{1 / unit, 0, 0}, {0, 1 / unit, 0}, {0, 0, 1 / unit}};
      CadModel model{{}, unit};
      std::vector<CadEdge> &edges = model.edges;
      const auto hidden_shapes =
        shapes_of(hidden, reader.WS()->TransferReader()->TransientProcess());
      const auto is_shown = [&](const TopoDS_Shape &part) {
        const std::size_t n = hidden_shapes.count(part.TShape().get());
        model.n_hidden += n;
        return n == 0;
      };
      const auto add = [&](TopExp_Explorer found, const unsigned int face) {
        for (; found.More() && edges.size() <= max_curves; found.Next())
          if (const TopoDS_Edge &edge = TopoDS::Edge(found.Current());
              !BRep_Tool::Degenerated(edge) && (face > 0 || is_shown(edge)))
            edges.push_back({face, to_file(curve_of(edge, path))});
      };
      std::vector<TopoDS_Face> shown;
      for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More();
           faces.Next())
        if (is_shown(faces.Current()))
          shown.push_back(TopoDS::Face(faces.Current()));
      const PlanarFaces planar = planar_faces(shape, shown, unit, source);
      model.note = planar.note;
      for (unsigned int k = 0; k < planar.faces.size(); ++k)
        add({planar.faces[k], TopAbs_EDGE}, k + 1);
      add({shape, TopAbs_EDGE, TopAbs_FACE}, 0);
      return model;
    }

    /** The unit of the first shape that states one, in millimetres. */
    double
    step_unit(const Interface_InterfaceModel &model)
    {
      using Plain =
        StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
      using WithUncertainty =
        StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
      for (int i = 1; i <= model.NbEntities(); ++i)
        if (const auto shape =
              Handle(StepShape_ShapeRepresentation)::DownCast(model.Value(i)))
          {
            STEPConstruct_UnitContext units;
            if (const auto plain =
                  Handle(Plain)::DownCast(shape->ContextOfItems()))
              units.ComputeFactors(plain->GlobalUnitAssignedContext());
            if (const auto other =
                  Handle(WithUncertainty)::DownCast(shape->ContextOfItems()))
              units.ComputeFactors(other->GlobalUnitAssignedContext());
            if (units.LengthDone())
              return units.LengthFactor();
          }
      return 1;
    }
  } // namespace

  CadModel
  step_edges(const std::string &text, const Source &source)
  {
    STEPControl_Reader reader;
    std::istringstream in(text);
    if (reader.ReadStream("outline", in) != IFSelect_RetDone)
      reject(
        source.path,
        "this is not a complete STEP file (ISO 10303-21). Export it again.");
    return edges_of(reader,
                    step_unit(*reader.Model()),
                    hidden_step_entities(*reader.Model()),
                    source);
  }

  CadModel
  iges_edges(const std::string &text, const Source &source)
  {
    // OpenCASCADE reads IGES only from a file.
    std::FILE *copy = std::tmpfile();
    if (!copy ||
        std::fwrite(text.data(), 1, text.size(), copy) != text.size() ||
        std::fflush(copy) != 0)
      reject(source.path,
             "a temporary copy cannot be written. Free some space in /tmp.");
    IGESControl_Reader reader;
    if (reader.ReadFile(concat("/dev/fd/", fileno(copy)).c_str()) !=
        IFSelect_RetDone)
      reject(source.path, "this is not a complete IGES file. Export it again.");
    return edges_of(reader,
                    reader.IGESModel()->GlobalSection().UnitValue(),
                    hidden_iges_entities(*reader.Model()),
                    source);
  }
} // namespace harmap::drawing
