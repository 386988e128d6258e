#include "core/geom/rw-ellipse.h"
#include "core/ops/tools/rw-crack-path.h"
#include "core/ops/tools/rw-tools.h"

/* The size at the front, in radii of the crack: 31 edges to a circle. */
#define FRONT_SIZE 0.2

static const RwParam params[] = {
  { .name = "at",
    .title = "Centre",
    .help = "The crack's centre",
    .type = RW_PARAM_POINT,
    .pick = RW_PICK_POINT },
  { .name = "normal",
    .title = "Normal",
    .help = "The normal of its plane",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_TANGENT },
  { .name = "radius",
    .title = "Radius",
    .help = "Its radius, or half its length; without it, right through",
    .type = RW_PARAM_LENGTH,
    .suggestion = 0.03 },
  { .name = "minor-radius",
    .title = "Second radius",
    .help = "Half its extent across the first, for an ellipse or a rectangle",
    .type = RW_PARAM_LENGTH },
  { .name = "toward",
    .title = "Toward",
    .help = "The direction of the first radius",
    .type = RW_PARAM_DIRECTION,
    .pick = RW_PICK_INWARD },
  { .name = "shape",
    .title = "Outline",
    .help = "The shape of the front",
    .type = RW_PARAM_CHOICE,
    .choices = "ellipse|rectangle",
    .fallback = "ellipse" },
  { .name = "along",
    .title = "Along group",
    .help = "Follow this face group, or this volume group's border, instead of a plane",
    .type = RW_PARAM_GROUP },
  { .name = "against",
    .title = "Against group",
    .help = "The volume group on the other side of that border",
    .type = RW_PARAM_GROUP },
  { .name = "surface",
    .title = "Surface file",
    .help = "Follow the triangles of this file instead of a plane",
    .type = RW_PARAM_FILE },
  { .name = "quarter-points",
    .title = "Quarter points",
    .help = "Move the mid-side nodes next to the front to a quarter of their edges",
    .type = RW_PARAM_FLAG },
  { .name = "name",
    .title = "Groups",
    .help = "The stem of the groups _PLUS, _MINUS and _FRONT",
    .type = RW_PARAM_TEXT,
    .fallback = "CRACK" },
  { NULL },
};

static gboolean
is_rectangle (const RwArgs *args)
{
  return g_str_equal (rw_args_text (args, "shape"), "rectangle");
}

static gboolean
read_outline (const RwArgs *args, RwEllipse *outline, GError **error)
{
  RwVec3 normal = rw_args_vector (args, "normal");
  outline->centre = rw_args_vector (args, "at");
  outline->radii[0] = rw_args_number (args, "radius");
  outline->radii[1] =
      rw_args_number (args, rw_args_has (args, "minor-radius") ? "minor-radius" : "radius");
  gboolean round = outline->radii[0] == outline->radii[1] && !is_rectangle (args);
  if (!rw_args_direction_across (args, "toward", normal, &outline->axes[0], round ? NULL : error))
    {
      outline->axes[0] = rw_perpendicular (normal);
      if (!round)
        return FALSE;
    }
  outline->axes[1] = rw_cross (normal, outline->axes[0]);
  return TRUE;
}

static void
add_outline (RwTool *tool, const RwEllipse *outline, gboolean rectangle)
{
  double small = fmin (outline->radii[0], outline->radii[1]),
         large = fmax (outline->radii[0], outline->radii[1]);
  for (int i = 0; i < 4 && rectangle; i++)
    {
      RwVec3 outward = rw_scale (outline->axes[i / 2], i % 2 ? 1 : -1);
      rw_tool_add_surface (
          tool, rw_surface_plane (rw_add_scaled (outline->centre, outward, outline->radii[i / 2]),
                                  outward));
    }
  if (!rectangle)
    rw_tool_add_surface (
        tool, small == large ? rw_surface_cylinder (outline->centre, tool->surfaces[0].axis, small)
                             : rw_ellipse_cylinder (outline));
  /* An ellipse bends most at the ends of its long axis. */
  double tightest = rectangle ? small : small * CLAMP (1.5 * small / large, 0.3, 1);
  tool->rim_size =
      fmin (isfinite (tool->rim_size) ? tool->rim_size : FRONT_SIZE * tightest, small / 2);
}

