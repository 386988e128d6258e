#include "core/details/rw-details.h"

#include "core/details/rw-finder.h"
#include "core/geom/rw-pair.h"

/* A point this near a detail's centre, in its sizes, picks it. */
#define CENTRE_TOLERANCE 0.1

struct RwDetails
{
  const RwModel *model;
  RwShapes *shapes;
  RwSkinMap *map;
  GArray *all; /* RwDetail */
  int *owners; /* By facet. */
};

static void
clear_detail (gpointer data)
{
  RwDetail *detail = data;
  g_free (detail->duty);
  g_array_unref (detail->facets);
  g_array_unref (detail->patches);
  g_array_unref (detail->touching);
  g_clear_pointer (&detail->springs, g_hash_table_unref);
  g_clear_pointer (&detail->rim, g_array_unref);
}

RwDetail *
rw_finder_add (RwFinder *finder, RwDetailKind kind, double size, const GArray *faces)
{
  const RwSkinMap *map = finder->map;
  RwDetail detail = { kind,
                      .size = size,
                      .box = rw_box_empty (),
                      .facets = rw_indices_new (),
                      .patches = rw_indices_new (),
                      .touching = rw_indices_new () };
  g_autoptr (GHashTable) patches = g_hash_table_new (NULL, NULL);
  double area = 0;
  RW_FOREACH_INDEX (faces, face)
    RW_FOREACH_INDEX (map->faces[face].triangles, triangle)
      {
        g_array_append_val (detail.facets, triangle);
        if (g_hash_table_add (patches, GINT_TO_POINTER (map->triangles[triangle].patch)))
          g_array_append_val (detail.patches, map->triangles[triangle].patch);
        for (int i = 0; i < 3; i++)
          rw_box_add (&detail.box, rw_skin_point (map, 3 * triangle, i));
        area += rw_skin_area (map, triangle);
        if (area > 0)
          detail.at = rw_lerp (detail.at, rw_skin_centre (map, triangle),
                               rw_skin_area (map, triangle) / area);
      }
  g_array_append_val (finder->details, detail);
  return &g_array_index (finder->details, RwDetail, finder->details->len - 1);
}

/* Sizes and places that differ by rounding count as equal. */
static int
compare_details (gconstpointer first, gconstpointer second)
{
  const RwDetail *a = first, *b = second;
  const double differences[] = { a->size - b->size, a->at.x - b->at.x, a->at.y - b->at.y,
                                 a->at.z - b->at.z };
  for (gsize i = 0; i < G_N_ELEMENTS (differences) && a->kind == b->kind; i++)
    if (fabs (differences[i]) > (i == 0 ? 1e-3 : 0.1) * MIN (a->size, b->size))
      return differences[i] < 0 ? -1 : 1;
  return (int) a->kind - (int) b->kind;
}

static void
find_owners (RwDetails *details)
{
  const RwSkinMap *map = details->map;
  RwDetail *all = (RwDetail *) details->all->data;
  details->owners = g_new0 (int, map->n_triangles + 1);
  for (int facet = 0; facet < map->n_triangles; facet++)
    details->owners[facet] = RW_NONE;
  for (int i = 0; i < rw_details_count (details); i++)
    RW_FOREACH_INDEX (all[i].facets, facet)
      if (details->owners[facet] == RW_NONE
          || all[details->owners[facet]].facets->len > all[i].facets->len)
        details->owners[facet] = i;
  for (int i = 0; i < rw_details_count (details); i++)
    {
      double largest = 0;
      all[i].on = all[i].at;
      RW_FOREACH_INDEX (all[i].facets, facet)
        if (details->owners[facet] == i && rw_skin_area (map, facet) > largest)
          {
            largest = rw_skin_area (map, facet);
            all[i].on = rw_skin_centre (map, facet);
            all[i].outward = rw_skin_normal (map, map->triangles[facet].face, all[i].on);
          }
    }
}

