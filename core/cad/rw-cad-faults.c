#include "core/cad/rw-cad-faults.h"

#include "core/base/rw-error.h"
#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-partition.h"

#define WIDEST_GAP 0.01   /* Of the diagonal. */
#define STEEP 0.85        /* The cosine under which chords do not cross for being chords. */
#define MAX_SOUNDINGS 256 /* The rims of one set from which the way across is measured. */
#define MAX_DESCRIBED 3

/* A side that only one triangle has. */
typedef struct
{
  RwVec3 ends[2];
  int face;
  int opposite; /* The rim across a gap, or RW_NONE. */
  double width; /* 0 unless it was measured. */
} Rim;

typedef struct
{
  const Rim *rims, *own;
  double widest;
} GapSearch;

static void
clear_fault (gpointer fault)
{
  g_array_unref (((RwCadFault *) fault)->lines);
}

static RwCadFault *
add_fault (GArray *faults, RwCadFaultKind kind, RwVec3 at, int face, int other)
{
  RwCadFault fault = { kind, at, 0, { face, other }, g_array_new (FALSE, FALSE, sizeof (RwVec3)) };
  g_array_append_val (faults, fault);
  return &g_array_index (faults, RwCadFault, faults->len - 1);
}

/* Rims that meet are joined in @sets, which has room for all sides. */
static GArray *
list_rims (const RwCad *cad, RwIndex *sets)
{
  g_autoptr (GHashTable) repeats = rw_pair_table_new ();
  for (int i = 0; i < 3 * (int) cad->triangles->len; i++)
    {
      const RwIndex *nodes = rw_cad_triangle (cad, i / 3)->nodes;
      RwIndex a = nodes[i % 3], b = nodes[(i + 1) % 3];
      rw_pair_table_set (repeats, a, b, rw_pair_table_find (repeats, a, b) + 1);
    }

  GArray *rims = g_array_new (FALSE, FALSE, sizeof (Rim));
  g_autofree int *rim_at = g_new0 (int, cad->points->len); /* From 1. */
  for (int i = 0; i < 3 * (int) cad->triangles->len; i++)
    {
      const RwCadTriangle *triangle = rw_cad_triangle (cad, i / 3);
      RwIndex ends[2] = { triangle->nodes[i % 3], triangle->nodes[(i + 1) % 3] };
      if (rw_pair_table_find (repeats, ends[0], ends[1]) > 0)
        continue;
      int index = (int) rims->len;
      Rim rim = {
        { rw_cad_point (cad, ends[0]), rw_cad_point (cad, ends[1]) }, triangle->face, RW_NONE, 0
      };
      g_array_append_val (rims, rim);
      for (int k = 0; k < 2; k++)
        {
          if (rim_at[ends[k]] > 0)
            rw_partition_join (sets, index, rim_at[ends[k]] - 1);
          rim_at[ends[k]] = index + 1;
        }
    }
  return rims;
}

static RwVec3
middle_of (const Rim *rim)
{
  return rw_lerp (rim->ends[0], rim->ends[1], 0.5);
}

static double
distance_across (int index, gpointer data)
{
  const GapSearch *search = data;
  const Rim *rim = &search->rims[index], *own = search->own;
  RwVec3 along = rw_unit (rw_sub (own->ends[1], own->ends[0]));
  RwVec3 across =
      rw_sub (rw_segment_closest (rim->ends[0], rim->ends[1], middle_of (own)), middle_of (own));
  double width = rw_length (across);
  gboolean faces_it = rim->face != own->face && width < search->widest
                      && fabs (rw_dot (along, rw_unit (rw_sub (rim->ends[1], rim->ends[0])))) > 0.9
                      && fabs (rw_dot (along, across)) <= 0.5 * width + 1e-6 * search->widest;
  return faces_it ? width : INFINITY;
}

static void
pair_rims (const RwCad *cad, Rim *rims, RwIndex *sets, int n)
{
  g_autofree RwBox *boxes = g_new (RwBox, n);
  for (int i = 0; i < n; i++)
    {
      boxes[i].low = boxes[i].high = rims[i].ends[0];
      rw_box_add (&boxes[i], rims[i].ends[1]);
    }
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n);
  g_autoptr (GArray) near = rw_indices_new ();
  GapSearch search = { rims, NULL, WIDEST_GAP * rw_box_diagonal (rw_cad_bounds (cad)) };
  RwVec3 reach = rw_vec3 (search.widest, search.widest, search.widest);
  g_autofree int *counts = g_new0 (int, n), *ranks = g_new (int, n);
  for (int i = 0; i < n; i++)
    ranks[i] = counts[rw_partition_root (sets, i)]++;
  for (int i = 0; i < n; i++)
    {
      if (ranks[i] % (1 + counts[rw_partition_root (sets, i)] / MAX_SOUNDINGS) != 0)
        continue;
      search.own = &rims[i];
      rims[i].width = INFINITY;
      g_array_set_size (near, 0);
      rw_box_tree_gather (
          tree,
          (RwBox){ rw_sub (middle_of (&rims[i]), reach), rw_add (middle_of (&rims[i]), reach) },
          near);
      RW_FOREACH_INDEX (near, other)
        if (distance_across (other, &search) < rims[i].width)
          {
            rims[i].width = distance_across (other, &search);
            rims[i].opposite = other;
          }
    }
}

