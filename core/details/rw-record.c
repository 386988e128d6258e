#include "core/details/rw-regraft.h"
#include "core/geom/rw-simplex.h"

typedef struct
{
  RwSubdomain *subdomain;
  const RwComplex *complex;
  /* By the complex's index: the sub-domain's, plus one. */
  int *points, *tags, *surfaces;
} Recorder;

static int
record_point (Recorder *recorder, int vertex)
{
  if (recorder->points[vertex] == 0)
    recorder->points[vertex] = (int) g_array_append_val (recorder->subdomain->points,
                                                         recorder->complex->vertices[vertex].at.xyz)
                                   ->len;
  return recorder->points[vertex] - 1;
}

static int
record_surface (Recorder *recorder, int index)
{
  RwSurface surface = *rw_complex_surface (recorder->complex, index);
  if (surface.kind == RW_SURFACE_FREEFORM)
    surface = (RwSurface){ .kind = RW_SURFACE_FREEFORM };
  if (recorder->surfaces[index] == 0)
    recorder->surfaces[index] =
        (int) g_array_append_val (recorder->subdomain->surfaces, surface)->len;
  return recorder->surfaces[index] - 1;
}

static int
record_tag (Recorder *recorder, int index)
{
  if (index == RW_NONE)
    return RW_NONE;
  if (recorder->tags[index] == 0)
    {
      RwTag tag = *rw_tag (recorder->complex, index);
      tag.surfaces[0] = tag.dimension == 2 ? record_surface (recorder, tag.surfaces[0]) : RW_NONE;
      tag.surfaces[1] = tag.curve = RW_NONE;
      recorder->tags[index] = (int) g_array_append_val (recorder->subdomain->tags, tag)->len;
    }
  return recorder->tags[index] - 1;
}

static RwGraftFace
record_face (Recorder *recorder, RwGraftFace face)
{
  return face != RW_NONE ? 2 * record_tag (recorder, face / 2) + face % 2 : RW_NONE;
}

static void
record_edges (Recorder *recorder, const GArray *edges, GArray *into)
{
  for (guint i = 0; i < edges->len; i++)
    {
      RwGraftEdge edge = g_array_index (edges, RwGraftEdge, i);
      for (int end = 0; end < 2; end++)
        edge.ends[end] = record_point (recorder, edge.ends[end]);
      for (int wing = 0; wing < RW_N_WINGS; wing++)
        edge.wings[wing] = record_face (recorder, edge.wings[wing]);
      edge.tag = record_tag (recorder, edge.tag);
      g_array_append_val (into, edge);
    }
}

static void
record_triangle (Recorder *recorder, const RwGraftTriangle *own)
{
  RwGraftTriangle triangle = { .face = record_face (recorder, own->face) };
  for (int side = 0; side < 2; side++)
    triangle.bodies[side] = record_tag (recorder, own->bodies[side]);
  for (int i = 0; i < 3; i++)
    {
      triangle.v[i] = record_point (recorder, own->v[i]);
      RwVec3 middle = rw_lerp (rw_position (recorder->complex, own->v[i]),
                               rw_position (recorder->complex, own->v[(i + 1) % 3]), 0.5);
      rw_graft_normal (recorder->complex, own->face, &middle);
      g_array_append_val (recorder->subdomain->middles, middle);
    }
  g_array_append_val (recorder->subdomain->triangles, triangle);
}

/* The witness is the face's roundest triangle, whose centre is well within it. */
static void
record_host (Recorder *recorder, const RwGraftTriangle *triangle, double *best)
{
  GArray *hosts = recorder->subdomain->hosts;
  RwVec3 p[3];
  for (int i = 0; i < 3; i++)
    p[i] = rw_position (recorder->complex, triangle->v[i]);
  RwHostFace host = { .face = record_face (recorder, triangle->face),
                      .is_inner = triangle->bodies[RW_AHEAD] != RW_NONE,
                      .witness = rw_lerp (rw_lerp (p[0], p[1], 0.5), p[2], 1.0 / 3),
                      .size = rw_distance (p[0], p[1]) };
  host.normal = rw_graft_normal (recorder->complex, triangle->face, &host.witness);
  double quality = rw_triangle_quality (p[0], p[1], p[2]);
  if (hosts->len == 0 || g_array_index (hosts, RwHostFace, hosts->len - 1).face != host.face)
    g_array_append_val (hosts, host);
  else if (quality > *best)
    g_array_index (hosts, RwHostFace, hosts->len - 1) = host;
  else
    return;
  *best = quality;
}

static double
volume_under (const RwComplex *complex, const GArray *triangles, RwVec3 apex)
{
  double volume = 0;
  for (guint i = 0; i < triangles->len; i++)
    {
      const RwGraftTriangle *own = &g_array_index (triangles, RwGraftTriangle, i);
      if (own->bodies[RW_AHEAD] == RW_NONE)
        volume +=
            rw_tet_volume (apex, rw_position (complex, own->v[0]), rw_position (complex, own->v[1]),
                           rw_position (complex, own->v[2]));
    }
  return volume;
}

/* A shell's faces may point into what it encloses. */
static gboolean
is_inside_out (const RwDetail *detail, const RwComplex *complex, const RwGraft *graft)
{
  double least = INFINITY, agreement = 1;
  for (guint i = 0; i < graft->gone->len; i++)
    {
      const RwGraftTriangle *own = &g_array_index (graft->before, RwGraftTriangle, i);
      const RwVec3 p[] = { rw_position (complex, own->v[0]), rw_position (complex, own->v[1]),
                           rw_position (complex, own->v[2]) };
      double distance = rw_distance (rw_triangle_closest (p, detail->on, NULL), detail->on);
      if (own->bodies[RW_BEHIND] == RW_NONE && distance < least)
        {
          least = distance;
          agreement = rw_dot (rw_triangle_normal (p[0], p[1], p[2]), detail->outward);
        }
    }
  return agreement < 0;
}

RwSubdomain *
rw_subdomain_record (const RwDetail *detail, const RwComplex *complex, const RwGraft *graft)
{
  RwSubdomain *subdomain = rw_subdomain_new ();
  subdomain->kind = detail->kind;
  subdomain->at = detail->at;
  subdomain->size = detail->size;
  subdomain->volume = volume_under (complex, graft->after, detail->at)
                      - volume_under (complex, graft->before, detail->at);
  subdomain->volume *= is_inside_out (detail, complex, graft) ? -1 : 1;
  g_autofree int *points = g_new0 (int, complex->n_vertices);
  g_autofree int *tags = g_new0 (int, complex->tags.tags->len);
  g_autofree int *surfaces = g_new0 (int, complex->surfaces->len);
  Recorder recorder = { subdomain, complex, points, tags, surfaces };
  for (guint i = 0; i < graft->gone->len; i++)
    record_triangle (&recorder, &g_array_index (graft->before, RwGraftTriangle, i));
  record_edges (&recorder, graft->former, subdomain->edges);
  record_edges (&recorder, graft->edges, subdomain->seams);
  double best = 0;
  for (guint i = 0; i < graft->after->len; i++)
    record_host (&recorder, &g_array_index (graft->after, RwGraftTriangle, i), &best);
  return subdomain;
}
