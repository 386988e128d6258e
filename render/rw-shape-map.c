#include "render/rw-shape-map.h"

#include "core/shapes/rw-borders.h"
#include "render/rw-exposure.h"

struct RwShapeMap
{
  RwShapes *shapes;
  RwShapeNote *notes; /* By patch. */
  int counts[RW_SURFACE_FREEFORM + 1];
};

typedef struct
{
  int earlier, later;
} Contact;

static int
compare_later (gconstpointer a, gconstpointer b)
{
  return ((const Contact *) a)->later - ((const Contact *) b)->later;
}

/* Contact: between patches of one kind, in the order of the later one. */
static GArray *
find_contacts (const RwShapeMap *map)
{
  g_autoptr (RwBorders) borders = rw_borders_new (map->shapes);
  GArray *contacts = g_array_new (FALSE, FALSE, sizeof (Contact));
  int n_edges;
  const RwBorderEdge *edges = rw_borders_edges (borders, &n_edges);
  for (int i = 0; i < n_edges; i++)
    {
      Contact contact = { edges[i].patches[0], edges[i].patches[1] };
      if (contact.earlier < contact.later
          && map->notes[contact.earlier].kind == map->notes[contact.later].kind)
        g_array_append_val (contacts, contact);
    }
  g_array_sort (contacts, compare_later);
  return contacts;
}

/* Each patch takes the first shade that no earlier neighbour has. */
static void
choose_shades (RwShapeMap *map)
{
  g_autoptr (GArray) contacts = find_contacts (map);
  guint next = 0;
  for (int patch = 0; patch < rw_shapes_count (map->shapes); patch++)
    {
      gboolean taken[RW_N_SHADES] = { 0 };
      for (; next < contacts->len && g_array_index (contacts, Contact, next).later == patch; next++)
        taken[map->notes[g_array_index (contacts, Contact, next).earlier].shade] = TRUE;
      int shade = 0;
      while (shade < RW_N_SHADES - 1 && taken[shade])
        shade++;
      map->notes[patch].shade = shade;
    }
}

RwShapeMap *
rw_shape_map_new (const RwModel *model)
{
  RwShapeMap *map = g_atomic_rc_box_new0 (RwShapeMap);
  map->shapes = rw_shapes_new (model, NULL, 0);
  int n_patches = rw_shapes_count (map->shapes);
  map->notes = g_new0 (RwShapeNote, n_patches + 1);
  for (int patch = 0; patch < n_patches; patch++)
    {
      const RwSurface *surface = rw_shapes_surface (map->shapes, patch);
      gboolean is_round = surface->kind != RW_SURFACE_PLANE && surface->kind != RW_SURFACE_FREEFORM;
      map->notes[patch] = (RwShapeNote){ .kind = surface->kind,
                                         .radius = is_round ? surface->radius : NAN,
                                         .area = rw_shapes_area (map->shapes, patch) };
      map->counts[surface->kind]++;
    }
  choose_shades (map);
  return map;
}

RwShapeMap *
rw_shape_map_ref (RwShapeMap *map)
{
  return g_atomic_rc_box_acquire (map);
}

static void
shape_map_clear (gpointer data)
{
  RwShapeMap *map = data;
  rw_shapes_free (map->shapes);
  g_free (map->notes);
}

void
rw_shape_map_unref (RwShapeMap *map)
{
  g_atomic_rc_box_release_full (map, shape_map_clear);
}

int
rw_shape_map_find (const RwShapeMap *map, const RwIndex *corners, int n_corners)
{
  RwIndex distinct[4];
  int n_distinct = rw_distinct_corners (corners, n_corners, distinct);
  return n_distinct >= 3 ? rw_shapes_find_patch (map->shapes, distinct, n_distinct) : RW_NONE;
}

const RwShapeNote *
rw_shape_map_note (const RwShapeMap *map, int patch)
{
  return &map->notes[patch];
}

int
rw_shape_map_count (const RwShapeMap *map, RwSurfaceKind kind)
{
  return map->counts[kind];
}

static void
append_figure (GString *text, const char *name, double figure)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  if (!isnan (figure))
    g_string_append_printf (text, ", %s %s", name,
                            g_ascii_formatd (digits, sizeof digits, "%g", figure));
}

char *
rw_shape_note_dup_text (const RwShapeNote *note)
{
  GString *text = g_string_new (rw_surface_kind_name (note->kind));
  append_figure (text, "radius", note->radius);
  append_figure (text, "area", note->area);
  return g_string_free (text, FALSE);
}
