#include "core/details/rw-details.h"
#include "core/shapes/rw-outline.h"
#include "core/shapes/rw-shapes-private.h"
#include "tests/campaign/rw-campaign.h"

/* A place on the skin, with a frame and a length that suit it. */
typedef struct
{
  GRand *random;
  GString *words;
  RwVec3 at, normal, tangent;
  RwVec3 inward; /* Against the normal, perhaps tilted. */
  RwVec3 across; /* Along the tangent, perhaps tilted. */
  double length, element;
  gboolean shell;
} Spot;

static double
between (const Spot *spot, double least, double most)
{
  return g_rand_double_range (spot->random, least, most);
}

static void
add_numbers (const Spot *spot, const char *name, const double *numbers, int count)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append_printf (spot->words, " %s=", name);
  for (int i = 0; i < count; i++)
    g_string_append_printf (spot->words, "%s%s", i > 0 ? "," : "",
                            g_ascii_dtostr (digits, sizeof digits, numbers[i]));
}

static void
add_vector (const Spot *spot, const char *name, RwVec3 v)
{
  add_numbers (spot, name, (const double[]){ v.x, v.y, v.z }, 3);
}

static void
add_length (const Spot *spot, const char *name, double share)
{
  add_numbers (spot, name, (const double[]){ share * spot->length }, 1);
}

static void
drill (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_vector (spot, "axis", spot->inward);
  add_length (spot, "radius", 1);
  if (g_rand_boolean (spot->random))
    add_length (spot, "depth", between (spot, 1, 4));
}

/* The hole touches the face from within, along a line. */
static void
graze (const Spot *spot)
{
  add_vector (spot, "at",
              rw_add_scaled (spot->at, spot->shell ? spot->tangent : spot->normal, -spot->length));
  add_vector (spot, "axis", spot->shell ? spot->normal : spot->tangent);
  add_length (spot, "radius", 1);
}

static void
plane (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_vector (spot, "normal", spot->across);
}

static void
ball (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_length (spot, "sphere", 1.5);
}

static void
slot (const Spot *spot)
{
  plane (spot);
  add_vector (spot, "toward", spot->inward);
  add_length (spot, "width", between (spot, 0.5, 1));
  add_length (spot, "depth", between (spot, 1, 2));
}

static void
disc (const Spot *spot)
{
  plane (spot);
  add_length (spot, "radius", 2);
}

static void
resize (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_length (spot, "radius", 2);
  add_length (spot, "size", between (spot, 0.3, 0.5));
}

static void
pull (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_length (spot, "radius", MAX (4, 2 * spot->element / spot->length));
  add_vector (spot, "move", rw_scale (spot->inward, -between (spot, 0.2, 0.8) * spot->length));
}

static void
offset (const Spot *spot)
{
  add_vector (spot, "face", spot->at);
  add_length (spot, "offset", between (spot, -0.1, 0.3));
}

static void
fillet (const Spot *spot)
{
  add_vector (spot, "edge", spot->at);
  add_length (spot, "radius", between (spot, 0.5, 1));
}

static void
chamfer (const Spot *spot)
{
  add_vector (spot, "edge", spot->at);
  add_length (spot, "distance", between (spot, 0.3, 0.7));
}

static void
rib (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_vector (spot, "along", spot->tangent);
  add_length (spot, "length", 5);
  add_length (spot, "height", 2);
  add_length (spot, "thickness", 1);
}

static void
boss (const Spot *spot)
{
  add_vector (spot, "at", spot->at);
  add_length (spot, "radius", 1);
  add_length (spot, "height", 2);
}

static void
simplify (const Spot *spot)
{
  add_length (spot, "envelope", 0.1);
}

static void
defeature (const Spot *spot)
{
  add_vector (spot, "pick", spot->at);
}

typedef enum
{
  ANYWHERE,
  ON_AN_EDGE,
  ON_A_DETAIL
} Need;

