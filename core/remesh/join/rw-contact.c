#include "core/remesh/join/rw-contact.h"

#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"
#include "core/remesh/rw-zone.h"

/* Growth of the element size with the distance from the contact. */
#define GRADING 0.4

/* In sizes of the smallest elements at the contact, and of the usual ones. */
#define USUAL_GAP 0.01
#define WIDEST_GAP 0.25

/* How far a curved face may be from its facet, in the facet's radius. */
#define SAG 0.2

/* A tetrahedron, or a triangle of a skin. */
typedef struct
{
  RwVec3 corners[4], centre;
  int n_corners;
  double radius, size;
  RwIndex cell;
} Piece;

typedef struct
{
  RwVec3 centre;
  double radius, size;
  int dimension;
} Sample;

double
rw_mesh_mean_edge (const RwMesh *mesh, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  double sum = 0;
  for (int i = 0; i < shape->n_edges; i++)
    sum += rw_distance (mesh->xyz[nodes[shape->edges[i][0]]], mesh->xyz[nodes[shape->edges[i][1]]]);
  return sum / MAX (shape->n_edges, 1);
}

static Piece
make_piece (const RwVec3 *corners, int n_corners, RwIndex cell)
{
  Piece piece = { .n_corners = n_corners, .cell = cell };
  for (int i = 0; i < n_corners; i++)
    {
      piece.corners[i] = corners[i];
      piece.centre = rw_lerp (piece.centre, corners[i], 1.0 / (i + 1));
      for (int j = 0; j < i; j++)
        piece.size += 2 * rw_distance (corners[i], corners[j]) / (n_corners * (n_corners - 1));
    }
  for (int i = 0; i < n_corners; i++)
    piece.radius = fmax (piece.radius, rw_distance (corners[i], piece.centre));
  return piece;
}

static double
distance_to_piece (const Piece *piece, RwVec3 p)
{
  double least = INFINITY, weights[4];
  if (piece->n_corners == 4 && rw_tet_weights (piece->corners, p, weights) >= 0)
    return 0;
  for (int i = 0; i < (piece->n_corners == 4 ? 4 : 1); i++)
    {
      const RwVec3 face[] = { piece->corners[i], piece->corners[(i + 1) % 4],
                              piece->corners[(i + 2) % 4] };
      least = fmin (least, rw_distance (p, rw_triangle_closest (face, p, NULL)));
    }
  return least;
}

static gboolean
may_touch (const Piece *a, const Piece *b, double gap)
{
  double margin = gap + SAG * fmin (a->radius, b->radius) + 0.05 * fmax (a->radius, b->radius);
  return rw_distance (a->centre, b->centre) <= a->radius + b->radius + margin
         && distance_to_piece (a, b->centre) <= b->radius + margin
         && distance_to_piece (b, a->centre) <= a->radius + margin;
}

static RwCellKind
linear_kind (const RwMesh *mesh, RwIndex cell)
{
  return rw_mesh_cell_shape (mesh, cell)->linear;
}

/* The second part's tetrahedra count whole, since the first part's skin may pass through them. */
static GArray *
list_second_pieces (const RwContact *contact)
{
  const RwMesh *mesh = contact->mesh;
  GArray *pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  RW_FOREACH_CELL (mesh, cell)
    if (linear_kind (mesh, cell) == RW_CELL_TET4
        && rw_mesh_cell_nodes (mesh, cell)[0] >= contact->settings.second_part)
      {
        RwVec3 points[RW_MAX_CELL_NODES];
        rw_mesh_cell_points (mesh, cell, points);
        Piece piece = make_piece (points, 4, cell);
        g_array_append_val (pieces, piece);
      }
  for (guint i = 0; i < contact->skins[1]->facets->len; i++)
    {
      const RwSkinFacet *facet = rw_part_skin_facet (contact->skins[1], i);
      Piece piece = make_piece (facet->corners, 3, facet->cell);
      if (linear_kind (mesh, facet->cell) != RW_CELL_TET4)
        g_array_append_val (pieces, piece);
    }
  return pieces;
}

enum
{
  TOUCHES = 1,
  SAMPLED = 2
};

