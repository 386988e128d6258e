#include "core/io/nastran/rw-nas-elements.h"
#include "core/io/nastran/rw-nas-reader.h"
#include "core/io/rw-orient.h"

typedef enum
{
  GRID_FRAME = 2,
  GRID_PLACE,
  GRID_DISPLACEMENT_FRAME = 6,
  GRID_HELD,
} GridField;

typedef struct
{
  RwNasReader *reader;
  gint64 frame, displacement_frame; /* GRDSET's defaults. */
  guint held;
  GHashTable *trait_groups; /* From a description to its hidden group. */
  GHashTable *definitions;  /* From a property's id to its card, plus 1. */
  GHashTable *properties;   /* From the id to its group, plus 1. */
  GHashTable *materials;    /* From an id to its index, plus 1. */
} MeshReader;

static int
look_up (GHashTable *table, gint64 id)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (table, GSIZE_TO_POINTER (id))) - 1;
}

static void
enter (GHashTable *table, gint64 id, int value)
{
  g_hash_table_insert (table, GSIZE_TO_POINTER (id), GINT_TO_POINTER (value + 1));
}

static RwNumber
take_number (RwNasReader *reader, RwNumberMap *map, RwIndex index)
{
  gint64 number = rw_nas_integer (reader, 1, 0);
  if (number < 1)
    rw_nas_fail (reader, "the number of this %s is not positive", map->noun);
  else if (rw_number_map_find (map, number) != RW_NONE)
    rw_nas_fail (reader, "%s %" G_GINT64_FORMAT " is defined twice", map->noun, number);
  else
    rw_number_map_set (map, (RwNumber) number, index);
  return (RwNumber) number;
}

/* Returns the group where it is new, else RW_NONE. */
static int
share_traits (MeshReader *self, RwGroupKind kind, RwIndex item, RwNasTraits traits)
{
  char name[96], offset[RW_DECIMAL_SIZE];
  rw_decimal_format (offset, traits.offset);
  g_snprintf (name, sizeof name, "%s (system %" G_GINT64_FORMAT ", offset %s, held %u)",
              kind == RW_GROUP_NODES ? "GRID" : "Shells", traits.frame, offset, traits.held);
  int group = GPOINTER_TO_INT (g_hash_table_lookup (self->trait_groups, name)) - 1, made = RW_NONE;
  if (group == RW_NONE)
    {
      group = made = rw_model_add_hidden_group (self->reader->model, name, kind);
      *rw_nas_traits (self->reader->deck, group) = traits;
      g_hash_table_insert (self->trait_groups, g_strdup (name), GINT_TO_POINTER (group + 1));
    }
  rw_model_join (self->reader->model, group, item);
  return made;
}

static void
read_node (MeshReader *self)
{
  RwNasReader *reader = self->reader;
  RwMesh *mesh = reader->model->mesh;
  RwVec3 xyz = rw_nas_vector (reader, GRID_PLACE);
  gint64 frame = rw_nas_integer (reader, GRID_FRAME, self->frame);
  /* Nastran lets a card be repeated exactly, as happens where includes overlap. */
  RwIndex twin = rw_number_map_find (reader->nodes, rw_nas_integer (reader, 1, 0));
  if (twin != RW_NONE && rw_equal (mesh->xyz[twin], xyz)
      && g_array_index (reader->node_frames, gint64, twin) == frame)
    {
      rw_nas_claim (reader, RW_NAS_NODE, twin);
      return;
    }
  RwIndex node =
      rw_mesh_add_node (mesh, xyz, take_number (reader, reader->nodes, mesh->n_nodes), 0);
  g_array_append_val (reader->node_frames, frame);
  rw_nas_claim (reader, RW_NAS_NODE, node);

  gint64 axes = rw_nas_integer (reader, GRID_DISPLACEMENT_FRAME, self->displacement_frame);
  guint held = rw_nas_is (reader, GRID_HELD, "") ? self->held : rw_nas_freedoms (reader, GRID_HELD);
  reader->deck->n_turned_nodes += axes > 0;
  if (axes > 0)
    share_traits (self, RW_GROUP_NODES, node, (RwNasTraits){ .frame = axes });
  int group = held != 0 ? share_traits (self, RW_GROUP_NODES, node,
                                        (RwNasTraits){ .frame = -1, .held = held })
                        : RW_NONE;
  if (group != RW_NONE)
    {
      RwCondition *support = rw_analysis_add_condition (
          reader->model->analysis, RW_CONDITION_SUPPORT, "Permanent support", group);
      support->freedoms = held;
      support->n_values = 1;
      support->place = rw_nas_dup_place (reader);
    }
}

