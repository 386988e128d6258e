#include "core/idealize/rw-account.h"

#include "core/idealize/rw-construction.h"
#include "core/idealize/rw-interfaces.h"
#include "core/mesh/rw-basis.h"

#include <string.h>

/* A solid is a joint if this share of it had to be solid to join walls. */
#define JOINT_SHARE 0.15

static void
clear_part (gpointer part)
{
  g_free (((RwIdealPart *) part)->reason);
}

static RwIdealPart
describe_wall (const RwWall *wall)
{
  RwIdealPart part = { .kind = RW_DOMAIN_SHELL,
                       .ratio = wall->width / wall->thickness,
                       .width = wall->width,
                       .offset = 0 - wall->shift };
  part.reason =
      wall->ruling != RW_RULING_NONE ? g_strdup ("Overruled")
      : wall->follows
          ? g_strdup ("A pad or recess of a thin wall")
          : g_strdup_printf ("%.3g times as wide as thick%s", part.ratio,
                             part.ratio < RW_CLEAR_RATIO ? ", which is stout for a shell" : "");
  return part;
}

static RwIdealPart
describe_bar (const RwBar *bar)
{
  double length = rw_distance (bar->ends[0], bar->ends[1]);
  return (RwIdealPart){ .kind = RW_DOMAIN_BEAM,
                        .ratio = bar->slenderness,
                        .reason = bar->is_ruled ? g_strdup ("Overruled")
                                                : g_strdup_printf ("%.3g times as long as broad",
                                                                   bar->slenderness),
                        .area = bar->area,
                        .length = length,
                        .inertias = { bar->spreads[0], bar->spreads[1] },
                        .torsion = bar->torsion };
}

/* The parts come by kind. A wall that kept no tile is none. */
static void
list_parts (RwIdealization *account, RwPartMap *map, const RwDivision *division)
{
  const RwWalls *walls = division->sheets->walls;
  int counts[] = { (int) walls->walls->len, (int) division->bars->len, division->n_solids };
  g_autofree guint8 *has_tiles = g_new0 (guint8, counts[0] + 1);
  for (int tile = 0; tile < (int) division->tiles->len; tile++)
    if (rw_tile (division, tile)->is_kept)
      has_tiles[rw_tile_wall (division, tile)] = TRUE;
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    {
      map->parts[kind] = g_new (int, counts[kind] + 1);
      for (int i = 0; i < counts[kind]; i++)
        {
          map->parts[kind][i] =
              kind != RW_DOMAIN_SHELL || has_tiles[i] ? (int) account->parts->len : RW_NONE;
          if (map->parts[kind][i] == RW_NONE)
            continue;
          RwIdealPart part = kind == RW_DOMAIN_SHELL ? describe_wall (rw_wall (walls, i))
                             : kind == RW_DOMAIN_BEAM
                                 ? describe_bar (&g_array_index (division->bars, RwBar, i))
                                 : (RwIdealPart){ .kind = kind };
          g_array_append_val (account->parts, part);
        }
    }
}

/* A part is picked at the skin's largest triangle, which is seldom a rim's or a fillet's. */
static void
collect_skin (RwIdealization *account, const RwPartMap *map, const RwDivision *division)
{
  const RwChips *chips = division->chips;
  const RwWalls *walls = division->sheets->walls;
  g_autofree double *largest = g_new0 (double, account->parts->len + 1);
  for (int face = 0; face < 4 * (int) chips->chips->len; face++)
    {
      int skin = rw_chip (chips, face / 4)->skin[face % 4], v[3];
      RwIdealFacet facet = { .part = rw_part_of_chip (map, division, face / 4) };
      if (skin == RW_NONE)
        continue;
      rw_chips_face_corners (chips, face, v);
      for (int i = 0; i < 3; i++)
        facet.corners[i] = rw_chips_point (chips, v[i]);
      g_array_append_val (account->skin, facet);
      double area = rw_length (rw_chips_face_normal (chips, face));
      RwIdealPart *part = rw_ideal_part (account, facet.part);
      if (part->kind == RW_DOMAIN_SHELL
          && rw_walls_thin_share (walls, rw_body_face (chips->body, skin)) < 0.1)
        area *= 1e-6;
      if (area > largest[facet.part])
        {
          largest[facet.part] = area;
          part->at = rw_chips_face_centre (chips, face);
        }
    }
}

static char *
explain_solid (const RwWall *best, gboolean is_joint, gboolean holds_bar, double ratio)
{
  if (holds_bar)
    return g_strdup ("It holds the end of a beam");
  if (is_joint)
    return g_strdup ("It joins walls whose mid-surfaces do not meet");
  if (best == NULL)
    return g_strdup ("None of its faces lie back to back");
  if (best->ruling == RW_RULING_SOLID)
    return g_strdup ("Overruled");
  return g_strdup_printf ("Where it is thinnest, it is %.4g thick and %.4g wide: a ratio of %.3g, "
                          "not above %g",
                          best->thickness, best->width, best->width / best->thickness, ratio);
}

