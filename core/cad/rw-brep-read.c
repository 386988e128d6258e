/* Runs the helper and decodes its stream: see rw-brep-protocol.h. */

#include "core/base/rw-helper.h"
#include "core/cad/rw-brep.h"
#include "core/io/rw-input.h"

#define SECONDS 60
#define SECONDS_PER_BYTE 20e-6
#define HEAD 4096 /* Where a format's signature is looked for. */

static const RwHelper helper = { "OpenCASCADE", "rework-cad", "core/cad" };

typedef struct
{
  const char *name, *title;
  const char *extensions; /* A regular expression, as is the signature. */
  const char *signature;
} Format;

static const Format formats[] = {
  { "step", "STEP", "\\.(step|stp|p21)(\\.gz)?$|\\.stpz$", "ISO-10303-21" },
  { "iges", "IGES", "\\.(iges|igs)(\\.gz)?$", "^.{72}[SG][ 0]*1\\s*$" },
  { "brep", "BREP", "\\.(brep|brp|rle)(\\.gz)?$", "CASCADE Topology" },
};

static const Format *
format_for_path (const char *path)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_regex_match_simple (formats[i].extensions, path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
      return &formats[i];
  return NULL;
}

gboolean
rw_brep_is_path (const char *path)
{
  return format_for_path (path) != NULL;
}

static const Format *
format_for_content (RwSpan content)
{
  g_autofree char *head = g_strndup (content.start, MIN (rw_span_length (content), HEAD));
  for (gsize i = 0; head != NULL && i < G_N_ELEMENTS (formats); i++)
    if (g_regex_match_simple (formats[i].signature, head, G_REGEX_MULTILINE | G_REGEX_RAW, 0))
      return &formats[i];
  return NULL;
}

typedef struct
{
  const double *next;
} Stream;

static const double *
take (Stream *stream, gsize count)
{
  stream->next += count;
  return stream->next - count;
}

static int
take_integer (Stream *stream)
{
  return (int) *take (stream, 1);
}

static RwVec3
take_vector (Stream *stream)
{
  const double *xyz = take (stream, 3);
  return rw_vec3 (xyz[0], xyz[1], xyz[2]);
}

static void
take_range (Stream *stream, double range[2])
{
  memcpy (range, take (stream, 2), 2 * sizeof (double));
}

static char *
take_text (Stream *stream)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  for (int left = take_integer (stream); left > 0; left--)
    g_string_append_c (bytes, (char) take_integer (stream));
  return rw_span_dup (rw_span_trim (rw_span (bytes->str)));
}

static RwKnots
take_knots (Stream *stream)
{
  RwKnots knots = { .degree = take_integer (stream) };
  knots.period = *take (stream, 1);
  int count = take_integer (stream);
  knots.n_poles = count - knots.degree - 1;
  knots.values = take (stream, count);
  return knots;
}

static RwParametricCurve
take_curve (Stream *stream)
{
  RwParametricCurve curve = { .kind = take_integer (stream) };
  if (curve.kind == RW_BREP_SPLINE_CURVE)
    {
      curve.knots = take_knots (stream);
      curve.poles = take (stream, 4 * (gsize) curve.knots.n_poles);
      return curve;
    }
  curve.origin = take_vector (stream);
  curve.axes[0] = take_vector (stream);
  if (curve.kind == RW_BREP_ELLIPSE)
    curve.axes[1] = take_vector (stream);
  return curve;
}

static RwParametricSurface
take_surface (Stream *stream)
{
  RwParametricSurface surface = { .kind = take_integer (stream) };
  if (surface.kind == RW_BREP_SPLINE_SURFACE)
    {
      surface.knots[0] = take_knots (stream);
      surface.knots[1] = take_knots (stream);
      surface.poles =
          take (stream, 4 * (gsize) surface.knots[0].n_poles * surface.knots[1].n_poles);
      return surface;
    }
  surface.profile = take_curve (stream);
  if (surface.kind == RW_BREP_REVOLUTION)
    surface.origin = take_vector (stream);
  surface.axis = take_vector (stream);
  return surface;
}