static gboolean
aim_plane (RwTool *tool, const RwArgs *args, RwEllipse *outline, GError **error)
{
  if (!rw_args_has (args, "at") || !rw_args_has (args, "normal"))
    return rw_fail (error, RW_ERROR_USAGE,
                    "A crack needs --at and --normal, or --along, or --surface");
  rw_tool_add_surface (
      tool, rw_surface_plane (rw_args_vector (args, "at"), rw_args_vector (args, "normal")));
  if (!rw_args_has (args, "radius"))
    return !rw_args_has (args, "minor-radius")
           || rw_fail (error, RW_ERROR_USAGE, "--minor-radius needs --radius");
  if (!read_outline (args, outline, error))
    return FALSE;
  add_outline (tool, outline, is_rectangle (args));
  return TRUE;
}

/* The front of a crack that is not flat is sized like that of a disc of the same area, or a slit of
 * the same length. */
static void
size_front (RwTool *tool, const RwSheet *sheet, int dimension)
{
  double radius =
      dimension == 2 ? sqrt (rw_sheet_measure (sheet) / G_PI) : rw_sheet_measure (sheet) / 2;
  if (!isfinite (tool->rim_size) && rw_sheet_has_border (sheet))
    tool->rim_size = FRONT_SIZE * radius;
}

static RwSheet *
aim_along (RwTool *tool, const RwModel *model, const RwArgs *args, GError **error)
{
  RwSheet *sheet = rw_crack_path_from_groups (model, rw_args_text (args, "along"),
                                              rw_args_text (args, "against"), &tool->path, error);
  if (sheet == NULL)
    return NULL;
  /* The path stands in for the first surface. */
  tool->n_surfaces = 1;
  if (rw_args_has (args, "at") && rw_args_has (args, "radius"))
    {
      rw_tool_add_surface (
          tool, rw_surface_sphere (rw_args_vector (args, "at"), rw_args_number (args, "radius")));
      if (!isfinite (tool->rim_size))
        tool->rim_size = FRONT_SIZE * rw_args_number (args, "radius");
    }
  size_front (tool, sheet, rw_model_dimension (model) - 1);
  return sheet;
}

static RwSheet *
aim_surface (RwTool *tool, const RwArgs *args, const RwTask *task, GError **error)
{
  RwSheet *sheet = rw_crack_path_from_file (rw_args_text (args, "surface"), task, error);
  if (sheet == NULL)
    return NULL;
  rw_tool_add_surface (tool, rw_sheet_surface (sheet));
  if (rw_sheet_has_border (sheet))
    rw_tool_add_surface (tool, rw_sheet_outline (sheet));
  size_front (tool, sheet, 2);
  /* A few thin triangles must not ask for a fine mesh everywhere. */
  tool->size =
      fmax (2 * G_PI * rw_sheet_least_radius (sheet) / 24, sqrt (rw_sheet_measure (sheet)) / 30);
  return sheet;
}

/* A second crack is CRACK_2, so that its three groups read as one. */
static char *
dup_free_stem (const RwGroups *groups, const char *name)
{
  static const char *const endings[] = { "_PLUS", "_MINUS", "_FRONT" };
  for (int suffix = 1;; suffix++)
    {
      g_autofree char *stem =
          suffix == 1 ? g_strdup (name) : g_strdup_printf ("%s_%d", name, suffix);
      gboolean taken = FALSE;
      for (guint i = 0; i < G_N_ELEMENTS (endings); i++)
        {
          g_autofree char *full = g_strconcat (stem, endings[i], NULL);
          taken |= rw_groups_find (groups, full, 0) != RW_NONE;
        }
      if (!taken)
        return g_steal_pointer (&stem);
    }
}

