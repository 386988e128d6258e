#include "core/details/rw-store.h"
#include "core/details/rw-subdomain.h"

#define MOST_BYTES (512 << 20)
/* The format has eight levels, and the parser's stack no limit. */
#define MOST_NESTING 32
#define LARGEST_NUMBER 1e100

/* After a fault, all that is read is empty or zero. */
typedef struct
{
  RwGroups *groups;
  gboolean numbers_labels;
  RwSubdomain *subdomain;
  const char *member; /* The one being read. */
  const char *fault;  /* The first that was wrong, or NULL. */
} Reader;

static gboolean
require (Reader *reader, gboolean holds)
{
  if (!holds && reader->fault == NULL)
    reader->fault = reader->member;
  return reader->fault == NULL;
}

static JsonNode *
member_of (Reader *reader, JsonNode *object, const char *name)
{
  reader->member = name;
  return require (reader, object != NULL && JSON_NODE_HOLDS_OBJECT (object))
             ? json_object_get_member (json_node_get_object (object), name)
             : NULL;
}

static guint
length_of (Reader *reader, JsonNode *list)
{
  return require (reader, list != NULL && JSON_NODE_HOLDS_ARRAY (list))
             ? json_array_get_length (json_node_get_array (list))
             : 0;
}

static JsonNode *
item_of (Reader *reader, JsonNode *list, guint i)
{
  return require (reader, i < length_of (reader, list))
             ? json_array_get_element (json_node_get_array (list), i)
             : NULL;
}

static const char *
text_of (Reader *reader, JsonNode *node)
{
  return require (reader, node != NULL && json_node_get_value_type (node) == G_TYPE_STRING)
             ? json_node_get_string (node)
             : "";
}

static double
number_of (Reader *reader, JsonNode *node)
{
  GType type = node != NULL ? json_node_get_value_type (node) : G_TYPE_INVALID;
  return require (reader, (type == G_TYPE_DOUBLE || type == G_TYPE_INT64)
                              && fabs (json_node_get_double (node)) < LARGEST_NUMBER)
             ? json_node_get_double (node)
             : 0;
}

/* From @least to just under @end. */
static int
index_at (Reader *reader, JsonNode *row, guint i, int least, guint end)
{
  double number = number_of (reader, item_of (reader, row, i));
  return require (reader, number >= least && number < end && number == floor (number))
             ? (int) number
             : least;
}

static RwVec3
vector_at (Reader *reader, JsonNode *row, guint first)
{
  double numbers[3];
  for (guint i = 0; i < 3; i++)
    numbers[i] = number_of (reader, item_of (reader, row, first + i));
  return rw_vec3 (numbers[0], numbers[1], numbers[2]);
}

static int
find_group (RwGroups *groups, const char *name, RwGroupKind kind, int dimension)
{
  for (int group = rw_groups_find (groups, name, 0); group != RW_NONE;
       group = rw_groups_find (groups, name, group + 1))
    if (rw_groups_get (groups, group)->kind == kind)
      {
        RwGroup *found = rw_groups_get (groups, group);
        found->dimension = MAX (found->dimension, dimension);
        return group;
      }
  return rw_groups_add (groups, name, kind, dimension);
}

static RwLabel
read_label (Reader *reader, JsonNode *list)
{
  if (reader->numbers_labels)
    return (RwLabel) index_at (reader, list, 0, 0, rw_groups_count_labels (reader->groups));
  RwLabel label = 0;
  for (guint i = 0; i < length_of (reader, list); i++)
    {
      const char *name = text_of (reader, member_of (reader, item_of (reader, list, i), "name"));
      JsonNode *sort = member_of (reader, item_of (reader, list, i), "sort");
      int kind = index_at (reader, sort, 0, 0, RW_GROUP_SIDES + 1),
          dimension = index_at (reader, sort, 1, 0, 4);
      if (require (reader, name[0] != '\0'))
        label = rw_label_with (reader->groups, label,
                               find_group (reader->groups, name, kind, dimension));
    }
  return label;
}

static void
read_rider (Reader *reader, JsonNode *cell, RwTag *tag)
{
  static const RwCellKind kinds[] = { RW_CELL_LINE2, RW_CELL_TRI3, RW_CELL_TET4 };
  const RwCellShape *shape = &rw_cell_shapes[kinds[tag->dimension - 1]];
  JsonNode *sort = member_of (reader, cell, "sort");
  RwRider rider = { .kind = (guint8) (index_at (reader, sort, 0, 1, 3) == 1 ? shape->linear
                                                                            : shape->quadratic) };
  rider.numbered = (guint8) index_at (reader, sort, 1, 0, 2);
  rider.reversed = (guint8) index_at (reader, sort, 2, 0, tag->dimension < 3 ? 2 : 1);
  rider.side = (guint8) index_at (reader, sort, 3, 0, RW_BOTH_SIDES + 1);
  const char *type = text_of (reader, member_of (reader, cell, "type"));
  rider.type = type[0] != '\0' ? g_quark_from_string (type) : 0;
  rider.label = read_label (reader, member_of (reader, cell, "groups"));
  require (reader, rw_tag_add_rider (tag, rider));
}