static void
find_touching_blends (RwDetails *details)
{
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  RwDetail *all = (RwDetail *) details->all->data;
  for (int side = 0; side < 3 * details->map->n_triangles; side++)
    {
      int across = rw_skin_across (details->map, side), a = details->owners[side / 3],
          b = across >= 0 ? details->owners[across / 3] : RW_NONE;
      if (a == b || MIN (a, b) == RW_NONE || !rw_detail_is_blend (all[a].kind)
          || !rw_detail_is_blend (all[b].kind) || !g_hash_table_add (known, rw_pair_key (a, b)))
        continue;
      g_array_append_val (all[a].touching, b);
      g_array_append_val (all[b].touching, a);
    }
}

RwDetails *
rw_details_find (const RwModel *model, const RwTask *task, GError **error)
{
  if (!rw_task_step (task, 0, "Recognising shapes", error))
    return NULL;
  g_autoptr (RwDetails) details = g_new0 (RwDetails, 1);
  details->model = model;
  details->shapes = rw_shapes_new (model, NULL, 0);
  details->all = g_array_new (FALSE, FALSE, sizeof (RwDetail));
  g_array_set_clear_func (details->all, clear_detail);
  if (!rw_task_step (task, 0.1, "Finding details", error))
    return NULL;

  details->map = rw_skin_map_new (model, details->shapes);
  g_autofree RwBlendFace *blends = g_new (RwBlendFace, details->map->n_faces + 1);
  RwFinder finder = { details->map, blends, details->all };
  rw_find_blends (&finder);
  rw_find_reliefs (&finder);
  rw_find_sheet_holes (&finder);
  rw_find_duties (&finder, model);
  for (int face = 0; face < details->map->n_faces; face++)
    g_array_unref (blends[face].supports);
  g_array_sort (details->all, compare_details);
  find_owners (details);
  find_touching_blends (details);
  return g_steal_pointer (&details);
}

void
rw_details_free (RwDetails *details)
{
  if (details == NULL)
    return;
  g_free (details->owners);
  g_array_unref (details->all);
  rw_skin_map_free (details->map);
  rw_shapes_free (details->shapes);
  g_free (details);
}

int
rw_details_count (const RwDetails *details)
{
  return (int) details->all->len;
}

const RwDetail *
rw_details_get (const RwDetails *details, int index)
{
  return &g_array_index (details->all, RwDetail, index);
}

const RwModel *
rw_details_model (const RwDetails *details)
{
  return details->model;
}

const RwShapes *
rw_details_shapes (const RwDetails *details)
{
  return details->shapes;
}

const RwIndex *
rw_details_facet (const RwDetails *details, int facet)
{
  return details->map->triangles[facet].v;
}

int
rw_details_owner (const RwDetails *details, int facet)
{
  return details->owners[facet];
}

int
rw_details_pick (const RwDetails *details, RwVec3 p)
{
  int facet = rw_skin_nearest (details->map, p), centred = RW_NONE;
  double least = INFINITY;
  for (int i = 0; i < rw_details_count (details); i++)
    {
      const RwDetail *detail = rw_details_get (details, i);
      double distance = rw_distance (p, detail->at);
      if (rw_equal (p, detail->on))
        return i;
      if (distance < MIN (least, CENTRE_TOLERANCE * detail->size))
        {
          least = distance;
          centred = i;
        }
    }
  return centred != RW_NONE || facet == RW_NONE ? centred : details->owners[facet];
}

const char *
rw_detail_kind_name (RwDetailKind kind)
{
  static const char *const names[] = { "through hole", "blind hole", "boss",   "rib",
                                       "pocket",       "fillet",     "chamfer" };
  return names[kind];
}

char *
rw_detail_describe (RwDetailKind kind, double size, RwVec3 at)
{
  char numbers[4][G_ASCII_DTOSTR_BUF_SIZE];
  double grain = pow (10, floor (log10 (size)) - 2);
  g_ascii_formatd (numbers[3], sizeof numbers[3], "%.4g", size);
  for (int i = 0; i < 3; i++)
    g_ascii_formatd (numbers[i], sizeof numbers[i], "%.9g",
                     round (rw_component (at, i) / grain) * grain + 0.0);
  char *text = g_strdup_printf ("%s %s at %s,%s,%s", rw_detail_kind_name (kind), numbers[3],
                                numbers[0], numbers[1], numbers[2]);
  text[0] = g_ascii_toupper (text[0]);
  return text;
}
