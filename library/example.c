/* Drills the sample bracket, lists its groups and saves it.
 *
 *   cc example.c $(pkg-config --cflags --libs rework) -o example
 *   ./example bracket.inp drilled.inp */

#include <rework.h>
#include <stdio.h>

static void
list_groups (ReworkModel *model)
{
  for (size_t group = 0; group < rework_group_count (model); group++)
    {
      size_t n_nodes, n_cells;
      rework_group_nodes (model, group, &n_nodes);
      rework_group_cells (model, group, &n_cells);
      printf ("%s: %zu nodes, %zu cells\n", rework_group_name (model, group), n_nodes, n_cells);
    }
}

int
main (int argc, char **argv)
{
  if (argc != 3)
    {
      fputs ("Usage: example INPUT OUTPUT\n", stderr);
      return 2;
    }

  const char *const hole[] = { "at=45,0,12", "axis=0,0,-1", "radius=5", NULL };
  ReworkModel *model = rework_open (argv[1], NULL);
  int done = model != NULL && rework_edit (model, "drill", hole) == REWORK_DONE
             && rework_save (model, argv[2]) == REWORK_DONE;
  if (done)
    list_groups (model);
  else
    fprintf (stderr, "%s\n", rework_error ());
  rework_free (model);
  return done ? 0 : 1;
}
