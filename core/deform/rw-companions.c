#include "core/deform/rw-companions.h"

#include "core/geom/rw-pair.h"

/* In radians, and in the hole's radius. */
#define COAXIAL 0.01

typedef struct
{
  int patch;
  RwVec3 at;
  gboolean tangent;
  gboolean in_edge; /* Not just in a point. */
} Contact;

typedef struct
{
  const RwFootings *footings;
  RwPart *parts;
  GPtrArray *contacts; /* By patch, a GArray with a Contact for each neighbour. */
  int *sides;          /* By patch: as rw_footing_side, or 0 inside the material. */
  GArray *moved;       /* int: patches. */
} Search;

#define RW_FOREACH_CONTACT(search, of_patch, contact)                                              \
  for (const Contact *contact = first_contact (search, of_patch); (contact)->patch != RW_NONE;     \
       (contact)++)

static const Contact *
first_contact (const Search *search, int patch)
{
  return &g_array_index ((GArray *) g_ptr_array_index (search->contacts, patch), Contact, 0);
}

static const RwSurface *
surface_of (const Search *search, int patch)
{
  return rw_footings_surface (search->footings, patch);
}

int
rw_footing_side (const RwFootings *footings, const RwFooting *facet)
{
  const RwVec3 *xyz = rw_footings_mesh (footings)->xyz;
  RwVec3 normal;
  rw_surface_distance (rw_footings_surface (footings, facet->patch), rw_footing_centre (facet, xyz),
                       &normal);
  return rw_dot (normal, rw_footing_normal (facet, xyz)) < 0 ? -1 : 1;
}

/* @known has the place of each pair among the contacts of its lower patch. */
static void
note_contact (Search *search, GHashTable *known, int low, int high, RwVec3 p)
{
  GArray *contacts = g_ptr_array_index (search->contacts, low);
  int rank = rw_pair_table_find (known, low, high);
  if (rank != RW_NONE)
    {
      Contact *contact = &g_array_index (contacts, Contact, rank);
      contact->in_edge |= !rw_equal (contact->at, p);
      return;
    }
  Contact contact = { high, p,
                      rw_are_tangent (surface_of (search, low), surface_of (search, high), p),
                      FALSE };
  rw_pair_table_set (known, low, high, (int) contacts->len);
  g_array_append_val (contacts, contact);
}

/* Gives the higher patch of each pair its contact too, and ends the lists. */
static void
mirror_contacts (Search *search)
{
  for (int patch = (int) search->contacts->len; patch-- > 0;)
    {
      const GArray *contacts = g_ptr_array_index (search->contacts, patch);
      for (guint i = 0; i < contacts->len; i++)
        {
          Contact contact = g_array_index (contacts, Contact, i);
          GArray *theirs = g_ptr_array_index (search->contacts, contact.patch);
          contact.patch = patch;
          g_array_append_val (theirs, contact);
        }
    }
  for (guint patch = 0; patch < search->contacts->len; patch++)
    g_array_append_vals (g_ptr_array_index (search->contacts, patch),
                         &(Contact){ .patch = RW_NONE }, 1);
}

