#include "library/rework.h"

#include "core/io/rw-io.h"
#include "core/project/rw-project.h"
#include "library/rw-catalogue.h"

struct ReworkModel
{
  RwProject *project;
  GPtrArray *warnings;    /* char * */
  RwCatalogue *catalogue; /* NULL until it is asked for. */
};

static GPrivate last_error = G_PRIVATE_INIT (g_free);

const char *
rework_version (void)
{
  return RW_VERSION;
}

const char *
rework_error (void)
{
  const char *message = g_private_get (&last_error);
  return message != NULL ? message : "";
}

/* Takes @error, which is NULL after a success. */
static ReworkStatus
conclude (GError *error)
{
  if (error == NULL)
    return REWORK_DONE;
  g_autoptr (GError) owned = error;
  g_private_replace (&last_error, g_strdup (owned->message));
  return g_error_matches (owned, RW_ERROR, RW_ERROR_USAGE) ? REWORK_WRONG_CALL : REWORK_REFUSED;
}

static void
add_warnings (ReworkModel *model, const GPtrArray *warnings)
{
  for (guint i = 0; i < warnings->len; i++)
    g_ptr_array_add (model->warnings, g_strdup (warnings->pdata[i]));
}

const char *
rework_warning (ReworkModel *model, size_t index)
{
  return index < model->warnings->len ? model->warnings->pdata[index] : NULL;
}

ReworkModel *
rework_open (const char *path, const char *mesh_name)
{
  GError *error = NULL;
  RwProject *project = rw_project_open (path, mesh_name, NULL, &error);
  if (conclude (error) != REWORK_DONE)
    return NULL;
  ReworkModel *model = g_new (ReworkModel, 1);
  *model = (ReworkModel){ project, g_ptr_array_new_with_free_func (g_free), NULL };
  add_warnings (model, project->model->warnings);
  return model;
}

static void
forget_catalogue (ReworkModel *model)
{
  g_clear_pointer (&model->catalogue, rw_catalogue_free);
}

void
rework_free (ReworkModel *model)
{
  if (model == NULL)
    return;
  forget_catalogue (model);
  g_ptr_array_unref (model->warnings);
  rw_project_free (model->project);
  g_free (model);
}

ReworkStatus
rework_save (ReworkModel *model, const char *path)
{
  GError *error = NULL;
  g_ptr_array_set_size (model->warnings, 0);
  if (rw_project_is_path (path))
    rw_project_save (model->project, path, NULL, &error);
  else
    rw_model_save (model->project->model, path, &(RwWriteOptions){ 0 }, model->warnings, NULL,
                   &error);
  return conclude (error);
}

static gboolean
add_parameter (RwInstruction *instruction, const char *parameter, GError **error)
{
  g_autofree char *name = g_strndup (parameter, strcspn (parameter, "="));
  const char *sign = strchr (parameter, '='), *earlier = rw_instruction_get (instruction, name);
  const RwParam *param = rw_instruction_param (instruction, name);
  /* The store is a file of the command line's; here the history keeps removed details. */
  if (param == NULL || g_str_equal (name, "store"))
    return rw_fail (error, RW_ERROR_USAGE, "%s takes no \"%s\"", instruction->op, name);
  if (sign == NULL && param->type != RW_PARAM_FLAG)
    return rw_fail (error, RW_ERROR_USAGE, "%s needs a value: %s", name,
                    rw_param_placeholder (param));
  if (earlier != NULL && param->type != RW_PARAM_POINTS)
    return rw_fail (error, RW_ERROR_USAGE, "%s is given twice", name);
  g_autofree char *value = g_strconcat (earlier != NULL ? earlier : "", earlier != NULL ? ";" : "",
                                        sign != NULL ? sign + 1 : "true", NULL);
  rw_instruction_set (instruction, name, value);
  return TRUE;
}

ReworkStatus
rework_edit (ReworkModel *model, const char *name, const char *const *parameters)
{
  GError *error = NULL;
  g_autoptr (RwInstruction) instruction = rw_instruction_new (name);
  if (rw_instruction_find_operator (name) == NULL)
    rw_fail (&error, RW_ERROR_USAGE, "\"%s\" is not an edit", name);
  for (size_t i = 0; error == NULL && parameters != NULL && parameters[i] != NULL; i++)
    add_parameter (instruction, parameters[i], &error);

  g_ptr_array_set_size (model->warnings, 0);
  if (error == NULL && rw_project_perform (model->project, instruction, NULL, NULL, &error))
    {
      const RwHistory *history = model->project->history;
      add_warnings (model, rw_history_edit (history, rw_history_position (history) - 1)->warnings);
      forget_catalogue (model);
    }
  return conclude (error);
}