/* A set of rims is a gap if most of its length faces other rims. */
static void
find_openings (const RwCad *cad, GArray *faults)
{
  g_autofree RwIndex *sets = g_new0 (RwIndex, 3 * (gsize) cad->triangles->len);
  g_autoptr (GArray) list = list_rims (cad, sets);
  Rim *rims = (Rim *) list->data;
  int n = (int) list->len;
  if (n == 0)
    return;
  pair_rims (cad, rims, sets, n);
  g_autofree double *balance = g_new0 (double, n);
  g_autofree gboolean *in_gap = g_new (gboolean, n);
  for (int i = 0; i < n; i++)
    if (rims[i].opposite != RW_NONE || rims[i].width > 0)
      balance[rw_partition_root (sets, i)] +=
          rw_distance (rims[i].ends[0], rims[i].ends[1]) * (rims[i].opposite != RW_NONE ? 1 : -1);
  for (int i = 0; i < n; i++)
    in_gap[i] = balance[rw_partition_root (sets, i)] > 0;
  for (int i = 0; i < n; i++)
    if (in_gap[i] && rims[i].opposite != RW_NONE && in_gap[rims[i].opposite])
      rw_partition_join (sets, i, rims[i].opposite);

  g_autofree guint *fault_of = g_new0 (guint, n);
  for (int i = 0; i < n; i++)
    {
      const Rim *rim = &rims[i];
      if (rw_partition_root (sets, i) == i)
        {
          fault_of[i] = faults->len;
          add_fault (faults, in_gap[i] ? RW_CAD_FAULT_GAP : RW_CAD_FAULT_OPEN, middle_of (rim),
                     rim->face, RW_NONE);
        }
      RwCadFault *fault =
          &g_array_index (faults, RwCadFault, fault_of[rw_partition_root (sets, i)]);
      g_array_append_vals (fault->lines, rim->ends, 2);
      if (!in_gap[i])
        fault->size += rw_distance (rim->ends[0], rim->ends[1]);
      else if (rim->opposite != RW_NONE && (fault->faces[1] == RW_NONE || rim->width > fault->size))
        *fault = (RwCadFault){ fault->kind,
                               middle_of (rim),
                               rim->width,
                               { rim->face, rims[rim->opposite].face },
                               fault->lines };
    }
}

/* Where a triangle passes through a plane. Returns how far it reaches on its shallower side. */
static double
slice (const RwVec3 corners[3], RwVec3 origin, RwVec3 normal, RwVec3 cut[2])
{
  double h[3];
  for (int i = 0; i < 3; i++)
    h[i] = rw_dot (rw_sub (corners[i], origin), normal);
  for (int i = 0, n = 0; i < 3; i++)
    if ((h[i] > 0) != (h[(i + 1) % 3] > 0))
      cut[n++] = rw_lerp (corners[i], corners[(i + 1) % 3], h[i] / (h[i] - h[(i + 1) % 3]));
  return MIN (MAX (h[0], MAX (h[1], h[2])), -MIN (h[0], MIN (h[1], h[2])));
}

static gboolean
find_crossing (const RwCad *cad, const int pair[2], double tolerance, RwVec3 line[2])
{
  RwVec3 corners[2][3], normals[2], cuts[2][2] = { 0 };
  for (int i = 0; i < 2; i++)
    {
      rw_cad_corners (cad, pair[i], corners[i]);
      normals[i] = rw_unit (rw_triangle_normal (corners[i][0], corners[i][1], corners[i][2]));
    }
  double depth = INFINITY;
  for (int i = 0; i < 2 && depth > 0; i++)
    depth = MIN (depth, slice (corners[i], corners[!i][0], normals[!i], cuts[i]));
  if (depth <= (fabs (rw_dot (normals[0], normals[1])) < STEEP ? 0.01 : 2) * tolerance)
    return FALSE;

  RwVec3 along = rw_unit (rw_cross (normals[0], normals[1]));
  double low = -INFINITY, high = INFINITY;
  for (int i = 0; i < 2; i++)
    {
      double a = rw_dot (rw_sub (cuts[i][0], cuts[0][0]), along),
             b = rw_dot (rw_sub (cuts[i][1], cuts[0][0]), along);
      low = MAX (low, MIN (a, b));
      high = MIN (high, MAX (a, b));
    }
  line[0] = rw_add_scaled (cuts[0][0], along, low);
  line[1] = rw_add_scaled (cuts[0][0], along, high);
  return high > low;
}

