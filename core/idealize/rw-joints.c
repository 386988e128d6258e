#include "core/idealize/rw-joints.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-partition.h"

/* In thicknesses: how far from their junction two walls may touch, as in a fillet. */
#define JOINT_REACH 2.5

/* Its nodes are the solids, and then the connected pieces of each wall. */
typedef struct
{
  RwDivision *division;
  int *of_tile, *of_chip;
  GArray *contacts; /* Contact */
  RwBoxTree *tree;  /* Of the contacts. */
} Graph;

/* An edge that two nodes share. */
typedef struct
{
  int nodes[2];
  RwVec3 ends[2];
} Contact;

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
}

static void
add_contact (Graph *self, GArray *boxes, int side, int other)
{
  const RwTile *tile = rw_tile (self->division, side / 3);
  Contact contact = { .nodes = { self->of_tile[side / 3], other } };
  if (contact.nodes[0] <= other || other == RW_NONE)
    return;
  for (int i = 0; i < 2; i++)
    contact.ends[i] = rw_chips_point (self->division->chips, tile->v[(side + i) % 3]);
  RwBox box = rw_box_around (contact.ends, 2);
  g_array_append_val (self->contacts, contact);
  g_array_append_val (boxes, box);
}

static void
find_contacts (Graph *self)
{
  const RwDivision *division = self->division;
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (RwBox));
  for (int edge = 0; edge < (int) division->edges->len; edge++)
    RW_FOREACH_WING (division, edge, a)
      {
        if (rw_tile_edge (division, edge)->chip != RW_NONE)
          add_contact (self, boxes, a, division->owners[rw_tile_edge (division, edge)->chip]);
        RW_FOREACH_WING (division, edge, b)
          add_contact (self, boxes, a, self->of_tile[b / 3]);
      }
  self->tree = rw_box_tree_new ((const RwBox *) boxes->data, (int) boxes->len);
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

static double
thickness_at (const RwDivision *division, int chip)
{
  return division->kinds[chip] == RW_DOMAIN_SHELL
             ? rw_wall (division->sheets->walls, division->owners[chip])->thickness
             : 0;
}

/* Whether the nodes on both sides of a face meet near it: directly, or through others, as two ribs
 * do in a wall. That they meet elsewhere does not replace the material here. */
static gboolean
are_joined (const Graph *self, int face)
{
  const RwDivision *division = self->division;
  int chips[] = { face / 4, rw_division_beyond (division, face) };
  double reach =
      JOINT_REACH * fmax (thickness_at (division, chips[0]), thickness_at (division, chips[1]))
      + division->chips->body->tets[rw_chip (division->chips, chips[0])->tet].radius;
  RwVec3 centre = rw_chips_face_centre (division->chips, face), margin = { reach, reach, reach };
  g_autoptr (GArray) near = rw_indices_new (), reached = rw_indices_new ();
  rw_box_tree_gather (self->tree, (RwBox){ rw_sub (centre, margin), rw_add (centre, margin) },
                      near);
  for (guint i = near->len; i-- > 0;)
    {
      const RwVec3 *ends = g_array_index (self->contacts, Contact, rw_index_at (near, i)).ends;
      if (rw_distance (centre, rw_segment_closest (ends[0], ends[1], centre)) > reach)
        g_array_remove_index_fast (near, i);
    }
  g_array_append_val (reached, self->of_chip[chips[0]]);
  RW_FOREACH_INDEX (reached, node)
    RW_FOREACH_INDEX (near, index)
      {
        const int *nodes = g_array_index (self->contacts, Contact, index).nodes;
        int other = nodes[0] == node ? nodes[1] : nodes[1] == node ? nodes[0] : RW_NONE;
        if (other == self->of_chip[chips[1]])
          return TRUE;
        RW_FOREACH_INDEX (reached, known)
          other = known == other ? RW_NONE : other;
        if (other != RW_NONE)
          g_array_append_val (reached, other);
      }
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
  g_autoptr (GArray) contacts = g_array_new (FALSE, FALSE, sizeof (Contact));
  Graph graph = { division, of_tile, of_chip, .contacts = contacts };
  number_pieces (&graph);
  find_contacts (&graph);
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
               && !are_joined (&graph, face))
        flag_around (division, face, 0.75 * (round + 1) * thickness_at (division, chip), seen);
      else
        continue;
      any = TRUE;
      *place = rw_chips_centre (division->chips, chip);
    }
  rw_box_tree_free (graph.tree);
  return any;
}
