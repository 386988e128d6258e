#include "core/idealize/rw-chips.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

#include <string.h>

typedef struct
{
  RwVec3 xyz;
  int parents[2]; /* RW_NONE for a node. */
  double share;
  double height;
  int measured, crossed; /* The last cuts that found its height, and that crossed an edge at it. */
} Vertex;

static inline Vertex *
vertex_at (const RwChips *chips, int vertex)
{
  return &g_array_index (chips->vertices, Vertex, vertex);
}

#define FOREACH_CHIP_OF(chips, tet, chip)                                                          \
  for (int chip = (tet); (chip) != RW_NONE; (chip) = rw_chip (chips, chip)->next)

RwChips *
rw_chips_new (const RwBody *body)
{
  const RwMesh *mesh = body->model->mesh;
  RwChips *self = g_new (RwChips, 1);
  *self = (RwChips){ .body = body,
                     .chips = g_array_new (FALSE, FALSE, sizeof (RwChip)),
                     .vertices = g_array_new (FALSE, FALSE, sizeof (Vertex)) };
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    g_array_append_vals (self->vertices,
                         &(Vertex){ .xyz = mesh->xyz[node], .parents = { RW_NONE, RW_NONE } }, 1);
  for (int tet = 0; tet < body->n_tets; tet++)
    {
      RwChip chip = { .tet = tet, .next = RW_NONE };
      memcpy (chip.v, body->tets[tet].v, sizeof chip.v);
      memcpy (chip.skin, body->tets[tet].skin, sizeof chip.skin);
      memset (chip.cuts, 0xff, sizeof chip.cuts);
      g_array_append_val (self->chips, chip);
    }
  return self;
}

void
rw_chips_free (RwChips *chips)
{
  if (chips == NULL)
    return;
  g_array_unref (chips->chips);
  g_array_unref (chips->vertices);
  g_free (chips->across);
  g_free (chips);
}

/* Only nodes are measured: a point on a chord of a curved wall may be outside the true wall. */
static double
height_of (const RwChips *self, const RwCut *cut, int index)
{
  Vertex *vertex = vertex_at (self, index);
  if (vertex->measured == self->n_cuts)
    return vertex->height;
  vertex->measured = self->n_cuts;
  vertex->height = vertex->parents[0] == RW_NONE
                       ? cut->height (vertex->xyz, cut->data)
                       : (1 - vertex->share) * height_of (self, cut, vertex->parents[0])
                             + vertex->share * height_of (self, cut, vertex->parents[1]);
  if (fabs (vertex->height) < cut->tolerance)
    vertex->height = 0;
  return vertex->height;
}

/* Returns whether any of the chip's edges is crossed. */
static gboolean
cross_edges (RwChips *self, const RwCut *cut, int chip, GHashTable *crossings)
{
  const int *v = rw_chip (self, chip)->v;
  gboolean any = FALSE;
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4 && height_of (self, cut, v[i]) < 0; j++)
      {
        double below = height_of (self, cut, v[i]), above = height_of (self, cut, v[j]);
        any |= above > 0;
        if (above <= 0 || rw_pair_table_find (crossings, v[i], v[j]) != RW_NONE)
          continue;
        Vertex made = { .parents = { v[i], v[j] },
                        .share = below / (below - above),
                        .measured = self->n_cuts };
        made.xyz = rw_lerp (vertex_at (self, v[i])->xyz, vertex_at (self, v[j])->xyz, made.share);
        vertex_at (self, v[i])->crossed = vertex_at (self, v[j])->crossed = self->n_cuts;
        rw_pair_table_set (crossings, v[i], v[j], (int) self->vertices->len);
        g_array_append_val (self->vertices, made);
      }
  return any;
}

static void
replace_corner (RwChip *chip, int corner, int vertex, int inner_face)
{
  chip->v[corner] = vertex;
  chip->skin[inner_face] = RW_NONE;
  for (int kind = 0; kind < RW_N_CUTS; kind++)
    chip->cuts[kind][inner_face] = RW_NONE;
}

/* Splitting at the oldest crossing first is what makes neighbours agree on their common face. The
 * other half follows in the list. */