static void
read_material (MeshReader *self)
{
  RwNasReader *reader = self->reader;
  RwAnalysis *analysis = reader->model->analysis;
  gint64 id = rw_nas_integer (reader, 1, 0);
  if (look_up (self->materials, id) == RW_NONE)
    {
      g_autofree char *name = rw_nas_dup_commented_name (reader),
                      *plain = g_strdup_printf ("MAT_%" G_GINT64_FORMAT, id);
      enter (self->materials, id, (int) analysis->materials->len);
      rw_analysis_add_material (analysis, name != NULL ? name : plain)->source = reader->card;
    }
  RwMaterial *material =
      &g_array_index (analysis->materials, RwMaterial, look_up (self->materials, id));
  if (rw_nas_is (reader, 0, "MAT4"))
    {
      material->conductivity = rw_nas_real (reader, 2, NAN);
      material->specific_heat = rw_nas_real (reader, 3, NAN);
      material->density = rw_nas_real (reader, 4, material->density);
      return;
    }
  /* Any two of the three give the third. */
  double young = rw_nas_real (reader, 2, NAN), shear = rw_nas_real (reader, 3, NAN);
  material->poisson = rw_nas_real (reader, 4, shear > 0 && young > 0 ? young / (2 * shear) - 1 : 0);
  material->young = isnan (young) ? 2 * shear * (1 + material->poisson) : young;
  material->density = rw_nas_real (reader, 5, material->density);
  material->expansion = rw_nas_real (reader, 6, NAN);
}

static void
read_definition (MeshReader *self)
{
  static const char *const properties[] = { "PSOLID",  "PSHELL",  "PCOMP",  "PCOMPG", "PCOMPS",
                                            "PLSOLID", "PLPLANE", "PSHEAR", "PBAR",   "PBARL",
                                            "PBEAM",   "PBEAML",  "PBCOMP", "PBEND",  "PROD",
                                            "PTUBE",   "PAXI" };
  RwNasReader *reader = self->reader;
  if (rw_nas_is (reader, 0, "GRDSET"))
    {
      self->frame = rw_nas_integer (reader, GRID_FRAME, 0);
      self->displacement_frame = rw_nas_integer (reader, GRID_DISPLACEMENT_FRAME, 0);
      self->held = rw_nas_freedoms (reader, GRID_HELD);
    }
  else if (rw_nas_is (reader, 0, "MAT1") || rw_nas_is (reader, 0, "MAT4"))
    read_material (self);
  else
    {
      gsize i = 0;
      while (i < G_N_ELEMENTS (properties) && !rw_nas_is (reader, 0, properties[i]))
        i++;
      if (i == G_N_ELEMENTS (properties))
        return;
      enter (self->definitions, rw_nas_integer (reader, 1, 0), reader->card);
    }
  rw_nas_claim (reader, RW_NAS_KEPT, RW_NONE);
}

static void
add_section (MeshReader *self, int group)
{
  RwNasReader *reader = self->reader;
  gboolean is_shell = rw_nas_is (reader, 0, "PSHELL") || rw_nas_is (reader, 0, "PSHEAR");
  RwCondition *section =
      rw_analysis_add_condition (reader->model->analysis, RW_CONDITION_SECTION,
                                 rw_groups_get (reader->model->groups, group)->name, group);
  gint64 material;
  if (!rw_span_starts_with (rw_nas_field (reader, 0), "PCOMP")
      && rw_span_to_integer (rw_nas_field (reader, 2), &material))
    section->material = look_up (self->materials, material);
  section->values[0] = is_shell ? rw_nas_real (reader, 3, 0) : 0;
  section->n_values = section->values[0] > 0;
  section->place = rw_nas_dup_place (reader);
}

static int
add_property (MeshReader *self, gint64 id)
{
  RwNasReader *reader = self->reader;
  int definition = look_up (self->definitions, id), element = reader->card;
  g_autofree char *name = NULL;
  RwSpan title = rw_span ("Property");
  if (definition != RW_NONE)
    {
      rw_nas_visit (reader, definition);
      name = rw_nas_dup_commented_name (reader);
      title = rw_nas_field (reader, 0);
    }
  g_autofree char *upper = g_ascii_strup (title.start, (gssize) rw_span_length (title)),
                  *plain = g_strdup_printf ("%s_%" G_GINT64_FORMAT, upper, id);
  int group = rw_groups_add (reader->model->groups, name != NULL ? name : plain, RW_GROUP_CELLS, 0);
  rw_groups_get (reader->model->groups, group)->number = (int) CLAMP (id, 0, G_MAXINT);
  /* Rework gives its groups sets, and makes properties only because elements must have one. */
  rw_groups_get (reader->model->groups, group)->hidden =
      rw_span_find (rw_nas_card_comments (reader->deck, element), RW_NAS_MADE_PROPERTY) != NULL;
  rw_nas_traits (reader->deck, group)->property = id;
  reader->deck->highest_id = MAX (reader->deck->highest_id, id);
  enter (self->properties, id, group);
  if (definition != RW_NONE)
    {
      rw_nas_card (reader->deck, definition)->item = group;
      add_section (self, group);
    }
  rw_nas_visit (reader, element);
  return group;
}

