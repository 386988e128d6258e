#include "render/rw-canvas.h"

#define MANY_NODES 20000

typedef struct
{
  RwIndex node;
  RwVec3 shift;
} Opened;

/* A box, with a node on each of its sides. */
typedef struct
{
  RwBox box;
  RwIndex lowest[3], highest[3];
} Bounds;

struct RwCanvas
{
  Bounds bounds;
  RwTrail *trail;
  RwGrain grain;
  GPtrArray *pieces;

  RwIndex n_nodes;
  RwLook look; /* Its arrays and borrowed members are only compared with NULL. */
  const RwTint *tint;
  const GArray *swatches;
  RwLabelLook *labels;
  RwLabel n_labels;
  GArray *opened; /* Opened, by ascending node: those that a crack's opening shifts. */
};

RwCanvas *
rw_canvas_new (const RwBrush *brush, const RwTint *tint, RwTrail *trail)
{
  RwLabel n_labels = rw_groups_count_labels (brush->model->groups);
  RwCanvas *canvas = g_new (RwCanvas, 1);
  *canvas = (RwCanvas){
    .bounds.box = rw_box_empty (),
    .trail = trail,
    .pieces = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_piece_unref),
    .n_nodes = brush->model->mesh->n_nodes,
    .look = *brush->look,
    .tint = tint,
    .swatches = brush->swatches,
    .labels = g_memdup2 (brush->labels, n_labels * sizeof *brush->labels),
    .n_labels = n_labels,
    .opened = g_array_new (FALSE, FALSE, sizeof (Opened)),
  };
  for (RwIndex node = 0; brush->opening != NULL && node < canvas->n_nodes; node++)
    if (!rw_equal (brush->opening[node], rw_vec3 (0, 0, 0)))
      g_array_append_vals (canvas->opened, &(Opened){ node, brush->opening[node] }, 1);
  return canvas;
}

void
rw_canvas_free (RwCanvas *canvas)
{
  rw_trail_free (canvas->trail);
  g_ptr_array_unref (canvas->pieces);
  g_free (canvas->labels);
  g_array_unref (canvas->opened);
  g_free (canvas);
}

const RwTrail *
rw_canvas_trail (const RwCanvas *canvas)
{
  return canvas->trail;
}

RwVec3
rw_canvas_origin (const RwCanvas *canvas)
{
  return canvas->grain.origin;
}

RwBox
rw_canvas_bounds (const RwCanvas *canvas)
{
  return canvas->bounds.box.low.x <= canvas->bounds.box.high.x ? canvas->bounds.box : (RwBox){ 0 };
}

static void
widen_bounds (Bounds *bounds, const RwMesh *mesh, RwIndex node)
{
  for (int axis = 0; axis < 3; axis++)
    {
      if (rw_component (mesh->xyz[node], axis) < rw_component (bounds->box.low, axis))
        bounds->lowest[axis] = node;
      if (rw_component (mesh->xyz[node], axis) > rw_component (bounds->box.high, axis))
        bounds->highest[axis] = node;
    }
  rw_box_add (&bounds->box, mesh->xyz[node]);
}

static gboolean
shows_alike (const RwLook *a, const RwLook *b)
{
  gboolean cuts_alike = a->section.enabled == b->section.enabled
                        && (!a->section.enabled
                            || (rw_equal (a->section.point, b->section.point)
                                && rw_equal (a->section.normal, b->section.normal)));
  return cuts_alike && (a->isolated_group == RW_NONE) == (b->isolated_group == RW_NONE)
         && (a->highlighted == NULL) == (b->highlighted == NULL) && a->tint == b->tint
         && a->paint_cell == b->paint_cell && a->paint_node == b->paint_node
         && a->level_node == b->level_node && a->place_node == b->place_node;
}

/* Shapes depend on the whole model, and a caller's painters on data that may have changed. */
static gboolean
paints_alike (const RwCanvas *a, const RwCanvas *b, RwLabel n_labels)
{
  const RwLook *look = &a->look;
  if (look->level_node != NULL || look->place_node != NULL
      || (a->tint == NULL) != (b->tint == NULL))
    return FALSE;
  if (a->tint == NULL)
    return look->paint_node == NULL
           && (look->paint_cell == NULL || look->paint_cell == rw_paint_quality);
  if (look->tint == RW_TINT_MATERIALS)
    return memcmp (a->tint->label_materials, b->tint->label_materials, n_labels * sizeof (int))
           == 0;
  return look->tint >= RW_TINT_FIELD && a->tint->low == b->tint->low
         && a->tint->high == b->tint->high;
}

static gboolean
has_same_labels (const RwCanvas *a, const RwCanvas *b, RwLabel n_labels)
{
  for (RwLabel label = 0; label < n_labels; label++)
    {
      int group = a->labels[label].group;
      if (a->labels[label].shown != b->labels[label].shown || group != b->labels[label].group)
        return FALSE;
      if (group != RW_NONE
          && memcmp (&g_array_index (a->swatches, RwSwatch, group).colour,
                     &g_array_index (b->swatches, RwSwatch, group).colour, sizeof (RwColour))
                 != 0)
        return FALSE;
    }
  return TRUE;
}