static void
find_contacts (Search *search)
{
  const RwFootings *footings = search->footings;
  int n_patches = rw_shapes_count (rw_footings_shapes (footings));
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  for (int patch = 0; patch < n_patches; patch++)
    g_ptr_array_add (search->contacts, g_array_new (FALSE, FALSE, sizeof (Contact)));
  for (int i = 0; i < rw_footings_count_facets (footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (footings, i);
      if (facet->outer && search->sides[facet->patch] == 0)
        search->sides[facet->patch] = rw_footing_side (footings, facet);
      for (int j = 0; j < rw_cell_shapes[facet->kind].n_corners; j++)
        RW_FOREACH_FOOTING (footings, facet->nodes[j], other)
          if (other->patch > facet->patch)
            note_contact (search, known, facet->patch, other->patch,
                          rw_footings_mesh (footings)->xyz[facet->nodes[j]]);
    }
  mirror_contacts (search);
}

static gboolean
moves (const Search *search, int patch)
{
  return search->parts[patch].kind == RW_PART_MOVES;
}

static void
take (Search *search, int patch, int side)
{
  search->parts[patch] = (RwPart){ .kind = RW_PART_MOVES, .side = side };
  g_array_append_val (search->moved, patch);
}

static gboolean
is_rounding (const RwSurface *surface)
{
  return surface->kind == RW_SURFACE_TORUS || surface->kind == RW_SURFACE_SPHERE;
}

static gboolean
is_parallel (const RwSurface *surface, const RwSurface *bore)
{
  return rw_length (rw_cross (surface->axis, bore->axis)) < COAXIAL;
}

static gboolean
lines_hole (const Search *search, int patch, const RwSurface *bore)
{
  const RwSurface *surface = surface_of (search, patch);
  gboolean hollow = (surface->kind == RW_SURFACE_CYLINDER || surface->kind == RW_SURFACE_CONE)
                    && search->sides[patch] < 0;
  return (hollow || is_rounding (surface))
         && (surface->kind == RW_SURFACE_SPHERE || is_parallel (surface, bore))
         && rw_length (rw_reject (rw_sub (surface->origin, bore->origin), bore->axis))
                < COAXIAL * bore->radius;
}

/* A hole's bottom, or the step to a counterbore. */
static gboolean
is_floor (const Search *search, int patch, const RwSurface *bore)
{
  gboolean enclosed = surface_of (search, patch)->kind == RW_SURFACE_PLANE;
  RW_FOREACH_CONTACT (search, patch, contact)
    enclosed = enclosed && lines_hole (search, contact->patch, bore);
  return enclosed;
}

/* Its roundings are left to ride. */
static void
take_hole (Search *search, int wall)
{
  const RwSurface *bore = surface_of (search, wall);
  g_autofree guint8 *seen = g_new0 (guint8, search->contacts->len);
  g_autoptr (GArray) lining = rw_indices_new ();
  rw_indices_add_once (lining, seen, wall);
  RW_FOREACH_INDEX (lining, patch)
    {
      if (!moves (search, patch) && !is_rounding (surface_of (search, patch)))
        take (search, patch, 0);
      RW_FOREACH_CONTACT (search, patch, contact)
        if (lines_hole (search, contact->patch, bore) || is_floor (search, contact->patch, bore))
          rw_indices_add_once (lining, seen, contact->patch);
    }
}

/* A tangent contact with a moved patch, or NULL. */
static const Contact *
find_anchor (const Search *search, int patch)
{
  RW_FOREACH_CONTACT (search, patch, contact)
    if (contact->tangent && moves (search, contact->patch))
      return contact;
  return NULL;
}

static gboolean
is_support (const Search *search, const Contact *contact)
{
  return contact->tangent && !moves (search, contact->patch)
         && find_anchor (search, contact->patch) == NULL;
}

/* A blend can roll along faces that stand across the moved one, but not along one opposite. */
static gboolean
can_ride (const Search *search, int patch)
{
  const RwSurface *anchor = surface_of (search, find_anchor (search, patch)->patch);
  gboolean supported = FALSE;
  RW_FOREACH_CONTACT (search, patch, contact)
    if (is_support (search, contact))
      {
        if (rw_are_tangent (anchor, surface_of (search, contact->patch), contact->at))
          return FALSE;
        supported = TRUE;
      }
  return supported;
}

static void
take_tangent (Search *search, int patch)
{
  const Contact *anchor = find_anchor (search, patch);
  RwVec3 own, theirs;
  rw_surface_distance (surface_of (search, patch), anchor->at, &own);
  rw_surface_distance (surface_of (search, anchor->patch), anchor->at, &theirs);
  take (search, patch, search->parts[anchor->patch].side * (rw_dot (own, theirs) < 0 ? -1 : 1));
}

/* The largest goes first, since it may give the smaller ones what they need to ride. */
static int
find_next_tangent (Search *search)
{
  const RwShapes *shapes = rw_footings_shapes (search->footings);
  RW_FOREACH_INDEX (search->moved, patch)
    RW_FOREACH_CONTACT (search, patch, contact)
      if (contact->tangent && !moves (search, contact->patch)
          && surface_of (search, contact->patch)->kind == RW_SURFACE_PLANE)
        take_tangent (search, contact->patch);

  int largest = RW_NONE;
  RW_FOREACH_INDEX (search->moved, patch)
    RW_FOREACH_CONTACT (search, patch, contact)
      if (contact->tangent && !moves (search, contact->patch)
          && (largest == RW_NONE
              || rw_shapes_area (shapes, contact->patch) > rw_shapes_area (shapes, largest))
          && !can_ride (search, contact->patch))
        largest = contact->patch;
  return largest;
}

/* Faces that the blend only touches in a point count where it runs along none. */
static void
add_supports (const Search *search, int patch, gboolean moved, GArray *supports)
{
  guint first = supports->len;
  for (int in_edge = 1; in_edge >= 0 && supports->len == first; in_edge--)
    RW_FOREACH_CONTACT (search, patch, contact)
      if (contact->in_edge == in_edge
          && (moved ? contact->tangent && moves (search, contact->patch)
                    : is_support (search, contact)))
        g_array_append_val (supports, contact->patch);
}

/* A border between materials that leaves the blend's rim, parallel to the face, rides too. */
static void
let_ride (Search *search, int patch)
{
  GArray *supports = rw_indices_new ();
  search->parts[patch] = (RwPart){ .kind = RW_PART_RIDES, .supports = supports };
  add_supports (search, patch, TRUE, supports);
  add_supports (search, patch, FALSE, supports);

  int anchor = rw_index_at (supports, 0);
  RW_FOREACH_CONTACT (search, patch, contact)
    if (search->sides[contact->patch] == 0 && search->parts[contact->patch].kind == RW_PART_STAYS
        && rw_are_tangent (surface_of (search, contact->patch), surface_of (search, anchor),
                           contact->at))
      search->parts[contact->patch] =
          (RwPart){ .kind = RW_PART_RIDES,
                    .supports = g_array_append_val (rw_indices_new (), anchor) };
}

static void
part_clear (gpointer data)
{
  g_clear_pointer (&((RwPart *) data)->supports, g_array_unref);
}

GArray *
rw_companions_find (const RwFootings *footings, int patch, int side, gboolean shifts)
{
  int n_ids = rw_footings_count_ids (footings);
  GArray *parts = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (RwPart)), n_ids);
  g_array_set_clear_func (parts, part_clear);
  g_autoptr (GPtrArray) contacts = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autofree int *sides = g_new0 (int, n_ids);
  g_autoptr (GArray) moved = rw_indices_new ();
  Search search = { footings, (RwPart *) parts->data, contacts, sides, moved };
  take (&search, patch, side);
  if (rw_footings_fence (footings, patch) != NULL)
    return parts;

  find_contacts (&search);
  if (shifts && side < 0 && surface_of (&search, patch)->kind == RW_SURFACE_CYLINDER)
    take_hole (&search, patch);
  for (int next; (next = find_next_tangent (&search)) != RW_NONE;)
    take_tangent (&search, next);
  for (int other = 0; other < (int) contacts->len; other++)
    if (search.parts[other].kind == RW_PART_STAYS && find_anchor (&search, other) != NULL)
      let_ride (&search, other);
  return parts;
}
