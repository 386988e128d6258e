#include "core/io/rw-colour-notes.h"

#define TITLE "Rework colour "
#define OPAQUE 0xff000000U

gboolean
rw_group_colour_parse (const char *text, guint32 *colour)
{
  const char *digits = text + (text[0] == '#');
  guint64 rgb = 0;
  gboolean is_auto = g_ascii_strcasecmp (text, "auto") == 0;
  if (!is_auto
      && (strlen (digits) != 6
          || !g_ascii_string_to_unsigned (digits, 16, 0, 0xffffff, &rgb, NULL)))
    return FALSE;
  *colour = is_auto ? 0 : OPAQUE | (guint32) rgb;
  return TRUE;
}

char *
rw_group_colour_format (guint32 colour)
{
  return g_strdup_printf ("%06x", colour & ~OPAQUE);
}

static gboolean
is_coloured (const RwGroup *group)
{
  return group->colour != 0 && !group->hidden;
}

GPtrArray *
rw_groups_list_coloured (const RwGroups *groups)
{
  GPtrArray *names = g_ptr_array_new ();
  for (int i = 0; i < rw_groups_count (groups); i++)
    if (is_coloured (rw_groups_get (groups, i)))
      g_ptr_array_add (names, rw_groups_get (groups, i)->name);
  return names;
}

void
rw_colour_notes_write (RwWriting *writing, const char *lead, const char *const *names)
{
  for (int i = 0; i < rw_groups_count (writing->model->groups); i++)
    {
      const RwGroup *group = rw_groups_get (writing->model->groups, i);
      const char *name = names != NULL ? names[i] : group->name;
      if (!is_coloured (group) || name == NULL)
        continue;
      g_autofree char *colour = rw_group_colour_format (group->colour);
      g_autofree char *line = g_strdelimit (g_strdup (name), "\r\n", ' ');
      rw_output_printf (writing->output, "%s" TITLE "%s %d %s\n", lead, colour, group->dimension,
                        line);
    }
}

gboolean
rw_is_colour_note (RwSpan line, const char *lead)
{
  return rw_span_starts_with (line, lead)
         && rw_span_starts_with ((RwSpan){ line.start + strlen (lead), line.end }, TITLE);
}

/* A format may have changed a group's dimension, as a deck does by making nodes of edges. */
static int
find_group (const RwGroups *groups, const char *name, gint64 dimension)
{
  for (int group = rw_groups_find (groups, name, 0); group != RW_NONE;
       group = rw_groups_find (groups, name, group + 1))
    if (rw_groups_get (groups, group)->dimension == dimension
        && rw_groups_get (groups, group)->colour == 0)
      return group;
  return rw_groups_find (groups, name, 0);
}

static void
read_note (RwGroups *groups, RwSpan words)
{
  g_autofree char *colour = rw_span_dup (rw_span_take_word (&words));
  gint64 dimension;
  if (!rw_span_to_integer (rw_span_take_word (&words), &dimension))
    return;
  g_autofree char *name = rw_span_dup (rw_span_trim (words));
  int group = find_group (groups, name, dimension);
  if (group != RW_NONE)
    rw_group_colour_parse (colour, &rw_groups_get (groups, group)->colour);
}

void
rw_colour_notes_read (RwGroups *groups, RwSpan text, const char *lead)
{
  while (!rw_span_is_empty (text))
    {
      RwSpan line = rw_span_take_line (&text);
      if (rw_is_colour_note (line, lead))
        read_note (groups, (RwSpan){ line.start + strlen (lead) + strlen (TITLE), line.end });
    }
}
