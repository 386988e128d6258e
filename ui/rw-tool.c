#include "ui/rw-tool.h"

#include "core/ops/tools/rw-deform.h"
#include "render/rw-handles.h"
#include "ui/rw-setup-forms.h"
#include "ui/rw-signal.h"

/* Long enough not to compute a preview for each digit typed. */
#define TYPING_PAUSE_MS 300

struct _RwTool
{
  GObject parent_instance;
  RwDocument *document;
  RwArgs *args;
  RwArgs *interrupted; /* Of the tool to come back to. */
  RwPlacement placement;
  RwToolState state;
  GError *error;
  GHashTable *refusals; /* Parameter's name to GError. */
  guint pause_source;
  gboolean apply_when_ready;
};

G_DEFINE_FINAL_TYPE (RwTool, rw_tool, G_TYPE_OBJECT)

static guint switched_signal, placed_signal, changed_signal;

static void
enter (RwTool *self, RwToolState state, const GError *error)
{
  self->state = state;
  g_clear_error (&self->error);
  self->error = error != NULL ? g_error_copy (error) : NULL;
  g_signal_emit (self, changed_signal, 0);
}

static void
previewed_cb (const RwOutcome *outcome, gpointer data)
{
  RwTool *self = data;
  enter (self, outcome->error == NULL ? RW_TOOL_READY : RW_TOOL_FAILED, outcome->error);
  if (self->apply_when_ready)
    rw_tool_apply (self);
}

static gboolean
compute_preview (gpointer data)
{
  RwTool *self = data;
  self->pause_source = 0;
  g_autoptr (RwArgs) setup =
      rw_is_setup_form (rw_args_operator (self->args)) ? rw_setup_form_dup_args (self->args) : NULL;
  rw_document_preview (self->document, setup != NULL ? setup : self->args, previewed_cb, self);
  return G_SOURCE_REMOVE;
}

static void
abandon_preview (RwTool *self)
{
  g_clear_handle_id (&self->pause_source, g_source_remove);
  self->apply_when_ready = FALSE;
  if (self->state == RW_TOOL_WORKING || self->state == RW_TOOL_READY)
    rw_document_drop_preview (self->document);
}

/* An optional point, as a crack's, is still awaited until something else says where. */
static gboolean
is_complete (const RwArgs *args)
{
  const RwOperator *op = rw_args_operator (args);
  const RwParam *point = rw_picked_param (op, RW_PARAM_POINT);
  gboolean located = point == NULL ? rw_args_any_given (args) : rw_args_has (args, point->name);
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (param->type == RW_PARAM_GROUP || param->type == RW_PARAM_FILE)
      located |= rw_args_has (args, param->name);
  return located && !rw_deform_awaits_motion (args) && rw_args_check (args, NULL);
}

static void
follow_values (RwTool *self, guint pause_ms)
{
  abandon_preview (self);
  g_autoptr (GList) refusals = g_hash_table_get_values (self->refusals);
  if (refusals != NULL)
    enter (self, RW_TOOL_FAILED, refusals->data);
  else if (!is_complete (self->args))
    enter (self, RW_TOOL_INCOMPLETE, NULL);
  else
    {
      self->pause_source = g_timeout_add (pause_ms, compute_preview, self);
      enter (self, RW_TOOL_WORKING, NULL);
    }
}

/* Takes @args, which may be NULL. */
static void
switch_to (RwTool *self, RwArgs *args)
{
  abandon_preview (self);
  g_hash_table_remove_all (self->refusals);
  rw_args_free (self->args);
  self->args = args;
  self->state = args != NULL ? RW_TOOL_INCOMPLETE : RW_TOOL_IDLE;
  if (args != NULL)
    self->placement = rw_placement_for (rw_args_operator (args));
  g_signal_emit (self, switched_signal, 0);
  if (args != NULL)
    follow_values (self, 0);
  else
    enter (self, RW_TOOL_IDLE, NULL);
}

void
rw_tool_start (RwTool *self, const RwOperator *op)
{
  double diagonal = rw_box_diagonal (rw_mesh_bounds (rw_document_get_model (self->document)->mesh));
  RwArgs *args = rw_args_new (op);
  for (const RwParam *param = op->params; param->name != NULL; param++)
    if (param->suggestion > 0)
      rw_args_set_number (args, param->name, rw_round_length (param->suggestion * diagonal, 2),
                          NULL);
  g_clear_pointer (&self->interrupted, rw_args_free);
  switch_to (self, args);
}

