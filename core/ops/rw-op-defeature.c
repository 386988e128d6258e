#include "core/ops/rw-op-defeature.h"

#include "core/details/rw-removal.h"
#include "core/details/rw-subdomain.h"
#include "core/influence/rw-adapt.h"
#include "core/ops/rw-poor.h"

/* A size that is this near the limit, as a share, is on it: fitted radii are not exact. */
#define SIZE_TOLERANCE 1e-4

static const RwParam defeature_params[] = {
  { .name = "below",
    .title = "Smaller than",
    .help = "Removes holes of smaller diameter, fillets of smaller radius, chamfers of smaller "
            "distance, and bosses, ribs and pockets of smaller width",
    .type = RW_PARAM_LENGTH },
  { .name = "kinds",
    .title = "Kinds",
    .help =
        "Limits --below to some of hole, through-hole, blind-hole, boss, rib, pocket, fillet and "
        "chamfer, as in hole,fillet",
    .type = RW_PARAM_TEXT },
  { .name = "pick",
    .title = "Also",
    .help = "Removes the detail that has this point on it, or as its centre",
    .type = RW_PARAM_POINTS },
  { .name = "spare",
    .title = "Except",
    .help = "Keeps the detail there, whatever its size",
    .type = RW_PARAM_POINTS },
  { .name = "max-influence",
    .title = "Influence up to",
    .help = "Solves, and keeps the details that matter most, until the others together change the "
            "solution's energy norm by at most this fraction. Alone, it tries all details",
    .type = RW_PARAM_NUMBER },
  { .name = "store",
    .title = "Store",
    .help = "Writes the removed details to this file, from which \"restore\" puts them back",
    .type = RW_PARAM_FILE },
  { NULL },
};

static const RwParam restore_params[] = {
  { .name = "pick",
    .title = "Details",
    .help = "Puts back the detail that had this point on it, or as its centre; without it, all",
    .type = RW_PARAM_POINTS },
  { .name = "store",
    .title = "Store",
    .help = "The file that \"defeature --store\" wrote",
    .type = RW_PARAM_FILE },
  { NULL },
};

/* Bits, by RwDetailKind. "hole" ends the names of two. */
static guint
kinds_named (const char *word)
{
  g_autofree char *name = g_strdelimit (g_strstrip (g_ascii_strdown (word, -1)), "-", ' ');
  guint kinds = 0;
  for (int kind = 0; kind < RW_N_DETAIL_KINDS; kind++)
    if (g_str_equal (rw_detail_kind_name (kind), name)
        || (g_str_equal (name, "hole") && g_str_has_suffix (rw_detail_kind_name (kind), name)))
      kinds |= 1U << kind;
  return kinds;
}

static gboolean
parse_kinds (const char *text, guint *kinds, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text != NULL ? text : "", ",", 0);
  *kinds = text != NULL ? 0 : G_MAXUINT;
  for (char **word = words; *word != NULL; word++)
    {
      if (kinds_named (*word) == 0)
        return rw_fail (
            error, RW_ERROR_USAGE,
            "--kinds takes hole, through-hole, blind-hole, boss, rib, pocket, fillet and "
            "chamfer, not \"%s\"",
            *word);
      *kinds |= kinds_named (*word);
    }
  return TRUE;
}

static gboolean
set_picked (const RwDetails *details, const RwArgs *args, const char *name, gboolean value,
            gboolean *chosen, GError **error)
{
  g_autoptr (GArray) points = rw_args_points (args, name);
  for (guint i = 0; i < points->len; i++)
    {
      RwVec3 p = g_array_index (points, RwVec3, i);
      int detail = rw_details_pick (details, p);
      if (detail == RW_NONE)
        return rw_fail (error, RW_ERROR_MISSED,
                        "There is no detail at %g,%g,%g; \"rework details\" lists them", p.x, p.y,
                        p.z);
      chosen[detail] = value;
    }
  return TRUE;
}