static void
read_tag (Reader *reader, JsonNode *object)
{
  JsonNode *sort = member_of (reader, object, "sort");
  RwTag tag = rw_tag_blank (index_at (reader, sort, 0, 1, 4));
  tag.body = (guint8) index_at (reader, sort, 1, tag.dimension == 3, tag.dimension > 1 ? 2 : 1);
  tag.facing = (gint8) index_at (reader, sort, 2, -1, 2);
  if (tag.dimension == 2)
    tag.surfaces[0] = index_at (reader, sort, 3, 0, reader->subdomain->surfaces->len);
  tag.regions[0] = tag.regions[1] = read_label (reader, member_of (reader, object, "nodes"));
  JsonNode *cells = member_of (reader, object, "cells");
  for (guint i = 0; i < length_of (reader, cells); i++)
    read_rider (reader, item_of (reader, cells, i), &tag);
  require (reader, !tag.body || tag.n_riders > 0);
  g_array_append_val (reader->subdomain->tags, tag);
}

/* A tag of this dimension, or with 2 a face. */
static int
tag_at (Reader *reader, JsonNode *row, guint i, int least, int dimension)
{
  const GArray *tags = reader->subdomain->tags;
  int turns = dimension == 2 ? 2 : 1, index = index_at (reader, row, i, least, turns * tags->len);
  require (reader, reader->fault != NULL || index == RW_NONE
                       || g_array_index (tags, RwTag, index / turns).dimension == dimension);
  return index;
}

static void
read_corners (Reader *reader, JsonNode *row, int *corners, guint n)
{
  for (guint i = 0; i < n; i++)
    corners[i] = index_at (reader, row, i, 0, reader->subdomain->points->len);
  for (guint i = 0; i < n && reader->fault == NULL; i++)
    require (reader, !rw_equal (rw_subdomain_point (reader->subdomain, corners[i]),
                                rw_subdomain_point (reader->subdomain, corners[(i + 1) % n])));
}

static void
read_point (Reader *reader, JsonNode *row)
{
  RwVec3 point = vector_at (reader, row, 0);
  g_array_append_val (reader->subdomain->points, point);
}

static void
read_surface (Reader *reader, JsonNode *row)
{
  RwSurface surface = { .kind = index_at (reader, row, 0, 0, RW_SURFACE_FREEFORM + 1) };
  surface.origin = vector_at (reader, row, 1);
  surface.axis = vector_at (reader, row, 4);
  RwVec3 measures = vector_at (reader, row, 7);
  surface.radius = measures.x;
  surface.major_radius = measures.y;
  surface.half_angle = measures.z;
  g_array_append_val (reader->subdomain->surfaces, surface);
}

static void
read_triangle (Reader *reader, JsonNode *row)
{
  RwGraftTriangle triangle = { .face = tag_at (reader, row, 3, 0, 2) };
  read_corners (reader, row, triangle.v, 3);
  for (guint i = 0; i < 2; i++)
    triangle.bodies[i] = tag_at (reader, row, 4 + i, RW_NONE, 3);
  for (guint i = 0; i < 3; i++)
    {
      RwVec3 middle = vector_at (reader, row, 6 + 3 * i);
      g_array_append_val (reader->subdomain->middles, middle);
    }
  g_array_append_val (reader->subdomain->triangles, triangle);
}

static void
read_host (Reader *reader, JsonNode *row)
{
  RwHostFace host = { .face = tag_at (reader, row, 0, 0, 2) };
  host.is_inner = index_at (reader, row, 1, 0, 2);
  host.witness = vector_at (reader, row, 2);
  host.normal = vector_at (reader, row, 5);
  host.size = number_of (reader, item_of (reader, row, 8));
  g_array_append_val (reader->subdomain->hosts, host);
}

static void
read_edges (Reader *reader, JsonNode *list, GArray *edges)
{
  for (guint i = 0; i < length_of (reader, list); i++)
    {
      JsonNode *row = item_of (reader, list, i);
      RwGraftEdge edge = { .middle = vector_at (reader, row, 7) };
      read_corners (reader, row, edge.ends, 2);
      for (guint wing = 0; wing < RW_N_WINGS; wing++)
        edge.wings[wing] = tag_at (reader, row, 2 + wing, RW_NONE, 2);
      edge.tag = tag_at (reader, row, 5, RW_NONE, 1);
      edge.turned = index_at (reader, row, 6, 0, 2);
      g_array_append_val (edges, edge);
    }
}

