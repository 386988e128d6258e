#include "core/io/med/rw-comm-names.h"

#include "core/io/med/rw-med.h"

/* A comment; or a keyword, with the bracket or comma before it; or a text. */
#define TOKEN "#[^\\n]*|(^|[(,]\\s*)?\\b(\\w+)\\s*=(?!=)|(['\"])([^'\"\\n]*)\\3"
enum
{
  TOKEN_LEAD = 1,
  TOKEN_KEYWORD,
  TOKEN_QUOTE,
  TOKEN_TEXT
};

/* Code_Aster cuts names at 24 characters. */
#define PLAIN_NAME "^[A-Za-z0-9_.-]{1,24}$"

/* Its keywords are in upper case; anything else is a variable of the user's. */
#define NAMES_GROUPS "GROUP|^(NOM|UNION|INTERSEC|DIFFE)$|[a-z]"

/* RwSpan: the texts that may name a group, without their quotes. */
static GArray *
list_mentions (RwSpan content)
{
  GArray *mentions = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  g_autoptr (GRegex) token = g_regex_new (TOKEN, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GRegex) names_groups = g_regex_new (NAMES_GROUPS, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  gboolean is_wanted = FALSE;
  for (g_regex_match_full (token, content.start, (gssize) rw_span_length (content), 0, 0, &match,
                           NULL);
       g_match_info_matches (match); g_match_info_next (match, NULL))
    {
      int start = -1, end = -1;
      g_autofree char *keyword = g_match_info_fetch (match, TOKEN_KEYWORD);
      g_autofree char *lead = g_match_info_fetch (match, TOKEN_LEAD);
      if (keyword != NULL && *keyword != '\0')
        is_wanted = *lead == '\0' || g_regex_match (names_groups, keyword, 0, NULL);
      else if (is_wanted && g_match_info_fetch_pos (match, TOKEN_TEXT, &start, &end) && start >= 0)
        g_array_append_vals (mentions, &(RwSpan){ content.start + start, content.start + end }, 1);
    }
  return mentions;
}

static const char *
name_in_file (const RwGroup *group)
{
  return group->former_name != NULL ? group->former_name : group->name;
}

/* Where the group is first named, or NULL. */
static const char *
find_mention (const GArray *mentions, const RwGroup *group)
{
  for (guint i = 0; i < mentions->len; i++)
    {
      g_autofree char *text = rw_span_dup (g_array_index (mentions, RwSpan, i));
      if (g_str_equal (text, name_in_file (group)))
        return g_array_index (mentions, RwSpan, i).start;
    }
  return NULL;
}

char *
rw_comm_dup_user_of_group (const RwModel *model, int group)
{
  const RwMedSource *source = model->source.data;
  if (!rw_comm_is_users (source->comm) || group >= source->n_groups)
    return NULL;
  RwSpan content = rw_comm_span_of (source->comm->content);
  g_autoptr (GArray) mentions = list_mentions (content);
  const char *place = find_mention (mentions, rw_groups_get (model->groups, group));
  if (place == NULL)
    return NULL;
  int line = 1;
  for (const char *at = content.start; at < place; at++)
    line += *at == '\n';
  return g_strdup_printf ("the command at %s:%d", source->comm->path, line);
}

/* The new name for all the file's groups of a name, or NULL where they have no plain one in common.
 */
static const char *
find_successor (const RwModel *model, const char *former_name)
{
  const char *successor = NULL;
  for (int i = 0; i < ((const RwMedSource *) model->source.data)->n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      if (group->hidden || !g_str_equal (name_in_file (group), former_name))
        continue;
      if (group->former_name == NULL
          || (successor != NULL && !g_str_equal (successor, group->name)))
        return NULL;
      successor = group->name;
    }
  return successor != NULL && g_regex_match_simple (PLAIN_NAME, successor, 0, 0) ? successor : NULL;
}

static GBytes *
rewrite (const RwModel *model, RwSpan content, const GArray *mentions)
{
  GString *text = g_string_new (NULL);
  for (guint i = 0; i < mentions->len; i++)
    {
      RwSpan mention = g_array_index (mentions, RwSpan, i);
      g_autofree char *name = rw_span_dup (mention);
      const char *successor = find_successor (model, name);
      if (successor == NULL)
        continue;
      g_string_append_len (text, content.start, mention.start - content.start);
      g_string_append (text, successor);
      content.start = mention.end;
    }
  g_string_append_len (text, content.start, (gssize) rw_span_length (content));
  return g_string_free_to_bytes (text);
}

GBytes *
rw_comm_follow_renames (RwWriting *writing, const RwComm *comm, RwMedGroups *groups)
{
  const RwModel *model = writing->model;
  g_autoptr (GArray) mentions = list_mentions (rw_comm_span_of (comm->content));
  g_autoptr (GBytes) rewritten = rewrite (model, rw_comm_span_of (comm->content), mentions);
  gboolean follows = rw_comm_may_copy (writing, rw_comm_span_of (rewritten));
  for (int i = 0; i < ((const RwMedSource *) model->source.data)->n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      if (group->former_name == NULL || group->hidden || find_mention (mentions, group) == NULL
          || (follows && find_successor (model, group->former_name) != NULL))
        continue;
      rw_writing_lose (writing, "Group %s is also written as %s, the name that %s has for it",
                       group->name, rw_med_groups_add_alias (groups, i, group->former_name),
                       comm->path);
    }
  return g_bytes_ref (follows ? rewritten : comm->content);
}
