#include "core/ops/merge/rw-attach.h"

#include "core/carry/rw-carry.h"
#include "core/mesh/rw-skin.h"
#include "core/ops/convert/rw-convert.h"
#include "core/ops/merge/rw-joint.h"
#include "core/remesh/join/rw-join.h"

RwAttachment
rw_attachment_from_args (const RwArgs *args)
{
  return (RwAttachment){
    .join = { .size = rw_args_has (args, "size") ? rw_args_number (args, "size") : INFINITY,
              .force = rw_args_flag (args, "force") },
    .under = RW_NONE
  };
}

static void
add_skin_group (RwModel *model, const char *name)
{
  g_autoptr (GArray) sides = rw_mesh_find_skin (model->mesh);
  g_autofree char *free_name = rw_groups_dup_free_name (model->groups, name);
  int group = rw_groups_add (model->groups, free_name, RW_GROUP_SIDES, 2);
  RwLabel label = rw_label_with (model->groups, 0, group);
  RwMesh *mesh = model->mesh;
  g_autoptr (GArray) unmarked = g_array_new (FALSE, FALSE, sizeof (RwSide));
  for (guint i = 0; i < sides->len; i++)
    {
      RwSide side = g_array_index (sides, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, side.cell, side.side, nodes);
      gboolean is_marked = FALSE;
      /* One mark serves all the groups that hold a side. */
      RW_FOREACH_AROUND (mesh, nodes[0], cell)
        if (rw_mesh_is_mark (mesh, cell) && mesh->cells[cell].kind == kind
            && rw_mesh_find_in_cell (mesh, cell, nodes[1]) >= 0
            && rw_mesh_find_in_cell (mesh, cell, nodes[2]) >= 0)
          {
            mesh->cells[cell].label = rw_label_with (model->groups, mesh->cells[cell].label, group);
            is_marked = TRUE;
          }
      if (!is_marked)
        g_array_append_val (unmarked, side);
    }
  for (guint i = 0; i < unmarked->len; i++)
    {
      RwSide side = g_array_index (unmarked, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, side.cell, side.side, nodes);
      rw_mesh_add_cell (mesh, (RwCell){ .label = label, .kind = kind }, nodes);
    }
  rw_model_finish (model);
}

/* A bit for each order that one part's cells have at the contact. */
static guint
find_orders (const RwJoint *joint, const RwContact *contact, int part)
{
  const RwMesh *mesh = joint->model->mesh;
  guint orders = 0;
  RW_FOREACH_INDEX (contact->cells, cell)
    if ((cell >= joint->first_cell) == part)
      orders |= mesh->cells[cell].kind == rw_mesh_cell_shape (mesh, cell)->linear ? 1 : 2;
  return orders;
}

/* Returns FALSE with no error where the second part fits as it is. */
static gboolean
convert_to_fit (RwModel *second, const RwJoint *joint, const RwContact *contact, GPtrArray *notes,
                const RwTask *task, GError **error)
{
  guint order = find_orders (joint, contact, 0);
  gboolean reorders = order != 3 && order != find_orders (joint, contact, 1),
           splits = contact->frozen[1] != RW_NONE;
  if (!reorders && !splits)
    return FALSE;

  g_autoptr (RwArgs) args = rw_args_new (&rw_convert_operator);
  rw_args_set (args, "order", !reorders ? NULL : order == 1 ? "1" : "2", NULL);
  rw_args_set_flag (args, "tets", splits, NULL);
  rw_args_set_flag (args, "force", contact->settings.force, NULL);
  g_autoptr (RwEdit) edit = rw_convert_operator.plan (second, args, task, error);
  if (edit == NULL || !rw_carry (edit, second, contact->settings.force, error))
    {
      g_prefix_error (error, "The second part could not be converted to fit the first: ");
      return FALSE;
    }
  rw_model_apply (second, edit);
  if (reorders)
    g_ptr_array_add (notes, g_strdup_printf ("The second part is made %s, as the first is",
                                             order == 1 ? "linear" : "quadratic"));
  if (splits)
    g_ptr_array_add (notes, g_strdup ("The second part is split into tetrahedra and triangles"));
  for (guint i = 0; i < edit->warnings->len; i++)
    g_ptr_array_add (notes, g_strdup (edit->warnings->pdata[i]));
  return TRUE;
}

typedef struct
{
  RwJoint *joint;
  RwContact *contact;
} Meeting;

static void
meeting_clear (Meeting *meeting)
{
  g_clear_pointer (&meeting->contact, rw_contact_free);
  g_clear_pointer (&meeting->joint, rw_joint_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Meeting, meeting_clear)

static gboolean
meet (Meeting *meeting, const RwModel *first, const RwModel *second, RwJoinSettings settings,
      GError **error)
{
  meeting_clear (meeting);
  meeting->joint = rw_joint_new (first, second, error);
  if (meeting->joint == NULL)
    return FALSE;
  settings.second_part = meeting->joint->first_node;
  meeting->contact = rw_contact_new (meeting->joint->model->mesh, &settings, error);
  if (meeting->contact == NULL)
    return FALSE;
  RwIndex frozen = meeting->contact->frozen[0];
  return frozen == RW_NONE
         || rw_fail (error, RW_ERROR_FROZEN_CELLS,
                     "The contact reaches element %u, a %s, and only tetrahedra and triangles can "
                     "be remeshed. Convert the model first: rework convert --tets",
                     first->mesh->cells[frozen].number,
                     rw_mesh_cell_shape (first->mesh, frozen)->name);
}

RwEdit *
rw_attach (const RwModel *first, RwModel *second, const RwAttachment *attachment,
           const RwTask *task, GError **error)
{
  int skin = RW_NONE;
  if (attachment->skin_name != NULL && rw_model_dimension (second) == 3)
    {
      skin = rw_groups_count (second->groups);
      add_skin_group (second, attachment->skin_name);
    }

  g_auto (Meeting) meeting = { 0 };
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) refusal = NULL;
  if (!rw_task_step (task, 0.05, "Finding the contact", error)
      || !meet (&meeting, first, second, attachment->join, error)
      || (convert_to_fit (second, meeting.joint, meeting.contact, notes, task, &refusal)
          && !meet (&meeting, first, second, attachment->join, error)))
    return NULL;
  if (refusal != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&refusal));
      return NULL;
    }

  RwJoint *joint = meeting.joint;
  if (attachment->under == RW_NONE)
    g_ptr_array_extend_and_steal (joint->notes, g_steal_pointer (&notes));
  rw_joint_adopt (joint, meeting.contact->cells, attachment->under, attachment->thickness);
  g_autoptr (RwEdit) joined = rw_join (joint->model, meeting.contact, task, error);
  RwEdit *edit =
      joined != NULL ? rw_joint_make_edit (joint, joined, attachment->join.force, error) : NULL;
  if (edit != NULL && skin != RW_NONE)
    g_array_append_vals (edit->new_groups,
                         &(RwNewGroup){ joint->first_group + skin, RW_ROLE_ADDED_SKIN }, 1);
  return edit;
}
