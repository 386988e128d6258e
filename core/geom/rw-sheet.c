#include "core/geom/rw-sheet.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

/* A segment repeats its second corner. */
typedef struct
{
  RwVec3 corners[3];
  RwVec3 normals[3]; /* Shared with the neighbours. On the border: the way out, at each end; then
                        the sheet's normal. */
} Piece;

typedef struct
{
  GArray *pieces;
  RwBoxTree *tree;
} Pieces;

struct RwSheet
{
  Pieces facets, border;
  double measure, least_radius;
  gboolean oriented;
};

/* An edge of the triangles, or an end of the segments. */
typedef struct
{
  int a, b, facet, uses;
} Joint;

typedef struct
{
  const Pieces *pieces;
  RwVec3 p;
} Query;

static void
index_pieces (Pieces *pieces)
{
  g_autofree RwBox *boxes = g_new (RwBox, pieces->pieces->len + 1);
  for (guint i = 0; i < pieces->pieces->len; i++)
    {
      boxes[i] = rw_box_empty ();
      for (int j = 0; j < 3; j++)
        rw_box_add (&boxes[i], g_array_index (pieces->pieces, Piece, i).corners[j]);
    }
  pieces->tree = rw_box_tree_new (boxes, (int) pieces->pieces->len);
}

static RwVec3
facet_normal (const RwSheet *sheet, int facet)
{
  const RwVec3 *corners = g_array_index (sheet->facets.pieces, Piece, facet).corners;
  return rw_triangle_normal (corners[0], corners[1], corners[2]);
}

static void
meet_again (RwSheet *sheet, Joint *joint, int a, int facet, const RwVec3 *points)
{
  sheet->oriented &= ++joint->uses == 2 && joint->b == a;
  RwVec3 first = facet_normal (sheet, joint->facet), second = facet_normal (sheet, facet);
  double turn = rw_distance (rw_unit (first), rw_unit (second));
  if (turn > 1e-6)
    sheet->least_radius = fmin (
        sheet->least_radius, (rw_length (first) + rw_length (second))
                                 / (2 * turn * rw_distance (points[joint->a], points[joint->b])));
}

static GArray *
find_joints (RwSheet *sheet, const RwVec3 *points, const int *facets, int n_facets, int n_corners)
{
  GArray *joints = g_array_new (FALSE, FALSE, sizeof (Joint));
  g_autoptr (GHashTable) known = rw_pair_table_new ();
  for (int facet = 0; facet < n_facets; facet++)
    for (int i = 0; i < n_corners; i++)
      {
        int a = facets[facet * n_corners + i],
            b = n_corners == 3 ? facets[facet * 3 + (i + 1) % 3] : a;
        int seen = rw_pair_table_find (known, a, b);
        if (seen >= 0)
          {
            meet_again (sheet, &g_array_index (joints, Joint, seen), a, facet, points);
            continue;
          }
        Joint joint = { a, b, facet, 1 };
        rw_pair_table_set (known, a, b, (int) joints->len);
        g_array_append_val (joints, joint);
      }
  return joints;
}

static void
add_facets (RwSheet *sheet, const RwVec3 *points, const int *facets, int n_facets, int n_corners,
            RwVec3 *normals)
{
  g_array_set_size (sheet->facets.pieces, n_facets);
  for (int facet = 0; facet < n_facets; facet++)
    {
      Piece *piece = &g_array_index (sheet->facets.pieces, Piece, facet);
      for (int i = 0; i < 3; i++)
        piece->corners[i] = points[facets[facet * n_corners + MIN (i, n_corners - 1)]];
      RwVec3 normal = facet_normal (sheet, facet);
      sheet->measure += n_corners == 3 ? rw_length (normal) / 2
                                       : rw_distance (piece->corners[0], piece->corners[1]);
      for (int i = 0; i < n_corners; i++)
        normals[facets[facet * n_corners + i]] =
            rw_add (normals[facets[facet * n_corners + i]], normal);
    }
  for (int i = 0; i < n_facets * n_corners; i++)
    g_array_index (sheet->facets.pieces, Piece, i / n_corners).normals[i % n_corners] =
        rw_unit (normals[facets[i]]);
}

static void
add_border (RwSheet *sheet, const RwVec3 *points, const GArray *free_joints, RwVec3 *ways_out)
{
  for (guint i = 0; i < free_joints->len; i++)
    {
      const Joint *joint = &g_array_index (free_joints, Joint, i);
      RwVec3 out = rw_unit (rw_cross (rw_sub (points[joint->b], points[joint->a]),
                                      facet_normal (sheet, joint->facet)));
      ways_out[joint->a] = rw_add (ways_out[joint->a], out);
      ways_out[joint->b] = rw_add (ways_out[joint->b], out);
    }
  for (guint i = 0; i < free_joints->len; i++)
    {
      const Joint *joint = &g_array_index (free_joints, Joint, i);
      Piece piece = { { points[joint->a], points[joint->b], points[joint->b] },
                      { rw_unit (ways_out[joint->a]), rw_unit (ways_out[joint->b]),
                        rw_unit (facet_normal (sheet, joint->facet)) } };
      g_array_append_val (sheet->border.pieces, piece);
    }
}

