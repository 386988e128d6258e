/* From a shape to the stream of rw-brep-protocol.h. Every curve and surface keeps its parameters.
 */

#include "core/cad/helper/helper.hpp"
#include "core/cad/rw-brep-protocol.h"

#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeFix_Edge.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <array>
#include <stdexcept>

/* Offsets, parabolas and hyperbolas become splines within this distance. */
constexpr double FIT = 1e-6;

namespace
{
std::vector<double> stream;
TopTools_IndexedMapOfShape entities[4]; /* By dimension. */
constexpr TopAbs_ShapeEnum TYPES[4] = { TopAbs_VERTEX, TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID };
}

static void
put (std::initializer_list<double> numbers)
{
  stream.insert (stream.end (), numbers);
}

static void
put (const gp_XYZ &p)
{
  put ({ p.X (), p.Y (), p.Z () });
}

static void
put_integer (long integer)
{
  stream.push_back (static_cast<double> (integer));
}

template <typename List>
static void
put_list (const List &list)
{
  put_integer (std::distance (list.begin (), list.end ()));
  stream.insert (stream.end (), list.begin (), list.end ());
}

static void
put_knots (int degree, double period, const TColStd_Array1OfReal &knots)
{
  put_integer (degree);
  put ({ period });
  put_list (knots);
}

static void
put_pole (const gp_Pnt &pole, double weight)
{
  put (pole.XYZ () * weight);
  put ({ weight });
}

static void
put_spline (const Handle (Geom_BSplineCurve) & original)
{
  auto spline = Handle (Geom_BSplineCurve)::DownCast (original->Copy ());
  spline->SetNotPeriodic ();
  put_integer (RW_BREP_SPLINE_CURVE);
  put_knots (spline->Degree (), original->IsPeriodic () ? original->Period () : 0,
             spline->KnotSequence ());
  for (int i = 1; i <= spline->NbPoles (); i++)
    put_pole (spline->Pole (i), spline->Weight (i));
}

static void
put_spline (const Handle (Geom_BSplineSurface) & original)
{
  auto spline = Handle (Geom_BSplineSurface)::DownCast (original->Copy ());
  spline->SetUNotPeriodic ();
  spline->SetVNotPeriodic ();
  put_integer (RW_BREP_SPLINE_SURFACE);
  put_knots (spline->UDegree (), original->IsUPeriodic () ? original->UPeriod () : 0,
             spline->UKnotSequence ());
  put_knots (spline->VDegree (), original->IsVPeriodic () ? original->VPeriod () : 0,
             spline->VKnotSequence ());
  for (int i = 1; i <= spline->NbUPoles (); i++)
    for (int j = 1; j <= spline->NbVPoles (); j++)
      put_pole (spline->Pole (i, j), spline->Weight (i, j));
}

static void
put_line (const gp_XYZ &origin, const gp_XYZ &direction)
{
  put_integer (RW_BREP_LINE);
  put (origin);
  put (direction);
}

static void
put_ellipse (const gp_Ax2 &frame, double a, double b)
{
  put_integer (RW_BREP_ELLIPSE);
  put (frame.Location ().XYZ ());
  put (frame.XDirection ().XYZ () * a);
  put (frame.YDirection ().XYZ () * b);
}

static void
put_curve (const Handle (Geom_Curve) & curve, double first, double last)
{
  GeomAdaptor_Curve basis (curve);
  switch (basis.GetType ())
    {
    case GeomAbs_Line:
      return put_line (basis.Line ().Location ().XYZ (), basis.Line ().Direction ().XYZ ());
    case GeomAbs_Circle:
      return put_ellipse (basis.Circle ().Position (), basis.Circle ().Radius (),
                          basis.Circle ().Radius ());
    case GeomAbs_Ellipse:
      return put_ellipse (basis.Ellipse ().Position (), basis.Ellipse ().MajorRadius (),
                          basis.Ellipse ().MinorRadius ());
    case GeomAbs_BSplineCurve:
      return put_spline (basis.BSpline ());
    case GeomAbs_BezierCurve:
      return put_spline (GeomConvert::CurveToBSplineCurve (basis.Bezier ()));
    default:
      Handle (Geom_Curve) piece = new Geom_TrimmedCurve (curve, first, last);
      GeomConvert_ApproxCurve fit (piece, FIT, GeomAbs_C1, 200, 9);
      if (!fit.HasResult ())
        throw std::runtime_error ("A curve cannot be evaluated");
      return put_spline (fit.Curve ());
    }
}

