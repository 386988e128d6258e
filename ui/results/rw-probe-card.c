#include "ui/results/rw-probe-card.h"

#include "ui/results/rw-result-cards.h"
#include "ui/rw-text.h"

RwSpot
rw_spot_find (const RwMesh *mesh, const RwResults *results, const RwDisplay *display,
              const RwHit *hit)
{
  RwSpot spot = { .cell = RW_NONE };
  RW_FOREACH_CELL (mesh, cell)
    if (mesh->cells[cell].number == hit->element && !rw_mesh_is_mark (mesh, cell)
        && mesh->cells[cell].kind != RW_CELL_OTHER)
      {
        RwVec3 points[RW_MAX_CELL_NODES], local;
        for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
          points[i] = rw_display_place (display, results, mesh, rw_mesh_cell_nodes (mesh, cell)[i]);
        if (!rw_basis_invert (mesh->cells[cell].kind, points, hit->point, &local))
          break;
        rw_basis_evaluate (mesh->cells[cell].kind, local, spot.shares);
        spot.cell = cell;
        break;
      }
  return spot;
}

RwVec3
rw_spot_place (const RwSpot *spot, const RwMesh *mesh, const RwResults *results,
               const RwDisplay *display)
{
  RwVec3 place = { 0 };
  for (int i = 0; i < mesh->cells[spot->cell].n_nodes; i++)
    place = rw_add_scaled (
        place, rw_display_place (display, results, mesh, rw_mesh_cell_nodes (mesh, spot->cell)[i]),
        spot->shares[i]);
  return place;
}

/* Three components from @first on, or the one that there is in x. */
static RwVec3
interpolate (const RwSpot *spot, const RwMesh *mesh, const RwResults *results, RwResultKind kind,
             int first)
{
  double sums[3] = { 0 };
  gsize width = rw_result_width (kind);
  for (int i = 0; i < mesh->cells[spot->cell].n_nodes; i++)
    for (gsize k = 0; k < MIN (width, 3); k++)
      sums[k] +=
          spot->shares[i]
          * results->nodal[kind][rw_mesh_cell_nodes (mesh, spot->cell)[i] * width + first + k];
  return rw_vec3 (sums[0], sums[1], sums[2]);
}

/* Takes @figure. */
static void
add_row (GtkGrid *table, const char *name, char *figure)
{
  rw_table_add_row (table, NULL, (const char *[]){ name, figure, NULL });
  g_free (figure);
}

void
rw_probe_card_add (GtkBox *box, const char *heading, const RwSpot *spot, const RwMesh *mesh,
                   const RwResults *results)
{
  static const struct
  {
    const char *name;
    RwResultKind kind;
    int first;
  } rows[] = {
    { "Von Mises", RW_RESULT_VON_MISES, 0 },     { "xx, yy, zz", RW_RESULT_STRESS, 0 },
    { "xy, yz, zx", RW_RESULT_STRESS, 3 },       { "Moved", RW_RESULT_DISPLACEMENT, 0 },
    { "Temperature", RW_RESULT_TEMPERATURE, 0 }, { "Heat flux", RW_RESULT_HEAT_FLUX, 0 },
  };
  GtkGrid *table = rw_table_card_add (box, heading);
  add_row (table, "At",
           rw_text_vector (rw_spot_place (spot, mesh, results, &(RwDisplay){ 0 }),
                           10 * rw_mesh_longest_edge (mesh, spot->cell)));
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      RwResultKind kind = rows[i].kind;
      if (results->nodal[kind] == NULL)
        continue;
      RwVec3 value = interpolate (spot, mesh, results, kind, rows[i].first);
      if (!isnan (value.x))
        add_row (table, rows[i].name,
                 rw_result_width (kind) == 1
                     ? rw_text_number ("%.5g", value.x)
                     : rw_text_vector (value, 10 * results->peaks[kind].value));
    }
}