static void
explain_solids (RwIdealization *account, const RwPartMap *map, const RwDivision *division,
                double ratio)
{
  const RwWalls *walls = division->sheets->walls;
  g_autofree const RwWall **best = g_new0 (const RwWall *, division->n_solids + 1);
  g_autofree double *volumes = g_new0 (double, 2 * division->n_solids + 1);
  g_autofree guint8 *holds_bar = g_new0 (guint8, division->n_solids + 1);
  for (int chip = 0; chip < (int) division->chips->chips->len; chip++)
    for (int i = 0; i < 4 && division->kinds[chip] == RW_DOMAIN_SOLID; i++)
      {
        int other = rw_division_beyond (division, 4 * chip + i), solid = division->owners[chip];
        volumes[2 * solid + division->joins[chip]] +=
            i == 0 ? rw_chips_volume (division->chips, chip) : 0;
        holds_bar[solid] |= other != RW_NONE && division->kinds[other] == RW_DOMAIN_BEAM;
      }
  for (int i = 0; i < (int) walls->slabs->soundings->len; i++)
    {
      const RwSounding *sounding = rw_sounding (walls->slabs, i);
      int chip = rw_body_tet_under (walls->body, sounding->triangle);
      if (sounding->slab == RW_NONE || rw_slab_is_thin (walls, sounding->slab)
          || division->kinds[chip] != RW_DOMAIN_SOLID)
        continue;
      const RwWall *wall = rw_wall_of_slab (walls, sounding->slab),
                   **own = &best[division->owners[chip]];
      if (*own == NULL || wall->width / wall->thickness > (*own)->width / (*own)->thickness)
        *own = wall;
    }
  for (int solid = 0; solid < division->n_solids; solid++)
    {
      RwIdealPart *part = rw_ideal_part (account, map->parts[RW_DOMAIN_SOLID][solid]);
      part->volume = volumes[2 * solid] + volumes[2 * solid + 1];
      part->ratio = best[solid] != NULL ? best[solid]->width / best[solid]->thickness : 0;
      map->is_joint[solid] = volumes[2 * solid + 1] > JOINT_SHARE * part->volume;
      part->reason = explain_solid (best[solid], map->is_joint[solid],
                                    holds_bar[solid] && part->ratio < 1, ratio);
    }
}

static RwIdealization *
describe_division (const RwDivision *division, RwPartMap *map, double ratio)
{
  RwIdealization *account = g_new (RwIdealization, 1);
  *account = (RwIdealization){ .parts = g_array_new (FALSE, FALSE, sizeof (RwIdealPart)),
                               .n_faces = division->chips->body->skin->n_faces,
                               .skin = g_array_new (FALSE, FALSE, sizeof (RwIdealFacet)),
                               .surfaces = g_array_new (FALSE, FALSE, sizeof (RwIdealFacet)) };
  g_array_set_clear_func (account->parts, clear_part);
  map->is_joint = g_new0 (guint8, division->n_solids + 1);
  list_parts (account, map, division);
  collect_skin (account, map, division);
  explain_solids (account, map, division, ratio);
  account->interfaces = rw_find_interfaces (division, map);
  return account;
}

static void
clear_map (RwPartMap *map)
{
  for (int kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    g_free (map->parts[kind]);
  g_free (map->is_joint);
}

static void
measure_elements (RwIdealization *account, const RwPartMap *map, const RwDraft *draft,
                  const RwIdealSections *sections)
{
  for (guint i = 0; i < account->parts->len; i++)
    rw_ideal_part (account, (int) i)->volume = 0;
  RW_FOREACH_CELL (draft->mesh, cell)
    {
      const RwPiece *piece = rw_draft_piece (draft, cell);
      RwDomainKind kind = piece->kind == RW_PIECE_SHEET ? RW_DOMAIN_SHELL
                          : piece->kind == RW_PIECE_BAR ? RW_DOMAIN_BEAM
                                                        : RW_DOMAIN_SOLID;
      if ((RW_MATERIAL_PIECES >> piece->kind & 1) == 0)
        continue;
      RwIdealFacet facet = { .part = map->parts[kind][piece->owner] };
      RwIdealPart *part = rw_ideal_part (account, facet.part);
      RwVec3 points[RW_MAX_CELL_NODES];
      double loads[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (draft->mesh, cell, points);
      double measure = rw_basis_integrate (draft->mesh->cells[cell].kind, points, loads);
      part->area += kind == RW_DOMAIN_SHELL ? measure : 0;
      part->volume += measure
                      * (kind == RW_DOMAIN_SHELL  ? rw_ideal_section_of (sections, cell)->values[0]
                         : kind == RW_DOMAIN_BEAM ? part->area
                                                  : 1);
      part->thickness = kind == RW_DOMAIN_SHELL ? part->volume / part->area : 0;
      points[2] = kind == RW_DOMAIN_BEAM ? points[1] : points[2];
      memcpy (facet.corners, points, sizeof facet.corners);
      if (kind != RW_DOMAIN_SOLID)
        g_array_append_val (account->surfaces, facet);
    }
}

RwIdealization *
rw_account_new (const RwDraft *draft, const RwIdealSections *sections, double ratio)
{
  RwPartMap map;
  RwIdealization *account = describe_division (draft->division, &map, ratio);
  measure_elements (account, &map, draft, sections);
  account->constructions = rw_find_constructions (account->parts, account->interfaces);
  account->before = sections->before;
  account->after = sections->after;
  account->has_density = sections->has_density;
  clear_map (&map);
  return account;
}

RwIdealization *
rw_account_new_solid (const RwDivision *division, double ratio)
{
  RwPartMap map;
  RwIdealization *account = describe_division (division, &map, ratio);
  account->constructions = rw_find_constructions (account->parts, account->interfaces);
  account->before = account->after =
      rw_weigh_solids (division->chips->body->model, &account->has_density);
  clear_map (&map);
  return account;
}

void
rw_account_free (RwIdealization *account)
{
  g_array_unref (account->parts);
  g_array_unref (account->interfaces);
  g_ptr_array_unref (account->constructions);
  g_array_unref (account->skin);
  g_array_unref (account->surfaces);
  g_free (account);
}