static gp_Ax1
turning_axis (const gp_Ax3 &frame)
{
  return { frame.Location (), frame.XDirection ().Crossed (frame.YDirection ()) };
}

static void
put_surface (const TopoDS_Face &face)
{
  double u[2], v[2];
  BRepTools::UVBounds (face, u[0], u[1], v[0], v[1]);
  GeomAdaptor_Surface basis (BRep_Tool::Surface (face));
  const Handle (Geom_Surface) &surface = basis.Surface ();
  auto put_extrusion = [&] (const gp_Dir &direction) {
    put_integer (RW_BREP_EXTRUSION);
    put_curve (surface->VIso (0), u[0], u[1]);
    put (direction.XYZ ());
  };
  auto put_revolution = [&] (const gp_Ax1 &axis) {
    put_integer (RW_BREP_REVOLUTION);
    put_curve (surface->UIso (0), v[0], v[1]);
    put (axis.Location ().XYZ ());
    put (axis.Direction ().XYZ ());
  };

  put_integer (std::min (basis.GetType (), GeomAbs_BezierSurface));
  switch (basis.GetType ())
    {
    case GeomAbs_Plane:
      return put_extrusion (basis.Plane ().Position ().YDirection ());
    case GeomAbs_SurfaceOfExtrusion:
      return put_extrusion (basis.Direction ());
    case GeomAbs_Cylinder:
      return put_revolution (turning_axis (basis.Cylinder ().Position ()));
    case GeomAbs_Cone:
      return put_revolution (turning_axis (basis.Cone ().Position ()));
    case GeomAbs_Sphere:
      return put_revolution (turning_axis (basis.Sphere ().Position ()));
    case GeomAbs_Torus:
      return put_revolution (turning_axis (basis.Torus ().Position ()));
    case GeomAbs_SurfaceOfRevolution:
      return put_revolution (basis.AxeOfRevolution ());
    case GeomAbs_BSplineSurface:
      return put_spline (basis.BSpline ());
    case GeomAbs_BezierSurface:
      return put_spline (GeomConvert::SurfaceToBSplineSurface (basis.Bezier ()));
    default:
      Handle (Geom_Surface) piece =
          new Geom_RectangularTrimmedSurface (surface, u[0], u[1], v[0], v[1]);
      GeomConvert_ApproxSurface fit (piece, 10 * FIT, GeomAbs_C1, GeomAbs_C1, 9, 9, 200, 1);
      if (!fit.HasResult ())
        throw std::runtime_error ("A surface cannot be evaluated");
      return put_spline (fit.Surface ());
    }
}

static int
index_of (int dimension, const TopoDS_Shape &shape)
{
  return entities[dimension].FindIndex (shape) - 1;
}

static void
put_edge (const TopoDS_Edge &edge)
{
  TopoDS_Vertex ends[2];
  TopExp::Vertices (edge, ends[0], ends[1]);
  if (ends[0].IsNull () || ends[1].IsNull ())
    throw std::runtime_error ("An edge has no end");
  put_integer (index_of (0, ends[0]));
  put_integer (index_of (0, ends[1]));
  put ({ BRep_Tool::Tolerance (edge) });

  double first, last;
  if (!BRep_Tool::Degenerated (edge))
    BRepLib::BuildCurve3d (edge);
  Handle (Geom_Curve) curve = BRep_Tool::Curve (edge, first, last);
  bool collapsed = BRep_Tool::Degenerated (edge) || curve.IsNull ();
  put_integer (collapsed);
  if (collapsed)
    {
      gp_XYZ start = BRep_Tool::Pnt (ends[0]).XYZ ();
      put_line (start, BRep_Tool::Pnt (ends[1]).XYZ () - start);
      return put ({ 0.0, 1.0 });
    }
  put_curve (curve, first, last);
  put ({ first, last });
}

