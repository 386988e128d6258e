#include "core/ops/rw-op-edges.h"

#include "core/geom/rw-pair.h"
#include "core/groups/rw-rulings.h"
#include "core/shapes/rw-outline.h"

/* Rulings change what is recognised around them, which may call for more. */
#define MAX_ROUNDS 4

static const RwParam params[] = {
  { .name = "sharp",
    .title = "Sharp",
    .help = "Mark the chain nearest to this point as sharp",
    .type = RW_PARAM_POINTS },
  { .name = "smooth",
    .title = "Smooth",
    .help = "Mark the sharp chain nearest to this point as smooth",
    .type = RW_PARAM_POINTS },
  { .name = "single",
    .title = "Single edges",
    .help = "Mark only the nearest edge, and not its chain",
    .type = RW_PARAM_FLAG },
  RW_DETECTOR_PARAMS,
  { .name = "clear", .title = "Clear", .help = "Forget the earlier marks", .type = RW_PARAM_FLAG },
  { 0 },
};

gboolean
rw_detector_args_check (const RwArgs *args, GError **error)
{
  double threshold = rw_args_number (args, "threshold");
  if (!rw_args_has (args, "threshold"))
    return TRUE;
  if (!rw_args_has (args, "detector"))
    return rw_fail (error, RW_ERROR_USAGE, "--threshold needs --detector=" RW_DETECTOR_NAMES);
  return (threshold > 0 && threshold <= 180)
         || rw_fail (error, RW_ERROR_USAGE, "--threshold must be above 0 and at most 180 degrees");
}

GArray *
rw_detector_args_run (const RwArgs *args, const RwShapes *shapes, const RwTask *task,
                      GError **error)
{
  g_autoptr (GArray) weighed =
      rw_detector_weigh (rw_detector_named (rw_args_text (args, "detector")), shapes, task, error);
  double threshold =
      rw_args_has (args, "threshold") ? rw_args_number (args, "threshold") : RW_DEFAULT_THRESHOLD;
  return weighed != NULL ? rw_detector_select (weighed, threshold) : NULL;
}

typedef struct
{
  const RwMesh *mesh;
  GHashTable *rulings;
  GArray *ruled; /* RwSegment: those that this edit rules, in order. */
  RwShapes *shapes;
  RwOutline *outline;
} Marking;

static void
forget_shapes (Marking *marking)
{
  g_clear_pointer (&marking->outline, rw_outline_free);
  g_clear_pointer (&marking->shapes, rw_shapes_free);
}

static void
clear_marking (Marking *marking)
{
  forget_shapes (marking);
  g_hash_table_unref (marking->rulings);
  g_array_unref (marking->ruled);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Marking, clear_marking)

static void
recognise (Marking *marking)
{
  forget_shapes (marking);
  marking->shapes = rw_shapes_new_ruled (marking->mesh, NULL, 0, marking->rulings);
  marking->outline = rw_outline_new (marking->shapes);
}

static void
rule (Marking *marking, const RwSegment *segment, RwRuling ruling)
{
  rw_pair_table_set (marking->rulings, segment->ends[0], segment->ends[1], ruling);
  g_array_append_vals (marking->ruled, segment, 1);
}

/* Rules the edges on which recognition and @detected differ. Returns whether there were any. */
static gboolean
rule_differences (Marking *marking, const GArray *detected)
{
  guint n_ruled = marking->ruled->len;
  g_autoptr (GHashTable) wanted = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (detected, edge)
    {
      RwSegment segment = rw_outline_segment (marking->outline, edge);
      g_hash_table_add (wanted, GINT_TO_POINTER (edge));
      if (!rw_shapes_is_sharp (marking->shapes, segment.ends[0], segment.ends[1]))
        rule (marking, &segment, RW_RULED_SHARP);
    }
  g_autoptr (GArray) recognised = rw_outline_list (marking->outline, RW_OUTLINE_SHARP);
  RW_FOREACH_INDEX (recognised, edge)
    {
      RwSegment segment = rw_outline_segment (marking->outline, edge);
      if (!g_hash_table_contains (wanted, GINT_TO_POINTER (edge)))
        rule (marking, &segment, RW_RULED_SMOOTH);
    }
  return marking->ruled->len > n_ruled;
}

/* Facets, and so the numbers of edges, are the same whatever the rulings. */
static gboolean
follow_detector (Marking *marking, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (GArray) detected = rw_detector_args_run (args, marking->shapes, task, error);
  if (detected == NULL)
    return FALSE;
  for (int round = 0; round < MAX_ROUNDS && rule_differences (marking, detected); round++)
    {
      if (!rw_task_step (task, (round + 1.0) / (MAX_ROUNDS + 1), "Recognising shapes", error))
        return FALSE;
      recognise (marking);
    }
  return TRUE;
}