static void
take_vertex (Stream *stream, RwBrep *brep)
{
  RwBrepVertex vertex = { .p = take_vector (stream) };
  vertex.tolerance = *take (stream, 1);
  g_array_append_val (brep->vertices, vertex);
}

static void
take_edge (Stream *stream, RwBrep *brep)
{
  RwBrepEdge edge = { 0 };
  edge.vertices[0] = take_integer (stream);
  edge.vertices[1] = take_integer (stream);
  edge.tolerance = *take (stream, 1);
  edge.collapsed = take_integer (stream) && edge.vertices[0] == edge.vertices[1];
  edge.curve = take_curve (stream);
  take_range (stream, edge.range);
  g_array_append_val (brep->edges, edge);
}

static void
take_face (Stream *stream, RwBrep *brep)
{
  static const RwSurfaceKind kinds[] = {
    RW_SURFACE_PLANE,  RW_SURFACE_CYLINDER, RW_SURFACE_CONE,
    RW_SURFACE_SPHERE, RW_SURFACE_TORUS,    RW_SURFACE_FREEFORM
  };
  RwBrepFace face = { .uses = g_array_new (FALSE, FALSE, sizeof (RwBrepUse)) };
  face.solids[0] = take_integer (stream);
  face.solids[1] = take_integer (stream);
  face.reversed = take_integer (stream);
  face.kind = kinds[take_integer (stream)];
  face.surface = take_surface (stream);
  for (int left = take_integer (stream); left > 0; left--)
    {
      RwBrepUse use = { .edge = take_integer (stream) };
      use.sense = take_integer (stream);
      use.trace = take_curve (stream);
      take_range (stream, use.range);
      g_array_append_val (face.uses, use);
    }
  g_array_append_val (brep->faces, face);
}

static RwLabel *
label_of (RwBrep *brep, int dimension, int index)
{
  return dimension == 0   ? &rw_brep_vertex (brep, index)->label
         : dimension == 1 ? &rw_brep_edge (brep, index)->label
         : dimension == 2 ? &rw_brep_face (brep, index)->label
                          : &g_array_index (brep->solids, RwLabel, index);
}

static int
find_or_add_group (RwGroups *groups, const char *name, int dimension)
{
  int group = rw_groups_find (groups, name, 0);
  while (group != RW_NONE && rw_groups_get (groups, group)->dimension != dimension)
    group = rw_groups_find (groups, name, group + 1);
  if (group != RW_NONE)
    return group;
  group = rw_groups_add (groups, name, dimension == 0 ? RW_GROUP_NODES : RW_GROUP_CELLS, dimension);
  if (g_regex_match_simple ("^COLOUR_[0-9A-F]{6}$", name, 0, 0))
    rw_groups_get (groups, group)->colour =
        0xff000000 | (guint32) g_ascii_strtoull (strchr (name, '_') + 1, NULL, 16);
  return group;
}

/* What programs write where the user gave no name. */
static gboolean
is_placeholder (const char *name)
{
  return g_regex_match_simple ("^(|NONE|UNKNOWN|COMPOUND|(COMP)?SOLID|SHELL|FACE|WIRE|EDGE|VERTEX"
                               "|ASSEMBLY|=>.*|Open CASCADE .*|#?[0-9]+)$",
                               name, G_REGEX_CASELESS, 0);
}

static void
take_name (Stream *stream, RwBrep *brep)
{
  int dimension = take_integer (stream), n_members = take_integer (stream);
  const double *members = take (stream, n_members);
  g_autofree char *name = take_text (stream);
  if (n_members == 0 || is_placeholder (name))
    return;
  int group = find_or_add_group (brep->groups, name, dimension);
  for (int i = 0; i < n_members; i++)
    {
      RwLabel *label = label_of (brep, dimension, (int) members[i]);
      *label = rw_label_with (brep->groups, *label, group);
    }
}

static void
take_warning (Stream *stream, RwBrep *brep)
{
  g_ptr_array_add (brep->warnings, take_text (stream));
}

