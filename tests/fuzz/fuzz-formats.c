/* One libFuzzer harness over the table of formats. Any bytes are either refused by name, or give a
 * model that can be saved and opened again. Those that start as a .frd file go to its
 * reader. It writes into the current folder. */

#include "core/io/rw-format.h"
#include "core/solve/rw-frd.h"

#define FRD_START "    1C"

int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

/* MED is parsed by its own library. */
static gboolean
is_ours (const RwFormat *format)
{
  return format != NULL && !g_str_equal (format->name, "med");
}

static const RwFormat *
pick_format (gsize seed)
{
  gsize count = 0;
  while (rw_formats[count] != NULL)
    count++;
  g_assert (count > 0);
  return rw_formats[seed % count];
}

static void
save_and_open (const RwModel *model, const RwFormat *format, gboolean binary)
{
  g_autofree char *path = g_strconcat ("saved.", format->extensions[0], NULL);
  g_autoptr (GError) error = NULL;
  /* Replacing a file waits for the disk. */
  unlink (path);
  if (!is_ours (format)
      || !rw_model_save (model, path, &(RwWriteOptions){ .binary = binary }, NULL, NULL, &error))
    return;
  g_autoptr (RwModel) copy = rw_model_open (path, NULL, NULL, &error);
  g_assert_no_error (error);
}

/* Onto the nodes of results.inp, from which the seeds come. */
static void
read_results (const guint8 *data, size_t size)
{
  g_autoptr (RwModel) model = rw_model_new ();
  for (int i = 0; i < 4; i++)
    rw_mesh_add_node (model->mesh, rw_vec3 (i == 1, i == 2, i == 3), i + 1, 0);
  rw_mesh_add_cell (model->mesh, (RwCell){ .number = 1, .kind = RW_CELL_TET4 },
                    (RwIndex[]){ 0, 1, 2, 3 });
  rw_model_finish (model);

  const char *path = "input.frd";
  g_assert_true (g_file_set_contents_full (path, (const char *) data, (gssize) size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_autoptr (GError) error = NULL;
  g_autoptr (RwResults) results =
      rw_results_read_frd (model, path, (int) (size % 3) - 1, NULL, &error);
  g_assert_true (results != NULL ? error == NULL : strstr (error->message, path) != NULL);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  if (size >= strlen (FRD_START) && memcmp (data, FRD_START, strlen (FRD_START)) == 0)
    {
      read_results (data, size);
      return 0;
    }

  /* The content picks the reader; the extension only where no reader knows it. */
  g_autofree char *path = g_strconcat ("input.", pick_format (size)->extensions[0], NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  g_autoptr (RwInput) input = rw_input_new (path, bytes, NULL, NULL);
  const RwFormat *format = input != NULL ? rw_format_for_input (input, NULL) : NULL;
  if (!is_ours (format))
    return 0;

  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = rw_model_read (input, NULL, &error);
  g_assert_true (model != NULL ? error == NULL : strstr (error->message, path) != NULL);
  if (model != NULL)
    {
      save_and_open (model, format, FALSE);
      save_and_open (model, pick_format (size), size / 16 % 2 == 1);
    }
  return 0;
}
