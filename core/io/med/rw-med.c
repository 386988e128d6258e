#include "core/io/med/rw-med.h"

#include "core/base/rw-helper.h"
#include "core/io/med/rw-comm-names.h"
#include "core/io/rw-orient.h"

#define HDF5_SIGNATURE "\211HDF\r\n\032\n"

/* The helper limits its own processor time by the size of the file; this is for a dead drive. */
#define MAX_SECONDS 3600

/* Cells that are more than a plain shape, under Code_Aster's names. */
static const struct
{
  int geometry;
  const char *type;
} typed_geometries[] = {
  { 1, "POI1" }, { 104, "SEG4" }, { 207, "TRIA7" }, { 312, "OCTA12" }, { 318, "PENTA18" }
};

static int
geometry_of_kind (RwCellKind kind)
{
  return 100 * rw_cell_shapes[kind].dimension + rw_cell_shapes[kind].n_nodes;
}

RwCellKind
rw_med_kind (int geometry)
{
  RwCellKind kind = 0;
  while (kind < RW_CELL_OTHER && geometry_of_kind (kind) != geometry)
    kind++;
  return kind;
}

GQuark
rw_med_type (int geometry)
{
  for (gsize i = 0; i < G_N_ELEMENTS (typed_geometries); i++)
    if (typed_geometries[i].geometry == geometry)
      return g_quark_from_static_string (typed_geometries[i].type);
  return 0;
}

int
rw_med_geometry (const RwCell *cell)
{
  for (gsize i = 0; cell->kind == RW_CELL_OTHER && i < G_N_ELEMENTS (typed_geometries); i++)
    if (typed_geometries[i].geometry % 100 == cell->n_nodes
        && rw_med_type (typed_geometries[i].geometry) == cell->type)
      return typed_geometries[i].geometry;
  return geometry_of_kind (cell->kind);
}

/* A solid's first face turns the other way in MED. */
const guint8 *
rw_med_node_order (RwCellKind kind)
{
  static const guint8 hex27[] = { 0,  3,  2,  1,  4,  7,  6,  5,  11, 10, 9,  8,  15, 14,
                                  13, 12, 16, 19, 18, 17, 24, 20, 23, 21, 22, 25, 26 };
  if (kind == RW_CELL_HEX27)
    return hex27;
  return rw_cell_shapes[kind].dimension == 3 ? rw_cell_mirror_order (kind) : NULL;
}

GBytes *
rw_med_call (const char *const *arguments, GBytes *input, const char *path, const RwTask *task,
             GError **error)
{
  static const RwHelper helper = { "the MED library", "rework-med", "core/io/med" };
  g_auto (RwHelperReply) reply = { 0 };
  if (!rw_helper_run (&helper, arguments, input, MAX_SECONDS, task, &reply, error))
    return NULL;
  if (reply.signal == 0 && reply.status == 0)
    return g_steal_pointer (&reply.output);

  gsize size;
  const char *output = g_bytes_get_data (reply.output, &size);
  if (reply.status < RW_MED_EXIT_BAD_FILE || reply.status > RW_MED_EXIT_LIMIT || size == 0)
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "%s: the MED library broke down on %s", path,
               input == NULL ? "this damaged file" : "writing it");
      return NULL;
    }
  static const RwError codes[] = { [RW_MED_EXIT_BAD_FILE] = RW_ERROR_BAD_FILE,
                                   [RW_MED_EXIT_UNSUPPORTED] = RW_ERROR_UNSUPPORTED,
                                   [RW_MED_EXIT_LIMIT] = RW_ERROR_LIMIT };
  g_autofree char *cause = rw_span_dup ((RwSpan){ output, output + size });
  rw_fail (error, codes[reply.status], "%s: %s", path, cause);
  return NULL;
}

static gboolean
sniff (RwSpan content)
{
  return rw_span_starts_with (content, HDF5_SIGNATURE);
}

static void
lose_kept (RwWriting *writing)
{
  const RwMedSource *source = writing->model->source.data;
  for (char **name = source->other_meshes; *name != NULL; name++)
    rw_writing_lose (writing, "The source's other mesh %s is left out", *name);
}

static gboolean
write_and_account (RwWriting *writing, GError **error)
{
  if (writing->same_format)
    lose_kept (writing);
  return rw_med_write (writing, error);
}

static gboolean
complete_load_case (const RwModel *model, RwLoadCase *load_case, GError **error)
{
  const RwComm *comm = ((const RwMedSource *) model->source.data)->comm;
  if (comm == NULL || load_case->step == RW_NONE || load_case->step >= (int) comm->refusals->len)
    return TRUE;
  const char *refusal = comm->refusals->pdata[load_case->step];
  return refusal == NULL || rw_fail (error, RW_ERROR_UNSUPPORTED, "%s", refusal);
}

const RwFormat rw_format_med = {
  .name = "med",
  .title = "MED",
  .extensions = { "med", "rmed", "mmed" },
  .holds = RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS | RW_HOLDS_FIELDS | RW_HOLDS_ANALYSIS,
  .cell_kinds = RW_ALL_SHAPES | RW_KIND_BIT (RW_CELL_OTHER),
  .sniff = sniff,
  .read = rw_med_read,
  .write = write_and_account,
  .list_meshes = rw_med_list_meshes,
  .lose_kept = lose_kept,
  .complete_load_case = complete_load_case,
  .dup_user_of_group = rw_comm_dup_user_of_group,
};
