#include "ui/groups/rw-choice.h"

#include "core/ops/groups/rw-elementary.h"
#include "render/rw-highlight.h"
#include "ui/rw-signal.h"

struct _RwChoice
{
  GObject parent_instance;
  RwDocument *document;
  RwGroups *state; /* The model's table, which each edit replaces and a save does not. */
  RwSelector *selector;
  RwChosen *chosen;
  int expected;
  int n_requests;
};

G_DEFINE_FINAL_TYPE (RwChoice, rw_choice, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  RwChoice *choice;
  RwRequest request;
  RwGroups *state; /* When it was asked. */
  const RwModel *model;
  RwChosen *result;
} Job;

static void
chosen_free (RwChosen *chosen)
{
  rw_selection_free (chosen->selection);
  g_free (chosen->title);
  rw_drawing_unref (chosen->drawing);
  g_free (chosen);
}

static gboolean
is_visible (const RwGroups *groups, int group)
{
  return group != RW_NONE && group < rw_groups_count (groups)
         && !rw_groups_get (groups, group)->hidden;
}

/* The border of bare nodes is not defined, since only a group of them stands for a region. */
static RwAnatomy *
dissect (const RwModel *model, const RwChosen *chosen)
{
  return chosen->title != NULL
                 && (chosen->group != RW_NONE || chosen->selection->sort != RW_SORT_NODES)
             ? rw_anatomy_new (model, chosen->selection, chosen->group)
             : NULL;
}

static RwSelection *
select_in_picture (RwSelector *selector, const RwRequest *request)
{
  RwPicture picture = { request->scene, request->camera };
  RwHit hit;
  if (request->way == RW_WAY_CLICK)
    return rw_select_clicked (selector, request->sort, &picture, request->pixels[0]);
  if (request->way == RW_WAY_BOX)
    return rw_select_framed (selector, request->sort, &picture, request->pixels, request->through);
  if (!rw_scene_pick (picture.scene, rw_camera_ray (&picture.camera, request->pixels[0]), &hit))
    return rw_selection_new (request->sort);
  return (request->way == RW_WAY_SHAPE ? rw_select_shape : rw_select_chain) (selector, hit.point);
}

static RwSelection *
select_from_chosen (const Job *job)
{
  const RwChosen *chosen = job->choice->chosen;
  if (chosen != NULL && job->request.way == RW_WAY_CONVERT)
    return rw_select_as (job->choice->selector, chosen->selection, job->request.sort);
  g_autoptr (RwAnatomy) anatomy = chosen != NULL ? dissect (job->model, chosen) : NULL;
  if (anatomy == NULL)
    return NULL;
  return job->request.way == RW_WAY_BORDER ? rw_anatomy_take_border (anatomy)
                                           : g_steal_pointer (&anatomy->isolated);
}

static RwSelection *
select_part (const Job *job, RwChosen *found)
{
  g_autoptr (RwElementary) elementary = rw_elementary_new (job->model);
  if (job->request.index > rw_elementary_count (elementary))
    return NULL;
  found->title = rw_elementary_dup_name (elementary, job->request.index);
  return rw_elementary_select (elementary, job->model->mesh, job->request.index);
}

/* NULL is nothing. Names @found where it is a group or an elementary one. */
static RwSelection *
select_operand (const Job *job, RwChosen *found)
{
  const RwRequest *request = &job->request;
  switch (request->way)
    {
    case RW_WAY_GROUP:
      if (!is_visible (job->model->groups, request->index))
        return NULL;
      found->group = request->index;
      found->title = g_strdup (rw_groups_get (job->model->groups, request->index)->name);
      return rw_selection_of_group (job->model, request->index);
    case RW_WAY_ELEMENTARY:
      return select_part (job, found);
    case RW_WAY_QUALITY:
      return rw_select_quality (job->choice->selector, request->low, request->high);
    case RW_WAY_BORDER:
    case RW_WAY_ISOLATED:
    case RW_WAY_CONVERT:
      return select_from_chosen (job);
    case RW_WAY_NOTHING:
      return NULL;
    default:
      return select_in_picture (job->choice->selector, request);
    }
}

static gboolean
holds_all (const RwSelection *selection, const RwSelection *other)
{
  for (guint i = 0; i < rw_selection_count (other); i++)
    if (rw_selection_find (selection, rw_selection_item (other, i)) == RW_NONE)
      return FALSE;
  return TRUE;
}

static void
combine (const Job *job, RwChosen *found)
{
  RwSelector *selector = job->choice->selector;
  const RwChosen *former = job->choice->chosen;
  int how = job->request.how;
  gboolean replaces = how == RW_COMBINE_REPLACE || (former == NULL && how != RW_COMBINE_SUBTRACT);
  RwSort sort = job->request.sort != RW_N_SORTS ? job->request.sort
                : replaces || former == NULL    ? found->selection->sort
                                                : former->selection->sort;
  if (replaces && sort == found->selection->sort)
    return;

  g_autoptr (RwSelection) raw = found->selection;
  g_autoptr (RwSelection) operand = rw_select_as (selector, raw, sort);
  g_clear_pointer (&found->title, g_free);
  found->group = RW_NONE;
  found->selection = replaces || former == NULL ? rw_selection_new (sort)
                                                : rw_select_as (selector, former->selection, sort);
  if (replaces || how == RW_COMBINE_TOGGLE)
    how = holds_all (found->selection, operand) ? RW_COMBINE_SUBTRACT : RW_COMBINE_UNITE;
  rw_selection_combine (found->selection, how, operand);
}