static const struct
{
  const char *command;
  void (*add_flags) (const Spot *spot);
  Need need;
} kinds[] = {
  { "drill", drill, ANYWHERE },
  { "drill", drill, ANYWHERE },
  { "drill", drill, ANYWHERE },
  { "drill", graze, ANYWHERE },
  { "cut", plane, ANYWHERE },
  { "cut", ball, ANYWHERE },
  { "incise", slot, ANYWHERE },
  { "crack", plane, ANYWHERE },
  { "crack", disc, ANYWHERE },
  { "crack", disc, ANYWHERE },
  { "remesh", resize, ANYWHERE },
  { "deform", pull, ANYWHERE },
  { "deform", offset, ANYWHERE },
  { "fillet", fillet, ON_AN_EDGE },
  { "chamfer", chamfer, ON_AN_EDGE },
  { "rib", rib, ANYWHERE },
  { "boss", boss, ANYWHERE },
  { "simplify", simplify, ANYWHERE },
  { "defeature", defeature, ON_A_DETAIL },
};

/* Moves the spot to a detail that may go, if it draws one. */
static gboolean
find_detail (Spot *spot, const RwModel *model)
{
  g_autoptr (RwDetails) details = rw_details_find (model, NULL, NULL);
  int count = rw_details_count (details);
  const RwDetail *detail =
      count > 0 ? rw_details_get (details, g_rand_int_range (spot->random, 0, count)) : NULL;
  if (detail == NULL || detail->duty != NULL)
    return FALSE;
  spot->at = detail->on;
  return TRUE;
}

static RwVec3
tilt (const Spot *spot, RwVec3 direction, double most)
{
  double x = between (spot, -most, most), y = between (spot, -most, most);
  return rw_unit (rw_add (direction, rw_vec3 (x, y, between (spot, -most, most))));
}

/* By area, so that earlier edits do not draw all later ones. */
static const RwFacet *
pick_facet (const RwFacets *facets, GRand *random)
{
  const RwFacet *picked = NULL;
  double total = 0;
  for (int i = 0; i < rw_facets_count (facets); i++)
    {
      const RwFacet *facet = rw_facets_get (facets, i);
      double area = facet->n_solids < 2 ? facet->area : 0;
      total += area;
      if (area > total * g_rand_double (random))
        picked = facet;
    }
  return picked;
}

/* A quarter of the spots are nodes, with a mesh edge for their tangent. Half are tilted. */
static void
place (Spot *spot, const RwFacets *facets, const RwFacet *facet)
{
  RwVec3 corner = rw_facets_corner (facets, facet, 0),
         side = rw_sub (rw_facets_corner (facets, facet, 1), corner);
  int hardship = g_rand_int_range (spot->random, 0, 4);
  double most_tilt = hardship < 2 ? 0 : 0.3;
  spot->shell = facet->n_solids == 0;
  spot->normal = facet->normal;
  spot->element =
      rw_mesh_star (facets->mesh, rw_facets_point (facets, facet->corners[0])->node)->reach;
  spot->at = hardship == 0 ? corner : rw_facets_centre (facets, facet);
  spot->tangent =
      rw_unit (rw_reject (hardship == 0 ? side : tilt (spot, rw_unit (side), 2), facet->normal));
  spot->inward = tilt (spot, rw_scale (spot->normal, -1), most_tilt);
  spot->across = tilt (spot, spot->tangent, most_tilt);
}

char *
rw_random_edit (const RwModel *model, GRand *random)
{
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  const RwFacet *facet = pick_facet (shapes->facets, random);
  if (facet == NULL)
    return NULL;

  Spot spot = { .random = random };
  place (&spot, shapes->facets, facet);
  spot.length = between (&spot, 0.015, 0.04) * rw_box_diagonal (rw_mesh_bounds (model->mesh));
  gboolean has_edge = rw_outline_nearest_border (outline, spot.at, RW_OUTLINE_CREASE) != RW_NONE;
  int kind;
  do
    kind = g_rand_int_range (random, 0, G_N_ELEMENTS (kinds));
  while ((kinds[kind].need == ON_AN_EDGE && !has_edge)
         || (kinds[kind].need == ON_A_DETAIL && !find_detail (&spot, model)));
  spot.words = g_string_new (kinds[kind].command);
  kinds[kind].add_flags (&spot);
  return g_string_free (spot.words, FALSE);
}