static gboolean
split_once (RwChips *self, int index, GHashTable *crossings)
{
  RwChip *chip = rw_chip (self, index);
  int oldest = G_MAXINT, ends[2] = { 0, 0 };
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < i && vertex_at (self, chip->v[i])->crossed == self->n_cuts; j++)
      {
        int vertex = vertex_at (self, chip->v[j])->crossed == self->n_cuts
                         ? rw_pair_table_find (crossings, chip->v[i], chip->v[j])
                         : RW_NONE;
        if (vertex == RW_NONE || vertex > oldest)
          continue;
        oldest = vertex;
        ends[0] = i;
        ends[1] = j;
      }
  if (oldest == G_MAXINT)
    return FALSE;
  RwChip half = *chip;
  replace_corner (chip, ends[0], oldest, ends[1]);
  replace_corner (&half, ends[1], oldest, ends[0]);
  chip->next = (int) self->chips->len;
  g_array_append_val (self->chips, half);
  return TRUE;
}

static void
tag_faces (const RwChips *self, const RwCut *cut, RwChip *chip)
{
  double heights[4];
  int n_on = 0;
  for (int i = 0; i < 4; i++)
    n_on += (heights[i] = height_of (self, cut, chip->v[i])) == 0;
  for (int i = 0; i < 4; i++)
    if (n_on - (heights[i] == 0) == 3)
      chip->cuts[cut->kind][i] = 2 * cut->number + (heights[i] > 0);
}

void
rw_chips_cut (RwChips *chips, const RwCut *cut)
{
  const RwBody *body = chips->body;
  g_autoptr (GHashTable) crossings = rw_pair_table_new ();
  g_autoptr (GArray) nodes = rw_indices_new (), touched = rw_indices_new ();
  g_autofree guint8 *has_node = g_new0 (guint8, body->model->mesh->n_nodes + 1);
  g_autofree guint8 *is_touched = g_new0 (guint8, body->n_tets + 1);
  chips->n_cuts++;
  RW_FOREACH_INDEX (cut->zone, tet)
    {
      gboolean is_crossed = FALSE;
      FOREACH_CHIP_OF (chips, tet, chip)
        is_crossed |= cross_edges (chips, cut, chip, crossings);
      for (int i = 0; i < 4 && is_crossed; i++)
        rw_indices_add_once (nodes, has_node, body->tets[tet].v[i]);
    }
  RW_FOREACH_INDEX (nodes, node)
    RW_FOREACH_AROUND (body->model->mesh, node, cell)
      if (body->cell_tets[cell] != RW_NONE)
        rw_indices_add_once (touched, is_touched, body->cell_tets[cell]);
  RW_FOREACH_INDEX (touched, tet)
    for (int chip = tet; chip != RW_NONE;)
      if (!split_once (chips, chip, crossings))
        chip = rw_chip (chips, chip)->next;
  RW_FOREACH_INDEX (cut->zone, tet)
    FOREACH_CHIP_OF (chips, tet, chip)
      tag_faces (chips, cut, rw_chip (chips, chip));
}

void
rw_chips_finish (RwChips *chips)
{
  g_free (chips->across);
  chips->across = rw_match_faces (chips->chips->data, sizeof (RwChip), (int) chips->chips->len,
                                  (int) chips->vertices->len);
}

RwVec3
rw_chips_point (const RwChips *chips, int vertex)
{
  return vertex_at (chips, vertex)->xyz;
}

RwVec3
rw_chips_centre (const RwChips *chips, int chip)
{
  return rw_lerp (rw_chips_face_centre (chips, 4 * chip),
                  rw_chips_point (chips, rw_chip (chips, chip)->v[0]), 0.25);
}

double
rw_chips_volume (const RwChips *chips, int chip)
{
  const int *v = rw_chip (chips, chip)->v;
  return fabs (rw_tet_volume (rw_chips_point (chips, v[0]), rw_chips_point (chips, v[1]),
                              rw_chips_point (chips, v[2]), rw_chips_point (chips, v[3])));
}

void
rw_chips_face_corners (const RwChips *chips, int face, int corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = rw_chip (chips, face / 4)->v[rw_tet_faces[face % 4][i]];
}

RwVec3
rw_chips_face_normal (const RwChips *chips, int face)
{
  int v[3];
  rw_chips_face_corners (chips, face, v);
  return rw_triangle_normal (rw_chips_point (chips, v[0]), rw_chips_point (chips, v[1]),
                             rw_chips_point (chips, v[2]));
}

RwVec3
rw_chips_face_centre (const RwChips *chips, int face)
{
  int v[3];
  rw_chips_face_corners (chips, face, v);
  return rw_lerp (rw_lerp (rw_chips_point (chips, v[0]), rw_chips_point (chips, v[1]), 0.5),
                  rw_chips_point (chips, v[2]), 1.0 / 3);
}
