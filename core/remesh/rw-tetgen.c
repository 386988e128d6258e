#include "core/remesh/rw-tetgen.h"

#include "core/base/rw-helper.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"
#include "core/remesh/rw-tetgen-protocol.h"

static const RwHelper helper = { "TetGen", "rework-tetgen", "core/remesh" };

/* TetGen's tolerances suit a surface of unit size at the origin. */
typedef struct
{
  RwVec3 centre;
  double size;
} Frame;

static RwVec3
to_frame (Frame frame, RwVec3 p)
{
  return rw_scale (rw_sub (p, frame.centre), 1 / frame.size);
}

static GBytes *
pack_request (const GArray *points, Frame frame, const int *triangles, int n_triangles)
{
  RwTetgenHeader header = { (int) points->len, n_triangles };
  GByteArray *request = g_byte_array_new ();
  g_byte_array_append (request, (const guint8 *) &header, sizeof header);
  for (guint i = 0; i < points->len; i++)
    {
      RwVec3 p = to_frame (frame, g_array_index (points, RwVec3, i));
      g_byte_array_append (request, (const guint8 *) &p, sizeof p);
    }
  g_byte_array_append (request, (const guint8 *) triangles, 3 * sizeof (int) * n_triangles);
  return g_byte_array_free_to_bytes (request);
}

static gboolean
check_exit (const RwHelperReply *reply, GError **error)
{
  if (reply->signal != 0)
    return rw_fail (error, RW_ERROR_FAILED, "TetGen crashed (%s); the surface may cross itself",
                    g_strsignal (reply->signal));
  switch (reply->status)
    {
    case 0:
      return TRUE;
    case RW_TETGEN_OUT_OF_MEMORY:
      return rw_fail (error, RW_ERROR_LIMIT, "TetGen ran out of memory");
    case RW_TETGEN_SELF_INTERSECTION:
      return rw_fail (error, RW_ERROR_FAILED, "The surface to fill crosses itself");
    case RW_TETGEN_TINY_FEATURE:
    case RW_TETGEN_CLOSE_FACETS:
      return rw_fail (error, RW_ERROR_FAILED, "The surface to fill nearly touches itself");
    default:
      return rw_fail (error, RW_ERROR_FAILED,
                      "TetGen failed with status %d; the surface may cross itself", reply->status);
    }
}

/* NULL where the reply is malformed or the given points are not as they were. */
static RwMesh *
read_filling (GBytes *reply, const GArray *points, Frame frame)
{
  gsize size;
  const RwTetgenHeader *header = g_bytes_get_data (reply, &size);
  if (size < sizeof *header || header->n_points < (int) points->len || header->n_cells < 0
      || size
             != sizeof *header + header->n_points * sizeof (RwVec3)
                    + 4 * sizeof (int) * header->n_cells)
    return NULL;

  g_autoptr (RwMesh) filling = rw_mesh_new ();
  const RwVec3 *places = (const RwVec3 *) (header + 1);
  for (int i = 0; i < header->n_points; i++)
    {
      gboolean given = i < (int) points->len;
      RwVec3 p = given ? g_array_index (points, RwVec3, i)
                       : rw_add_scaled (frame.centre, places[i], frame.size);
      if (given && !rw_equal (places[i], to_frame (frame, p)))
        return NULL;
      rw_mesh_add_node (filling, p, i + 1, 0);
    }
  const int *corners = (const int *) (places + header->n_points);
  for (int i = 0; i < header->n_cells; i++, corners += 4)
    {
      for (int j = 0; j < 4; j++)
        if (corners[j] < 0 || corners[j] >= header->n_points)
          return NULL;
      rw_mesh_add_cell (filling, (RwCell){ .kind = RW_CELL_TET4, .number = i + 1 }, corners);
    }
  rw_mesh_build_adjacency (filling);
  return g_steal_pointer (&filling);
}

