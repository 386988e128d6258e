#include "core/idealize/rw-interfaces.h"

#include "core/geom/rw-pair.h"

typedef struct
{
  RwInterface interface;
  int walls[2];      /* RW_NONE for other parts. */
  double passing[2]; /* The length along which each runs on past the other. */
} Contact;

typedef struct
{
  const RwDivision *division;
  const RwPartMap *map;
  GArray *contacts;
  GHashTable *known;
  double *rims; /* By wall: the length of its free border. */
} Finder;

static Contact *
contact_between (Finder *self, int a, int b, RwContactKind kind)
{
  int index = rw_pair_table_find (self->known, a, b);
  if (index == RW_NONE)
    {
      Contact contact = { .interface = { .kind = kind, .parts = { a, b } },
                          .walls = { RW_NONE, RW_NONE } };
      rw_pair_table_set (self->known, a, b, index = (int) self->contacts->len);
      g_array_append_val (self->contacts, contact);
    }
  return &g_array_index (self->contacts, Contact, index);
}

static int
count_wings (const RwDivision *division, int edge, int sheet)
{
  int count = 0;
  RW_FOREACH_WING (division, edge, side)
    count += rw_tile (division, side / 3)->is_kept
             && (sheet == RW_NONE || rw_tile (division, side / 3)->sheet == sheet);
  return count;
}

static void
add_edge (Finder *self, int edge)
{
  const RwDivision *division = self->division;
  const RwTileEdge *own = rw_tile_edge (division, edge);
  const int *parts = self->map->parts[RW_DOMAIN_SHELL];
  g_autoptr (GArray) walls = rw_indices_new ();
  RW_FOREACH_WING (division, edge, side)
    {
      int wall =
          rw_tile (division, side / 3)->is_kept ? rw_tile_wall (division, side / 3) : RW_NONE;
      RW_FOREACH_INDEX (walls, other)
        wall = other == wall ? RW_NONE : wall;
      if (wall != RW_NONE)
        g_array_append_val (walls, wall);
    }
  RW_FOREACH_INDEX (walls, a)
    {
      if (own->chip != RW_NONE)
        contact_between (self, parts[a], rw_part_of_chip (self->map, division, own->chip),
                         self->map->is_joint[division->owners[own->chip]] ? RW_CONTACT_CROSSED
                                                                          : RW_CONTACT_COUPLED)
            ->interface.length += own->length;
      else if (count_wings (division, edge, RW_NONE) == 1)
        self->rims[a] += own->length;
      RW_FOREACH_INDEX (walls, b)
        {
          int sheets[] = { rw_wall (division->sheets->walls, a)->sheet,
                           rw_wall (division->sheets->walls, b)->sheet };
          if (a >= b)
            continue;
          Contact *contact = contact_between (
              self, parts[a], parts[b], sheets[0] == sheets[1] ? RW_CONTACT_STEP : RW_CONTACT_RIB);
          contact->walls[0] = a;
          contact->walls[1] = b;
          contact->interface.length += own->length;
          for (int i = 0; i < 2; i++)
            contact->passing[i] += count_wings (division, edge, sheets[i]) > 1 ? own->length : 0;
        }
    }
}

/* Bits for the skins of @thick that the thinner walls beside it are flush with. */
static guint
find_flush_skins (const Finder *self, int thick)
{
  const RwWalls *walls = self->division->sheets->walls;
  const RwWall *own = rw_wall (walls, thick);
  guint skins = 0;
  for (guint i = 0; i < self->contacts->len; i++)
    {
      const Contact *contact = &g_array_index (self->contacts, Contact, i);
      if (contact->interface.kind > RW_CONTACT_STEP
          || (contact->walls[0] != thick && contact->walls[1] != thick))
        continue;
      const RwWall *other = rw_wall (walls, contact->walls[contact->walls[0] == thick]);
      for (int side = 0; side < 2 && other->thickness < 0.95 * own->thickness; side++)
        if (fabs ((side - 0.5) * (own->thickness - other->thickness) - own->shift + other->shift)
            < 0.01 * other->thickness)
          skins |= 1U << side;
    }
  return skins;
}

/* The thicker of two parallel walls is two on top of each other if it is a pad, with no rim of its
 * own, or a lap, which goes on as one wall above and another below. */
static void
classify (const Finder *self, Contact *contact)
{
  RwInterface *interface = &contact->interface;
  const RwWalls *walls = self->division->sheets->walls;
  gboolean is_turned = FALSE;
  if (interface->kind == RW_CONTACT_STEP)
    {
      int thick = rw_wall (walls, contact->walls[1])->thickness
                  > rw_wall (walls, contact->walls[0])->thickness;
      guint skins = find_flush_skins (self, contact->walls[thick]);
      gboolean is_pad = skins != 0 && self->rims[contact->walls[thick]] == 0;
      interface->kind = is_pad || skins == 3 ? RW_CONTACT_LAP : RW_CONTACT_STEP;
      interface->is_mutual = !is_pad;
      is_turned = is_pad && thick;
    }
  else if (interface->kind == RW_CONTACT_RIB)
    {
      interface->is_mutual =
          fabs (contact->passing[0] - contact->passing[1]) < interface->length / 2;
      is_turned = contact->passing[0] > contact->passing[1];
    }
  else
    interface->is_mutual = TRUE;
  int first = interface->parts[is_turned], second = interface->parts[!is_turned];
  interface->parts[0] = first;
  interface->parts[1] = second;
}

GArray *
rw_find_interfaces (const RwDivision *division, const RwPartMap *map)
{
  g_autoptr (GArray) contacts = g_array_new (FALSE, FALSE, sizeof (Contact));
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  g_autofree double *rims = g_new0 (double, division->sheets->walls->walls->len + 1);
  Finder self = { division, map, contacts, known, rims };
  for (int edge = 0; edge < (int) division->edges->len; edge++)
    add_edge (&self, edge);
  for (int face = 0; face < 4 * (int) division->chips->chips->len; face++)
    {
      int other = rw_division_beyond (division, face);
      if (division->kinds[face / 4] == RW_DOMAIN_BEAM && other != RW_NONE
          && division->kinds[other] == RW_DOMAIN_SOLID)
        contact_between (&self, rw_part_of_chip (map, division, face / 4),
                         rw_part_of_chip (map, division, other), RW_CONTACT_COUPLED);
    }
  GArray *interfaces = g_array_new (FALSE, FALSE, sizeof (RwInterface));
  for (guint i = 0; i < contacts->len; i++)
    {
      classify (&self, &g_array_index (contacts, Contact, i));
      g_array_append_val (interfaces, g_array_index (contacts, Contact, i).interface);
    }
  return interfaces;
}
