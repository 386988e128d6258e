#include "core/io/rw-format.h"

extern const RwFormat rw_format_inp;
extern const RwFormat rw_format_msh;
extern const RwFormat rw_format_vtu;
extern const RwFormat rw_format_vtk;
extern const RwFormat rw_format_medit;
extern const RwFormat rw_format_stl;
extern const RwFormat rw_format_obj;
extern const RwFormat rw_format_med;
extern const RwFormat rw_format_unv;
extern const RwFormat rw_format_nastran;

/* Formats with a sure signature come first: the first to know the content gets it. */
/* clang-format off */
const RwFormat *const rw_formats[] = {
  &rw_format_msh,
  &rw_format_inp,
  &rw_format_vtu,
  &rw_format_vtk,
  &rw_format_medit,
  &rw_format_stl,
  &rw_format_obj,
  &rw_format_med,
  &rw_format_unv,
  &rw_format_nastran,
  NULL,
};
/* clang-format on */

const RwFormat *
rw_format_named (const char *name)
{
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    if (g_strcmp0 ((*format)->name, name) == 0)
      return *format;
  return NULL;
}

const RwFormat *
rw_format_for_path (const char *path)
{
  g_autofree char *name = g_ascii_strdown (path, -1);
  if (g_str_has_suffix (name, ".gz"))
    *strrchr (name, '.') = '\0';
  const char *dot = strrchr (name, '.');
  for (const RwFormat *const *format = rw_formats; dot != NULL && *format != NULL; format++)
    if (g_strv_contains ((*format)->extensions, dot + 1))
      return *format;
  return NULL;
}

const RwFormat *
rw_format_for_input (const RwInput *input, GError **error)
{
  if (rw_span_is_empty (rw_span_trim (input->content)))
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "%s: the file is empty", input->path);
      return NULL;
    }
  const RwFormat *by_name = rw_format_for_path (input->path);
  if (by_name != NULL && by_name->sniff (input->content))
    return by_name;
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    if ((*format)->sniff (input->content))
      return *format;
  if (by_name == NULL)
    {
      g_autofree char *known = rw_format_dup_extensions ();
      rw_fail (error, RW_ERROR_UNSUPPORTED, "%s: the format is none that Rework reads (%s)",
               input->path, known);
    }
  return by_name;
}

const RwFormat *
rw_format_for_output (const char *path, GError **error)
{
  const RwFormat *format = rw_format_for_path (path);
  if (format == NULL)
    {
      g_autofree char *known = rw_format_dup_extensions ();
      rw_fail (error, RW_ERROR_USAGE, "Cannot write %s: its extension is none of %s", path, known);
    }
  return format;
}

char *
rw_format_dup_extensions (void)
{
  GString *list = g_string_new (NULL);
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    g_string_append_printf (list, "%s.%s", list->len > 0 ? ", " : "", (*format)->extensions[0]);
  return g_string_free (list, FALSE);
}
