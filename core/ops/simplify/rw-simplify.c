#include "core/ops/simplify/rw-simplify.h"

#include "core/mesh/rw-skin.h"
#include "core/ops/rw-tallies.h"
#include "core/ops/simplify/rw-decimate.h"
#include "core/ops/simplify/rw-radii.h"
#include "core/remesh/rw-emit.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"

/* For triangles that are only a shape, and no elements of an analysis. */
#define SHAPE_QUALITY 0.1
/* Above this, smoothing would not keep the promise. */
#define MOST_QUALITY 0.4
#define NOTABLE_GROWTH 2

static const RwParam params[] = {
  { .name = "envelope",
    .title = "Envelope",
    .help = "How far the new skin may be from any old vertex",
    .type = RW_PARAM_LENGTH,
    .required = TRUE,
    .suggestion = 0.002 },
  { .name = "size",
    .title = "Longest edge",
    .help = "The longest new edge on the skin (default: no limit)",
    .type = RW_PARAM_LENGTH },
  { .name = "near",
    .title = "Finer near",
    .help = "Narrow the envelope towards this point",
    .type = RW_PARAM_POINTS,
    .pick = RW_PICK_POINT },
  { .name = "fine",
    .title = "Envelope there",
    .help = "The envelope at the points and the group (default: a tenth of it)",
    .type = RW_PARAM_LENGTH },
  { .name = "around",
    .title = "Finer around",
    .help = "Narrow the envelope towards this group",
    .type = RW_PARAM_GROUP },
  { .name = "grading",
    .title = "Grading",
    .help = "The growth of the envelope with the distance from there",
    .type = RW_PARAM_NUMBER,
    .fallback = "0.02" },
  { .name = "map",
    .title = "Size map",
    .help = "A field of sizes at the nodes, which narrows the envelope",
    .type = RW_PARAM_TEXT },
  { .name = "ratio",
    .title = "Ratio to size map",
    .help = "The envelope over the map's size",
    .type = RW_PARAM_NUMBER,
    .fallback = "1" },
  { .name = "keep", .title = "Keep", .help = "A group to leave as it is", .type = RW_PARAM_GROUP },
  { .name = "only", .title = "Only", .help = "The one group to simplify", .type = RW_PARAM_GROUP },
  { .name = "quality",
    .title = "Least quality",
    .help = "The least Q of new elements, up to 0.4 (default: 0.2 for tetrahedra, 0.4 for shell "
            "elements, 0.1 for a bare shape)",
    .type = RW_PARAM_NUMBER },
  { NULL },
};

typedef struct
{
  const RwMesh *mesh;
  const double *radii;
} Reach;

static GArray *
list_nodes (gpointer data, double width G_GNUC_UNUSED)
{
  const Reach *reach = data;
  GArray *nodes = rw_indices_new ();
  RW_FOREACH_NODE (reach->mesh, node)
    if (reach->radii[node] > 0)
      g_array_append_val (nodes, node);
  return nodes;
}

static gboolean
is_for_analysis (const RwModel *model)
{
  RW_FOREACH_CELL (model->mesh, cell)
    if (model->mesh->cells[cell].type != 0)
      return TRUE;
  return rw_model_dimension (model) == 3 || model->analysis->conditions->len > 0;
}

static gboolean
find_limits (const RwModel *model, const RwArgs *args, RwDecimationLimits *limits, GError **error)
{
  *limits =
      (RwDecimationLimits){ rw_args_has (args, "size") ? rw_args_number (args, "size") : INFINITY,
                            is_for_analysis (model) ? rw_quality_bar (2) : SHAPE_QUALITY,
                            rw_quality_bar (3) };
  if (!rw_args_has (args, "quality"))
    return TRUE;
  limits->tet_quality = rw_args_number (args, "quality");
  /* A tetrahedron needs faces that are better than itself. */
  limits->triangle_quality =
      rw_model_dimension (model) == 3 ? fmin (2 * limits->tet_quality, 0.6) : limits->tet_quality;
  return (limits->tet_quality > 0 && limits->tet_quality <= MOST_QUALITY)
         || rw_fail (error, RW_ERROR_USAGE, "--quality must be above 0 and at most %g",
                     MOST_QUALITY);
}

/* The elements that the engine cannot take: how many, and the first. */
static int
count_other_cells (const RwZone *zone, RwIndex *first)
{
  const RwMesh *mesh = zone->mesh;
  int count = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      if (zone->cell_states[cell] == RW_STATE_SEEN && shape->dimension >= 2
          && !rw_mesh_is_mark (mesh, cell) && shape->linear != RW_CELL_TET4
          && shape->linear != RW_CELL_TRI3 && count++ == 0)
        *first = cell;
    }
  return count;
}

