#include "core/groups/rw-groups.h"

struct RwGroups
{
  GArray *groups;    /* RwGroup */
  GPtrArray *labels; /* GBytes of ascending group indices, by label. */
  GHashTable *known; /* The same GBytes, to their label. */
  /* Readers add a group to long runs of equal labels. */
  struct
  {
    RwLabel label;
    int group;
    RwLabel result;
  } last_with;
};

typedef enum
{
  ONLY_FIRST = 1,
  ONLY_SECOND = 2,
  BOTH = 4
} Keep;

static void
clear_group (gpointer group)
{
  g_free (((RwGroup *) group)->name);
}

static RwLabel
add_label (RwGroups *groups, GBytes *members)
{
  g_hash_table_insert (groups->known, members, GUINT_TO_POINTER (groups->labels->len));
  g_ptr_array_add (groups->labels, members);
  return groups->labels->len - 1;
}

RwGroups *
rw_groups_new (void)
{
  RwGroups *groups = g_atomic_rc_box_new0 (RwGroups);
  groups->groups = g_array_new (FALSE, FALSE, sizeof (RwGroup));
  g_array_set_clear_func (groups->groups, clear_group);
  groups->labels = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  groups->known = g_hash_table_new (g_bytes_hash, g_bytes_equal);
  groups->last_with.group = RW_NONE;
  add_label (groups, g_bytes_new_static ("", 0));
  return groups;
}

RwGroups *
rw_groups_copy (const RwGroups *groups)
{
  RwGroups *copy = rw_groups_new ();
  for (int i = 0; i < rw_groups_count (groups); i++)
    {
      RwGroup group = *rw_groups_get (groups, i);
      group.name = g_strdup (group.name);
      g_array_append_val (copy->groups, group);
    }
  for (guint i = 1; i < groups->labels->len; i++)
    add_label (copy, g_bytes_ref (g_ptr_array_index (groups->labels, i)));
  return copy;
}

RwGroups *
rw_groups_ref (RwGroups *groups)
{
  return g_atomic_rc_box_acquire (groups);
}

static void
clear_groups (gpointer data)
{
  RwGroups *groups = data;
  g_array_unref (groups->groups);
  g_hash_table_unref (groups->known);
  g_ptr_array_unref (groups->labels);
}

void
rw_groups_unref (RwGroups *groups)
{
  g_atomic_rc_box_release_full (groups, clear_groups);
}

int
rw_groups_count (const RwGroups *groups)
{
  return (int) groups->groups->len;
}

RwGroup *
rw_groups_get (const RwGroups *groups, int group)
{
  return &g_array_index (groups->groups, RwGroup, group);
}

int
rw_groups_add (RwGroups *groups, const char *name, RwGroupKind kind, int dimension)
{
  RwGroup group = { .name = g_strdup (name), .kind = kind, .dimension = dimension };
  g_array_append_val (groups->groups, group);
  return rw_groups_count (groups) - 1;
}

int
rw_groups_find (const RwGroups *groups, const char *name, int start)
{
  for (int i = start; i < rw_groups_count (groups); i++)
    if (!rw_groups_get (groups, i)->hidden
        && g_ascii_strcasecmp (rw_groups_get (groups, i)->name, name) == 0)
      return i;
  return RW_NONE;
}

char *
rw_groups_dup_free_name (const RwGroups *groups, const char *name)
{
  char *candidate = g_strdup (name);
  for (int suffix = 2; rw_groups_find (groups, candidate, 0) != RW_NONE; suffix++)
    {
      g_free (candidate);
      candidate = g_strdup_printf ("%s_%d", name, suffix);
    }
  return candidate;
}

RwLabel
rw_groups_count_labels (const RwGroups *groups)
{
  return groups->labels->len;
}

const int *
rw_label_groups (const RwGroups *groups, RwLabel label, int *n_groups)
{
  gsize size;
  const int *members = g_bytes_get_data (g_ptr_array_index (groups->labels, label), &size);
  *n_groups = (int) (size / sizeof (int));
  return members;
}

gboolean
rw_label_has (const RwGroups *groups, RwLabel label, int group)
{
  int n;
  const int *members = rw_label_groups (groups, label, &n);
  for (int i = 0; i < n; i++)
    if (members[i] == group)
      return TRUE;
  return FALSE;
}

RwLabel
rw_label_intern (RwGroups *groups, const int *members, int n_members)
{
  if (n_members == 0)
    return 0;
  g_autoptr (GBytes) key = g_bytes_new (members, n_members * sizeof (int));
  RwLabel label = GPOINTER_TO_UINT (g_hash_table_lookup (groups->known, key));
  return label != 0 ? label : add_label (groups, g_steal_pointer (&key));
}

static RwLabel
combine (RwGroups *groups, RwLabel a, const int *second, int n_second, Keep keep)
{
  int n_first, n = 0;
  const int *first = rw_label_groups (groups, a, &n_first);
  g_autofree int *members = g_new (int, n_first + n_second + 1);
  for (int i = 0, j = 0; i < n_first || j < n_second;)
    {
      int left = i < n_first ? first[i] : G_MAXINT, right = j < n_second ? second[j] : G_MAXINT;
      if (keep & (left < right ? ONLY_FIRST : right < left ? ONLY_SECOND : BOTH))
        members[n++] = MIN (left, right);
      i += left <= right;
      j += right <= left;
    }
  return rw_label_intern (groups, members, n);
}

static RwLabel
combine_labels (RwGroups *groups, RwLabel a, RwLabel b, Keep keep)
{
  if (a == b)
    return keep & BOTH ? a : 0;
  if (a == 0)
    return keep & ONLY_SECOND ? b : 0;
  if (b == 0)
    return keep & ONLY_FIRST ? a : 0;
  int n;
  const int *members = rw_label_groups (groups, b, &n);
  return combine (groups, a, members, n, keep);
}

RwLabel
rw_label_with (RwGroups *groups, RwLabel label, int group)
{
  if (groups->last_with.label != label || groups->last_with.group != group)
    {
      groups->last_with.label = label;
      groups->last_with.group = group;
      groups->last_with.result =
          combine (groups, label, &group, 1, ONLY_FIRST | ONLY_SECOND | BOTH);
    }
  return groups->last_with.result;
}

RwLabel
rw_label_union (RwGroups *groups, RwLabel a, RwLabel b)
{
  return combine_labels (groups, a, b, ONLY_FIRST | ONLY_SECOND | BOTH);
}
RwLabel
rw_label_intersection (RwGroups *groups, RwLabel a, RwLabel b)
{
  return combine_labels (groups, a, b, BOTH);
}
RwLabel
rw_label_difference (RwGroups *groups, RwLabel a, RwLabel b)
{
  return combine_labels (groups, a, b, ONLY_FIRST);
}
