#include "core/remesh/rw-emit.h"

#include <string.h>

#include "core/geom/rw-pair.h"
#include "core/remesh/rw-fans.h"
#include "core/remesh/rw-midsides.h"
#include "core/remesh/rw-topology.h"

typedef struct
{
  const RwExtract *extract;
  const RwComplex *complex;
  const RwMesh *mesh;
  RwEdit *edit;
  RwFans *fans;
  RwMidsides *middles;
  GHashTable *middle_nodes; /* By the nodes at the ends, so that each lip has its own. */
  GHashTable *relabelled;   /* Old node to its place in the edit's relabels, from 1. */
  RwLabel corner_only;
} Emitter;

/* A simplex as one of the bodies around it has it. */
typedef struct
{
  int n_corners;
  int vertices[4];
  RwIndex nodes[10];
} Copy;

/* An edge has several copies on a seam, or where bodies with their own nodes touch along it. */
static gboolean
is_single (const RwComplex *complex, const int ends[2])
{
  RwList triangles;
  int edge = rw_find_simplex (complex, ends, 2);
  rw_list_holders (complex, 2, ends, 2, &triangles);
  for (int i = 0; i < triangles.count; i++)
    if (rw_tag_of (complex, triangles.items[i])->seam)
      return FALSE;
  return triangles.count < 4 && (edge == RW_NONE || !rw_tag_of (complex, edge)->seam);
}

static RwIndex
middle_node (Emitter *emitter, const Copy *copy, int a, int b)
{
  RwIndex first = copy->nodes[a], second = copy->nodes[b],
          node = rw_pair_table_find (emitter->middle_nodes, first, second);
  if (node != RW_NONE)
    return node;
  const RwMidside *middle =
      rw_midsides_get (emitter->middles, copy->vertices[a], copy->vertices[b]);
  if (middle->node != RW_NONE && MAX (first, second) < emitter->edit->first_node)
    node = rw_mesh_find_middle (emitter->mesh, first, second);
  /* An edge that leads away from a lip has one twin for an end, but is still the same edge. */
  if (node == RW_NONE && middle->node != RW_NONE && is_single (emitter->complex, middle->ends))
    node = middle->node;
  if (node == RW_NONE)
    node =
        rw_edit_add_node (emitter->edit, middle->xyz,
                          middle->node != RW_NONE ? emitter->mesh->nodes[middle->node].label : 0);
  rw_pair_table_set (emitter->middle_nodes, first, second, node);
  return node;
}

static RwLabel *
relabel (Emitter *emitter, RwIndex node)
{
  GArray *relabels = emitter->edit->node_relabels;
  guint rank = GPOINTER_TO_UINT (g_hash_table_lookup (emitter->relabelled, GINT_TO_POINTER (node)));
  if (rank == 0)
    {
      RwLabel label = emitter->mesh->nodes[node].label;
      rank = g_array_append_vals (relabels, &(RwRelabel){ node, label, label }, 1)->len;
      g_hash_table_insert (emitter->relabelled, GINT_TO_POINTER (node), GUINT_TO_POINTER (rank));
    }
  return &g_array_index (relabels, RwRelabel, rank - 1).after;
}

static void
join (Emitter *emitter, RwIndex node, RwLabel region)
{
  RwEdit *edit = emitter->edit;
  gboolean is_old = node < edit->first_node;
  if (is_old && rw_label_difference (edit->groups, region, emitter->mesh->nodes[node].label) == 0)
    return;
  RwLabel *label =
      is_old ? relabel (emitter, node) : &edit->added->nodes[node - edit->first_node].label;
  *label = rw_label_union (edit->groups, *label, region);
}

/* Only a procedure brings old nodes into new regions. */
static void
cover (Emitter *emitter, RwIndex node, RwLabel region)
{
  if (node >= (emitter->complex->tool->procedure != NULL ? 0 : emitter->edit->first_node))
    join (emitter, node, region);
}