void
rw_tool_cancel (RwTool *self)
{
  g_clear_pointer (&self->interrupted, rw_args_free);
  if (self->args != NULL)
    switch_to (self, NULL);
}

void
rw_tool_apply (RwTool *self)
{
  self->apply_when_ready = self->state == RW_TOOL_WORKING;
  if (self->state != RW_TOOL_READY)
    return;
  g_autofree char *title = rw_args_describe (self->args);
  rw_document_commit_preview (self->document, title);
  switch_to (self, g_steal_pointer (&self->interrupted));
}

gboolean
rw_tool_set_text (RwTool *self, const char *name, const char *text)
{
  GError *refusal = NULL;
  if (rw_args_set (self->args, name, text, &refusal))
    g_hash_table_remove (self->refusals, name);
  else
    g_hash_table_insert (self->refusals, (gpointer) g_intern_string (name), refusal);
  follow_values (self, TYPING_PAUSE_MS);
  return refusal == NULL;
}

void
rw_tool_place (RwTool *self, const RwArgs *args, gboolean final)
{
  RwArgs *former = self->args;
  self->args = rw_args_copy (args);
  rw_args_free (former);
  g_hash_table_remove_all (self->refusals);
  g_signal_emit (self, placed_signal, 0);
  if (final)
    follow_values (self, 0);
  else
    {
      abandon_preview (self);
      enter (self, RW_TOOL_INCOMPLETE, NULL);
    }
}

static gboolean
needs_tetrahedra (RwTool *self)
{
  return g_error_matches (self->error, RW_ERROR, RW_ERROR_FROZEN_CELLS)
         && rw_args_operator (self->args)->remeshes;
}

const char *
rw_tool_get_remedy (RwTool *self)
{
  if (needs_tetrahedra (self))
    return rw_model_dimension (rw_document_get_model (self->document)) == 3
               ? "Convert to Tetrahedra"
               : "Convert to Triangles";
  return g_error_matches (self->error, RW_ERROR, RW_ERROR_PINNED_NODE) ? "Force the Edit" : NULL;
}

void
rw_tool_take_remedy (RwTool *self)
{
  g_return_if_fail (rw_tool_get_remedy (self) != NULL);

  g_autoptr (RwArgs) args = rw_args_copy (self->args);
  if (!needs_tetrahedra (self))
    {
      rw_args_set_flag (args, "force", TRUE, NULL);
      rw_tool_place (self, args, TRUE);
      return;
    }
  RwArgs *conversion = rw_args_new (rw_operator_find ("convert"));
  rw_args_set_flag (conversion, "tets", TRUE, NULL);
  self->interrupted = g_steal_pointer (&args);
  switch_to (self, conversion);
}

RwDocument *
rw_tool_get_document (RwTool *self)
{
  return self->document;
}

RwToolState
rw_tool_get_state (RwTool *self)
{
  return self->state;
}

const RwArgs *
rw_tool_get_args (RwTool *self)
{
  return self->args;
}

const GError *
rw_tool_get_error (RwTool *self)
{
  return self->error;
}

RwPlacement
rw_tool_get_placement (RwTool *self)
{
  return self->placement;
}

void
rw_tool_set_placement (RwTool *self, RwPlacement placement)
{
  self->placement = placement;
  g_signal_emit (self, changed_signal, 0);
}

static void
rw_tool_finalize (GObject *object)
{
  RwTool *self = RW_TOOL (object);
  g_clear_handle_id (&self->pause_source, g_source_remove);
  rw_args_free (self->args);
  rw_args_free (self->interrupted);
  g_clear_error (&self->error);
  g_hash_table_unref (self->refusals);
  g_object_unref (self->document);
  G_OBJECT_CLASS (rw_tool_parent_class)->finalize (object);
}

static void
rw_tool_class_init (RwToolClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_tool_finalize;
  switched_signal = rw_signal_new (klass, "switched");
  placed_signal = rw_signal_new (klass, "placed");
  changed_signal = rw_signal_new (klass, "changed");
}

static void
rw_tool_init (RwTool *self)
{
  self->refusals =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_error_free);
}

RwTool *
rw_tool_new (RwDocument *document)
{
  RwTool *self = g_object_new (RW_TYPE_TOOL, NULL);
  self->document = g_object_ref (document);
  rw_listen (document, "opened", rw_tool_cancel, self);
  return self;
}