static void
note_piece (RwContact *contact, guint8 *states, int part, const Piece *piece, gboolean is_finer)
{
  RwCellKind kind = linear_kind (contact->mesh, piece->cell);
  if (kind != RW_CELL_TET4 && kind != RW_CELL_TRI3)
    contact->frozen[part] = piece->cell;
  if (!(states[piece->cell] & TOUCHES))
    g_array_append_val (contact->cells, piece->cell);
  if (is_finer && !(states[piece->cell] & SAMPLED))
    {
      Sample sample = { piece->centre, piece->radius, piece->size, rw_cell_shapes[kind].dimension };
      g_array_append_val (contact->samples, sample);
    }
  states[piece->cell] |= TOUCHES | (is_finer ? SAMPLED : 0);
}

static void
find_pairs (RwContact *contact)
{
  g_autoptr (GArray) pieces = list_second_pieces (contact);
  g_autoptr (GArray) near = rw_indices_new ();
  g_autofree guint8 *states = g_new0 (guint8, contact->mesh->n_cells + 1);
  for (guint i = 0; i < pieces->len; i++)
    {
      const Piece *second = &g_array_index (pieces, Piece, i);
      rw_box_tree_gather (
          contact->skins[0]->tree,
          rw_box_near (second->corners, second->n_corners, contact->settings.gap + second->radius),
          g_array_set_size (near, 0));
      RW_FOREACH_INDEX (near, index)
        {
          const RwSkinFacet *facet = rw_part_skin_facet (contact->skins[0], index);
          Piece first = make_piece (facet->corners, 3, facet->cell);
          if (!may_touch (&first, second, contact->settings.gap))
            continue;
          note_piece (contact, states, 0, &first, first.size < second->size);
          note_piece (contact, states, 1, second, first.size >= second->size);
        }
    }
}

gboolean
rw_contact_buries (const RwContact *contact, int part, gboolean of_shell, RwVec3 p)
{
  return rw_part_skin_in_solid (contact->skins[!part], p)
         || (of_shell && contact->settings.trim
             && rw_part_skin_in_shell (contact->skins[!part], p));
}

static void
list_nodes (RwContact *contact)
{
  const RwMesh *mesh = contact->mesh;
  const RwJoinSettings *settings = &contact->settings;
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  RW_FOREACH_INDEX (contact->cells, cell)
    for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_corners; i++)
      rw_indices_add_once (contact->nodes, seen, rw_mesh_cell_nodes (mesh, cell)[i]);
  for (RwIndex node = rw_mesh_next_node (mesh, settings->trim ? 0 : settings->second_part);
       node < mesh->n_nodes; node = rw_mesh_next_node (mesh, node + 1))
    {
      int part = node >= settings->second_part;
      if (!seen[node]
          && ((part == 1 && settings->roof != NULL)
              || rw_contact_buries (contact, part, TRUE, mesh->xyz[node])))
        rw_indices_add_once (contact->nodes, seen, node);
    }
}

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  double first = ((const Sample *) a)->size, second = ((const Sample *) b)->size;
  return (first > second) - (first < second);
}

static gboolean
settle_sizes (RwContact *contact, GError **error)
{
  RwJoinSettings *settings = &contact->settings;
  Sample *samples = (Sample *) contact->samples->data;
  guint count = contact->samples->len;
  g_autofree RwBox *boxes = g_new (RwBox, count);
  double n_cells = 0;
  g_array_sort (contact->samples, compare_sizes);
  for (guint i = 0; i < count; i++)
    {
      boxes[i] = rw_box_near (&samples[i].centre, 1, samples[i].radius);
      n_cells += 4 * pow (samples[i].size / settings->size, samples[i].dimension);
      samples[i].size = isfinite (settings->size) ? settings->size : 1.15 * samples[i].size;
    }
  contact->sample_tree = rw_box_tree_new (boxes, (int) count);

  if (n_cells > RW_MAX_NEW_CELLS)
    return rw_fail (error, RW_ERROR_LIMIT,
                    "Elements of size %g are too small for this mesh: the edit would make more "
                    "than %d of them",
                    settings->size, RW_MAX_NEW_CELLS);
  if (settings->gap > WIDEST_GAP * samples[count / 2].size)
    return rw_fail (error, RW_ERROR_USAGE,
                    "A gap of %g is too wide for the elements at the contact; the most is %.3g. "
                    "Move the part nearer",
                    settings->gap, 0.99 * WIDEST_GAP * samples[count / 2].size);
  if (settings->gap == 0)
    settings->gap = USUAL_GAP * fmin (samples[0].size, samples[0].radius * 2);
  return TRUE;
}

