#include "core/groups/rw-domain.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-adjacency.h"

/* A cell, face or edge is *full* when the group holds all its nodes. */

#define N_SAMPLES 96
/* A volume picked by coordinates has a few members outside its full solids. */
#define BULK_SHARE 0.9
#define SMOOTH_COSINE 0.95

typedef enum
{
  UNDECIDED,
  NO,
  YES
} Answer;

typedef struct
{
  RwIndex n_nodes;
  gboolean has_middle;
  gboolean on_quadratic;
} Census;

/* One node group. */
typedef struct
{
  const RwMesh *mesh;
  guint8 *holds; /* By label. */
  Census census;
  gboolean has_every_node;
  Answer is_bulk;
} Region;

struct RwDomains
{
  const RwMesh *mesh;
  RwGroups *groups;
  RwLabel n_labels;
  int n_groups;
  Census *census;  /* By label; NULL until a node group is met. */
  RwIndex n_nodes; /* Live ones. */
  Region *regions; /* By group; blank until first used. */
  int *found;      /* Room for all groups. */
  gboolean knows_corner_only;
  RwLabel corner_only;
};

typedef struct
{
  RwIndex corners[4];
  int n_corners;
} Face;

static gboolean
has_node (const Region *region, RwIndex node)
{
  return region->holds[region->mesh->nodes[node].label];
}

static gboolean
has_nodes (const Region *region, const RwIndex *nodes, int n_nodes)
{
  for (int i = 0; i < n_nodes; i++)
    if (!has_node (region, nodes[i]))
      return FALSE;
  return TRUE;
}

static RwIndex
listed_middle (const Region *region, RwIndex a, RwIndex b)
{
  return region->census.has_middle && a != b ? rw_mesh_find_middle (region->mesh, a, b) : RW_NONE;
}

static gboolean
is_full_edge (const Region *region, RwIndex a, RwIndex b)
{
  if (!has_node (region, a) || !has_node (region, b))
    return FALSE;
  RwIndex middle = listed_middle (region, a, b);
  return middle == RW_NONE || has_node (region, middle);
}

static gboolean
is_full_face (const Region *region, const Face *face)
{
  gboolean full = has_nodes (region, face->corners, face->n_corners);
  for (int i = 0; full && i < face->n_corners; i++)
    full = is_full_edge (region, face->corners[i], face->corners[(i + 1) % face->n_corners]);
  return full;
}

static gboolean
is_full_cell (const Region *region, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (region->mesh, cell);
  return has_nodes (region, rw_mesh_cell_nodes (region->mesh, cell),
                    region->census.has_middle ? shape->n_nodes : shape->n_corners);
}

static gboolean
is_solid (const RwMesh *mesh, RwIndex cell)
{
  return rw_mesh_cell_shape (mesh, cell)->dimension == 3;
}

static gboolean
cell_has_nodes (const RwMesh *mesh, RwIndex cell, const RwIndex *nodes, int n_nodes)
{
  for (int i = n_nodes - 1; i >= 0; i--)
    if (rw_mesh_find_in_cell (mesh, cell, nodes[i]) < 0)
      return FALSE;
  return TRUE;
}

static gboolean
face_has_node (const Face *face, RwIndex node)
{
  for (int i = 0; i < face->n_corners; i++)
    if (face->corners[i] == node)
      return TRUE;
  return FALSE;
}

/* A collapsed cell names a corner twice. */
static Face
make_face (const RwIndex *corners, int n_corners)
{
  Face face = { 0 };
  for (int i = 0; i < n_corners; i++)
    if (!face_has_node (&face, corners[i]))
      face.corners[face.n_corners++] = corners[i];
  return face;
}

/* The faces of a solid, or the one that a shell or mark is, that meet at @node. */
static int
list_faces_at (const RwMesh *mesh, RwIndex cell, RwIndex node, Face faces[6])
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  int n_faces = 0;
  if (shape->dimension == 2)
    faces[n_faces++] = make_face (rw_mesh_cell_nodes (mesh, cell), shape->n_corners);
  for (int side = 0; shape->dimension == 3 && side < shape->n_sides; side++)
    {
      guint8 local[RW_MAX_SIDE_NODES];
      RwIndex corners[4];
      int n_corners = rw_cell_shapes[rw_cell_side (shape->linear, side, local)].n_corners;
      for (int i = 0; i < n_corners; i++)
        corners[i] = rw_mesh_cell_nodes (mesh, cell)[local[i]];
      faces[n_faces] = make_face (corners, n_corners);
      n_faces += faces[n_faces].n_corners >= 3 && face_has_node (&faces[n_faces], node);
    }
  return n_faces;
}