static void
describe (const RwModel *model, RwChosen *found)
{
  g_autoptr (RwAnatomy) anatomy = dissect (model, found);
  found->members = rw_selection_extent (model->mesh, found->selection);
  found->bounds = rw_selection_bounds (model->mesh, found->selection);
  found->drawing = rw_highlight_selection (model->mesh, found->selection, anatomy);
  found->is_dissected = anatomy != NULL;
  if (anatomy == NULL)
    return;
  found->border = rw_anatomy_border_extent (anatomy, model->mesh);
  found->isolated = rw_selection_extent (model->mesh, anatomy->isolated);
}

/* A request that was made before the model changed is not for this model. */
static void
job_begin (gpointer data)
{
  Job *job = data;
  RwChoice *self = job->choice;
  if (job->state != self->state)
    return;
  job->model = rw_document_withhold_preview (self->document);
  if (self->selector == NULL)
    self->selector = rw_selector_new (job->model);
}

static void
job_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Job *job = data;
  RwChosen found = { .group = RW_NONE };
  found.selection = job->model != NULL ? select_operand (job, &found) : NULL;
  if (found.selection == NULL)
    return;
  combine (job, &found);
  if (found.title == NULL && rw_selection_count (found.selection) == 0)
    {
      rw_selection_free (found.selection);
      return;
    }
  describe (job->model, &found);
  job->result = g_memdup2 (&found, sizeof found);
}

static void
job_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  Job *job = data;
  RwChoice *self = job->choice;
  self->n_requests--;
  if (job->model != NULL)
    {
      g_clear_pointer (&self->chosen, chosen_free);
      self->chosen = job->result;
    }
  g_signal_emit (self, changed_signal, 0);
}

static void
job_free (gpointer data)
{
  Job *job = data;
  g_clear_pointer (&job->request.scene, rw_scene_unref);
  rw_groups_unref (job->state);
  g_object_unref (job->choice);
  g_free (job);
}

void
rw_choice_request (RwChoice *self, RwRequest request)
{
  static const RwJobKind selecting = { "Selecting", FALSE, job_begin, job_work, job_end, job_free };
  Job job = { .choice = g_object_ref (self),
              .request = request,
              .state = rw_groups_ref (self->state) };
  if (request.scene != NULL)
    rw_scene_ref (request.scene);
  self->n_requests++;
  rw_job_queue_add (rw_document_get_jobs (self->document), &selecting,
                    g_memdup2 (&job, sizeof job));
}

void
rw_choice_expect (RwChoice *self, int group)
{
  self->expected = group;
}

gboolean
rw_choice_is_busy (RwChoice *self)
{
  return self->n_requests > 0;
}

const RwChosen *
rw_choice_get (RwChoice *self)
{
  return self->chosen;
}

/* A preview may move the mesh's arrays. */
static void
drop_selector (RwChoice *self)
{
  g_clear_pointer (&self->selector, rw_selector_free);
}

static void
forget (RwChoice *self)
{
  drop_selector (self);
  g_clear_pointer (&self->chosen, chosen_free);
  g_clear_pointer (&self->state, rw_groups_unref);
  self->expected = RW_NONE;
}

static void
document_changed_cb (RwChoice *self)
{
  RwGroups *groups = rw_document_get_model (self->document)->groups;
  if (groups == self->state)
    return;
  int group = is_visible (groups, self->expected) ? self->expected
              : self->chosen != NULL              ? self->chosen->group
                                                  : RW_NONE;
  forget (self);
  self->state = rw_groups_ref (groups);
  if (is_visible (groups, group))
    rw_choice_request (self, (RwRequest){ .way = RW_WAY_GROUP,
                                          .how = RW_COMBINE_REPLACE,
                                          .sort = RW_N_SORTS,
                                          .index = group });
  g_signal_emit (self, changed_signal, 0);
}

static void
rw_choice_finalize (GObject *object)
{
  forget (RW_CHOICE (object));
  g_object_unref (RW_CHOICE (object)->document);
  G_OBJECT_CLASS (rw_choice_parent_class)->finalize (object);
}

static void
rw_choice_class_init (RwChoiceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_choice_finalize;
  changed_signal = rw_signal_new (klass, "changed");
}

static void
rw_choice_init (RwChoice *self)
{
  self->expected = RW_NONE;
}

RwChoice *
rw_choice_new (RwDocument *document)
{
  RwChoice *self = g_object_new (RW_TYPE_CHOICE, NULL);
  const RwReport *preview = rw_document_get_report (document);
  self->document = g_object_ref (document);
  self->state = rw_groups_ref (preview != NULL ? preview->edit->before.groups
                                               : rw_document_get_model (document)->groups);
  rw_listen (document, "opened", forget, self);
  rw_listen (document, "changed", document_changed_cb, self);
  rw_listen (document, "tried", drop_selector, self);
  return self;
}