static void
put_use (const TopoDS_Edge &edge, const TopoDS_Face &face)
{
  double first, last;
  if (BRep_Tool::CurveOnSurface (edge, face, first, last).IsNull ())
    ShapeFix_Edge ().FixAddPCurve (edge, face, false);
  Handle (Geom2d_Curve) curve = BRep_Tool::CurveOnSurface (edge, face, first, last);
  if (curve.IsNull ())
    throw std::runtime_error ("An edge does not lie on its face");
  put_integer (index_of (1, edge));
  put_integer (edge.Orientation () == TopAbs_FORWARD    ? RW_BREP_FORWARD
               : edge.Orientation () == TopAbs_REVERSED ? RW_BREP_BACKWARD
                                                        : RW_BREP_INNER);
  put_curve (GeomAPI::To3d (curve, gp_Pln ()), first, last);
  put ({ first, last });
}

static void
put_face (const TopoDS_Face &oriented, const std::array<int, 2> &solids)
{
  TopoDS_Face face = TopoDS::Face (oriented.Oriented (TopAbs_FORWARD));
  std::vector<TopoDS_Edge> edges;
  for (TopExp_Explorer edge (face, TopAbs_EDGE); edge.More (); edge.Next ())
    if (edge.Current ().Orientation () != TopAbs_EXTERNAL)
      edges.push_back (TopoDS::Edge (edge.Current ()));
  if (edges.empty ())
    throw std::runtime_error ("A face has no border");

  put_integer (solids[0]);
  put_integer (solids[1]);
  put_integer (oriented.Orientation () == TopAbs_REVERSED);
  put_surface (face);
  put_integer (static_cast<long> (edges.size ()));
  for (const TopoDS_Edge &edge : edges)
    put_use (edge, face);
}

/* Numbers the entities. Returns the solids of each face, which turns as it does in the first. */
static std::vector<std::array<int, 2>>
list_entities (const TopoDS_Shape &shape)
{
  std::vector<std::array<int, 2>> solids;
  TopExp::MapShapes (shape, TopAbs_SOLID, entities[3]);
  for (int solid = 0; solid < entities[3].Extent (); solid++)
    for (TopExp_Explorer each (entities[3](solid + 1), TopAbs_FACE); each.More (); each.Next ())
      {
        size_t face = entities[2].Add (each.Current ()) - 1;
        if (face == solids.size ())
          solids.push_back ({ solid, -1 });
        else
          solids[face][1] = solid;
      }
  TopExp::MapShapes (shape, TopAbs_FACE, entities[2]);
  solids.resize (entities[2].Extent (), { -1, -1 });
  for (int dimension : { 1, 0 })
    for (int i = 1; i <= entities[dimension + 1].Extent (); i++)
      TopExp::MapShapes (entities[dimension + 1](i), TYPES[dimension], entities[dimension]);
  return solids;
}

static void
put_text (const std::string &text)
{
  put_list (std::vector<unsigned char> (text.begin (), text.end ()));
}

/* A name goes to the highest entities of its shape. */
static void
put_name (const Name &name)
{
  int dimension = 3;
  while (dimension > 0 && !TopExp_Explorer (name.shape, TYPES[dimension]).More ())
    dimension--;
  std::vector<int> members;
  for (TopExp_Explorer each (name.shape, TYPES[dimension]); each.More (); each.Next ())
    if (index_of (dimension, each.Current ()) >= 0)
      members.push_back (index_of (dimension, each.Current ()));
  put_integer (dimension);
  put_list (members);
  put_text (name.text);
}

std::vector<double>
encode_part (const Part &part)
{
  std::vector<std::array<int, 2>> solids = list_entities (part.shape);
  put_integer (entities[3].Extent ());
  put_integer (entities[0].Extent ());
  for (int i = 1; i <= entities[0].Extent (); i++)
    {
      put (BRep_Tool::Pnt (TopoDS::Vertex (entities[0](i))).XYZ ());
      put ({ BRep_Tool::Tolerance (TopoDS::Vertex (entities[0](i))) });
    }
  put_integer (entities[1].Extent ());
  for (int i = 1; i <= entities[1].Extent (); i++)
    put_edge (TopoDS::Edge (entities[1](i).Oriented (TopAbs_FORWARD)));
  put_integer (entities[2].Extent ());
  for (int i = 1; i <= entities[2].Extent (); i++)
    put_face (TopoDS::Face (entities[2](i)), solids[i - 1]);
  put_integer (static_cast<long> (part.names.size ()));
  for (const Name &name : part.names)
    put_name (name);
  put_integer (static_cast<long> (part.warnings.size ()));
  for (const std::string &warning : part.warnings)
    put_text (warning);
  return std::move (stream);
}
