#include "io/child_process.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "map/weighted_patches.h"

#include <BRep_Builder.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Writer.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <boost/pending/disjoint_sets.hpp>

#include <sstream>

namespace harmap
{
  namespace
  {
    /** OpenCASCADE's resolution of lengths. */
    constexpr double confusion = 1e-7;

    /** OpenCASCADE's names, in the order of ExportParameters::LengthUnit. */
    constexpr std::array unit_names{"MM", "CM", "M", "INCH", "FT"};

    /** A basis as distinct knots and their multiplicities. */
    std::pair<TColStd_Array1OfReal, TColStd_Array1OfInteger>
    knots_of(const KnotVector &basis)
    {
      const std::vector<double> ends = breaks(basis);
      const int n = ends.size();
      TColStd_Array1OfReal knots(1, n);
      TColStd_Array1OfInteger repeats(1, n);
      for (int k = 0; k < n; ++k)
        {
          knots(k + 1) = ends[k];
          repeats(k + 1) = multiplicity(basis, ends[k]);
        }
      return {knots, repeats};
    }

    Handle(Geom_BSplineSurface) surface_of(const WeightedPatch &nurbs)
    {
      const Patch &patch = nurbs.patch;
      const auto &[u, v] = patch.bases;
      const int m = u.n_functions(), n = v.n_functions();
      TColgp_Array2OfPnt poles(1, m, 1, n);
      // Equal weights make a polynomial surface.
      TColStd_Array2OfReal weights(1, m, 1, n);
      for (int k = 0; k < m * n; ++k)
        {
          poles(k % m + 1,
                k / m + 1) = {patch.points[k].x, patch.points[k].y, 0};
          weights(k % m + 1, k / m + 1) = nurbs.weight(k);
        }
      const auto along_u = knots_of(u), along_v = knots_of(v);
      return new Geom_BSplineSurface(poles,
                                     weights,
                                     along_u.first,
                                     along_v.first,
                                     along_u.second,
                                     along_v.second,
                                     u.degree,
                                     v.degree);
    }

    /** Faces that share their edges and vertices, in one shell for each
     * connected part. */
    class Shells
    {
    public:
      explicit Shells(const Map &map)
        : graph(map)
        , vertices(graph.n_vertices)
      {
        for (std::size_t k = 0; k < map.patches().size(); ++k)
          surfaces.push_back(surface_of(weighted_patch(map, k)));
        for (const auto [patch, side] : graph.edges)
          edges.push_back(edge_on(patch, side));

        boost::disjoint_sets_with_storage<> parts(surfaces.size());
        for (const Map::Interface &interface : map.interfaces())
          parts.union_set(interface.patches[0], interface.patches[1]);
        std::map<std::size_t, TopoDS_Shell> shells;
        for (unsigned int p = 0; p < surfaces.size(); ++p)
          {
            TopoDS_Shell &shell = shells[parts.find_set(p)];
            if (shell.IsNull())
              builder.MakeShell(shell);
            builder.Add(shell, face_of(p));
          }
        builder.MakeCompound(shape);
        for (const auto &entry : shells)
          builder.Add(shape, entry.second);
      }

      TopoDS_Compound shape;

