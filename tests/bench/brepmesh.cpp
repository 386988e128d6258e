/* `brepmesh FILE.step DEFLECTION` tessellates with OpenCASCADE, and prints as JSON its time, its
 * count of triangles and their true errors. */

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GeomLProp_SLProps.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>
#include <chrono>
#include <cstdio>

constexpr int STEPS = 6;                  /* Between samples, along each side of a triangle. */
constexpr double ANGLE = 20 * M_PI / 180; /* Of an arc, so that normals are within half of it. */

struct Errors
{
  double distance = 0, angle = 0;
};

static void
measure_triangle (ShapeAnalysis_Surface &surface, const gp_XYZ p[3], const gp_XY uv[3],
                  Errors &errors)
{
  gp_Vec normal = (p[1] - p[0]).Crossed (p[2] - p[0]);
  if (normal.Magnitude () < 1e-12)
    return;
  for (int i = 0; i <= STEPS; i++)
    for (int j = 0; i + j <= STEPS; j++)
      {
        double a = 1.0 * i / STEPS, b = 1.0 * j / STEPS, c = 1 - a - b;
        gp_Pnt point = p[0] * a + p[1] * b + p[2] * c;
        gp_Pnt2d foot = surface.NextValueOfUV (uv[0] * a + uv[1] * b + uv[2] * c, point, 1e-7);
        GeomLProp_SLProps local (surface.Surface (), foot.X (), foot.Y (), 1, 1e-7);
        errors.distance = std::max (errors.distance, local.Value ().Distance (point));
        if (local.IsNormalDefined ())
          errors.angle = std::max (
              errors.angle,
              std::asin (std::min (1.0, normal.Normalized ().CrossMagnitude (local.Normal ()))));
      }
}

static int
measure_face (const TopoDS_Face &face, Errors &errors)
{
  TopLoc_Location place;
  Handle (Poly_Triangulation) mesh = BRep_Tool::Triangulation (face, place);
  if (mesh.IsNull ())
    return 0;
  ShapeAnalysis_Surface surface (BRep_Tool::Surface (face));
  for (int t = 1; t <= mesh->NbTriangles (); t++)
    {
      gp_XYZ p[3];
      gp_XY uv[3];
      for (int i = 0; i < 3; i++)
        {
          p[i] = mesh->Node (mesh->Triangle (t) (i + 1)).Transformed (place).XYZ ();
          uv[i] = mesh->UVNode (mesh->Triangle (t) (i + 1)).XY ();
        }
      measure_triangle (surface, p, uv, errors);
    }
  return mesh->NbTriangles ();
}

int
main (int argc, char **argv)
{
  STEPControl_Reader reader;
  if (argc != 3 || reader.ReadFile (argv[1]) != IFSelect_RetDone || reader.TransferRoots () == 0)
    return 1;
  TopoDS_Shape shape = reader.OneShape ();
  auto start = std::chrono::steady_clock::now ();
  BRepMesh_IncrementalMesh mesher (shape, std::strtod (argv[2], nullptr), false, ANGLE, true);
  std::chrono::duration<double> seconds = std::chrono::steady_clock::now () - start;

  Errors errors;
  int count = 0;
  for (TopExp_Explorer face (shape, TopAbs_FACE); face.More (); face.Next ())
    count += measure_face (TopoDS::Face (face.Current ()), errors);
  std::printf ("{\"seconds\": %g, \"triangles\": %d, \"distance\": %g, \"angle\": %g}\n",
               seconds.count (), count, errors.distance, errors.angle * 180 / M_PI);
  return 0;
}
