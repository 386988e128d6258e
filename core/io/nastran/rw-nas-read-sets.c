#include "core/io/nastran/rw-nas-reader.h"

typedef enum
{
  HOLDS_NODES = 1,
  HOLDS_ELEMENTS = 2,
  HOLDS_OTHER = 4,
} Holds;

static int
add_set (RwNasReader *reader, const char *title, gint64 id, RwGroupKind kind)
{
  g_autofree char *name = rw_nas_dup_commented_name (reader),
                  *plain = g_strdup_printf ("%s_%" G_GINT64_FORMAT, title, id);
  int group = rw_groups_add (reader->model->groups, name != NULL ? name : plain, kind, 0);
  rw_groups_get (reader->model->groups, group)->number = (int) CLAMP (id, 0, G_MAXINT);
  rw_nas_traits (reader->deck, group)->is_set = TRUE;
  rw_nas_claim (reader, RW_NAS_SET, group);
  return group;
}

/* Nastran leaves it to a set's user what its numbers are. Where @holds does not tell, they are what
 * all of them can be. */
static void
read_list (RwNasReader *reader, const char *title, gint64 id, guint first, Holds holds)
{
  int missing_nodes = 0, missing_elements = 0;
  g_autoptr (GArray) nodes =
      rw_nas_list (reader, reader->nodes, first, reader->fields->len, &missing_nodes);
  g_autoptr (GArray) elements =
      rw_nas_list (reader, reader->elements, first, reader->fields->len, &missing_elements);
  if (holds == 0)
    holds = (missing_nodes == 0 && nodes->len >= elements->len ? HOLDS_NODES : 0)
            | (missing_elements == 0 && elements->len >= nodes->len ? HOLDS_ELEMENTS : 0);
  if (holds != HOLDS_NODES && holds != HOLDS_ELEMENTS)
    {
      /* It stays as it is, and an edit of its numbers is reported. */
      g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (gint64));
      g_autofree char *place = rw_nas_dup_place (reader);
      const RwMesh *mesh = reader->model->mesh;
      for (guint i = 0; i < nodes->len + elements->len; i++)
        g_array_append_vals (
            numbers,
            &(gint64){
                i < nodes->len
                    ? mesh->nodes[g_array_index (nodes, RwIndex, i)].number
                    : mesh->cells[g_array_index (elements, RwIndex, i - nodes->len)].number },
            1);
      rw_model_add_unknown_card (reader->model, title, place, numbers, reader->nodes,
                                 reader->elements);
      reader->understood[reader->card] = TRUE;
      return;
    }
  const GArray *items = holds == HOLDS_NODES ? nodes : elements;
  int group = add_set (reader, title, id, holds == HOLDS_NODES ? RW_GROUP_NODES : RW_GROUP_CELLS);
  for (guint i = 0; i < items->len; i++)
    rw_model_join (reader->model, group, g_array_index (items, RwIndex, i));
}

static gboolean
is_plain_list (const RwNasReader *reader, guint first)
{
  gint64 number;
  for (guint field = first; field < reader->fields->len; field++)
    if (!rw_span_to_integer (rw_nas_field (reader, field), &number)
        && !rw_nas_is (reader, field, "") && !rw_nas_is (reader, field, "THRU")
        && !rw_nas_is (reader, field, "BY"))
      return FALSE;
  return TRUE;
}

static void
read_untyped_set (RwNasReader *reader)
{
  gboolean is_surface = rw_nas_is (reader, 0, "BSURF");
  if (is_plain_list (reader, 1))
    read_list (reader, is_surface ? "BSURF" : "SET1", rw_nas_integer (reader, 1, 0), 2,
               is_surface ? HOLDS_ELEMENTS : 0);
}

static void
read_typed_set (RwNasReader *reader)
{
  gboolean is_set3 = rw_nas_is (reader, 0, "SET3");
  guint first = is_set3 ? 3 : 9;
  if ((rw_nas_is (reader, 2, "GRID") || rw_nas_is (reader, 2, "ELEM"))
      && is_plain_list (reader, first)
      && (is_set3 || rw_nas_is (reader, 3, "LIST") || rw_nas_is (reader, 3, "")))
    read_list (reader, "SET", rw_nas_integer (reader, 1, 0), first,
               rw_nas_is (reader, 2, "GRID") ? HOLDS_NODES : HOLDS_ELEMENTS);
}

/* Each face is an element and three of its corners. */
static void
read_solid_surface (RwNasReader *reader)
{
  RwMesh *mesh = reader->model->mesh;
  int group = add_set (reader, "BSURFS", rw_nas_integer (reader, 1, 0), RW_GROUP_SIDES);
  for (guint field = 5; field < reader->fields->len && reader->error == NULL; field += 4)
    {
      if (rw_nas_is (reader, field, ""))
        continue;
      RwIndex cell = rw_nas_item (reader, reader->elements, field), corners[3];
      for (guint i = 0; i < 3; i++)
        corners[i] = rw_nas_item (reader, reader->nodes, field + 1 + i);
      int side = rw_nas_find_face (reader, cell, corners, 3, RW_NONE, 0);
      if (side != RW_NONE)
        rw_model_join (reader->model, group, rw_mesh_mark_side (mesh, reader->marks, cell, side));
    }
}

