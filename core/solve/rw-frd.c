#include "core/solve/rw-frd.h"

#include "core/io/rw-input.h"
#include "core/io/rw-number-map.h"

#define VALUE_WIDTH 12

/* The file has six digits. */
#define PLACE_TOLERANCE 2e-5

typedef enum
{
  LAYOUT_SHORT,
  LAYOUT_LONG,
  LAYOUT_FLOATS,
  LAYOUT_DOUBLES
} Layout;

typedef struct
{
  gint64 count;
  Layout layout;
} Block;

typedef struct
{
  RwInput *input;
  const RwMesh *mesh;
  RwNumberMap *nodes;
  RwResults *results;
  gint64 wanted_step;     /* From 1, or 0 for any. */
  gint64 step, increment; /* Of the block at hand. */
  gint64 kept_increment;
  gboolean has_nodes;
} Reader;

static gboolean
read_header (Reader *self, RwSpan line, Block *block, GError **error)
{
  RwSpan flag = rw_span_columns (line, 73, 2);
  gint64 layout = LAYOUT_SHORT;
  if (!rw_input_to_integer (self->input, rw_span_columns (line, 24, 12), &block->count, error)
      || (!rw_span_is_empty (flag) && !rw_input_to_integer (self->input, flag, &layout, error)))
    return FALSE;
  block->layout = (Layout) CLAMP (layout, LAYOUT_SHORT, LAYOUT_DOUBLES);
  return block->layout == layout
         || rw_input_fail (self->input, error, "the block has an unknown layout");
}

static gboolean
fail_as_cut_short (Reader *self, GError **error)
{
  return rw_input_fail (self->input, error, "the file ends within a block, as when a run fails");
}

static gboolean
take_bytes (Reader *self, void *bytes, gsize size, GError **error)
{
  if (rw_span_length (self->input->rest) < size)
    return fail_as_cut_short (self, error);
  if (bytes != NULL)
    memcpy (bytes, self->input->rest.start, size);
  self->input->rest.start += size;
  return TRUE;
}

static gboolean
read_binary_row (Reader *self, Layout layout, int width, gint64 *number, double *values,
                 GError **error)
{
  gint32 whole = 0;
  gboolean is_read = take_bytes (self, &whole, sizeof whole, error);
  *number = whole;
  for (int i = 0; is_read && i < width; i++)
    {
      float single = 0;
      double value = 0;
      is_read = layout == LAYOUT_FLOATS ? take_bytes (self, &single, sizeof single, error)
                                        : take_bytes (self, &value, sizeof value, error);
      if (values != NULL)
        values[i] = isfinite (single + value) ? single + value : NAN;
    }
  return is_read;
}

static gboolean
read_text_row (Reader *self, Layout layout, int width, gint64 *number, double *values,
               GError **error)
{
  RwSpan line;
  if (!rw_input_line (self->input, &line) || rw_span_is_empty (self->input->rest))
    return fail_as_cut_short (self, error);
  gsize digits = layout == LAYOUT_SHORT ? 5 : 10;
  if (!rw_span_is (rw_span_columns (line, 0, 3), "-1"))
    return rw_input_fail (self->input, error, "the block has fewer rows than its header says");
  if (!rw_input_to_integer (self->input, rw_span_columns (line, 3, digits), number, error))
    return FALSE;
  /* Builds for Windows write three digits of exponent. */
  gsize first = 3 + digits;
  gsize size = rw_span_length (line) == first + (gsize) width * (VALUE_WIDTH + 1) ? VALUE_WIDTH + 1
                                                                                  : VALUE_WIDTH;
  for (int i = 0; i < width; i++)
    if (!rw_input_to_double (self->input, rw_span_columns (line, first + i * size, size),
                             &values[i], error))
      return FALSE;
  return TRUE;
}

static gboolean
read_row (Reader *self, Layout layout, int width, gint64 *number, double *values, GError **error)
{
  return rw_input_step (self->input, error)
         && (layout >= LAYOUT_FLOATS ? read_binary_row : read_text_row) (self, layout, width,
                                                                         number, values, error);
}

static gboolean
read_nodes (Reader *self, Block block, GError **error)
{
  double size = rw_box_diagonal (rw_mesh_bounds (self->mesh));
  for (gint64 i = 0; i < block.count; i++)
    {
      gint64 number = 0;
      double xyz[3] = { 0 };
      if (!read_row (self, block.layout, 3, &number, xyz, error))
        return FALSE;
      RwIndex node = rw_number_map_find (self->nodes, number);
      RwVec3 p = rw_vec3 (xyz[0], xyz[1], xyz[2]);
      if (node == RW_NONE
          || !(rw_distance (p, self->mesh->xyz[node]) <= PLACE_TOLERANCE * (size + rw_length (p))))
        return rw_input_fail (self->input, error,
                              "the model %s node %" G_GINT64_FORMAT "%s: these results are for "
                              "another mesh, or for shells or beams without OUTPUT=2D",
                              node == RW_NONE ? "has no" : "has", number,
                              node == RW_NONE ? "" : " elsewhere");
    }
  self->has_nodes = TRUE;
  return TRUE;
}

/* Rows of text need no skipping: none looks like a header. */
static gboolean
skip_elements (Reader *self, Block block, GError **error)
{
  static const int n_nodes[] = { 0, 8, 6, 4, 20, 15, 10, 3, 6, 4, 8, 2, 3 };
  for (gint64 i = 0; block.layout >= LAYOUT_FLOATS && i < block.count; i++)
    {
      gint32 head[4] = { 0 };
      if (!take_bytes (self, head, sizeof head, error))
        return FALSE;
      if (head[1] < 1 || head[1] >= (int) G_N_ELEMENTS (n_nodes))
        return rw_input_fail (self->input, error, "an element has the unknown type %d", head[1]);
      if (!take_bytes (self, NULL, n_nodes[head[1]] * sizeof (gint32), error))
        return FALSE;
    }
  return TRUE;
}