/* A random-looking number for a face, and its negative for the face turned over. */
static guint64
sign_face (const RwIndex face[3])
{
  guint64 marks[3];
  for (int i = 0; i < 3; i++)
    {
      marks[i] = (face[i] + 1ULL) * 0x9E3779B97F4A7C15U;
      marks[i] = (marks[i] ^ marks[i] >> 31) * 0xBF58476D1CE4E5B9U;
      marks[i] ^= marks[i] >> 29;
    }
  return (marks[0] - marks[1]) * (marks[1] - marks[2]) * (marks[2] - marks[0]);
}

/* Faces between two tetrahedra cancel, so all faces together must sum to the given ones. */
static gboolean
has_boundary (const RwMesh *filling, const int *triangles, int n_triangles)
{
  static const int sides[4][3] = { { 1, 2, 3 }, { 0, 3, 2 }, { 0, 1, 3 }, { 0, 2, 1 } };
  guint64 sum = 0;
  for (int i = 0; i < n_triangles; i++, triangles += 3)
    {
      RwSide owners[2];
      int count = rw_mesh_find_sides (filling, triangles, 3, owners, 2);
      if (count != 1 && count != 2)
        return FALSE;
      RwIndex face[RW_MAX_SIDE_NODES];
      rw_mesh_side (filling, owners[0].cell, owners[0].side, face);
      sum += count == 1 ? sign_face (face) : 0;
    }
  RW_FOREACH_CELL (filling, cell)
    for (int i = 0; i < 4; i++)
      {
        const RwIndex *nodes = rw_mesh_cell_nodes (filling, cell);
        sum -=
            sign_face ((RwIndex[]){ nodes[sides[i][0]], nodes[sides[i][1]], nodes[sides[i][2]] });
      }
  return sum == 0;
}

static gboolean
check_filling (const RwMesh *filling, int n_points, const int *triangles, int n_triangles,
               GError **error)
{
  if (filling == NULL || !has_boundary (filling, triangles, n_triangles))
    return rw_fail (error, RW_ERROR_FAILED,
                    "TetGen did not keep the surface, which may be open or cross itself");
  for (int i = 0; i < n_points; i++)
    if (rw_mesh_star (filling, i)->count == 0)
      return rw_fail (error, RW_ERROR_FAILED,
                      "A point to keep is outside the surface or on another point");
  RW_FOREACH_CELL (filling, cell)
    {
      RwVec3 p[4];
      rw_mesh_cell_points (filling, cell, p);
      if (!(rw_tet_volume (p[0], p[1], p[2], p[3]) > 0))
        return rw_fail (error, RW_ERROR_FAILED, "TetGen left a flat tetrahedron");
    }
  return TRUE;
}

GArray *
rw_tetgen_fill (GArray *points, const int *triangles, int n_triangles, double seconds,
                const RwTask *task, GError **error)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < points->len; i++)
    rw_box_add (&box, g_array_index (points, RwVec3, i));
  if (points->len < 4 || n_triangles < 4 || !isnormal (rw_box_diagonal (box)))
    {
      rw_fail (error, RW_ERROR_FAILED, "The surface to fill encloses nothing");
      return NULL;
    }
  /* A power of two scales without rounding. */
  Frame frame = { rw_box_centre (box), ldexp (1, ilogb (rw_box_diagonal (box))) };

  g_autoptr (GBytes) request = pack_request (points, frame, triangles, n_triangles);
  g_auto (RwHelperReply) reply = { 0 };
  if (!rw_helper_run (&helper, NULL, request, seconds, task, &reply, error)
      || !check_exit (&reply, error))
    return NULL;
  g_autoptr (RwMesh) filling = read_filling (reply.output, points, frame);
  if (!check_filling (filling, (int) points->len, triangles, n_triangles, error))
    return NULL;

  g_array_append_vals (points, filling->xyz + points->len, filling->n_nodes - points->len);
  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (int)), filling->cell_nodes,
                              filling->n_cell_nodes);
}