static void
read_shell_data (MeshReader *self, const RwNasElement *element, RwIndex cell)
{
  RwNasReader *reader = self->reader;
  RwNasTraits traits = { .offset = rw_nas_real (reader, element->angle + 1, 0) };
  /* A whole number in the angle's place is a coordinate system. */
  if (!rw_span_to_integer (rw_nas_field (reader, element->angle), &traits.frame))
    traits.frame = -1;
  rw_nas_card (reader->deck, reader->card)->has_own_data =
      (traits.frame < 0 && rw_nas_real (reader, element->angle, 0) != 0)
      || !rw_nas_is (reader, element->thicknesses, "");
  if (traits.frame >= 0 || traits.offset != 0)
    share_traits (self, RW_GROUP_CELLS, cell, traits);
}

/* Returns the kind; RW_CELL_OTHER too where only some edges have a middle. */
static RwCellKind
take_nodes (RwNasReader *reader, const RwNasElement *element, RwIndex *nodes, int *n_nodes)
{
  const RwCellShape *shape = &rw_cell_shapes[element->kind];
  int last = 0;
  for (int i = 0; i < element->max_nodes; i++)
    {
      guint field = element->first_node + i * element->stride;
      gint64 number = rw_nas_integer (reader, field, 0);
      if (i >= shape->n_corners
          && (number == 0
              || (element->kind == RW_CELL_OTHER
                  && rw_number_map_find (reader->nodes, number) == RW_NONE)))
        continue;
      nodes[(*n_nodes)++] = rw_nas_item (reader, reader->nodes, field);
      last = i + 1;
    }
  for (RwCellKind kind = element->kind; kind < RW_CELL_OTHER; kind++)
    if (rw_cell_shapes[kind].linear == element->kind && rw_cell_shapes[kind].n_nodes == *n_nodes
        && last == *n_nodes)
      return kind;
  return RW_CELL_OTHER;
}

static void
read_element (MeshReader *self)
{
  RwNasReader *reader = self->reader;
  RwMesh *mesh = reader->model->mesh;
  const RwNasElement *element = rw_nas_element_named (rw_nas_field (reader, 0));
  RwIndex listed[RW_MAX_CELL_NODES], nodes[RW_MAX_CELL_NODES];
  int n_nodes = 0;
  RwCell cell = { .kind = element != NULL ? take_nodes (reader, element, listed, &n_nodes)
                                          : RW_CELL_OTHER };
  if (n_nodes == 0)
    return;
  cell.n_nodes = n_nodes;
  cell.number = take_number (reader, reader->elements, mesh->n_cells);
  gint64 property = element->has_property ? rw_nas_integer (reader, 2, cell.number) : 0;
  if (reader->error != NULL)
    return;
  const guint8 *order = rw_nas_node_order (cell.kind);
  for (int i = 0; i < n_nodes; i++)
    nodes[order != NULL ? order[i] : i] = listed[i];
  /* Without a property it is a mesher's plain shape, and may be just the face of a solid. */
  if (cell.kind == RW_CELL_OTHER || !element->has_property
      || look_up (self->definitions, property) != RW_NONE)
    cell.type = g_quark_from_static_string (element->name);

  RwIndex index = rw_mesh_add_cell (mesh, cell, nodes);
  rw_nas_claim (reader, RW_NAS_CELL, index);
  /* Nastran takes a solid's nodes in either turn. */
  if (rw_mesh_is_inside_out (mesh, index))
    rw_mesh_turn_over (mesh, index);
  if (element->angle != 0)
    read_shell_data (self, element, index);
  if (element->has_property)
    rw_model_join (reader->model,
                   look_up (self->properties, property) != RW_NONE
                       ? look_up (self->properties, property)
                       : add_property (self, property),
                   index);
}

/* Reads the unread bulk cards that start with one of @initials. */
static void
read_each (MeshReader *self, const char *initials, gboolean grids, void (*read) (MeshReader *))
{
  RwNasReader *reader = self->reader;
  for (int card = 0; card < (int) reader->deck->cards->len && reader->error == NULL; card++)
    {
      RwSpan text = rw_nas_card_text (reader->deck, card),
             name = rw_nas_name_of (rw_span_take_line (&text));
      if (rw_nas_card (reader->deck, card)->role != RW_NAS_KEPT || rw_span_is_empty (name)
          || strchr (initials, g_ascii_toupper (*name.start)) == NULL
          || rw_span_is (name, "GRID") != grids)
        continue;
      rw_nas_visit (reader, card);
      read (self);
    }
}

void
rw_nas_read_mesh (RwNasReader *reader)
{
  g_autoptr (GHashTable) trait_groups =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) definitions = g_hash_table_new (NULL, NULL),
                         properties = g_hash_table_new (NULL, NULL),
                         materials = g_hash_table_new (NULL, NULL);
  MeshReader self = { reader, 0, 0, 0, trait_groups, definitions, properties, materials };
  read_each (&self, "GMP", FALSE, read_definition);
  read_each (&self, "G", TRUE, read_node);
  rw_nas_place_nodes (reader);
  read_each (&self, "CP", FALSE, read_element);
}
