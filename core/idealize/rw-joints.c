#include "core/idealize/rw-joints.h"

#include "core/mesh/rw-partition.h"
#include "core/geom/rw-pair.h"

/* Its nodes are the solids, and then the connected pieces of each wall. */
typedef struct
{
  RwDivision *division;
  int *of_tile, *of_chip;
  GPtrArray *neighbours; /* By node: a GArray. */
  GHashTable *known;     /* A pair table: whether two nodes count as joined. */
} Graph;

static void
number_pieces (Graph *self)
{
  const RwDivision *division = self->division;
  g_autofree RwIndex *sets = g_new0 (RwIndex, division->tiles->len + 1);
  for (int edge = 0; edge < (int) division->edges->len; edge++)
    RW_FOREACH_WING (division, edge, a)
  RW_FOREACH_WING (division, edge, b)
  if (a < b && rw_tile (division, a / 3)->is_kept && rw_tile (division, b / 3)->is_kept
      && rw_tile_wall (division, a / 3) == rw_tile_wall (division, b / 3))
    rw_partition_join (sets, a / 3, b / 3);
  int count = division->n_solids;
  for (int tile = 0; tile < (int) division->tiles->len; tile++)
    self->of_tile[tile] = !rw_tile (division, tile)->is_kept ? RW_NONE
                          : sets[tile] == 0                  ? count++
                                            : self->of_tile[rw_partition_root (sets, tile)];
  for (int node = 0; node < count; node++)
    g_ptr_array_add (self->neighbours, rw_indices_new ());
}

static void
connect (Graph *self, int a, int b)
{
  if (a == b || a == RW_NONE || b == RW_NONE || rw_pair_table_find (self->known, a, b) != RW_NONE)
    return;
  rw_pair_table_set (self->known, a, b, TRUE);
  g_array_append_val (g_ptr_array_index (self->neighbours, a), b);
  g_array_append_val (g_ptr_array_index (self->neighbours, b), a);
}

static void
connect_all (Graph *self)
{
  const RwDivision *division = self->division;
  for (int edge = 0; edge < (int) division->edges->len; edge++)
    RW_FOREACH_WING (division, edge, a)
    {
      if (rw_tile_edge (division, edge)->chip != RW_NONE)
        connect (self, self->of_tile[a / 3], division->owners[rw_tile_edge (division, edge)->chip]);
      RW_FOREACH_WING (division, edge, b)
      connect (self, self->of_tile[a / 3], self->of_tile[b / 3]);
    }
}

static void
claim (Graph *self, GArray *claimed, int chip, int node, int wall)
{
  if (chip == RW_NONE || self->division->kinds[chip] != RW_DOMAIN_SHELL
      || self->of_chip[chip] != RW_NONE)
    return;
  self->of_chip[chip] = node;
  self->division->owners[chip] = wall;
  g_array_append_val (claimed, chip);
}

static void
spread_walls (Graph *self)
{
  RwDivision *division = self->division;
  g_autoptr (GArray) claimed = rw_indices_new ();
  for (guint chip = 0; chip < division->chips->chips->len; chip++)
    self->of_chip[chip] =
        division->kinds[chip] == RW_DOMAIN_SOLID ? division->owners[chip] : RW_NONE;
  for (int inside = 1; inside >= 0; inside--)
    for (int i = 0; i < (int) division->tiles->len; i++)
      {
        const RwTile *tile = rw_tile (division, i);
        if (!tile->is_kept || tile->is_inside != inside)
          continue;
        claim (self, claimed, tile->face / 4, self->of_tile[i], rw_tile_wall (division, i));
        claim (self, claimed, rw_division_beyond (division, tile->face), self->of_tile[i],
               rw_tile_wall (division, i));
      }
  RW_FOREACH_INDEX (claimed, chip)
    for (int face = 4 * chip; face < 4 * chip + 4; face++)
      claim (self, claimed, rw_division_beyond (division, face), self->of_chip[chip],
             division->owners[chip]);
}

/* Directly, or through a third, as two ribs are that meet in a wall. */
static gboolean
are_joined (Graph *self, int a, int b)
{
  if (rw_pair_table_find (self->known, a, b) != RW_NONE)
    return TRUE;
  RW_FOREACH_INDEX ((const GArray *) self->neighbours->pdata[a], third)
    if (rw_pair_table_find (self->known, third, b) != RW_NONE)
      return TRUE;
  return FALSE;
}

/* Flags the material within @radius of a face. */
static void
flag_around (RwDivision *division, int face, double radius, guint8 *seen)
{
  RwVec3 centre = rw_chips_face_centre (division->chips, face);
  g_autoptr (GArray) near = rw_indices_new ();
  rw_indices_add_once (near, seen, face / 4);
  rw_indices_add_once (near, seen, rw_division_beyond (division, face));
  RW_FOREACH_INDEX (near, chip)
    {
      division->joins[chip] |= division->kinds[chip] == RW_DOMAIN_SHELL;
      for (int i = 4 * chip; i < 4 * chip + 4; i++)
        if (rw_division_beyond (division, i) != RW_NONE
            && rw_distance (rw_chips_face_centre (division->chips, i), centre) < radius)
          rw_indices_add_once (near, seen, rw_division_beyond (division, i));
    }
  RW_FOREACH_INDEX (near, chip)
    seen[chip] = FALSE;
}

gboolean
rw_joints_flag_gaps (RwDivision *division, int round, RwVec3 *place)
{
  int n_chips = (int) division->chips->chips->len;
  g_autofree int *of_tile = g_new (int, division->tiles->len + 1);
  g_autofree int *of_chip = g_new (int, n_chips + 1);
  g_autofree guint8 *seen = g_new0 (guint8, n_chips + 1);
  g_autoptr (GPtrArray) neighbours =
      g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  Graph graph = { division, of_tile, of_chip, neighbours, known };
  number_pieces (&graph);
  connect_all (&graph);
  spread_walls (&graph);

  gboolean any = FALSE;
  for (int face = 0; face < 4 * n_chips; face++)
    {
      int chip = face / 4, other = rw_division_beyond (division, face);
      if (division->kinds[chip] != RW_DOMAIN_SHELL)
        continue;
      if (of_chip[chip] == RW_NONE)
        division->joins[chip] = TRUE;
      else if (other != RW_NONE && of_chip[other] != RW_NONE && of_chip[other] != of_chip[chip]
               && !are_joined (&graph, of_chip[chip], of_chip[other]))
        flag_around (division, face,
                     0.75 * (round + 1)
                         * rw_wall (division->sheets->walls, division->owners[chip])->thickness,
                     seen);
      else
        continue;
      any = TRUE;
      *place = rw_chips_centre (division->chips, chip);
    }
  return any;
}
