/* One sequence of the campaign, in a process of its own so that a crash or a hang is counted.
 * Prints a line before each edit and one after it, with tabs between the fields. */

#include "core/io/rw-io.h"
#include "core/mesh/rw-quality.h"
#include "tests/campaign/rw-campaign.h"
#include "tests/support/rw-test-tools.h"

#include <stdio.h>

#define LARGEST "largest that fits is "

static void
say (const char *kind, const char *text)
{
  g_autofree char *line = g_strdelimit (g_strdup (text), "\t\n", ' ');
  printf ("%s\t%s\n", kind, line);
  (void) fflush (stdout);
}

/* A user takes the way out that a refusal names: a smaller blend, or force. */
static gboolean
take_advice (GString *words, const GError *error)
{
  const char *largest = strstr (error->message, LARGEST);
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  if (g_str_has_suffix (words->str, " force"))
    return FALSE;
  if (largest != NULL)
    {
      const char *asked = strrchr (words->str, '=') + 1;
      double size = 0.7 * g_ascii_strtod (largest + strlen (LARGEST), NULL);
      /* A far smaller one is of no use to her. */
      if (size < g_ascii_strtod (asked, NULL) / 4)
        return FALSE;
      g_string_truncate (words, asked - words->str);
      g_string_append (words, g_ascii_dtostr (digits, sizeof digits, size));
    }
  else if (g_error_matches (error, RW_ERROR, RW_ERROR_PINNED_NODE))
    g_string_append (words, " force");
  return largest != NULL || g_error_matches (error, RW_ERROR, RW_ERROR_PINNED_NODE);
}

static gboolean
reports_poor_elements (const RwEdit *edit)
{
  for (guint i = 0; i < edit->warnings->len; i++)
    if (strstr (edit->warnings->pdata[i], "oor ") != NULL)
      return TRUE;
  return FALSE;
}

static void
say_quality (const RwModel *model, const RwEdit *edit, double bar)
{
  RwPoorCells poor = rw_find_poor_cells (model, edit, bar);
  if (poor.n_poor > 0 && !reports_poor_elements (edit))
    say ("invalid", "Poor elements are not reported");
  else if (poor.n_unforced == 0)
    say (poor.n_poor == 0 ? "good" : "knife", "");
  else
    {
      RwVec3 p = model->mesh->xyz[rw_mesh_cell_nodes (model->mesh, poor.unforced)[0]];
      g_autofree char *text =
          g_strdup_printf ("%d elements, and %d more in knife edges; one has Q %.3f, at %g,%g,%g",
                           poor.n_unforced, poor.n_poor - poor.n_unforced,
                           rw_mesh_cell_quality (model->mesh, poor.unforced), p.x, p.y, p.z);
      say ("poor", text);
    }
}

/* FALSE where the model is no longer fit to go on with. */
static gboolean
try_edit (RwModel *model, const char *first_words)
{
  g_autoptr (GString) words = g_string_new (first_words);
  g_autoptr (RwEdit) edit = NULL;
  g_autoptr (GError) error = NULL;
  for (int round = 0; round < 3 && edit == NULL && (round == 0 || take_advice (words, error));
       round++)
    {
      g_clear_error (&error);
      say ("edit", words->str);
      edit = rw_test_plan_tool (model, words->str, &error);
    }
  if (edit == NULL)
    {
      say ("refused", error->message);
      return TRUE;
    }

  double bar = rw_edit_bar (model, edit);
  gboolean in_place = g_regex_match_simple ("^(drill|cut|incise|crack|remesh) ", words->str, 0, 0);
  g_autofree char *wrong = rw_apply_and_check (model, edit, in_place);
  if (wrong != NULL)
    say ("invalid", wrong);
  else
    say_quality (model, edit, bar);
  return wrong == NULL;
}

static gboolean
make_editable (RwModel *model, GError **error)
{
  gboolean frozen = FALSE;
  RW_FOREACH_CELL (model->mesh, cell)
    frozen |= rw_mesh_cell_shape (model->mesh, cell)->dimension >= 2
              && rw_mesh_cell_shape (model->mesh, cell)->n_corners
                     > rw_mesh_cell_shape (model->mesh, cell)->dimension + 1;
  g_autoptr (RwEdit) edit = frozen ? rw_test_plan_tool (model, "convert tets", error) : NULL;
  if (edit != NULL)
    rw_model_apply (model, edit);
  return !frozen || edit != NULL;
}

int
main (int argc, char **argv)
{
  if (argc < 4)
    {
      g_printerr ("Usage: %s MODEL SEED STEPS [FILE FOR THE MODEL BEFORE THE LAST STEP]\n",
                  argv[0]);
      return 2;
    }
  g_autoptr (GRand) random = g_rand_new_with_seed ((guint32) g_ascii_strtoull (argv[2], NULL, 10));
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = rw_model_open (argv[1], NULL, NULL, &error);
  if (model == NULL || !make_editable (model, &error))
    {
      say ("skipped", error->message);
      return 0;
    }
  say ("disguise", rw_disguise (model, random));
  for (guint64 left = g_ascii_strtoull (argv[3], NULL, 10); left > 0; left--)
    {
      if (left == 1 && argc > 4 && !rw_model_save (model, argv[4], NULL, NULL, NULL, &error))
        say ("skipped", error->message);
      g_autofree char *words = rw_random_edit (model, random);
      if (words == NULL || !try_edit (model, words))
        break;
    }
  return 0;
}
