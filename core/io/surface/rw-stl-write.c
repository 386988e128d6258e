#include "core/io/rw-listing.h"
#include "core/io/rw-printer.h"
#include "core/io/surface/rw-stl.h"
#include "core/io/surface/rw-tiles.h"

static RwVec3
find_normal (const RwMesh *mesh, const RwTile *triangle)
{
  RwVec3 origin = mesh->xyz[triangle->corners[0]];
  return rw_unit (rw_cross (rw_sub (mesh->xyz[triangle->corners[1]], origin),
                            rw_sub (mesh->xyz[triangle->corners[2]], origin)));
}

/* Along the diagonal that keeps both halves facing one way. */
static void
split_quadrilaterals (RwWriting *writing, GArray *tiles)
{
  const RwMesh *mesh = writing->model->mesh;
  guint count = tiles->len;
  for (guint i = 0; i < count; i++)
    {
      RwTile quad = g_array_index (tiles, RwTile, i), halves[2];
      for (int start = 0; quad.n_corners == 4 && start < 2; start++)
        {
          const RwIndex *c = quad.corners;
          halves[0] = (RwTile){ { c[start], c[start + 1], c[start + 2] }, 3, quad.label };
          halves[1] = (RwTile){ { c[start], c[start + 2], c[(start + 3) % 4] }, 3, quad.label };
          if (start == 0
              && rw_dot (find_normal (mesh, &halves[0]), find_normal (mesh, &halves[1])) <= 0)
            continue;
          g_array_index (tiles, RwTile, i) = halves[0];
          g_array_append_val (tiles, halves[1]);
          break;
        }
    }
  if (tiles->len > count)
    rw_writing_lose (writing, "%u quadrilaterals are split into triangles", tiles->len - count);
}

static gboolean
fits_floats (RwBox box)
{
  return rw_length (box.low) <= FLT_MAX && rw_length (box.high) <= FLT_MAX;
}

static void
write_binary (RwWriting *writing, const GArray *triangles)
{
  const RwMesh *mesh = writing->model->mesh;
  RwPrinter printer = { writing->output, RW_LITTLE_ENDIAN, FALSE };
  rw_output_printf (writing->output, "%-*s", RW_STL_TITLE_SIZE, "Rework");
  rw_print_integer (&printer, RW_UINT32, triangles->len);
  gboolean exact = TRUE;
  for (guint i = 0; i < triangles->len; i++)
    {
      const RwTile *triangle = &g_array_index (triangles, RwTile, i);
      rw_print_point (&printer, RW_FLOAT32, find_normal (mesh, triangle));
      for (int k = 0; k < 3; k++)
        {
          RwVec3 p = mesh->xyz[triangle->corners[k]];
          rw_print_point (&printer, RW_FLOAT32, p);
          for (int axis = 0; axis < 3; axis++)
            exact &= rw_component (p, axis) == (float) rw_component (p, axis);
        }
      rw_print_integer (&printer, RW_UINT16, 0);
    }
  if (!exact)
    rw_writing_lose (writing, "Binary STL rounds coordinates to seven digits");
}

static void
write_facet (RwOutput *output, const RwMesh *mesh, const RwTile *triangle)
{
  rw_print_point_line (output, "facet normal", find_normal (mesh, triangle));
  rw_output_text (output, " outer loop\n");
  for (int k = 0; k < 3; k++)
    rw_print_point_line (output, "  vertex", mesh->xyz[triangle->corners[k]]);
  rw_output_text (output, " endloop\nendfacet\n");
}

static int
compare_labels (gconstpointer a, gconstpointer b)
{
  RwLabel first = ((const RwTile *) a)->label, second = ((const RwTile *) b)->label;
  return (first > second) - (first < second);
}

/* A solid for each label, which is one group or none. */
static void
write_text (RwWriting *writing, const RwTiles *tiles)
{
  g_autoptr (RwNames) names = rw_names_new (&(RwNameRules){ 0 });
  GArray *triangles = tiles->tiles;
  g_array_sort (triangles, compare_labels);
  for (guint i = 0; i < triangles->len;)
    {
      RwLabel label = g_array_index (triangles, RwTile, i).label;
      int group = rw_label_first_visible (tiles->groups, label);
      const char *name =
          group == RW_NONE ? ""
                           : rw_names_claim (names, 0, rw_groups_get (tiles->groups, group)->name);
      rw_output_printf (writing->output, "solid %s\n", name);
      for (; i < triangles->len && g_array_index (triangles, RwTile, i).label == label; i++)
        write_facet (writing->output, writing->model->mesh, &g_array_index (triangles, RwTile, i));
      rw_output_printf (writing->output, "endsolid %s\n", name);
    }
}

/* Many programs read only a file's first solid, so only a model that came as several leaves as
 * several. */
static void
choose_solids (RwWriting *writing, RwTiles *tiles)
{
  gboolean several = writing->same_format && !writing->binary;
  for (guint i = 0; i < tiles->tiles->len; i++)
    {
      RwLabel *label = &g_array_index (tiles->tiles, RwTile, i).label;
      int group = several ? rw_label_first_visible (tiles->groups, *label) : RW_NONE;
      *label = group == RW_NONE ? 0 : rw_label_with (tiles->groups, 0, group);
    }
  rw_tiles_lose_absent_groups (tiles, writing);
}

gboolean
rw_stl_write (RwWriting *writing, GError **error)
{
  g_autoptr (RwTiles) tiles = rw_tiles_new (writing);
  if (tiles->tiles->len == 0)
    return rw_fail (error, RW_ERROR_UNSUPPORTED, "Cannot write %s: the model has no faces",
                    writing->path);
  if (writing->binary && !fits_floats (rw_mesh_bounds (writing->model->mesh)))
    return rw_fail (error, RW_ERROR_LIMIT,
                    "Cannot write %s: the coordinates are too large for binary STL", writing->path);
  split_quadrilaterals (writing, tiles->tiles);
  choose_solids (writing, tiles);
  if (writing->binary)
    write_binary (writing, tiles->tiles);
  else
    write_text (writing, tiles);
  return TRUE;
}