static gboolean
aim (RwTool *tool, const RwModel *model, const RwArgs *args, const RwTask *task, RwEllipse *outline,
     RwSheet **sheet, GError **error)
{
  gboolean along = rw_args_has (args, "along"), surface = rw_args_has (args, "surface");
  if (along && surface)
    return rw_fail (error, RW_ERROR_USAGE, "A crack follows --along or --surface, not both");
  if (rw_args_has (args, "against") && !along)
    return rw_fail (error, RW_ERROR_USAGE, "--against needs --along");
  if (!along && !surface)
    return aim_plane (tool, args, outline, error);
  *sheet = along ? aim_along (tool, model, args, error) : aim_surface (tool, args, task, error);
  return *sheet != NULL;
}

static gboolean
has_quadratic_cell (const RwMesh *mesh)
{
  RW_FOREACH_CELL (mesh, cell)
    if (mesh->cells[cell].kind != rw_mesh_cell_shape (mesh, cell)->linear)
      return TRUE;
  return FALSE;
}

static RwEdit *
plan (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  RwTool tool = rw_tool_from_args (RW_TOOL_CRACK, args);
  g_autofree char *stem = dup_free_stem (model->groups, tool.name);
  g_autoptr (RwSheet) sheet = NULL;
  RwEllipse outline;
  tool.name = stem;
  tool.quarter_points = rw_args_flag (args, "quarter-points");
  tool.rim_size = tool.size;
  tool.size = INFINITY;
  if (!aim (&tool, model, args, task, &outline, &sheet, error))
    return NULL;

  /* The size is meant for the front. Without one, it is for the lips. */
  if (tool.n_surfaces == 1 && (sheet == NULL || !rw_sheet_has_border (sheet)))
    {
      tool.size = fmin (tool.size, tool.rim_size);
      tool.rim_size = INFINITY;
    }
  RwEdit *edit = rw_engine_run (model, &tool, task, error);
  if (edit != NULL && rw_args_has (args, "surface") && rw_args_has (args, "radius"))
    g_ptr_array_add (edit->warnings, g_strdup ("With a surface file, the radius is not used"));
  if (edit != NULL && tool.quarter_points && !has_quadratic_cell (edit->added))
    g_ptr_array_add (edit->warnings, g_strdup ("The elements at the crack are linear, so there are "
                                               "no quarter points: convert with --order=2 first"));
  return edit;
}

static gboolean
ghost (const RwArgs *args, RwBox bounds, RwGhost *ghost)
{
  RwVec3 at = rw_args_vector (args, "at"), normal = rw_args_vector (args, "normal");
  RwEllipse outline;
  if (!rw_args_has (args, "at") || rw_args_has (args, "surface"))
    return FALSE;
  if (rw_args_has (args, "along"))
    {
      *ghost = rw_ghost_ball (at, rw_args_number (args, "radius"));
      return rw_args_has (args, "radius");
    }
  if (!rw_args_has (args, "normal") || !read_outline (args, &outline, NULL))
    return FALSE;
  *ghost = rw_args_has (args, "radius")
               ? rw_ghost_across (is_rectangle (args) ? RW_GHOST_RECTANGLE : RW_GHOST_ELLIPSE, at,
                                  normal, outline.axes[0], outline.radii[0], outline.radii[1])
               : rw_ghost_plane (at, normal, bounds);
  return TRUE;
}

const RwOperator rw_crack_operator = { .name = "crack",
                                       .title = "Crack",
                                       .summary = "Insert a crack: two lips of twin nodes",
                                       .params = params,
                                       .remeshes = TRUE,
                                       .plan = plan,
                                       .ghost = ghost };