static gboolean
rule_nearest (Marking *marking, RwVec3 p, RwRuling ruling, gboolean single, GError **error)
{
  int edge = ruling == RW_RULED_SHARP
                 ? rw_outline_nearest_edge (marking->outline, p)
                 : rw_outline_nearest_border (marking->outline, p, RW_OUTLINE_SHARP);
  if (edge == RW_NONE)
    return rw_fail (error, RW_ERROR_MISSED, "The model has no %s",
                    ruling == RW_RULED_SHARP ? "faces" : "sharp edge");
  if (!rw_outline_can_rule (marking->outline, edge))
    return rw_fail (error, RW_ERROR_MISSED,
                    "Only an edge between two faces can be marked, and the one near %g,%g,%g has "
                    "one or more than two",
                    p.x, p.y, p.z);
  g_autoptr (GArray) edges = rw_outline_pick (marking->outline, edge, single);
  for (guint i = 0; i < edges->len; i++)
    rule (marking, &g_array_index (edges, RwSegment, i), ruling);
  return TRUE;
}

static gboolean
rule_points (Marking *marking, const RwArgs *args, RwRuling ruling, GError **error)
{
  g_autoptr (GArray) points = rw_args_points (args, ruling == RW_RULED_SHARP ? "sharp" : "smooth");
  for (guint i = 0; i < points->len; i++)
    if (!rule_nearest (marking, g_array_index (points, RwVec3, i), ruling,
                       rw_args_flag (args, "single"), error))
      return FALSE;
  return TRUE;
}

static int
ensure_group (RwEdit *edit, RwRuling ruling)
{
  int group = rw_ruling_group (edit->groups, ruling);
  return group != RW_NONE
             ? group
             : rw_groups_add (edit->groups, rw_ruling_name (ruling), RW_GROUP_SIDES, 1);
}

/* Takes a line out of the groups whose ruling its edge no longer has. */
static void
revise_line (RwEdit *edit, const RwMesh *mesh, RwIndex cell, RwRuling ruling)
{
  RwRelabel relabel = { cell, mesh->cells[cell].label, mesh->cells[cell].label };
  for (RwRuling other = RW_RULED_SHARP; other <= RW_RULED_SMOOTH; other++)
    {
      int group = rw_ruling_group (edit->groups, other);
      if (other != ruling && group != RW_NONE)
        relabel.after = rw_label_difference (edit->groups, relabel.after,
                                             rw_label_with (edit->groups, 0, group));
    }
  if (relabel.after == relabel.before)
    return;
  if (relabel.after == 0 && mesh->cells[cell].type == 0)
    g_array_append_val (edit->removed_cells, cell);
  else
    g_array_append_val (edit->cell_relabels, relabel);
}

static void
add_line (RwEdit *edit, const RwMesh *mesh, const RwIndex ends[2], RwRuling ruling)
{
  int group = ensure_group (edit, ruling);
  const RwIndex nodes[] = { ends[0], ends[1], rw_mesh_find_middle (mesh, ends[0], ends[1]) };
  gboolean numbered = rw_groups_get (edit->groups, group)->kind == RW_GROUP_CELLS;
  rw_edit_add_cell (edit,
                    (RwCell){ .kind = nodes[2] != RW_NONE ? RW_CELL_LINE3 : RW_CELL_LINE2,
                              .number = numbered ? rw_edit_next_cell_number (edit) : 0,
                              .label = rw_label_with (edit->groups, 0, group) },
                    nodes);
}

static RwEdit *
write_rulings (const Marking *marking, const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwEdit *edit = rw_edit_new (model);
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 1)
      revise_line (edit, mesh, cell,
                   rw_rulings_find (marking->rulings, rw_mesh_cell_nodes (mesh, cell)[0],
                                    rw_mesh_cell_nodes (mesh, cell)[1]));

  g_autoptr (GHashTable) written = rw_rulings_collect (mesh, model->groups);
  for (guint i = 0; i < marking->ruled->len; i++)
    {
      const RwIndex *ends = g_array_index (marking->ruled, RwSegment, i).ends;
      RwRuling ruling = rw_rulings_find (marking->rulings, ends[0], ends[1]);
      if (rw_rulings_find (written, ends[0], ends[1]) != ruling)
        add_line (edit, mesh, ends, ruling);
      rw_pair_table_set (written, ends[0], ends[1], ruling);
    }
  return edit;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  gboolean detects = rw_args_has (args, "detector"),
           clears = detects || rw_args_flag (args, "clear");
  if (!rw_detector_args_check (args, error))
    return NULL;
  if (!clears && !rw_args_has (args, "sharp") && !rw_args_has (args, "smooth"))
    {
      rw_fail (error, RW_ERROR_USAGE, "edges needs --sharp, --smooth, --detector or --clear");
      return NULL;
    }

  g_auto (Marking)
      marking = { model->mesh,
                  clears ? rw_pair_table_new () : rw_rulings_collect (model->mesh, model->groups),
                  .ruled = g_array_new (FALSE, FALSE, sizeof (RwSegment)) };
  recognise (&marking);
  if ((detects && !follow_detector (&marking, args, task, error))
      || !rule_points (&marking, args, RW_RULED_SMOOTH, error)
      || !rule_points (&marking, args, RW_RULED_SHARP, error))
    return NULL;
  g_autoptr (RwEdit) edit = write_rulings (&marking, model);
  if (edit->added->n_cells + edit->removed_cells->len + edit->cell_relabels->len > 0)
    return g_steal_pointer (&edit);
  rw_fail (error, RW_ERROR_MISSED, "The edges are already as asked");
  return NULL;
}

const RwOperator rw_operator_edges = {
  .name = "edges",
  .title = "Mark edges",
  .summary = "Mark edges as sharp or smooth, for all tools to respect",
  .params = params,
  .plan = plan,
};