static void
add_opened_otherwise (const GArray *a, const GArray *b, GArray *moved)
{
  guint j = 0;
  for (guint i = 0; i < a->len; i++)
    {
      const Opened *own = &g_array_index (a, Opened, i);
      while (j < b->len && g_array_index (b, Opened, j).node < own->node)
        j++;
      if (j == b->len || g_array_index (b, Opened, j).node != own->node
          || !rw_equal (g_array_index (b, Opened, j).shift, own->shift))
        g_array_append_val (moved, own->node);
    }
}

/* The nodes to draw again. */
typedef struct
{
  const RwMesh *mesh;
  guint8 *flags; /* By node of either state. */
  GArray *nodes; /* Those that the mesh has now. */
} Stale;

static void
add_stale (Stale *stale, RwIndex node)
{
  if (!stale->flags[node] && node < stale->mesh->n_nodes && !stale->mesh->nodes[node].removed)
    g_array_append_val (stale->nodes, node);
  stale->flags[node] = TRUE;
}

static void
mark_difference (Stale *stale, const RwDifference *difference)
{
  const RwMesh *mesh = stale->mesh;
  RW_FOREACH_INDEX (difference->touched, node)
    add_stale (stale, node);
  RW_FOREACH_INDEX (difference->moved, node)
    {
      add_stale (stale, node);
      if (node < mesh->n_nodes)
        RW_FOREACH_AROUND (mesh, node, cell)
          for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
            add_stale (stale, rw_mesh_cell_nodes (mesh, cell)[i]);
    }
  /* A line comes and goes with the faces at any of its nodes. */
  for (guint i = 0, count = stale->nodes->len; i < count; i++)
    RW_FOREACH_AROUND (mesh, rw_index_at (stale->nodes, i), cell)
      if (rw_mesh_cell_shape (mesh, cell)->dimension < 2)
        add_stale (stale, rw_slender_cell_owner (mesh, cell));
}

/* They can only have grown, unless a node that sets them is stale. */
static void
inherit_bounds (Bounds *bounds, const Bounds *former, const Stale *stale)
{
  for (int axis = 0; axis < 3; axis++)
    if (stale->flags[former->lowest[axis]] || stale->flags[former->highest[axis]])
      return;
  *bounds = *former;
  RW_FOREACH_INDEX (stale->nodes, node)
    widen_bounds (bounds, stale->mesh, node);
}

static gboolean
still_holds (const RwPiece *piece, const Stale *stale, const RwBrush *brush)
{
  RW_FOREACH_INDEX (piece->nodes, node)
    if (stale->flags[node])
      return FALSE;
  /* The smaller group goes on top, and an edit elsewhere may change which that is. */
  for (guint i = 0; i < piece->contests->len; i++)
    {
      const RwContest *contest = &g_array_index (piece->contests, RwContest, i);
      if (rw_group_on_top (brush->model, brush->swatches, contest->groups[0], contest->groups[1])
          != contest->winner)
        return FALSE;
    }
  return TRUE;
}

/* Takes over the pieces that hold, and returns the nodes left to draw; or NULL, for all. */
static GArray *
inherit (RwCanvas *canvas, const RwBrush *brush, const RwCanvas *former)
{
  g_autoptr (GArray) touched = rw_indices_new ();
  g_autoptr (GArray) moved = rw_indices_new ();
  RwDifference difference = { touched, moved, MIN (canvas->n_labels, former->n_labels) };
  if (!shows_alike (&canvas->look, &former->look)
      || !rw_trails_compare (canvas->trail, former->trail, &difference)
      || !paints_alike (canvas, former, difference.n_labels)
      || !has_same_labels (canvas, former, difference.n_labels))
    return NULL;
  add_opened_otherwise (canvas->opened, former->opened, moved);
  add_opened_otherwise (former->opened, canvas->opened, moved);

  g_autofree guint8 *flags = g_new0 (guint8, MAX (canvas->n_nodes, former->n_nodes) + 1);
  g_autoptr (GArray) nodes = rw_indices_new ();
  Stale stale = { brush->model->mesh, flags, nodes };
  mark_difference (&stale, &difference);
  inherit_bounds (&canvas->bounds, &former->bounds, &stale);
  /* Then the model has become another, which wants a grain of its own. */
  if (nodes->len > MAX (MANY_NODES, (guint) canvas->n_nodes / 2))
    return NULL;

  for (guint i = 0; i < former->pieces->len; i++)
    {
      RwPiece *piece = former->pieces->pdata[i];
      if (still_holds (piece, &stale, brush))
        g_ptr_array_add (canvas->pieces, rw_piece_ref (piece));
      else
        RW_FOREACH_INDEX (piece->nodes, node)
          add_stale (&stale, node);
    }
  return g_steal_pointer (&nodes);
}

const GPtrArray *
rw_canvas_paint (RwCanvas *canvas, const RwBrush *brush, const RwCanvas *former)
{
  g_autoptr (GArray) nodes = former != NULL ? inherit (canvas, brush, former) : NULL;
  if (canvas->bounds.box.low.x > canvas->bounds.box.high.x)
    RW_FOREACH_NODE (brush->model->mesh, node)
      widen_bounds (&canvas->bounds, brush->model->mesh, node);
  canvas->grain = nodes != NULL ? former->grain
                                : (RwGrain){ .origin = rw_box_centre (rw_canvas_bounds (canvas)) };
  rw_brush_draw (brush, nodes, &canvas->grain, canvas->pieces);
  return canvas->pieces;
}