    private:
      TopoDS_Edge
      edge_on(const unsigned int patch, const unsigned int side)
      {
        const Handle(Geom_Curve) curve = side < 2 ?
                                           surfaces[patch]->UIso(side) :
                                           surfaces[patch]->VIso(side - 2);
        TopoDS_Edge edge;
        builder.MakeEdge(edge, curve, confusion);
        for (const unsigned int end : {0, 1})
          {
            TopoDS_Vertex &vertex =
              vertices[graph.sides[patch][side].ends[end]];
            if (vertex.IsNull())
              builder.MakeVertex(vertex, curve->Value(end), confusion);
            builder.Add(
              edge,
              vertex.Oriented(end == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
          }
        return edge;
      }

      TopoDS_Face
      face_of(const unsigned int patch)
      {
        TopoDS_Face face;
        builder.MakeFace(face, surfaces[patch], confusion);
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (const unsigned int s : {2, 1, 3, 0})
          {
            const PatchGraph::Side &side = graph.sides[patch][s];
            const Point from = point_on_side(s, side.reversed),
                        along = point_on_side(s, !side.reversed) - from;
            const TopoDS_Edge &edge = edges[side.edge];
            builder.UpdateEdge(edge,
                               new Geom2d_Line(gp_Pnt2d(from.x, from.y),
                                               gp_Dir2d(along.x, along.y)),
                               face,
                               confusion);
            builder.Range(edge, 0, 1);
            builder.Add(
              wire,
              edge.Oriented(runs_counter_clockwise(s) != side.reversed ?
                              TopAbs_FORWARD :
                              TopAbs_REVERSED));
          }
        wire.Closed(true);
        builder.Add(face, wire);
        return face;
      }

      PatchGraph graph;
      BRep_Builder builder;
      std::vector<Handle(Geom_BSplineSurface)> surfaces;
      std::vector<TopoDS_Vertex> vertices;
      std::vector<TopoDS_Edge> edges;
    };

    /** Declares the shapes to be in the file's unit, so that nothing is scaled.
     */
    const char *
    use_unit(const ExportParameters &parameters)
    {
      const char *name =
        unit_names.at(static_cast<std::size_t>(parameters.length_unit));
      Interface_Static::SetCVal("xstep.cascade.unit", name);
      return name;
    }

    void
    write_step(const Map &map,
               const ExportParameters &parameters,
               std::ostream &out)
    {
      STEPControl_Writer writer;
      Interface_Static::SetCVal("write.step.unit", use_unit(parameters));
      Interface_Static::SetCVal("write.step.product.name", "map");
      Interface_Static::SetIVal("write.surfacecurve.mode", 1);
      const Handle(StepData_StepModel) model = writer.Model(true);
      if (writer.Transfer(Shells(map).shape, STEPControl_AsIs) !=
          IFSelect_RetDone)
        throw std::runtime_error("transfer");
      StepData_StepWriter printer(model);
      printer.FloatWriter().SetFormat("%.16E");
      printer.SendModel(Handle(StepData_Protocol)::DownCast(model->Protocol()));
      printer.Print(out);
    }

    void
    write_iges(const Map &map,
               const ExportParameters &parameters,
               std::ostream &out)
    {
      IGESControl_Controller::Init();
      Interface_Static::SetCVal("write.iges.header.author", "");
      IGESControl_Writer writer(use_unit(parameters));
      // The model keeps its own idea of the shapes' unit.
      IGESData_GlobalSection header = writer.Model()->GlobalSection();
      header.SetCascadeUnit(header.UnitValue() * header.CascadeUnit());
      writer.Model()->SetGlobalSection(header);
      if (!writer.AddShape(Shells(map).shape))
        throw std::runtime_error("transfer");
      writer.ComputeModel();
      IGESData_IGESWriter printer(writer.Model());
      printer.FloatWriter().SetFormat("%.16E");
      printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
      printer.Print(out);
    }

    std::string
    cad_text(decltype(write_step) &write,
             const Map &map,
             const ExportParameters &parameters)
    {
      constexpr unsigned int seconds = 3600;
      std::optional<std::string> text = run_in_child(
        [&] {
          std::ostringstream out;
          write(map, parameters, out);
          return out.str();
        },
        seconds);
      if (!text)
        throw std::runtime_error(
          "OpenCASCADE could not write the map. Leave step "
          "and iges out of Output/Export.");
      return std::move(*text);
    }
  } // namespace

  std::string
  step_text(const Map &map, const ExportParameters &parameters)
  {
    return cad_text(write_step, map, parameters);
  }

  std::string
  iges_text(const Map &map, const ExportParameters &parameters)
  {
    return cad_text(write_iges, map, parameters);
  }
} // namespace harmap