/* So that each can be given a material. */
static void
name_bare_solids (RwBrep *brep)
{
  for (int i = 0; i < (int) brep->solids->len; i++)
    {
      RwLabel *label = label_of (brep, 3, i);
      g_autofree char *name = g_strdup_printf ("SOLID_%d", i + 1);
      if (*label == 0)
        *label = rw_label_with (brep->groups, 0, find_or_add_group (brep->groups, name, 3));
    }
}

/* Takes @numbers. */
static RwBrep *
decode (double *numbers)
{
  static void (*const lists[]) (Stream *, RwBrep *) = { take_vertex, take_edge, take_face,
                                                        take_name, take_warning };
  RwBrep *brep = rw_brep_new ();
  Stream stream = { numbers };
  g_ptr_array_add (brep->storage, numbers);
  g_array_set_size (brep->solids, take_integer (&stream));
  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    for (int left = take_integer (&stream); left > 0; left--)
      lists[i](&stream, brep);
  name_bare_solids (brep);
  rw_brep_measure (brep);
  return brep;
}

/* OpenCASCADE writes 2e100 for the ends of what has none. */
static gboolean
are_finite (const double *numbers, gsize count)
{
  for (gsize i = 0; i < count; i++)
    if (!(fabs (numbers[i]) < 1e50))
      return FALSE;
  return TRUE;
}

static RwBrep *
interpret (RwHelperReply *reply, GError **error)
{
  gsize size;
  g_autofree void *data = g_bytes_unref_to_data (g_steal_pointer (&reply->output), &size);
  if (reply->signal != 0)
    rw_fail (error, RW_ERROR_BAD_FILE, "OpenCASCADE crashed on it (%s)",
             g_strsignal (reply->signal));
  else if (reply->status == RW_BREP_REFUSED)
    {
      g_autofree char *reason = rw_span_dup ((RwSpan){ data, (const char *) data + size });
      rw_fail (error, RW_ERROR_BAD_FILE, "%s", reason);
    }
  else if (reply->status != 0 || size == 0)
    rw_fail (error, RW_ERROR_FAILED, "OpenCASCADE stopped with status %d", reply->status);
  else if (!are_finite (data, size / sizeof (double)))
    rw_fail (error, RW_ERROR_BAD_FILE, "Its geometry is not finite");
  else
    return decode (g_steal_pointer (&data));
  return NULL;
}

/* OpenCASCADE knows nothing of byte order marks, and takes STEP for UTF-8 whatever it is. What had
 * to be changed goes through standard input. */
static RwBrep *
run_helper (RwInput *input, const Format *format, GError **error)
{
  gsize size = rw_span_length (input->content);
  g_autofree char *recoded =
      format == &formats[0] && !g_utf8_validate_len (input->content.start, size, NULL)
          ? rw_span_dup (input->content)
          : NULL;
  gboolean as_stored = recoded == NULL && input->mapped && size == g_bytes_get_size (input->bytes);
  RwSpan text = recoded != NULL ? rw_span (recoded) : input->content;
  g_autoptr (GBytes) content =
      as_stored ? NULL : g_bytes_new_static (text.start, rw_span_length (text));
  const char *arguments[] = { format->name, as_stored ? input->path : "/dev/stdin", NULL };
  g_auto (RwHelperReply) reply = { 0 };
  if (!rw_helper_run (&helper, arguments, content, SECONDS + SECONDS_PER_BYTE * (double) size,
                      input->task, &reply, error))
    return NULL;
  return interpret (&reply, error);
}

RwBrep *
rw_brep_read (const char *path, const RwTask *task, GError **error)
{
  g_autoptr (RwInput) input = rw_input_open (path, task, error);
  if (input == NULL || !rw_task_step (task, 0, "Reading", error))
    return NULL;
  const Format *format = format_for_content (input->content);
  if (format == NULL)
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "%s: Not a STEP, IGES or BREP file", path);
      return NULL;
    }
  RwBrep *brep = run_helper (input, format, error);
  if (brep == NULL && !rw_task_is_cancelled (task))
    g_prefix_error (error, "%s: Cannot be read as %s: ", path, format->title);
  return brep;
}