RwSheet *
rw_sheet_new (const RwVec3 *points, const int *facets, int n_facets, int n_corners,
              RwSheetBorderFilter filter, gconstpointer user_data)
{
  RwSheet *sheet = g_new (RwSheet, 1);
  *sheet = (RwSheet){ .facets.pieces = g_array_new (FALSE, TRUE, sizeof (Piece)),
                      .border.pieces = g_array_new (FALSE, TRUE, sizeof (Piece)),
                      .least_radius = INFINITY,
                      .oriented = TRUE };
  int n_points = 1;
  for (int i = 0; i < n_facets * n_corners; i++)
    n_points = MAX (n_points, facets[i] + 1);
  g_autofree RwVec3 *normals = g_new0 (RwVec3, n_points);
  g_autofree RwVec3 *ways_out = g_new0 (RwVec3, n_points);
  add_facets (sheet, points, facets, n_facets, n_corners, normals);

  g_autoptr (GArray) joints = find_joints (sheet, points, facets, n_facets, n_corners);
  for (guint i = joints->len; i-- > 0;)
    {
      const Joint *joint = &g_array_index (joints, Joint, i);
      if (joint->uses > 1 || (filter != NULL && !filter (joint->a, joint->b, user_data)))
        g_array_remove_index_fast (joints, i);
    }
  add_border (sheet, points, joints, ways_out);
  index_pieces (&sheet->facets);
  index_pieces (&sheet->border);
  return sheet;
}

void
rw_sheet_free (RwSheet *sheet)
{
  if (sheet == NULL)
    return;
  g_array_unref (sheet->facets.pieces);
  g_array_unref (sheet->border.pieces);
  rw_box_tree_free (sheet->facets.tree);
  rw_box_tree_free (sheet->border.tree);
  g_free (sheet);
}

double
rw_sheet_measure (const RwSheet *sheet)
{
  return sheet->measure;
}
gboolean
rw_sheet_has_border (const RwSheet *sheet)
{
  return sheet->border.pieces->len > 0;
}
gboolean
rw_sheet_is_oriented (const RwSheet *sheet)
{
  return sheet->oriented;
}
double
rw_sheet_least_radius (const RwSheet *sheet)
{
  return sheet->least_radius;
}

static double
piece_distance (int item, gpointer data)
{
  const Query *query = data;
  return rw_distance (
      query->p, rw_triangle_closest (g_array_index (query->pieces->pieces, Piece, item).corners,
                                     query->p, NULL));
}

static const Piece *
nearest (const Pieces *pieces, RwVec3 p, RwVec3 *foot, double weights[3])
{
  Query query = { pieces, p };
  const Piece *piece =
      &g_array_index (pieces->pieces, Piece,
                      MAX (rw_box_tree_nearest (pieces->tree, p, piece_distance, &query), 0));
  *foot = rw_triangle_closest (piece->corners, p, weights);
  return piece;
}

static double
distance_to (const Pieces *pieces, RwVec3 p)
{
  RwVec3 foot;
  if (pieces->pieces->len == 0)
    return INFINITY;
  nearest (pieces, p, &foot, NULL);
  return rw_distance (p, foot);
}

double
rw_sheet_distance (const RwSheet *sheet, RwVec3 p)
{
  return distance_to (&sheet->facets, p);
}
double
rw_sheet_border_distance (const RwSheet *sheet, RwVec3 p)
{
  return distance_to (&sheet->border, p);
}

/* Over the triangles, the way to the nearest point; past the border, to the plane that continues
 * them. */
static double
surface_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const RwSheet *sheet = data;
  RwVec3 foot;
  double weights[3];
  const Piece *piece = nearest (&sheet->facets, p, &foot, weights);
  RwVec3 offset = rw_sub (p, foot), smooth = { 0 };
  for (int i = 0; i < 3; i++)
    smooth = rw_add_scaled (smooth, piece->normals[i], weights[i]);
  smooth = rw_unit (smooth);

  double length = rw_length (offset), height = rw_dot (offset, smooth);
  if (length < 1e-9 * rw_distance (piece->corners[0], piece->corners[1])
      || fabs (height) < 0.8 * length)
    {
      *normal = smooth;
      return height;
    }
  *normal = rw_scale (offset, 1 / copysign (length, height));
  return copysign (length, height);
}

static double
outline_distance (gconstpointer data, RwVec3 p, RwVec3 *normal)
{
  const RwSheet *sheet = data;
  RwVec3 foot;
  double weights[3];
  const Piece *piece = nearest (&sheet->border, p, &foot, weights);
  RwVec3 along = rw_sub (piece->corners[1], piece->corners[0]),
         offset = rw_reject (rw_sub (p, foot), piece->normals[2]);
  gboolean at_end = weights[0] == 0 || weights[0] == 1;
  RwVec3 out =
      at_end ? piece->normals[weights[0] == 0] : rw_unit (rw_cross (along, piece->normals[2]));
  double distance = copysign (rw_length (offset), rw_dot (offset, out));
  *normal = fabs (distance) > 1e-9 * rw_length (along) ? rw_scale (offset, 1 / distance) : out;
  return distance;
}

RwSurface
rw_sheet_surface (const RwSheet *sheet)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = surface_distance, .data = sheet };
}
RwSurface
rw_sheet_outline (const RwSheet *sheet)
{
  return (RwSurface){ .kind = RW_SURFACE_FREEFORM, .distance = outline_distance, .data = sheet };
}
