#include "io/child_process.h"
#include "io/reading.h"
#include "io/text_file.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRep_Builder.hxx>
#include <Geom_BezierCurve.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Ax2.hxx>

namespace harmap
{
  namespace
  {
    using Shape = TopoDS_Shape;

    Shape
    box(const gp_Pnt &low, const gp_Pnt &high)
    {
      return BRepPrimAPI_MakeBox(low, high).Shape();
    }

    Shape
    rod(const gp_Pnt &base, const double radius, const double length)
    {
      return BRepPrimAPI_MakeCylinder(gp_Ax2(base, gp::DZ()), radius, length)
        .Shape();
    }

    Shape
    cut(const Shape &part, const Shape &tool)
    {
      return BRepAlgoAPI_Cut(part, tool).Shape();
    }

    Shape
    together(const std::vector<Shape> &parts)
    {
      TopoDS_Compound all;
      BRep_Builder().MakeCompound(all);
      for (const Shape &part : parts)
        BRep_Builder().Add(all, part);
      return all;
    }

    Shape
    tilted(const Shape &part)
    {
      gp_Trsf motion;
      motion.SetRotation({{5, -7, 3}, {1, 2, 3}}, 1);
      return BRepBuilderAPI_Transform(part, motion, true).Shape();
    }

    /** With a bore, between two heights. */
    Shape
    plate(const double low = 0, const double high = 5)
    {
      return cut(box({0, 0, low}, {40, 20, high}), rod({10, 10, -100}, 4, 200));
    }

    constexpr double plate_area = 800 - 16 * pi;

    /** Reads each solid from STEP, from IGES as loose trimmed faces, and from
     * IGES as a solid. */
    class Solids : public Reading,
                   public testing::WithParamInterface<std::string>
    {
    protected:
      std::string
      file_of(const Shape &shape)
      {
        name = GetParam() == "step" ? "part.step" : "part.iges";
        const std::string path = scratch.path(name);
        const auto write = [&] {
          if (GetParam() == "step")
            {
              STEPControl_Writer writer;
              writer.Transfer(shape, STEPControl_AsIs);
              writer.Write(path.c_str());
              return "";
            }
          IGESControl_Controller::Init();
          IGESControl_Writer writer("MM", GetParam() == "iges_solid");
          writer.AddShape(shape);
          writer.Write(path.c_str());
          return "";
        };
        // The writers print, and change OpenCASCADE's global settings.
        EXPECT_TRUE(run_in_child(write, 60));
        return read_text_file(path);
      }

      void
      expect_section(const Shape &shape,
                     const double area,
                     const std::vector<std::string> &words)
      {
        // IGES has nine digits.
        expect_area(file_of(shape), area, 1e-6);
        expect_words(notes, words);
      }
    };

    TEST_P(Solids, GiveThePrismsSectionAlongAnyAxis)
    {
      expect_section(plate(),
                     plate_area,
                     {"prism along (0, 0, 1), of length 5; the cross-section"});
      expect_section(tilted(plate()), plate_area, {"of length 5;"});
      expect_section(plate(0, 0.001), plate_area, {"of length 0.001;"});
      expect_section(tilted(rod({}, 2, 500)), 4 * pi, {"of length 500;"});
    }

    TEST_P(Solids, MayHaveAnyKindOfSurfaceAndSplitFaces)
    {
      expect_section(BRepBuilderAPI_NurbsConvert(tilted(plate())).Shape(),
                     plate_area,
                     {"prism"});
      const Shape layers = BRepAlgoAPI_Fuse(plate(0, 2), plate(2, 5)).Shape();
      expect_section(
        BRepAlgoAPI_Fuse(layers, box({40, 0, 0}, {50, 10, 5})).Shape(),
        plate_area + 100,
        {"of length 5;"});

      TColgp_Array1OfPnt poles(1, 3);
      poles(1) = {0, 0, 0};
      poles(2) = {3, 0, 10};
      poles(3) = {6, 0, 0};
      const Shape arch =
        BRepBuilderAPI_MakeFace(
          BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(Handle(Geom_Curve)(
                                    new Geom_BezierCurve(poles))),
                                  BRepBuilderAPI_MakeEdge(poles(3), poles(1)))
            .Wire())
          .Shape();
      expect_section(BRepPrimAPI_MakePrism(arch, gp_Vec(0, 7, 0)).Shape(),
                     20,
                     {"along (0, 1, 0), of length 7"});
      expect_error(
        file_of(BRepPrimAPI_MakePrism(arch, gp_Vec(1, 7, 0)).Shape()),
        {"no prism"});
    }

    TEST_P(Solids, ThatAreBoxesAreReadAlongZOrAsAPlate)
    {
      expect_section(
        box({}, {10, 20, 30}), 200, {"(0, 0, 1)", "other directions"});
      expect_section(
        tilted(box({}, {10, 20, 30})), 600, {"length 10;", "other directions"});
    }

    TEST_P(Solids, ShareASectionIfAPlaneCutsAllOrTheyAreAStack)
    {
      expect_section(together({plate(), rod({10, 10, -3}, 2, 12)}),
                     plate_area + 4 * pi,
                     {"2 solids", "length 5 to 12"});
      expect_section(together({plate(), rod({10, 10, 1}, 3, 2)}),
                     plate_area + 9 * pi,
                     {"length 2 to 5"});
      expect_section(together({plate(0, 1), plate(2, 3), plate(4, 5)}),
                     plate_area,
                     {"3 solids", "length 5;"});
      expect_error(file_of(together({plate(), rod({30, 10, 6}, 2, 12)})),
                   {"prism", "1: area 749.735"});
    }

    TEST_P(Solids, ThatAreNoPrismsListTheirPlanarFaces)
    {
      const Shape part = rod({}, 10, 5);
      BRepFilletAPI_MakeChamfer chamfer(part);
      chamfer.Add(0.01,
                  TopoDS::Edge(TopExp_Explorer(part, TopAbs_EDGE).Current()));
      for (const Shape &solid : {chamfer.Shape(),
                                 BRepPrimAPI_MakeCone(10, 9.99, 5).Shape(),
                                 cut(part, rod({0, 0, 4}, 1, 5)),
                                 cut(part, box({-1, -1, 2}, {1, 1, 3})),
                                 cut(part, box({-20, -1, 2}, {20, 1, 3}))})
        expect_error(file_of(solid),
                     {"no prism",
                      "Geometry/Solid face",
                      ": area 314.159, normal (0, 0, 1), centre (0, 0, 0)",
                      "2: area"});
      expect_error(file_of(BRepPrimAPI_MakeSphere(1).Shape()),
                   {"every face is curved"});
    }

    TEST_P(Solids, GiveThePlanarFaceThatIsAskedFor)
    {
      const Shape pocketed = tilted(cut(plate(), rod({30, 10, 4}, 3, 5)));
      geometry.import.solid_face = 1;
      expect_section(pocketed, plate_area, {"planar face 1 was read"});
      geometry.import.solid_face = 2;
      expect_section(pocketed, plate_area - 9 * pi, {"planar face 2 was read"});
      geometry.import.solid_face = 7;
      expect_section(pocketed, 9 * pi, {"area 28.2743"});
      geometry.import.solid_face = 8;
      expect_error(file_of(pocketed),
                   {"has 7 planar faces", "7: area 28.2743"});
    }

    INSTANTIATE_TEST_SUITE_P(Cad,
                             Solids,
                             testing::Values("step",
                                             "iges_faces",
                                             "iges_solid"),
                             [](const auto &format) { return format.param; });
  } // namespace
} // namespace harmap
