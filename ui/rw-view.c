#include "ui/rw-view.h"

#include "ui/rw-signal.h"

struct _RwView
{
  GObject parent_instance;
  RwDocument *document;
  RwSection section;
  GArray *hidden_groups;
  int isolated_group;
  const RwColouring *colouring;
  int tint;
  int highlighted;
  gboolean shows_signs;

  RwScene *scene;
  RwScene *bare_scene;     /* Of the model without a preview, while that and the look still hold. */
  RwShapeMap *bare_shapes; /* Kept, so that a new section or look does not recognise them again. */
  gboolean build_waits;
};

G_DEFINE_FINAL_TYPE (RwView, rw_view, G_TYPE_OBJECT)

const RwColouring rw_colouring_by_quality = {
  .title = "Quality Q", .low = "0", .high = "1", .paint_cell = rw_paint_quality
};

static guint look_changed_signal, scene_changed_signal;

typedef struct
{
  RwView *view;
  const RwModel *model;
  const RwHistory *history;
  const RwEdit *preview; /* That the model has in it, or NULL. */
  RwScene *former;
  RwLook look;
  RwScene *scene;
} Build;

void
rw_collect_lips (const RwEdit *edit, GArray *lips)
{
  for (guint i = 0; i < edit->new_groups->len; i++)
    {
      const RwNewGroup *made = &g_array_index (edit->new_groups, RwNewGroup, i);
      if (made->role == RW_ROLE_LIP_PLUS || made->role == RW_ROLE_LIP_MINUS)
        g_array_append_val (lips, made->group);
    }
}

static GArray *
find_lips (RwDocument *document)
{
  GArray *lips = g_array_new (FALSE, FALSE, sizeof (int));
  const RwHistory *history = rw_document_get_history (document);
  for (int i = 0; i < rw_history_position (history); i++)
    rw_collect_lips (rw_history_edit (history, i), lips);
  if (rw_document_get_report (document) != NULL)
    rw_collect_lips (rw_document_get_report (document)->edit, lips);
  return lips;
}

static GArray *
keep_groups_below (GArray *groups, int count)
{
  for (guint i = groups->len; i-- > 0;)
    if (g_array_index (groups, int, i) >= count)
      g_array_remove_index_fast (groups, i);
  return groups;
}

/* Undo takes groups away, and the next edit gives their indices to others. */
static void
forget_groups_from (RwView *self, int first)
{
  keep_groups_below (self->hidden_groups, first);
  if (self->isolated_group >= first)
    self->isolated_group = RW_NONE;
}

RwLook
rw_view_dup_look (RwView *self)
{
  const RwModel *model = rw_document_get_model (self->document);
  int n_groups = rw_groups_count (model->groups);
  RwColouring colouring = self->colouring != NULL ? *self->colouring : (RwColouring){ 0 };
  gboolean highlights =
      self->highlighted != RW_NONE && self->highlighted < (int) model->analysis->conditions->len;
  return (RwLook){
    .section = self->section,
    .hidden_groups = keep_groups_below (g_array_copy (self->hidden_groups), n_groups),
    .isolated_group = self->isolated_group < n_groups ? self->isolated_group : RW_NONE,
    .lip_groups = keep_groups_below (find_lips (self->document), n_groups),
    .paint_cell = colouring.paint_cell,
    .paint_node = colouring.paint_node,
    .level_node = colouring.level_node,
    .place_node = colouring.place_node,
    .paint_data = colouring.data,
    .tint = self->tint,
    .shows_signs = self->shows_signs,
    .highlighted = highlights ? rw_analysis_condition (model->analysis, self->highlighted) : NULL,
  };
}

static void
build_begin (gpointer data)
{
  Build *build = data;
  RwView *self = build->view;
  self->build_waits = FALSE;
  build->model = rw_document_expose_preview (self->document);
  forget_groups_from (self, rw_groups_count (build->model->groups));
  build->look = rw_view_dup_look (self);
  const RwReport *report = rw_document_get_report (self->document);
  build->history = rw_document_get_history (self->document);
  build->preview = report != NULL ? report->edit : NULL;
  build->look.shapes = report == NULL ? self->bare_shapes : NULL;
  RwScene *former = rw_view_get_pick_scene (self);
  build->former = former != NULL ? rw_scene_ref (former) : NULL;
}

static void
build_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Build *build = data;
  build->scene =
      rw_scene_follow (build->former, build->model, build->history, build->preview, &build->look);
}

static void
show_scene (RwView *self, RwScene *scene)
{
  g_autoptr (RwScene) former = self->scene;
  self->scene = rw_scene_ref (scene);
  g_signal_emit (self, scene_changed_signal, 0);
}

static void
build_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  const Build *build = data;
  RwView *self = build->view;
  if (build->preview == NULL && build->look.tint == RW_TINT_SHAPES && self->bare_shapes == NULL)
    self->bare_shapes = rw_shape_map_ref (build->scene->tint->shapes);
  if (rw_document_get_report (self->document) == NULL && !self->build_waits)
    {
      g_clear_pointer (&self->bare_scene, rw_scene_unref);
      self->bare_scene = rw_scene_ref (build->scene);
    }
  show_scene (self, build->scene);
}

static void
build_free (gpointer data)
{
  Build *build = data;
  rw_look_clear (&build->look);
  rw_scene_unref (build->scene);
  g_clear_pointer (&build->former, rw_scene_unref);
  g_object_unref (build->view);
  g_free (build);
}