/* Only within one solid: the parts of an assembly may interfere. */
static gboolean
may_cross (const RwCad *cad, const int pair[2])
{
  const RwCadTriangle *a = rw_cad_triangle (cad, pair[0]), *b = rw_cad_triangle (cad, pair[1]);
  for (int i = 0; i < 9; i++)
    if (a->nodes[i / 3] == b->nodes[i % 3])
      return FALSE;
  const int *first = rw_cad_face (cad, a->face)->solids,
            *second = rw_cad_face (cad, b->face)->solids;
  for (int i = 0; i < 4; i++)
    if (first[i / 2] == second[i % 2] && (i == 0 || first[i / 2] != RW_NONE))
      return TRUE;
  return FALSE;
}

static void
find_crossings (const RwCad *cad, GArray *faults)
{
  int n = (int) cad->triangles->len;
  g_autofree RwBox *boxes = g_new (RwBox, n);
  for (int i = 0; i < n; i++)
    boxes[i] = rw_cad_triangle_box (cad, i);
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n);
  g_autoptr (GArray) near = rw_indices_new ();
  g_autoptr (GHashTable) fault_of = rw_pair_table_new ();
  double tolerance = MAX (cad->distance, 1e-6 * rw_box_diagonal (rw_cad_bounds (cad)));
  guint first = faults->len;
  for (int i = 0; i < n; i++)
    {
      g_array_set_size (near, 0);
      rw_box_tree_gather (tree, boxes[i], near);
      RW_FOREACH_INDEX (near, other)
        {
          int pair[2] = { i, other };
          RwVec3 line[2];
          if (other <= i || !may_cross (cad, pair) || !find_crossing (cad, pair, tolerance, line))
            continue;
          int a = rw_cad_triangle (cad, i)->face, b = rw_cad_triangle (cad, other)->face;
          if (rw_pair_table_find (fault_of, a, b) == RW_NONE)
            {
              rw_pair_table_set (fault_of, a, b, (int) faults->len);
              add_fault (faults, RW_CAD_FAULT_CROSSING, rw_lerp (line[0], line[1], 0.5), a,
                         a != b ? b : RW_NONE);
            }
          RwCadFault *fault =
              &g_array_index (faults, RwCadFault, rw_pair_table_find (fault_of, a, b));
          g_array_append_vals (fault->lines, line, 2);
          fault->size += rw_distance (line[0], line[1]);
        }
    }
  for (guint i = faults->len; i-- > first;)
    if (g_array_index (faults, RwCadFault, i).size < 4 * tolerance)
      g_array_remove_index (faults, i);
}

GArray *
rw_cad_find_faults (const RwCad *cad)
{
  GArray *faults = g_array_new (FALSE, FALSE, sizeof (RwCadFault));
  g_array_set_clear_func (faults, clear_fault);
  find_openings (cad, faults);
  if (cad->triangles->len > 0)
    find_crossings (cad, faults);
  return faults;
}

/* With its first group, if it has one. */
static void
append_face (GString *text, const RwCad *cad, int face)
{
  int n_groups;
  const int *groups = rw_label_groups (cad->groups, rw_cad_face (cad, face)->label, &n_groups);
  g_string_append_printf (text, "%d", face + 1);
  if (n_groups > 0)
    g_string_append_printf (text, " (%s)", rw_groups_get (cad->groups, groups[0])->name);
}

static void
append_number (GString *text, const char *before, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append (text, before);
  g_string_append (text, g_ascii_formatd (digits, sizeof digits, "%.5g", number));
}

char *
rw_cad_fault_describe (const RwCad *cad, const RwCadFault *fault)
{
  static const char *const openings[] = { "Open shell with a rim of length ", "Gap of ",
                                          "Self-intersection of length " };
  GString *text = g_string_new (NULL);
  append_number (text, openings[fault->kind], fault->size);
  g_string_append (text, fault->faces[1] == RW_NONE ? " on face " : " between faces ");
  append_face (text, cad, fault->faces[0]);
  if (fault->faces[1] != RW_NONE)
    {
      g_string_append (text, " and ");
      append_face (text, cad, fault->faces[1]);
    }
  /* What is zero but for rounding reads as zero. */
  double noise = 1e-9 * (rw_length (fault->at) + fault->size);
  for (int axis = 0; axis < 3; axis++)
    {
      double value = rw_component (fault->at, axis);
      append_number (text, axis == 0 ? " at " : ",", fabs (value) > noise ? value : 0);
    }
  return g_string_free (text, FALSE);
}

gboolean
rw_cad_check_closed (const RwCad *cad, GError **error)
{
  g_autoptr (GArray) faults = rw_cad_find_faults (cad);
  if (faults->len == 0)
    return TRUE;
  g_autoptr (GString) text = g_string_new ("The part bounds no volume");
  for (guint i = 0; i < MIN (faults->len, MAX_DESCRIBED); i++)
    {
      g_autofree char *sentence =
          rw_cad_fault_describe (cad, &g_array_index (faults, RwCadFault, i));
      g_string_append_printf (text, ". %s", sentence);
    }
  if (faults->len > MAX_DESCRIBED)
    g_string_append_printf (text, ". There are %u more faults", faults->len - MAX_DESCRIBED);
  return rw_fail (error, RW_ERROR_INVALID_MESH, "%s", text->str);
}