static RwResultKind
find_kind (RwSpan name)
{
  static const char *const names[RW_N_RESULT_KINDS] = {
    [RW_RESULT_DISPLACEMENT] = "DISP",  [RW_RESULT_STRESS] = "STRESS",
    [RW_RESULT_TEMPERATURE] = "NDTEMP", [RW_RESULT_HEAT_FLUX] = "FLUX",
    [RW_RESULT_REACTION] = "FORC",
  };
  RwResultKind kind = 0;
  while (kind < RW_N_RESULT_KINDS && (names[kind] == NULL || !rw_span_is (name, names[kind])))
    kind++;
  return kind;
}

/* Of the components that it lists, one such as ALL is not in the rows. */
static gboolean
read_components (Reader *self, RwResultKind *kind, int *width, GError **error)
{
  RwSpan line;
  gint64 count = 0;
  if (!rw_input_line (self->input, &line))
    return fail_as_cut_short (self, error);
  *kind = find_kind (rw_span_columns (line, 5, 8));
  if (!rw_input_to_integer (self->input, rw_span_columns (line, 13, 5), &count, error))
    return FALSE;
  for (*width = 0; count > 0; count--)
    {
      if (!rw_input_line (self->input, &line))
        return fail_as_cut_short (self, error);
      *width += !rw_span_is (rw_span_columns (line, 33, 5), "1");
    }
  return *kind == RW_N_RESULT_KINDS || *width == rw_result_width (*kind)
         || rw_input_fail (self->input, error, "%s has %d components, not %d",
                           rw_result_name (*kind), *width, rw_result_width (*kind));
}

static double *
start_values (Reader *self, RwResultKind kind)
{
  RwResults *results = self->results;
  for (RwResultKind other = 0; other < RW_N_RESULT_KINDS; other++)
    if (other == kind || self->increment != self->kept_increment)
      g_clear_pointer (&results->nodal[other], g_free);
  self->kept_increment = self->increment;
  return results->nodal[kind] = rw_blanks_new ((gsize) results->n_nodes * rw_result_width (kind));
}

static gboolean
read_values (Reader *self, RwSpan header, Block block, GError **error)
{
  RwResultKind kind = RW_N_RESULT_KINDS;
  int width = 0;
  if (!rw_input_to_integer (self->input, rw_span_columns (header, 58, 5), &self->increment, error)
      || !read_components (self, &kind, &width, error))
    return FALSE;
  gboolean is_wanted =
      kind != RW_N_RESULT_KINDS && (self->wanted_step == 0 || self->wanted_step == self->step);
  double *values = is_wanted ? start_values (self, kind) : NULL, row[6];
  for (gint64 i = 0, number = 0; (is_wanted || block.layout >= LAYOUT_FLOATS) && i < block.count;
       i++)
    {
      if (!read_row (self, block.layout, width, &number, is_wanted ? row : NULL, error))
        return FALSE;
      RwIndex node = rw_number_map_find (self->nodes, number);
      if (is_wanted && node != RW_NONE)
        memcpy (values + (gsize) node * width, row, width * sizeof (double));
    }
  return TRUE;
}

static gboolean
read_line (Reader *self, RwSpan line, GError **error)
{
  RwSpan key = rw_span_columns (line, 0, 6);
  Block block;
  if (rw_span_is (key, "2C"))
    return read_header (self, line, &block, error) && read_nodes (self, block, error);
  if (rw_span_is (key, "3C"))
    return read_header (self, line, &block, error) && skip_elements (self, block, error);
  if (rw_span_is (key, "100C"))
    return read_header (self, line, &block, error) && read_values (self, line, block, error);
  return !rw_span_is (rw_span_columns (line, 0, 10), "1PSTEP")
         || rw_input_to_integer (self->input, rw_span_columns (line, 48, 12), &self->step, error);
}

RwResults *
rw_results_read_frd (const RwModel *model, const char *path, int step, const RwTask *task,
                     GError **error)
{
  g_autoptr (RwInput) input = rw_input_open (path, task, error);
  if (input == NULL)
    return NULL;
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (RwResults) results = rw_results_new (model, name);
  g_autoptr (RwNumberMap) nodes = rw_number_map_new ("node");
  RW_FOREACH_NODE (model->mesh, node)
    rw_number_map_set (nodes, model->mesh->nodes[node].number, node);

  Reader self = { input, model->mesh, nodes, results, step + 1, 1, 0, 0, FALSE };
  for (RwSpan line; rw_input_line (input, &line);)
    if (!rw_input_step (input, error) || !read_line (&self, line, error))
      return NULL;
  rw_results_finish (results, model->mesh);
  for (RwResultKind kind = 0; self.has_nodes && kind < RW_N_RESULT_KINDS; kind++)
    if (results->peaks[kind].node != RW_NONE)
      return g_steal_pointer (&results);
  rw_fail (error, RW_ERROR_BAD_FILE, "%s: %s%s", path,
           self.has_nodes ? "the file has no displacements, stresses or temperatures"
                          : "this is no .frd file of CalculiX, for it has no nodes",
           self.has_nodes && step != RW_NONE ? " for that step" : "");
  return NULL;
}
