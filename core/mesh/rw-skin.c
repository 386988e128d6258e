#include "core/mesh/rw-skin.h"

#include <string.h>

/* Faces are matched node by node, each at its lowest corner, so memory follows the largest star
 * and not the mesh. */

typedef struct
{
  RwIndex key[3]; /* The other corners, from the lower neighbour round; a triangle's middle is
                     RW_NONE. */
  RwSide side;    /* It is `outward` where it turns as the key does. */
  int next;       /* A later side of the same face, or RW_NONE. */
  gboolean leads;
} Face;

typedef struct
{
  int n_corners;
  guint8 corners[RW_MAX_SIDE_NODES];
} LocalFace;

typedef struct
{
  const RwMesh *mesh;
  LocalFace local[RW_N_CELL_KINDS][6];
  Face *faces;
  int n_faces;
  int *slots;
  RwSide *sides;
  gsize room;
} Matcher;

static void
make_room (Matcher *matcher, gsize n_faces)
{
  if (n_faces <= matcher->room)
    return;
  matcher->room = 2 * n_faces;
  matcher->faces = g_renew (Face, matcher->faces, matcher->room);
  matcher->sides = g_renew (RwSide, matcher->sides, matcher->room);
  matcher->slots = g_renew (int, matcher->slots, 4 * matcher->room);
}

static void
add_face_at_lowest (Matcher *matcher, RwIndex node, RwSide side, const LocalFace *local)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (matcher->mesh, side.cell);
  RwIndex ring[4];
  int n = 0, start = RW_NONE;
  for (int i = 0; i < local->n_corners; i++)
    {
      RwIndex corner = nodes[local->corners[i]];
      if (corner < node)
        return;
      /* A collapsed cell names a node twice. */
      if (corner == nodes[local->corners[i > 0 ? i - 1 : local->n_corners - 1]])
        continue;
      if (corner == node)
        start = n;
      ring[n++] = corner;
    }
  if (start == RW_NONE || n < 3)
    return;

  RwIndex after = ring[(start + 1) % n], before = ring[(start + n - 1) % n];
  side.outward = after < before;
  matcher->faces[matcher->n_faces++] =
      (Face){ { MIN (after, before), n == 4 ? ring[(start + 2) % 4] : RW_NONE,
                MAX (after, before) },
              side,
              RW_NONE,
              FALSE };
}

static void
gather_faces (Matcher *matcher, RwIndex node)
{
  const RwMesh *mesh = matcher->mesh;
  make_room (matcher, 6 * (gsize) rw_mesh_star (mesh, node)->count + 1);
  matcher->n_faces = 0;
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      if (shape->dimension < 3 || rw_mesh_find_in_cell (mesh, cell, node) >= shape->n_corners)
        continue;
      for (int side = 0; side < shape->n_sides; side++)
        add_face_at_lowest (matcher, node, (RwSide){ cell, side, TRUE },
                            &matcher->local[shape->linear][side]);
    }
}

static void
link_equal_faces (Matcher *matcher)
{
  guint mask = (2U << g_bit_storage (matcher->n_faces)) - 1;
  memset (matcher->slots, 0xff, (mask + 1) * sizeof (int));
  for (int i = matcher->n_faces - 1; i >= 0; i--)
    {
      Face *face = &matcher->faces[i];
      guint slot =
          (((guint) face->key[0] * 0x9e3779b1U + (guint) face->key[2]) * 0x85ebca6bU >> 8) & mask;
      while (matcher->slots[slot] != RW_NONE
             && memcmp (matcher->faces[matcher->slots[slot]].key, face->key, sizeof face->key) != 0)
        slot = (slot + 1) & mask;
      face->leads = TRUE;
      face->next = matcher->slots[slot];
      if (face->next != RW_NONE)
        matcher->faces[face->next].leads = FALSE;
      matcher->slots[slot] = i;
    }
}

static void
visit_linked (Matcher *matcher, RwFaceVisitor visit, gpointer user_data)
{
  for (int first = 0; first < matcher->n_faces; first++)
    {
      if (!matcher->faces[first].leads)
        continue;
      int n = 0;
      for (int i = first; i != RW_NONE; i = matcher->faces[i].next)
        {
          matcher->sides[n] = matcher->faces[i].side;
          matcher->sides[n++].outward =
              matcher->faces[i].side.outward == matcher->faces[first].side.outward;
        }
      visit (matcher->sides, n, user_data);
    }
}

void
rw_mesh_visit_faces (const RwMesh *mesh, RwFaceVisitor visit, gpointer user_data)
{
  Matcher matcher = { .mesh = mesh };
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    for (int side = 0; side < rw_cell_shapes[kind].n_sides; side++)
      {
        LocalFace *local = &matcher.local[kind][side];
        local->n_corners = rw_cell_shapes[rw_cell_side (kind, side, local->corners)].n_corners;
      }

  RW_FOREACH_NODE (mesh, node)
    {
      gather_faces (&matcher, node);
      link_equal_faces (&matcher);
      visit_linked (&matcher, visit, user_data);
    }
  g_free (matcher.faces);
  g_free (matcher.slots);
  g_free (matcher.sides);
}

static void
keep_lone_side (const RwSide *sides, int n_sides, gpointer skin)
{
  if (n_sides == 1)
    g_array_append_vals (skin, sides, 1);
}

GArray *
rw_mesh_find_skin (const RwMesh *mesh)
{
  GArray *skin = g_array_new (FALSE, FALSE, sizeof (RwSide));
  rw_mesh_visit_faces (mesh, keep_lone_side, skin);
  return skin;
}