gboolean
rw_defeature_choose (const RwDetails *details, const RwArgs *args, gboolean *chosen, GError **error)
{
  guint kinds;
  if (!parse_kinds (rw_args_text (args, "kinds"), &kinds, error))
    return FALSE;
  gboolean tries_all = rw_args_has (args, "max-influence") && !rw_args_has (args, "below")
                       && !rw_args_has (args, "pick");
  double below = tries_all ? INFINITY : rw_args_number (args, "below");
  for (int i = 0; i < rw_details_count (details); i++)
    chosen[i] = (kinds >> rw_details_get (details, i)->kind & 1)
                && rw_details_get (details, i)->size < (1 - SIZE_TOLERANCE) * below;
  return set_picked (details, args, "pick", TRUE, chosen, error)
         && set_picked (details, args, "spare", FALSE, chosen, error);
}

static RwEdit *
plan_defeature (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  gboolean adapts = rw_args_has (args, "max-influence");
  double limit = rw_args_number (args, "max-influence");
  if (!adapts && !rw_args_has (args, "below") && !rw_args_has (args, "pick"))
    {
      rw_fail (error, RW_ERROR_USAGE, "defeature needs --below, --pick or --max-influence");
      return NULL;
    }
  if (limit < 0 || limit > 1)
    {
      rw_fail (error, RW_ERROR_USAGE,
               "--max-influence is a fraction from 0 to 1, such as 0.05 for 5%%");
      return NULL;
    }
  g_autoptr (RwDetails) details = rw_details_find (model, task, error);
  if (details == NULL)
    return NULL;
  g_autofree gboolean *chosen = g_new0 (gboolean, rw_details_count (details) + 1);
  if (!rw_defeature_choose (details, args, chosen, error))
    return NULL;
  RwRemovalOptions options = { rw_args_number (args, "size"), rw_args_flag (args, "force") };
  g_autoptr (RwEdit) edit =
      adapts ? rw_details_remove_within (details, chosen, limit, options, task, error)
             : rw_details_remove (details, chosen, options, task, error);
  if (edit == NULL || rw_edit_removal (edit)->n_removed > 0)
    return g_steal_pointer (&edit);
  /* A size asks for whatever there is; a pick asks for that one. */
  if (adapts || rw_args_has (args, "below"))
    {
      g_ptr_array_add (edit->warnings, g_strdup ("No detail is removed"));
      return g_steal_pointer (&edit);
    }
  rw_fail (error, RW_ERROR_MISSED, "%s",
           edit->warnings->len > 0 ? (const char *) edit->warnings->pdata[0]
                                   : "No detail is chosen");
  return NULL;
}

static RwEdit *
plan_restore (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error)
{
  g_autoptr (GArray) points = rw_args_points (args, "pick");
  g_autofree gboolean *chosen = g_new0 (gboolean, model->subdomains->len + 1);
  for (guint i = 0; i < model->subdomains->len; i++)
    chosen[i] = points->len == 0;
  for (guint i = 0; i < points->len; i++)
    {
      RwVec3 p = g_array_index (points, RwVec3, i);
      int subdomain = rw_subdomains_pick (model->subdomains, p);
      if (subdomain == RW_NONE)
        {
          rw_fail (error, RW_ERROR_MISSED, "No detail was removed at %g,%g,%g", p.x, p.y, p.z);
          return NULL;
        }
      chosen[subdomain] = TRUE;
    }
  RwEdit *edit = rw_subdomains_restore (model, chosen, task, error);
  if (edit != NULL)
    rw_edit_note_poor (edit, model);
  return edit;
}

const RwOperator rw_operator_defeature = {
  .name = "defeature",
  .title = "Remove Details",
  .summary = "Remove small holes, fillets, chamfers, bosses, ribs and pockets",
  .params = defeature_params,
  .remeshes = TRUE,
  .plan = plan_defeature
};

const RwOperator rw_operator_restore = { .name = "restore",
                                         .title = "Restore Details",
                                         .summary = "Put removed details back",
                                         .params = restore_params,
                                         .plan = plan_restore };
