#include "core/io/rw-polygon.h"

typedef struct
{
  const RwVec3 *xyz;
  RwVec3 normal;
  RwIndex corners[RW_MAX_POLYGON_CORNERS];
  gsize n;
} Ring;

static double
turn (const Ring *ring, RwIndex a, RwIndex b, RwIndex c)
{
  const RwVec3 *xyz = ring->xyz;
  return rw_dot (ring->normal, rw_cross (rw_sub (xyz[b], xyz[a]), rw_sub (xyz[c], xyz[a])));
}

static gboolean
is_ear (const Ring *ring, const RwIndex ear[3])
{
  if (!(turn (ring, ear[0], ear[1], ear[2]) > 0))
    return FALSE;
  for (gsize i = 0; i < ring->n; i++)
    {
      RwIndex other = ring->corners[i];
      if (other != ear[0] && other != ear[1] && other != ear[2]
          && turn (ring, ear[0], ear[1], other) >= 0 && turn (ring, ear[1], ear[2], other) >= 0
          && turn (ring, ear[2], ear[0], other) >= 0)
        return FALSE;
    }
  return TRUE;
}

static void
clip_ears (Ring *ring, RwMesh *mesh, RwLabel label)
{
  /* A polygon that crosses itself runs out of ears; the rest is then cut as it comes. */
  gboolean tangled = FALSE;
  for (gsize at = 0, misses = 0; ring->n >= 3; at = (at + 1) % ring->n)
    {
      const RwIndex ear[3] = { ring->corners[(at + ring->n - 1) % ring->n], ring->corners[at],
                               ring->corners[(at + 1) % ring->n] };
      tangled |= misses++ > ring->n;
      if (!tangled && !is_ear (ring, ear))
        continue;
      rw_mesh_add_next_cell (mesh, RW_CELL_TRI3, ear, label);
      memmove (&ring->corners[at], &ring->corners[at + 1], (--ring->n - at) * sizeof (RwIndex));
      misses = 0;
    }
}

void
rw_scanner_add_polygon (RwScanner *scanner, RwMesh *mesh, const RwIndex *corners, gsize n,
                        RwLabel label)
{
  if (n < 3)
    rw_scanner_fail (scanner, "a face has fewer than three corners");
  else if (n > RW_MAX_POLYGON_CORNERS)
    rw_scanner_refuse (scanner, RW_ERROR_LIMIT, "a face has more than %d corners",
                       RW_MAX_POLYGON_CORNERS);
  else if (n <= 4)
    rw_mesh_add_next_cell (mesh, n == 3 ? RW_CELL_TRI3 : RW_CELL_QUAD4, corners, label);
  else
    {
      Ring ring = { .xyz = mesh->xyz, .n = n };
      memcpy (ring.corners, corners, n * sizeof (RwIndex));
      RwVec3 origin = mesh->xyz[corners[0]];
      for (gsize i = 1; i + 1 < n; i++)
        ring.normal = rw_add (ring.normal, rw_cross (rw_sub (mesh->xyz[corners[i]], origin),
                                                     rw_sub (mesh->xyz[corners[i + 1]], origin)));
      clip_ears (&ring, mesh, label);
    }
}
