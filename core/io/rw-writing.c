#include "core/io/rw-writing.h"

#include "core/io/rw-format.h"

void
rw_writing_lose (RwWriting *writing, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_ptr_array_add (writing->lost, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
rw_writing_lose_named (RwWriting *writing, const char *what, const GPtrArray *names)
{
  if (names->len == 0)
    return;
  GString *sentence = g_string_new (what);
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf (sentence, "%s %s", i > 0 ? "," : ":", (char *) names->pdata[i]);
  g_ptr_array_add (writing->lost, g_string_free (sentence, FALSE));
}

RwCellKind
rw_writing_kind (const RwWriting *writing, RwCellKind kind)
{
  RwCellKind linear = rw_cell_shapes[kind].linear;
  const RwCellKind choices[] = { kind, MIN (kind, rw_cell_shapes[linear].quadratic), linear };
  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++)
    if (writing->format->cell_kinds & RW_KIND_BIT (choices[i]))
      return choices[i];
  return RW_CELL_LEFT_OUT;
}

const char **
rw_writing_name_groups (RwWriting *writing, RwNames *names, int (*space_of) (const RwGroup *group))
{
  const RwGroups *groups = writing->model->groups;
  const char **result = g_new0 (const char *, rw_groups_count (groups) + 1);
  /* Fit names go first, so that no changed name takes theirs. */
  for (gboolean renaming = FALSE; renaming <= TRUE; renaming++)
    for (int i = 0; i < rw_groups_count (groups); i++)
      {
        const RwGroup *group = rw_groups_get (groups, i);
        int space = space_of != NULL ? space_of (group) : 0;
        if (group->hidden || result[i] != NULL
            || (!renaming && !rw_names_allow (names, space, group->name)))
          continue;
        result[i] = rw_names_claim (names, space, group->name);
        if (renaming)
          rw_writing_lose (writing, "Group %s is renamed %s", group->name, result[i]);
      }
  return result;
}

RwIndex *
rw_mesh_dup_node_ranks (const RwMesh *mesh, RwIndex *count)
{
  RwIndex *ranks = g_new0 (RwIndex, mesh->n_nodes + 1);
  *count = 0;
  RW_FOREACH_NODE (mesh, node)
    ranks[node] = (*count)++;
  return ranks;
}