/* New nodes join the node groups that cover what they lie on. */
static void
spread (Emitter *emitter, const Copy *copy, RwLabel region)
{
  if (region == 0)
    return;
  RwLabel for_middles = rw_label_difference (emitter->edit->groups, region, emitter->corner_only);
  for (int i = 0; i < copy->n_corners; i++)
    {
      cover (emitter, copy->nodes[i], region);
      for (int j = 0; j < i && g_hash_table_size (emitter->middle_nodes) > 0; j++)
        cover (emitter, rw_pair_table_find (emitter->middle_nodes, copy->nodes[i], copy->nodes[j]),
               for_middles);
    }
}

static gboolean
is_same_cell (const RwMesh *mesh, RwIndex old, const RwCell *cell, const RwIndex *nodes)
{
  const RwCell *record = &mesh->cells[old];
  const RwCellShape *shape = &rw_cell_shapes[cell->kind];
  if (record->kind != cell->kind || record->label != cell->label || record->type != cell->type
      || (record->number == 0) != (cell->number == 0))
    return FALSE;
  for (int i = 0; i < shape->n_nodes; i++)
    if (rw_mesh_find_in_cell (mesh, old, nodes[i]) < 0)
      return FALSE;
  return shape->dimension == 3
         || rw_same_turn (rw_mesh_cell_nodes (mesh, old), nodes, shape->n_corners);
}

static RwIndex
find_same_cell (const Emitter *emitter, RwIndex origin, const RwCell *cell, const RwIndex *nodes)
{
  const guint8 *states = emitter->extract->zone->cell_states;
  for (int i = 0; i < rw_cell_shapes[cell->kind].n_nodes; i++)
    if (nodes[i] >= emitter->edit->first_node)
      return RW_NONE;
  if (origin != RW_NONE && states[origin] == RW_STATE_IN_ZONE
      && is_same_cell (emitter->mesh, origin, cell, nodes))
    return origin;
  RW_FOREACH_AROUND (emitter->mesh, nodes[0], old)
    if (states[old] == RW_STATE_IN_ZONE && is_same_cell (emitter->mesh, old, cell, nodes))
      return old;
  return RW_NONE;
}

static void
emit_rider (Emitter *emitter, int s, const RwRider *rider, Copy copy)
{
  const RwCellShape *shape = &rw_cell_shapes[rider->kind];
  if (rider->reversed)
    {
      const Copy turned = copy;
      for (int i = 0; i < 2; i++)
        {
          copy.vertices[i] = turned.vertices[!i];
          copy.nodes[i] = turned.nodes[!i];
        }
    }
  for (int i = 0; i < shape->n_nodes - shape->n_corners; i++)
    copy.nodes[shape->n_corners + i] =
        middle_node (emitter, &copy, shape->edges[i][0], shape->edges[i][1]);

  RwCell cell = { .number = rider->numbered ? rw_edit_next_cell_number (emitter->edit) : 0,
                  .label = rider->label,
                  .type = rider->type,
                  .kind = rider->kind };
  RwIndex origin = s < (int) emitter->extract->origins->len
                       ? rw_index_at (emitter->extract->origins, s)
                       : RW_NONE;
  RwIndex same = find_same_cell (emitter, origin, &cell, copy.nodes);
  if (same != RW_NONE)
    {
      emitter->extract->zone->cell_states[same] = RW_STATE_KEPT;
      return;
    }
  /* An element that only trades nodes for their twins is still the same one. */
  if (origin != RW_NONE && rw_tag_of (emitter->complex, s)->n_riders == 1
      && !rw_simplex_is_new (emitter->complex, s))
    cell.number = emitter->mesh->cells[origin].number;
  rw_edit_add_cell (emitter->edit, cell, copy.nodes);
}

static Copy
copy_for (const Emitter *emitter, const RwSimplex *simplex, int body)
{
  Copy copy = { .n_corners = simplex->dimension + 1 };
  for (int i = 0; i < copy.n_corners; i++)
    {
      copy.vertices[i] = simplex->v[i];
      copy.nodes[i] = rw_fans_node (emitter->fans, body, simplex->v[i]);
    }
  return copy;
}