static gboolean
is_on_skin (const RwMesh *mesh, RwIndex node)
{
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      Face faces[6];
      for (int i = list_faces_at (mesh, cell, node, faces) - 1; i >= 0; i--)
        if (rw_mesh_find_sides (mesh, faces[i].corners, faces[i].n_corners, NULL, 0) == 1)
          return TRUE;
    }
  return FALSE;
}

static gboolean
is_facet (const RwMesh *mesh, const Face *face)
{
  RwSide sides[2];
  if (rw_mesh_find_sides (mesh, face->corners, face->n_corners, sides, 2) != 2
      || mesh->cells[sides[0].cell].label != mesh->cells[sides[1].cell].label)
    return TRUE;
  RW_FOREACH_AROUND (mesh, face->corners[0], cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 2
        && cell_has_nodes (mesh, cell, face->corners, face->n_corners))
      return TRUE;
  return FALSE;
}

static gboolean
is_middle (const RwMesh *mesh, RwIndex node)
{
  RW_FOREACH_AROUND (mesh, node, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension > 0)
      return rw_mesh_find_in_cell (mesh, cell, node) >= rw_mesh_cell_shape (mesh, cell)->n_corners;
  return FALSE;
}

/* Solids */

typedef struct
{
  int n_solids, n_full;
} Surroundings;

static Surroundings
count_solids (const Region *region, RwIndex node)
{
  Surroundings around = { 0 };
  RW_FOREACH_AROUND (region->mesh, node, cell)
    if (is_solid (region->mesh, cell))
      {
        around.n_solids++;
        around.n_full += is_full_cell (region, cell);
      }
  return around;
}