static void
read_each (Reader *reader, JsonNode *object, const char *name, void (*read) (Reader *, JsonNode *))
{
  JsonNode *list = member_of (reader, object, name);
  for (guint i = 0; i < length_of (reader, list); i++)
    read (reader, item_of (reader, list, i));
}

static void
read_subdomain (Reader *reader, JsonNode *object)
{
  RwSubdomain *own = reader->subdomain;
  const char *kind = text_of (reader, member_of (reader, object, "kind"));
  while (own->kind < RW_N_DETAIL_KINDS && !g_str_equal (kind, rw_detail_kind_name (own->kind)))
    own->kind++;
  require (reader, own->kind < RW_N_DETAIL_KINDS);
  own->at = vector_at (reader, member_of (reader, object, "at"), 0);
  own->size = number_of (reader, member_of (reader, object, "size"));
  require (reader, own->size > 0);
  own->volume = number_of (reader, member_of (reader, object, "volume"));
  read_each (reader, object, "points", read_point);
  read_each (reader, object, "surfaces", read_surface);
  read_each (reader, object, "tags", read_tag);
  read_each (reader, object, "triangles", read_triangle);
  read_each (reader, object, "hosts", read_host);
  require (reader, own->hosts->len > 0);
  read_edges (reader, member_of (reader, object, "seams"), own->seams);
  read_edges (reader, member_of (reader, object, "edges"), own->edges);
  require (reader, own->edges->len > 0);
}

static gboolean
is_too_deep (const char *text, gsize size)
{
  int depth = 0;
  gboolean quoted = FALSE;
  for (gsize i = 0; i < size && depth <= MOST_NESTING; i += 1 + (quoted && text[i] == '\\'))
    {
      quoted ^= text[i] == '"';
      depth += quoted ? 0 : (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
    }
  return depth > MOST_NESTING;
}

static gboolean
parse (JsonParser *parser, const char *path, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, &failure);
  if (file == NULL)
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s", failure->message);
  const char *text = g_mapped_file_get_contents (file);
  gsize size = g_mapped_file_get_length (file);
  if (size > MOST_BYTES)
    return rw_fail (error, RW_ERROR_LIMIT, "%s is larger than %d MB", path, MOST_BYTES >> 20);
  gsize mark = size > 3 && memcmp (text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
  return (size > 0 && !is_too_deep (text, size)
          && json_parser_load_from_data (parser, text + mark, (gssize) (size - mark), &failure))
         || rw_fail (error, RW_ERROR_BAD_FILE, "%s is no store of details%s%s", path,
                     failure != NULL ? ": " : "", failure != NULL ? failure->message : "");
}

gboolean
rw_store_load (RwModel *model, const char *path, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  if (!parse (parser, path, error))
    return FALSE;
  g_autoptr (RwGroups) groups = rw_groups_copy (model->groups);
  g_autoptr (GPtrArray) subdomains = rw_subdomains_copy (model->subdomains, NULL);
  Reader reader = { .groups = groups };
  JsonNode *root = json_parser_get_root (parser);
  if (!g_str_equal (text_of (&reader, member_of (&reader, root, "format")), RW_STORE_FORMAT))
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s is no store of details", path);
  if (number_of (&reader, member_of (&reader, root, "version")) > RW_STORE_VERSION)
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s was written by a later version of Rework", path);
  JsonNode *details = member_of (&reader, root, "details");
  for (guint i = 0; i < length_of (&reader, details); i++)
    {
      g_ptr_array_add (subdomains, reader.subdomain = rw_subdomain_new ());
      read_subdomain (&reader, item_of (&reader, details, i));
    }
  if (reader.fault != NULL)
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s: \"%s\" is missing or wrong, in detail %u", path,
                    reader.fault, MAX (subdomains->len - model->subdomains->len, 1));
  rw_groups_unref (model->groups);
  g_ptr_array_unref (model->subdomains);
  model->groups = g_steal_pointer (&groups);
  model->subdomains = g_steal_pointer (&subdomains);
  g_array_set_size (model->extents, rw_groups_count_labels (model->groups));
  return TRUE;
}

RwSubdomain *
rw_store_read_entry (const char *text, RwGroups *groups)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  if (is_too_deep (text, strlen (text)) || !json_parser_load_from_data (parser, text, -1, NULL))
    return NULL;
  g_autoptr (RwSubdomain) subdomain = rw_subdomain_new ();
  Reader reader = { .groups = groups, .numbers_labels = TRUE, .subdomain = subdomain };
  read_subdomain (&reader, json_parser_get_root (parser));
  return reader.fault == NULL ? g_steal_pointer (&subdomain) : NULL;
}