/* A build takes the look when it begins, so one that waits serves any number of changes. */
static void
request_scene (RwView *self)
{
  static const RwJobKind building = { "Drawing",  FALSE,     build_begin,
                                      build_work, build_end, build_free };
  if (self->build_waits || rw_document_get_model (self->document) == NULL)
    return;
  self->build_waits = TRUE;
  Build *build = g_new0 (Build, 1);
  build->view = g_object_ref (self);
  rw_job_queue_add (rw_document_get_jobs (self->document), &building, build);
}

static void
invalidate (RwView *self)
{
  g_clear_pointer (&self->bare_scene, rw_scene_unref);
  request_scene (self);
  g_signal_emit (self, look_changed_signal, 0);
}

static void
document_tried_cb (RwView *self)
{
  if (rw_document_get_report (self->document) == NULL && self->bare_scene != NULL)
    show_scene (self, self->bare_scene);
  else
    request_scene (self);
}

static void
document_changed_cb (RwView *self)
{
  g_clear_pointer (&self->bare_shapes, rw_shape_map_unref);
  self->highlighted = RW_NONE;
  invalidate (self);
}

static void
document_opened_cb (RwView *self)
{
  if (self->tint >= RW_TINT_FIELD)
    self->tint = RW_TINT_MATERIALS;
  forget_groups_from (self, 0);
}

RwScene *
rw_view_get_scene (RwView *self)
{
  return self->scene;
}

RwScene *
rw_view_get_pick_scene (RwView *self)
{
  return self->bare_scene != NULL ? self->bare_scene : self->scene;
}

RwSection
rw_view_get_section (RwView *self)
{
  return self->section;
}

void
rw_view_set_section (RwView *self, RwSection section)
{
  gboolean matters = section.enabled || self->section.enabled;
  self->section = section;
  if (matters)
    invalidate (self);
}

static int
find_hidden (RwView *self, int group)
{
  for (guint i = 0; i < self->hidden_groups->len; i++)
    if (g_array_index (self->hidden_groups, int, i) == group)
      return (int) i;
  return RW_NONE;
}

gboolean
rw_view_is_group_hidden (RwView *self, int group)
{
  return find_hidden (self, group) != RW_NONE;
}

void
rw_view_toggle_group (RwView *self, int group)
{
  if (rw_view_is_group_hidden (self, group))
    g_array_remove_index_fast (self->hidden_groups, find_hidden (self, group));
  else
    g_array_append_val (self->hidden_groups, group);
  self->isolated_group = RW_NONE;
  invalidate (self);
}

gboolean
rw_view_hides_any (RwView *self)
{
  return self->hidden_groups->len > 0 || self->isolated_group != RW_NONE;
}

void
rw_view_show_all (RwView *self)
{
  forget_groups_from (self, 0);
  invalidate (self);
}

int
rw_view_get_isolated (RwView *self)
{
  return self->isolated_group;
}

void
rw_view_isolate (RwView *self, int group)
{
  self->isolated_group = group;
  invalidate (self);
}

const RwColouring *
rw_view_get_colouring (RwView *self)
{
  return self->colouring;
}

static void
recolour (RwView *self, const RwColouring *colouring, int tint, int highlighted)
{
  self->colouring = colouring;
  self->tint = tint;
  self->highlighted = highlighted;
  invalidate (self);
}

void
rw_view_set_colouring (RwView *self, const RwColouring *colouring)
{
  recolour (self, colouring, RW_TINT_GROUPS, RW_NONE);
}

int
rw_view_get_tint (RwView *self)
{
  return self->tint;
}

void
rw_view_set_tint (RwView *self, int tint)
{
  recolour (self, NULL, tint, RW_NONE);
}

int
rw_view_get_highlighted (RwView *self)
{
  return self->highlighted;
}

void
rw_view_highlight (RwView *self, int condition)
{
  recolour (self, NULL, RW_TINT_GROUPS, condition);
}

gboolean
rw_view_shows_signs (RwView *self)
{
  return self->shows_signs;
}

void
rw_view_show_signs (RwView *self, gboolean shown)
{
  self->shows_signs = shown;
  invalidate (self);
}

static void
rw_view_finalize (GObject *object)
{
  RwView *self = RW_VIEW (object);
  g_clear_pointer (&self->scene, rw_scene_unref);
  g_clear_pointer (&self->bare_scene, rw_scene_unref);
  g_clear_pointer (&self->bare_shapes, rw_shape_map_unref);
  g_array_unref (self->hidden_groups);
  g_object_unref (self->document);
  G_OBJECT_CLASS (rw_view_parent_class)->finalize (object);
}

static void
rw_view_class_init (RwViewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_view_finalize;
  look_changed_signal = rw_signal_new (klass, "look-changed");
  scene_changed_signal = rw_signal_new (klass, "scene-changed");
}

static void
rw_view_init (RwView *self)
{
  self->hidden_groups = g_array_new (FALSE, FALSE, sizeof (int));
  self->isolated_group = RW_NONE;
  self->highlighted = RW_NONE;
  self->shows_signs = TRUE;
}

RwView *
rw_view_new (RwDocument *document)
{
  RwView *self = g_object_new (RW_TYPE_VIEW, NULL);
  self->document = g_object_ref (document);
  rw_listen (document, "opened", document_opened_cb, self);
  rw_listen (document, "changed", document_changed_cb, self);
  rw_listen (document, "tried", document_tried_cb, self);
  return self;
}