static void
emit_body (Emitter *emitter, int s)
{
  const RwTag *tag = rw_tag_of (emitter->complex, s);
  Copy copy = copy_for (emitter, &emitter->complex->simplices[s], s);
  for (int i = 0; i < tag->n_riders; i++)
    emit_rider (emitter, s, &tag->riders[i], copy);
  spread (emitter, &copy, tag->regions[0]);
}

/* The distinct copies of a facet: one, or one for each lip. */
static int
list_copies (const Emitter *emitter, const RwSimplex *facet, Copy *copies, int room)
{
  int count = 0;
  for (int dimension = 2; dimension <= 3; dimension++)
    {
      RwList holders;
      rw_list_holders (emitter->complex, dimension, facet->v, facet->dimension + 1, &holders);
      for (int i = 0; i < holders.count && count < room; i++)
        {
          if (!emitter->complex->simplices[holders.items[i]].body)
            continue;
          copies[count] = copy_for (emitter, facet, holders.items[i]);
          int first = 0;
          while (memcmp (copies[first].nodes, copies[count].nodes, sizeof copies->nodes) != 0)
            first++;
          count += first == count;
        }
    }
  return count;
}

static void
emit_facet (Emitter *emitter, int s)
{
  const RwSimplex *facet = &emitter->complex->simplices[s];
  const RwTag *tag = rw_tag (emitter->complex, facet->tag);
  if (tag->n_riders == 0 && tag->regions[0] == 0 && tag->regions[1] == 0)
    return;

  Copy copies[8];
  int sides[2], n_copies = list_copies (emitter, facet, copies, G_N_ELEMENTS (copies));
  rw_find_sides (emitter->complex, facet->v, facet->dimension + 1, sides);
  for (int i = 0; i < tag->n_riders; i++)
    {
      const RwRider *rider = &tag->riders[i];
      for (int j = 0; j < (rider->type != 0 ? 1 : n_copies) && rider->side == RW_BOTH_SIDES; j++)
        emit_rider (emitter, s, rider, copies[j]);
      if (rider->side != RW_BOTH_SIDES && sides[rider->side] != RW_NONE)
        emit_rider (emitter, s, rider, copy_for (emitter, facet, sides[rider->side]));
    }

  for (int j = 0; j < n_copies && tag->regions[0] == tag->regions[1]; j++)
    spread (emitter, &copies[j], tag->regions[0]);
  for (int side = 0; side < 2 && tag->regions[0] != tag->regions[1]; side++)
    if (sides[side] != RW_NONE)
      {
        Copy copy = copy_for (emitter, facet, sides[side]);
        spread (emitter, &copy, tag->regions[side]);
      }
}

static void
label_tips (Emitter *emitter, RwLabel tips)
{
  const RwComplex *complex = emitter->complex;
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      if (!complex->vertices[vertex].tip)
        continue;
      RwIndex node =
          rw_fans_node (emitter->fans, rw_incidence (complex, vertex, 2)->items[0], vertex);
      join (emitter, node, tips);
    }
}

gboolean
rw_emit (const RwExtract *extract, RwLabel tips, RwEdit *edit, GError **error)
{
  const RwComplex *complex = extract->complex;
  const RwZone *zone = extract->zone;
  g_autoptr (RwMidsides) middles = rw_midsides_new (extract, error);
  if (middles == NULL)
    return FALSE;
  g_autoptr (RwFans) fans = rw_fans_new (extract, edit);
  g_autoptr (GHashTable) middle_nodes = rw_pair_table_new ();
  g_autoptr (GHashTable) relabelled = g_hash_table_new (NULL, NULL);
  Emitter emitter = { extract,      complex,    zone->mesh,
                      edit,         fans,       middles,
                      middle_nodes, relabelled, rw_domains_corner_only (extract->domains) };

  /* Bodies first: they make the mid-side nodes, and their numbers run on from the highest. */
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].body)
      emit_body (&emitter, s);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (!complex->simplices[s].body)
      emit_facet (&emitter, s);
  label_tips (&emitter, tips);

  RW_FOREACH_INDEX (zone->cells, cell)
    if (zone->cell_states[cell] != RW_STATE_KEPT)
      g_array_append_val (edit->removed_cells, cell);
  rw_edit_remove_unused_nodes (edit, zone->mesh);
  return TRUE;
}
