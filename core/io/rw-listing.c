#include "core/io/rw-listing.h"

#include "core/base/rw-memory.h"

int
rw_label_first_visible (const RwGroups *groups, RwLabel label)
{
  int n;
  const int *members = rw_label_groups (groups, label, &n);
  for (int i = 0; i < n; i++)
    if (!rw_groups_get (groups, members[i])->hidden)
      return members[i];
  return RW_NONE;
}

RwIndex
rw_mesh_find_element_under (const RwMesh *mesh, RwIndex mark)
{
  const RwIndex *corners = rw_mesh_cell_nodes (mesh, mark);
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    {
      gboolean same =
          !rw_mesh_is_mark (mesh, cell) && mesh->cells[cell].kind == mesh->cells[mark].kind;
      for (int i = 1; same && i < mesh->cells[mark].n_nodes; i++)
        same = rw_mesh_find_in_cell (mesh, cell, corners[i]) >= 0;
      if (same)
        return cell;
    }
  return RW_NONE;
}

gboolean
rw_mesh_faces_away (const RwMesh *mesh, RwIndex mark, RwIndex element)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, mark);
  const RwIndex *corners = rw_mesh_cell_nodes (mesh, mark);
  return shape->dimension == 2
         && rw_mesh_find_in_cell (mesh, element, corners[1])
                != (rw_mesh_find_in_cell (mesh, element, corners[0]) + 1) % shape->n_corners;
}

RwListing *
rw_listing_new (RwWriting *writing)
{
  const RwMesh *mesh = writing->model->mesh;
  RwListing *listing = g_new (RwListing, 1);
  *listing =
      (RwListing){ rw_groups_copy (writing->model->groups), g_new0 (RwLabel, mesh->n_cells + 1),
                   g_new0 (RwNumber, mesh->n_cells + 1), mesh->highest_cell };
  gboolean is_written[RW_N_CELL_KINDS];
  for (RwCellKind kind = 0; kind < RW_N_CELL_KINDS; kind++)
    is_written[kind] = rw_writing_kind (writing, kind) != RW_CELL_LEFT_OUT;
  rw_advise_large (listing->labels, mesh->n_cells * sizeof (RwLabel));
  rw_advise_large (listing->numbers, mesh->n_cells * sizeof (RwNumber));
  RW_FOREACH_CELL (mesh, cell)
    if (is_written[mesh->cells[cell].kind])
      {
        listing->labels[cell] = mesh->cells[cell].label;
        listing->numbers[cell] = mesh->cells[cell].number;
      }

  int n_turned = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwLabel label = listing->labels[cell];
      if (!rw_mesh_is_mark (mesh, cell)
          || rw_label_first_visible (listing->groups, label) == RW_NONE)
        continue;
      RwIndex element = rw_mesh_find_element_under (mesh, cell);
      if (element == RW_NONE)
        {
          listing->numbers[cell] = ++listing->highest;
          continue;
        }
      listing->labels[element] = rw_label_union (listing->groups, listing->labels[element], label);
      n_turned += rw_mesh_faces_away (mesh, cell, element);
    }
  if (n_turned > 0)
    rw_writing_lose (writing, "%d faces on the back of elements are written as those elements",
                     n_turned);
  return listing;
}

void
rw_listing_free (RwListing *listing)
{
  if (listing == NULL)
    return;
  rw_groups_unref (listing->groups);
  g_free (listing->labels);
  g_free (listing->numbers);
  g_free (listing);
}