gboolean
rw_contact_refuse_apart (const RwContact *contact, GError **error)
{
  double least = INFINITY, distance;
  for (int part = 0; part < 2; part++)
    for (guint i = 0; i < contact->skins[part]->facets->len; i++)
      for (int j = 0; j < 3; j++)
        {
          rw_part_skin_nearest (contact->skins[!part],
                                rw_part_skin_facet (contact->skins[part], i)->corners[j],
                                &distance);
          least = fmin (least, distance);
        }
  if (rw_contact_buries (contact, 1, TRUE, rw_part_skin_facet (contact->skins[1], 0)->corners[0])
      && least > contact->settings.gap)
    return rw_fail (error, RW_ERROR_MISSED,
                    "The second part lies wholly inside the first, and adds nothing");
  if (least <= contact->settings.gap)
    return rw_fail (error, RW_ERROR_MISSED,
                    "The parts touch only at points or along a line, which carries no load. Move "
                    "the second one, or allow a wider gap (--gap)");
  return rw_fail (error, RW_ERROR_MISSED,
                  "The parts do not touch: they are about %.3g apart. Move the second one, or "
                  "allow a small gap (--gap)",
                  least);
}

RwContact *
rw_contact_new (const RwMesh *mesh, const RwJoinSettings *settings, GError **error)
{
  g_autoptr (GArray) sides = rw_mesh_find_skin (mesh);
  g_autoptr (RwContact) contact = g_new (RwContact, 1);
  *contact = (RwContact){
    .mesh = mesh,
    .settings = *settings,
    .has_own_gap = settings->gap == 0,
    .skins = { rw_part_skin_new (mesh, sides, 0, settings->second_part),
               rw_part_skin_new (mesh, sides, settings->second_part, mesh->n_nodes) },
    .cells = rw_indices_new (),
    .nodes = rw_indices_new (),
    .samples = g_array_new (FALSE, FALSE, sizeof (Sample)),
    .frozen = { RW_NONE, RW_NONE },
  };
  gboolean encloses = FALSE;
  for (int part = 0; part < 2; part++)
    {
      encloses |= contact->skins[part]->has_solids || contact->skins[part]->has_closed_shells;
      if (contact->skins[part]->facets->len > 0)
        continue;
      rw_fail (error, RW_ERROR_UNSUPPORTED, "The %s part has neither solids nor shells",
               part == 0 ? "first" : "second");
      return NULL;
    }
  if (settings->trim && !encloses)
    {
      rw_fail (error, RW_ERROR_USAGE,
               "--trim needs a part with an inside, but both are shells that are not closed");
      return NULL;
    }

  find_pairs (contact);
  if (contact->samples->len == 0 ? !rw_contact_refuse_apart (contact, error)
                                 : !settle_sizes (contact, error))
    return NULL;
  list_nodes (contact);
  return g_steal_pointer (&contact);
}

void
rw_contact_free (RwContact *contact)
{
  if (contact == NULL)
    return;
  rw_part_skin_free (contact->skins[0]);
  rw_part_skin_free (contact->skins[1]);
  g_array_unref (contact->cells);
  g_array_unref (contact->nodes);
  g_array_unref (contact->samples);
  rw_box_tree_free (contact->sample_tree);
  g_free (contact);
}

typedef struct
{
  const Sample *samples;
  RwVec3 p;
  double fineness, least_size;
} SizeQuery;

/* The size that a sample allows, as a distance. Less the least size, so that the tree prunes. */
static double
size_as_distance (int item, gpointer data)
{
  const SizeQuery *query = data;
  const Sample *sample = &query->samples[item];
  return query->fineness * (sample->size - query->least_size) / GRADING
         + fmax (rw_distance (sample->centre, query->p) - sample->radius, 0);
}

double
rw_contact_size (const RwContact *contact, RwVec3 p, double fineness)
{
  const Sample *samples = (const Sample *) contact->samples->data;
  SizeQuery query = { samples, p, fineness, samples[0].size };
  int best = rw_box_tree_nearest (contact->sample_tree, p, size_as_distance, &query);
  return best < 0 ? INFINITY
                  : fineness * query.least_size + GRADING * size_as_distance (best, &query);
}