static gboolean
refuse_as_unchanged (const RwZone *zone, GError **error)
{
  RwIndex other = RW_NONE;
  if (count_other_cells (zone, &other) > 0)
    return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                    "Element %u is a %s, and only tetrahedra and triangles can be simplified. "
                    "Convert the model first: rework convert --tets",
                    zone->mesh->cells[other].number, rw_mesh_cell_shape (zone->mesh, other)->name);
  return rw_fail (error, RW_ERROR_MISSED,
                  "No vertex can be removed within this envelope, --size and --quality");
}

static double
longest_edge (const RwComplex *complex)
{
  double longest = 0;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].body)
      longest = fmax (longest, rw_simplex_longest_edge (complex, &complex->simplices[s]));
  return longest;
}

/* @growth is that of the longest edge. */
static void
warn (const RwZone *zone, RwDecimationLimits limits, double growth, RwEdit *edit)
{
  RwIndex first;
  int n_others = count_other_cells (zone, &first);
  if (n_others > 0)
    g_ptr_array_add (
        edit->warnings,
        g_strdup_printf ("Elements that stay as they are, being no tetrahedra or triangles: %d",
                         n_others));
  if (growth > NOTABLE_GROWTH && !isfinite (limits.longest_edge) && is_for_analysis (zone->model))
    g_ptr_array_add (edit->warnings,
                     g_strdup_printf ("The longest edge is %.0f times as long as before, which may "
                                      "be too coarse to solve. Set a size to limit it",
                                      growth));
}

static int
count_outer_triangles (const RwComplex *complex)
{
  int count = 0;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2)
      {
        RwList tets;
        rw_list_holders (complex, 3, complex->simplices[s].v, 3, &tets);
        count += rw_tag_of (complex, s)->seam ? 2 : tets.count < 2;
      }
  return count;
}

/* Those of shells, and of the solids' skin. */
static int
count_model_triangles (const RwMesh *mesh)
{
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  int count = 0;
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      count +=
          rw_cell_shapes[rw_mesh_side (mesh, side.cell, side.side, nodes)].linear == RW_CELL_TRI3;
    }
  RW_FOREACH_CELL (mesh, cell)
    count += rw_mesh_cell_shape (mesh, cell)->linear == RW_CELL_TRI3
             && !rw_mesh_is_mark (mesh, cell) && rw_mesh_find_owner (mesh, cell).cell == RW_NONE;
  return count;
}

static gboolean
simplify (RwExtract *extract, const double *radii, RwDecimationLimits limits, RwEdit *edit,
          const RwTask *task, GError **error)
{
  RwComplex *complex = extract->complex;
  int n_before = count_model_triangles (extract->zone->mesh),
      n_elsewhere = n_before - count_outer_triangles (complex);
  double longest_before = longest_edge (complex);
  g_autoptr (RwLoosening) loosening = rw_loosen (extract, radii);
  g_autoptr (RwEnvelope) envelope = rw_envelope_new (complex, loosening->radii);
  if (!rw_decimate (loosening, envelope, limits, task, error))
    return FALSE;
  if (complex->n_simplices == complex->n_original)
    return refuse_as_unchanged (extract->zone, error);

  warn (extract->zone, limits, longest_edge (complex) / longest_before, edit);
  rw_edit_add_tally (edit, (RwTally){ "triangles_before", "Triangles before", n_before, TRUE });
  rw_edit_add_tally (edit, (RwTally){ "triangles", "Triangles now",
                                      n_elsewhere + count_outer_triangles (complex), TRUE });
  rw_edit_add_tally (
      edit, (RwTally){ "deviation", "Deviation", rw_envelope_deviation (envelope), FALSE });
  rw_fasten (loosening);
  if (!rw_open_seams (complex))
    return rw_fail (
        error, RW_ERROR_FAILED,
        "A crack's lips could not be kept apart. Set --size below the crack's, or --keep its lips");
  return rw_emit (extract, 0, edit, error);
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwDecimationLimits limits;
  g_autofree double *radii =
      find_limits (model, args, &limits, error) ? rw_radii_find (model, args, error) : NULL;
  if (radii == NULL)
    return NULL;
  RwProcedure procedure = { .list_nodes = list_nodes, .data = &(Reach){ model->mesh, radii } };
  RwTool tool = rw_tool_default (RW_TOOL_PROCEDURE);
  tool.procedure = &procedure;

  g_autoptr (RwEdit) edit = rw_edit_new (model);
  g_autoptr (RwZone) zone = rw_zone_new (model, &tool, 0, error);
  if (zone == NULL || (zone->cells->len == 0 && !refuse_as_unchanged (zone, error))
      || !rw_task_step (task, 0.02, "Recognising shapes", error))
    return NULL;
  g_autoptr (RwExtract) extract = rw_extract_new (zone, edit->groups, error);
  return extract != NULL && simplify (extract, radii, limits, edit, task, error)
             ? g_steal_pointer (&edit)
             : NULL;
}

const RwOperator rw_simplify_operator = { .name = "simplify",
                                          .title = "Simplify",
                                          .summary = "Remove the skin's detail within an envelope",
                                          .params = params,
                                          .remeshes = TRUE,
                                          .plan = plan };