static ReworkStatus
travel (ReworkModel *model, gboolean (*step) (RwHistory *history), const char *verb)
{
  GError *error = NULL;
  if (step (model->project->history))
    forget_catalogue (model);
  else
    rw_fail (&error, RW_ERROR_MISSED, "There is nothing to %s", verb);
  return conclude (error);
}

ReworkStatus
rework_undo (ReworkModel *model)
{
  return travel (model, rw_history_undo, "undo");
}

ReworkStatus
rework_redo (ReworkModel *model)
{
  return travel (model, rw_history_redo, "redo");
}

static const RwCatalogue *
catalogue_of (ReworkModel *model)
{
  if (model->catalogue == NULL)
    model->catalogue = rw_catalogue_new (model->project->model);
  return model->catalogue;
}

static RwIndex
look_up (const GArray *indices, size_t place)
{
  return place < indices->len ? g_array_index (indices, RwIndex, place) : RW_NONE;
}

size_t
rework_node_count (ReworkModel *model)
{
  return catalogue_of (model)->nodes->len;
}

int64_t
rework_node_number (ReworkModel *model, size_t node)
{
  RwIndex index = look_up (catalogue_of (model)->nodes, node);
  return index != RW_NONE ? model->project->model->mesh->nodes[index].number : 0;
}

const double *
rework_node_position (ReworkModel *model, size_t node)
{
  G_STATIC_ASSERT (sizeof (RwVec3) == 3 * sizeof (double));
  RwIndex index = look_up (catalogue_of (model)->nodes, node);
  return index != RW_NONE ? (const double *) &model->project->model->mesh->xyz[index] : NULL;
}

size_t
rework_cell_count (ReworkModel *model)
{
  return catalogue_of (model)->cells->len;
}

static const RwCell *
find_cell (ReworkModel *model, size_t cell)
{
  RwIndex index = look_up (catalogue_of (model)->cells, cell);
  return index != RW_NONE ? &model->project->model->mesh->cells[index] : NULL;
}

int64_t
rework_cell_number (ReworkModel *model, size_t cell)
{
  const RwCell *found = find_cell (model, cell);
  return found != NULL ? found->number : 0;
}

const char *
rework_cell_kind (ReworkModel *model, size_t cell)
{
  const RwCell *found = find_cell (model, cell);
  return found != NULL ? rw_cell_shapes[found->kind].name : NULL;
}

const size_t *
rework_cell_nodes (ReworkModel *model, size_t cell, size_t *count)
{
  const RwCell *found = find_cell (model, cell);
  *count = found != NULL ? found->n_nodes : 0;
  return found != NULL ? model->catalogue->cell_nodes + found->first : NULL;
}

size_t
rework_group_count (ReworkModel *model)
{
  return catalogue_of (model)->groups->len;
}

static const RwListedGroup *
find_group (ReworkModel *model, size_t group)
{
  const GArray *groups = catalogue_of (model)->groups;
  return group < groups->len ? &g_array_index (groups, RwListedGroup, group) : NULL;
}

const char *
rework_group_name (ReworkModel *model, size_t group)
{
  const RwListedGroup *found = find_group (model, group);
  return found != NULL ? found->group->name : NULL;
}

static const size_t *
list_members (ReworkModel *model, size_t group, gboolean of_nodes, size_t *count)
{
  const RwListedGroup *found = find_group (model, group);
  gboolean has_them = found != NULL && (found->group->kind == RW_GROUP_NODES) == of_nodes;
  *count = has_them ? found->members->len : 0;
  return has_them ? (const size_t *) found->members->data : NULL;
}

const size_t *
rework_group_nodes (ReworkModel *model, size_t group, size_t *count)
{
  return list_members (model, group, TRUE, count);
}

const size_t *
rework_group_cells (ReworkModel *model, size_t group, size_t *count)
{
  return list_members (model, group, FALSE, count);
}