int
rw_nas_find_face (RwNasReader *reader, RwIndex cell, const RwIndex *with, int n_with,
                  RwIndex without, int n_corners)
{
  const RwMesh *mesh = reader->model->mesh;
  for (int side = 0; reader->error == NULL && rw_mesh_cell_shape (mesh, cell)->dimension == 3
                     && side < rw_mesh_cell_shape (mesh, cell)->n_sides;
       side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      int n = rw_cell_shapes[rw_mesh_side (mesh, cell, side, nodes)].n_corners, score = 0;
      for (int i = 0; i < n; i++)
        for (int j = 0; j < n_with; j++)
          score += (nodes[i] == with[j]) - (nodes[i] == without);
      if (score == n_with && (n_corners == 0 || n == n_corners))
        return side;
    }
  rw_nas_fail (reader, "these nodes name no face of the element");
  return RW_NONE;
}

static Holds
holds_by_request (RwSpan command)
{
  static const char *const of_nodes[] = { "DISP", "VECT", "SPCF", "MPCF", "OLOA",
                                          "VELO", "ACCE", "GPFO", "THER" };
  static const char *const of_elements[] = { "STRE", "STRA", "FORC", "ELFO",  "ELST",
                                             "ESE",  "EKE",  "FLUX", "NLSTRE" };
  static const char *const of_others[] = { "GPST", "STRF", "GPSD", "ELSD", "OFRE", "OTIM", "OMOD" };
  for (gsize i = 0; i < G_N_ELEMENTS (of_nodes); i++)
    if (rw_span_starts_with (command, of_nodes[i]) || rw_span_starts_with (command, of_elements[i]))
      return rw_span_starts_with (command, of_nodes[i]) ? HOLDS_NODES : HOLDS_ELEMENTS;
  for (gsize i = 0; i < G_N_ELEMENTS (of_others); i++)
    if (rw_span_starts_with (command, of_others[i]))
      return HOLDS_OTHER;
  return 0;
}

gboolean
rw_nas_is_output_request (RwSpan command)
{
  return holds_by_request (command) != 0;
}

static Holds
holds_by_comment (const RwNasReader *reader)
{
  RwSpan comments = rw_nas_card_comments (reader->deck, reader->card);
  if (rw_span_find (comments, "$ Nodes for group") != NULL)
    return HOLDS_NODES;
  return rw_span_find (comments, "$ Elements") != NULL ? HOLDS_ELEMENTS : 0;
}

static void
read_control_sets (RwNasReader *reader)
{
  g_autoptr (GHashTable) requests = g_hash_table_new (NULL, NULL);
  for (gboolean defining = FALSE; defining <= TRUE; defining++)
    for (int card = 0; card < reader->deck->n_control_cards; card++)
      {
        gint64 id;
        rw_nas_visit_control (reader, card);
        if (!rw_span_to_integer (rw_nas_field (reader, defining ? 1 : reader->fields->len - 1),
                                 &id))
          continue;
        Holds holds = GPOINTER_TO_INT (g_hash_table_lookup (requests, GSIZE_TO_POINTER (id)));
        if (!defining)
          g_hash_table_insert (
              requests, GSIZE_TO_POINTER (id),
              GINT_TO_POINTER (holds | holds_by_request (rw_nas_field (reader, 0))));
        else if (rw_nas_is (reader, 0, "SET") && holds != HOLDS_OTHER && is_plain_list (reader, 2))
          read_list (reader, "SET", id, 2, holds != 0 ? holds : holds_by_comment (reader));
      }
}

/* "SIDES name" opens a group, and "tri3 1 2 3" adds to it. */
static void
read_note (RwNasReader *reader, int *group)
{
  RwSpan rest = rw_nas_card_text (reader->deck, reader->card);
  rw_span_take_word (&rest);
  RwSpan word = rw_span_take_word (&rest);
  if (rw_span_is (word, "SIDES"))
    {
      g_autofree char *name = rw_span_dup (rw_span_trim (rest));
      *group = rw_groups_add (reader->model->groups, name, RW_GROUP_SIDES, 0);
      return;
    }
  RwCellKind kind = RW_CELL_LINE2;
  while (kind < RW_CELL_TET4 && !rw_span_is (word, rw_cell_shapes[kind].name))
    kind++;
  gboolean fits = kind < RW_CELL_TET4 && *group != RW_NONE;
  RwIndex nodes[RW_MAX_SIDE_NODES];
  for (int i = 0; fits && i < rw_cell_shapes[kind].n_nodes; i++)
    {
      gint64 number;
      nodes[i] = rw_span_to_integer (rw_span_take_word (&rest), &number)
                     ? rw_number_map_find (reader->nodes, number)
                     : RW_NONE;
      fits = nodes[i] != RW_NONE;
    }
  if (fits)
    rw_model_join (reader->model, *group,
                   rw_mesh_mark (reader->model->mesh, reader->marks, kind, nodes));
  else
    rw_nas_warn (reader, "this face no longer fits the mesh, and is left out");
}

void
rw_nas_read_sets (RwNasReader *reader)
{
  static const RwNasRule rules[] = {
    { "SET1", read_untyped_set }, { "BSURF", read_untyped_set },    { "SET3", read_typed_set },
    { "SET", read_typed_set },    { "BSURFS", read_solid_surface }, { 0 }
  };
  read_control_sets (reader);
  rw_nas_read_cards (reader, rules);
  int group = RW_NONE;
  for (int card = 0; card < (int) reader->deck->cards->len; card++)
    if (rw_nas_card (reader->deck, card)->role == RW_NAS_SIDES)
      {
        reader->card = card;
        read_note (reader, &group);
      }
}