static gboolean
touches_inner_stranger (const Region *region, RwIndex node)
{
  const RwMesh *mesh = region->mesh;
  RW_FOREACH_AROUND (mesh, node, cell)
    for (int i = 0; is_solid (mesh, cell) && i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
      {
        RwIndex other = rw_mesh_cell_nodes (mesh, cell)[i];
        if (!has_node (region, other) && !is_on_skin (mesh, other))
          return TRUE;
      }
  return FALSE;
}

/* A coarse mesh has full solids at most nodes of a group of faces too; but such a group keeps to
 * the skin though there are nodes below it. */
static gboolean
keeps_to_skin (const Region *region, const GArray *sample)
{
  for (guint i = 0; i < sample->len; i++)
    if (!is_on_skin (region->mesh, g_array_index (sample, RwIndex, i)))
      return FALSE;
  for (guint i = 0; i < sample->len; i++)
    if (touches_inner_stranger (region, g_array_index (sample, RwIndex, i)))
      return TRUE;
  return FALSE;
}

static GArray *
sample_solid_corners (const Region *region)
{
  GArray *sample = rw_indices_new ();
  /* Most members of a quadratic group are mid-side nodes. */
  int stride = region->census.n_nodes / (N_SAMPLES * (region->census.has_middle ? 6 : 1)) | 1;
  int rank = 0;
  RW_FOREACH_NODE (region->mesh, node)
    if (has_node (region, node) && rank++ % stride == 0 && !is_middle (region->mesh, node)
        && count_solids (region, node).n_solids > 0)
      g_array_append_val (sample, node);
  return sample;
}

/* Whether the group as a whole means a volume. */
static gboolean
is_bulk (Region *region)
{
  if (region->is_bulk == UNDECIDED)
    {
      g_autoptr (GArray) sample = sample_solid_corners (region);
      int n_inside = 0;
      for (guint i = 0; i < sample->len; i++)
        n_inside += count_solids (region, g_array_index (sample, RwIndex, i)).n_full > 0;
      region->is_bulk =
          n_inside > BULK_SHARE * sample->len && !keeps_to_skin (region, sample) ? YES : NO;
    }
  return region->is_bulk == YES;
}

static gboolean
has_buried_corner (const Region *region, RwIndex cell)
{
  for (int i = 0; i < rw_mesh_cell_shape (region->mesh, cell)->n_corners; i++)
    {
      RwIndex node = rw_mesh_cell_nodes (region->mesh, cell)[i];
      Surroundings around = count_solids (region, node);
      if (around.n_full == around.n_solids && !is_on_skin (region->mesh, node))
        return TRUE;
    }
  return FALSE;
}

static gboolean
covers_solid (Region *region, RwIndex cell)
{
  const RwMesh *mesh = region->mesh;
  if (!is_full_cell (region, cell))
    return FALSE;
  if (is_bulk (region))
    return TRUE;
  /* A group of mixed dimensions means the volume near the nodes that it buries. */
  for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
    RW_FOREACH_AROUND (mesh, rw_mesh_cell_nodes (mesh, cell)[i], other)
      if (is_solid (mesh, other) && is_full_cell (region, other)
          && has_buried_corner (region, other))
        return TRUE;
  return FALSE;
}

static gboolean
in_covered_solid (Region *region, const RwIndex *corners, int n_corners)
{
  RW_FOREACH_AROUND (region->mesh, corners[0], cell)
    if (is_solid (region->mesh, cell) && cell_has_nodes (region->mesh, cell, corners, n_corners)
        && covers_solid (region, cell))
      return TRUE;
  return FALSE;
}

/* Faces */

static gboolean
is_listed (const GArray *faces, const Face *face)
{
  for (guint i = 0; i < faces->len; i++)
    {
      const Face *other = &g_array_index (faces, Face, i);
      if (face_has_node (other, face->corners[0]) && face_has_node (other, face->corners[1])
          && face_has_node (other, face->corners[2]))
        return TRUE;
    }
  return FALSE;
}

static GArray *
list_full_faces (const Region *region, RwIndex node)
{
  GArray *full = g_array_new (FALSE, FALSE, sizeof (Face));
  RW_FOREACH_AROUND (region->mesh, node, cell)
    {
      Face faces[6];
      for (int i = list_faces_at (region->mesh, cell, node, faces) - 1; i >= 0; i--)
        if (!is_listed (full, &faces[i]) && is_full_face (region, &faces[i]))
          g_array_append_val (full, faces[i]);
    }
  return full;
}

static gboolean
bounds_full_solid (const Region *region, const Face *face)
{
  RwSide sides[2];
  int n_sides = rw_mesh_find_sides (region->mesh, face->corners, face->n_corners, sides, 2);
  return n_sides == 2
         && (is_full_cell (region, sides[0].cell) || is_full_cell (region, sides[1].cell));
}

static RwVec3
face_normal (const RwMesh *mesh, const Face *face)
{
  return rw_unit (rw_triangle_normal (mesh->xyz[face->corners[0]], mesh->xyz[face->corners[1]],
                                      mesh->xyz[face->corners[2]]));
}

/* A node of several full faces, whose membership no facet explains. */
static gboolean
is_section_node (const Region *region, RwIndex node)
{
  g_autoptr (GArray) faces = list_full_faces (region, node);
  for (guint i = 0; i < faces->len; i++)
    if (is_facet (region->mesh, &g_array_index (faces, Face, i)))
      return FALSE;
  return faces->len >= 2;
}

static gboolean
is_plainly_section (const Region *region, const Face *face)
{
  for (int i = 0; i < face->n_corners; i++)
    if (is_section_node (region, face->corners[i]))
      return !bounds_full_solid (region, face);
  return FALSE;
}

/* Where a section meets another face of the group, full faces cut across the angle too. */
static gboolean
continues_section (const Region *region, const Face *face, RwIndex node)
{
  g_autoptr (GArray) faces = list_full_faces (region, node);
  RwVec3 normal = face_normal (region->mesh, face);
  for (guint i = 0; i < faces->len; i++)
    {
      const Face *other = &g_array_index (faces, Face, i);
      if (fabs (rw_dot (normal, face_normal (region->mesh, other))) > SMOOTH_COSINE
          && is_plainly_section (region, other))
        return TRUE;
    }
  return FALSE;
}

static gboolean
covers_full_face (Region *region, const Face *face)
{
  if (in_covered_solid (region, face->corners, face->n_corners) || is_facet (region->mesh, face))
    return TRUE;
  for (int i = 0; i < face->n_corners; i++)
    if (continues_section (region, face, face->corners[i]))
      return TRUE;
  return FALSE;
}

static GArray *
list_covered_faces (Region *region, RwIndex node)
{
  GArray *faces = list_full_faces (region, node);
  for (guint i = faces->len; i-- > 0;)
    if (!covers_full_face (region, &g_array_index (faces, Face, i)))
      g_array_remove_index_fast (faces, i);
  return faces;
}

/* Edges */

static gboolean
in_covered_face (Region *region, RwIndex a, RwIndex b)
{
  RW_FOREACH_AROUND (region->mesh, a, cell)
    {
      Face faces[6];
      if (rw_mesh_find_in_cell (region->mesh, cell, b) < 0)
        continue;
      for (int i = list_faces_at (region->mesh, cell, a, faces) - 1; i >= 0; i--)
        if (face_has_node (&faces[i], b) && is_full_face (region, &faces[i])
            && covers_full_face (region, &faces[i]))
          return TRUE;
    }
  return FALSE;
}

/* On a covered area of several faces. One triangle alone is just the bend of a chain. */
static gboolean
is_on_sheet (Region *region, RwIndex node)
{
  g_autoptr (GArray) faces = list_covered_faces (region, node);
  if (faces->len != 1)
    return faces->len > 1;
  const Face *face = &g_array_index (faces, Face, 0);
  gboolean sheet = face->n_corners == 4;
  for (int i = 0; !sheet && i < face->n_corners; i++)
    {
      g_autoptr (GArray) others = list_covered_faces (region, face->corners[i]);
      sheet = others->len > 1;
    }
  return sheet;
}

static gboolean
chain_goes_on (const Region *region, RwIndex from, RwIndex node)
{
  RW_FOREACH_AROUND (region->mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (region->mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (region->mesh, cell);
      for (int i = 0; i < shape->n_edges; i++)
        {
          RwIndex a = nodes[shape->edges[i][0]], b = nodes[shape->edges[i][1]];
          if ((a == node) != (b == node) && a != from && b != from && is_full_edge (region, a, b))
            return TRUE;
        }
    }
  return FALSE;
}

/* The longest side of a full triangle cuts across the bend that the other two make. */
static gboolean
is_short_cut (const Region *region, RwIndex a, RwIndex b)
{
  const RwVec3 *xyz = region->mesh->xyz;
  g_autoptr (GArray) faces = list_full_faces (region, a);
  for (guint i = 0; i < faces->len; i++)
    {
      const Face *face = &g_array_index (faces, Face, i);
      gboolean longest = face->n_corners == 3 && face_has_node (face, b);
      for (int j = 0; longest && j < 3; j++)
        longest = rw_distance2 (xyz[face->corners[j]], xyz[face->corners[(j + 1) % 3]])
                  <= rw_distance2 (xyz[a], xyz[b]);
      if (longest)
        return TRUE;
    }
  return FALSE;
}

static gboolean
covers_edge (Region *region, const RwIndex ends[2])
{
  RwIndex a = ends[0], b = ends[1], middle = listed_middle (region, a, b);
  /* A group that lists mid-side nodes says itself which edges it means. */
  if (middle != RW_NONE)
    return has_node (region, middle);
  if (in_covered_solid (region, ends, 2) || in_covered_face (region, a, b))
    return TRUE;
  return ((chain_goes_on (region, a, b) && !is_on_sheet (region, b))
          || (chain_goes_on (region, b, a) && !is_on_sheet (region, a)))
         && !is_short_cut (region, a, b);
}

static gboolean
covers (Region *region, const RwIndex *corners, int n_corners, int dimension)
{
  if (region->has_every_node)
    return TRUE;
  if (!has_nodes (region, corners, n_corners))
    return FALSE;
  if (dimension == 3)
    return in_covered_solid (region, corners, n_corners);
  if (dimension == 1)
    return covers_edge (region, corners);
  Face face = make_face (corners, n_corners);
  return face.n_corners >= 3 && is_full_face (region, &face) && covers_full_face (region, &face);
}

/* Groups */

static void
take_census (RwDomains *domains)
{
  const RwMesh *mesh = domains->mesh;
  domains->census = g_new0 (Census, domains->n_labels);
  RW_FOREACH_NODE (mesh, node)
    {
      Census *census = &domains->census[mesh->nodes[node].label];
      domains->n_nodes++;
      census->n_nodes++;
      if (mesh->nodes[node].label == 0 || census->has_middle)
        continue;
      RW_FOREACH_AROUND (mesh, node, cell)
        {
          const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
          if (shape->dimension == 0)
            continue;
          census->on_quadratic |= shape->n_nodes > shape->n_corners;
          census->has_middle = shape->n_nodes > shape->n_corners && is_middle (mesh, node);
          break;
        }
    }
}

/* NULL for a group that never spreads. */
static Region *
get_region (RwDomains *domains, int group)
{
  const RwGroup *about = rw_groups_get (domains->groups, group);
  if (about->kind != RW_GROUP_NODES || about->pinned)
    return NULL;
  Region *region = &domains->regions[group];
  if (region->holds != NULL)
    return region;

  if (domains->census == NULL)
    take_census (domains);
  region->mesh = domains->mesh;
  region->holds = g_new0 (guint8, domains->n_labels);
  for (RwLabel label = 1; label < domains->n_labels; label++)
    if (domains->census[label].n_nodes > 0 && rw_label_has (domains->groups, label, group))
      {
        region->holds[label] = TRUE;
        region->census.n_nodes += domains->census[label].n_nodes;
        region->census.has_middle |= domains->census[label].has_middle;
        region->census.on_quadratic |= domains->census[label].on_quadratic;
      }
  region->has_every_node = region->census.n_nodes == domains->n_nodes;
  return region;
}

RwDomains *
rw_domains_new (const RwMesh *mesh, RwGroups *groups)
{
  RwDomains *domains = g_new0 (RwDomains, 1);
  domains->mesh = mesh;
  domains->groups = groups;
  domains->n_labels = rw_groups_count_labels (groups);
  domains->n_groups = rw_groups_count (groups);
  domains->regions = g_new0 (Region, domains->n_groups);
  domains->found = g_new (int, domains->n_groups);
  return domains;
}

void
rw_domains_free (RwDomains *domains)
{
  if (domains == NULL)
    return;
  for (int group = 0; group < domains->n_groups; group++)
    g_free (domains->regions[group].holds);
  g_free (domains->regions);
  g_free (domains->census);
  g_free (domains->found);
  g_free (domains);
}

RwLabel
rw_domains_cover (RwDomains *domains, const RwIndex *corners, int n_corners, int dimension)
{
  for (int i = 0; i < n_corners; i++)
    if (domains->mesh->nodes[corners[i]].label == 0)
      return 0;

  RwLabel first = domains->mesh->nodes[corners[0]].label;
  int n_candidates, n_found = 0;
  const int *candidates = rw_label_groups (domains->groups, first, &n_candidates);
  for (int i = 0; i < n_candidates; i++)
    {
      Region *region = get_region (domains, candidates[i]);
      if (region != NULL && covers (region, corners, n_corners, dimension))
        domains->found[n_found++] = candidates[i];
    }
  return n_found == n_candidates ? first
                                 : rw_label_intern (domains->groups, domains->found, n_found);
}

RwLabel
rw_domains_corner_only (RwDomains *domains)
{
  if (!domains->knows_corner_only)
    {
      int n_found = 0;
      for (int group = 0; group < domains->n_groups; group++)
        {
          const Region *region = get_region (domains, group);
          if (region != NULL && region->census.on_quadratic && !region->census.has_middle)
            domains->found[n_found++] = group;
        }
      domains->corner_only = rw_label_intern (domains->groups, domains->found, n_found);
      domains->knows_corner_only = TRUE;
    }
  return domains->corner_only;
}

RwLabel
rw_lone_groups (const RwMesh *mesh, RwDomains *domains, RwGroups *groups, RwIndex node)
{
  RwLabel lone = mesh->nodes[node].label;
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_edges && lone != 0 && shape->dimension >= 2; i++)
        {
          const RwIndex ends[] = { nodes[shape->edges[i][0]], nodes[shape->edges[i][1]] };
          if (ends[0] == node || ends[1] == node
              || (shape->n_nodes > shape->n_corners && nodes[shape->n_corners + i] == node))
            lone = rw_label_difference (groups, lone, rw_domains_cover (domains, ends, 2, 1));
        }
      if (lone == 0)
        break;
    }
  return lone;
}
