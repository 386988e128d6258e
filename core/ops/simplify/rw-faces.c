#include "core/ops/simplify/rw-faces.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-topology.h"

/* The cosine under which a face is the far side of a thin wall, and no detail of the near one. */
#define FAR_SIDE (-0.5)

typedef struct
{
  GArray *triangles;
  GArray *neighbours; /* int: faces, with repeats. */
  double area, perimeter;
  double room;  /* The envelope's radius, summed over the area. */
  int tried_by; /* The last face that it was tried as a detail of, from 1. */
} Face;

typedef struct
{
  const RwComplex *complex;
  const int *surfaces;
  const double *radii;
  Face *faces;
  RwFaceRank *ranks;
} Survey;

static RwVec3
area_vector (const RwComplex *complex, int s)
{
  const int *v = complex->simplices[s].v;
  return rw_scale (rw_triangle_normal (rw_position (complex, v[0]), rw_position (complex, v[1]),
                                       rw_position (complex, v[2])),
                   0.5);
}

static void
add_triangle (const Survey *survey, int s)
{
  const RwComplex *complex = survey->complex;
  const int *v = complex->simplices[s].v;
  Face *face = &survey->faces[survey->surfaces[s]];
  double area = rw_length (area_vector (complex, s));
  g_array_append_val (face->triangles, s);
  face->area += area;
  for (int i = 0; i < 3; i++)
    {
      const int ends[] = { v[i], v[(i + 1) % 3] };
      RwList holders;
      int n_alike = 0;
      rw_list_holders (complex, 2, ends, 2, &holders);
      for (int j = 0; j < holders.count; j++)
        if (survey->surfaces[holders.items[j]] == survey->surfaces[s])
          n_alike++;
        else if (rw_edge_is_plain (complex, ends[0], ends[1]))
          g_array_append_val (face->neighbours, survey->surfaces[holders.items[j]]);
      face->perimeter += n_alike == 1 ? rw_edge_length (complex, ends[0], ends[1]) : 0;
      face->room += area * survey->radii[v[i]] / 3;
    }
}

/* The cosine between a triangle and a surface. */
static double
fit_to (const RwComplex *complex, const RwSurface *surface, int s)
{
  RwVec3 normal;
  rw_surface_distance (surface, rw_simplex_centre (complex, &complex->simplices[s]), &normal);
  return rw_dot (normal, rw_unit (area_vector (complex, s)));
}

static gboolean
is_detail_of (const Survey *survey, int face, int host)
{
  const RwComplex *complex = survey->complex;
  const RwSurface *surface = rw_complex_surface (complex, host);
  double facing =
      copysign (1, fit_to (complex, surface, rw_index_at (survey->faces[host].triangles, 0)));
  RW_FOREACH_INDEX (survey->faces[face].triangles, s)
    {
      for (int i = 0; i < 3; i++)
        {
          int vertex = complex->simplices[s].v[i];
          if (!(fabs (rw_surface_distance (surface, rw_position (complex, vertex), NULL))
                <= survey->radii[vertex]))
            return FALSE;
        }
      if (facing * fit_to (complex, surface, s) < FAR_SIDE)
        return FALSE;
    }
  return TRUE;
}

static void
gather_details (const Survey *survey, int host)
{
  g_autoptr (GArray) queue = g_array_append_val (rw_indices_new (), host);
  RW_FOREACH_INDEX (queue, face)
    RW_FOREACH_INDEX (survey->faces[face].neighbours, next)
      {
        RwFaceRank *rank = &survey->ranks[next];
        if (rank->standing > 0 || rank->host != RW_NONE || survey->faces[next].tried_by == host + 1)
          continue;
        survey->faces[next].tried_by = host + 1;
        if (is_detail_of (survey, next, host))
          {
            rank->host = host;
            g_array_append_val (queue, next);
          }
      }
}

RwFaceRank *
rw_rank_faces (const RwComplex *complex, const int *surfaces, const double *radii)
{
  int n = (int) complex->surfaces->len;
  g_autofree Face *faces = g_new0 (Face, n + 1);
  Survey survey = { complex, surfaces, radii, faces, g_new0 (RwFaceRank, n + 1) };
  for (int i = 0; i < n; i++)
    {
      faces[i] = (Face){ .triangles = rw_indices_new (), .neighbours = rw_indices_new () };
      survey.ranks[i].host = RW_NONE;
    }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2)
      add_triangle (&survey, s);

  g_autoptr (GArray) wide = rw_ranking_new ();
  /* A strip's width is twice its area over its perimeter. */
  for (int i = 0; i < n; i++)
    if (2 * faces[i].area * faces[i].area > faces[i].room * faces[i].perimeter)
      rw_ranking_add (wide, -faces[i].area, i, 0);
  rw_ranking_sort (wide);
  for (guint i = 0; i < wide->len; i++)
    {
      int face = rw_ranked (wide, i).a;
      if (survey.ranks[face].host != RW_NONE)
        continue;
      survey.ranks[face].standing = faces[face].area;
      gather_details (&survey, face);
    }
  for (int i = 0; i < n; i++)
    {
      g_array_unref (faces[i].triangles);
      g_array_unref (faces[i].neighbours);
    }
  return survey.ranks;
}
