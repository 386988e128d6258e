/* The discrete model of an existing mesh. Its faces are the recognised surfaces, divided at the
 * borders of groups; its nodes are the vertices of the extract. */

#include "core/mesher/rw-bodies.h"
#include "core/mesher/rw-part.h"
#include "core/remesh/rw-topology.h"

#include <string.h>

typedef struct
{
  RwPart *part;
  const RwComplex *complex;
  const RwBodies *bodies;
  guint8 *seen;   /* By simplex. */
  int *corner_of; /* By vertex: its place among the model's vertices, from 1. */
} Builder;

static RwTag
without_geometry (RwTag tag)
{
  tag.surfaces[0] = tag.surfaces[1] = tag.curve = RW_NONE;
  tag.facing = 0;
  return tag;
}

static RwTag
tet_tag (const Builder *builder, int solid)
{
  int known = rw_index_at (builder->bodies->tags, solid);
  if (known != RW_NONE)
    return *rw_tag (builder->complex, known);
  RwTag tag = rw_tag_blank (3);
  tag.body = TRUE;
  rw_tag_add_rider (&tag, rw_part_element (RW_CELL_TET4, 0));
  return tag;
}

/* A shell that is now a solid's skin keeps only the elements that are in groups. */
static RwTag
skin_tag (const RwTag *shell)
{
  RwTag tag = *shell;
  tag.body = FALSE;
  tag.n_riders = 0;
  memset (tag.riders, 0, sizeof tag.riders);
  for (int i = 0; i < shell->n_riders; i++)
    {
      RwRider rider = shell->riders[i];
      rider.reversed = FALSE;
      if (rider.label != 0)
        rw_tag_add_rider (&tag, rider);
    }
  return tag;
}

/* Faces point out of the material, or else as their elements do. */
static gboolean
is_turned (const Builder *builder, int s)
{
  const int *sides = builder->bodies->sides[s];
  const RwTag *tag = rw_tag_of (builder->complex, s);
  return sides[RW_BEHIND] != sides[RW_AHEAD] ? sides[RW_BEHIND] < sides[RW_AHEAD]
                                             : tag->n_riders > 0 && tag->riders[0].reversed;
}

static RwCadFace
face_of (const Builder *builder, int s, RwTag *tag)
{
  const int *sides = builder->bodies->sides[s];
  gboolean turned = is_turned (builder, s);
  const RwTag *own = rw_tag_of (builder->complex, s);
  *tag = without_geometry (turned ? rw_tag_turned (own) : *own);
  if (tag->body && sides[turned] != RW_NONE)
    *tag = skin_tag (tag);
  return (RwCadFace){ .first_triangle = (int) builder->part->cad->triangles->len,
                      .solids = { sides[turned], sides[!turned] },
                      .kind = rw_complex_surface (builder->complex, own->surfaces[0])->kind };
}

static void
add_face (const Builder *builder, int seed)
{
  const RwComplex *complex = builder->complex;
  RwCad *cad = builder->part->cad;
  RwTag tag;
  RwCadFace face = face_of (builder, seed, &tag);
  g_autoptr (GArray) members = rw_indices_new ();
  rw_indices_add_once (members, builder->seen, seed);
  for (guint i = 0; i < members->len; i++)
    {
      int s = rw_index_at (members, i), turned = is_turned (builder, s);
      const int *v = complex->simplices[s].v;
      RwCadTriangle triangle = { { v[turned], v[!turned], v[2] }, (int) cad->faces->len };
      g_array_append_val (cad->triangles, triangle);
      for (int j = 0; j < 3; j++)
        {
          const int ends[] = { v[j], v[(j + 1) % 3] };
          int other = rw_find_holder (complex, 2, ends, 2, s);
          if (other != RW_NONE && rw_find_simplex (complex, ends, 2) == RW_NONE)
            rw_indices_add_once (members, builder->seen, other);
        }
    }
  face.n_triangles = (int) members->len;
  g_array_append_val (cad->faces, face);
  g_array_append_val (builder->part->carriers[2], rw_tag_of (complex, seed)->surfaces[0]);
  rw_part_append_tag (builder->part, &tag);
}

static gboolean
is_on_triangles (const RwComplex *complex, int edge)
{
  return rw_find_holder (complex, 2, complex->simplices[edge].v, 2, RW_NONE) != RW_NONE;
}

static int
other_edge (const RwComplex *complex, int vertex, int edge)
{
  const RwIncidence *edges = rw_incidence (complex, vertex, 1);
  return edges->items[edges->items[0] == edge];
}

static gboolean
is_corner (const RwComplex *complex, int vertex)
{
  const RwIncidence *edges = rw_incidence (complex, vertex, 1);
  if (complex->vertices[vertex].pinned || edges->count != 2)
    return complex->vertices[vertex].pinned || edges->count > 0;
  const RwSimplex *a = &complex->simplices[edges->items[0]],
                  *b = &complex->simplices[edges->items[1]];
  return a->tag != b->tag || !is_on_triangles (complex, edges->items[0])
         || !is_on_triangles (complex, edges->items[1])
         || (rw_part_tag_is_directed (rw_tag (complex, a->tag))
             && (a->v[0] == vertex) == (b->v[0] == vertex));
}

static int
ensure_corner (const Builder *builder, int vertex)
{
  GArray *vertices = builder->part->cad->vertices;
  if (builder->corner_of[vertex] == 0)
    builder->corner_of[vertex] =
        (int) g_array_append_vals (vertices, &(RwCadVertex){ vertex, 0 }, 1)->len;
  return builder->corner_of[vertex] - 1;
}

/* The chain from @vertex along @first, up to the next corner; unless its elements run the other
 * way. */
static void
add_edge (const Builder *builder, int vertex, int first)
{
  const RwComplex *complex = builder->complex;
  RwCad *cad = builder->part->cad;
  const RwTag *own = rw_tag_of (complex, first);
  RwTag tag = without_geometry (*own);
  if (complex->simplices[first].v[0] != vertex)
    tag = rw_tag_turned (&tag);
  if (tag.n_riders > 0 && tag.riders[0].reversed)
    return;
  RwCadEdge edge = { .first_node = (int) cad->edge_nodes->len,
                     .vertices = { ensure_corner (builder, vertex) } };
  g_array_append_val (cad->edge_nodes, vertex);
  for (int s = first;; s = other_edge (complex, vertex, s))
    {
      builder->seen[s] = TRUE;
      vertex = complex->simplices[s].v[complex->simplices[s].v[0] == vertex];
      g_array_append_val (cad->edge_nodes, vertex);
      if (builder->corner_of[vertex] != 0)
        break;
    }
  edge.n_nodes = (int) cad->edge_nodes->len - edge.first_node;
  edge.vertices[1] = ensure_corner (builder, vertex);
  g_array_append_val (cad->edges, edge);
  g_array_append_val (builder->part->carriers[1], own->curve);
  rw_part_append_tag (builder->part, &tag);
}

static void
add_edges (const Builder *builder)
{
  const RwComplex *complex = builder->complex;
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_incidence (complex, vertex, 2)->count > 0 && is_corner (complex, vertex))
      ensure_corner (builder, vertex);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    RW_FOREACH_INCIDENT (complex, vertex, 1, s)
      if (builder->corner_of[vertex] != 0 && !builder->seen[s] && is_on_triangles (complex, s))
        add_edge (builder, vertex, s);
  /* What is left are loops. */
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 1 && !builder->seen[s] && is_on_triangles (complex, s))
      {
        const RwTag *tag = rw_tag_of (complex, s);
        add_edge (builder, complex->simplices[s].v[tag->n_riders > 0 && tag->riders[0].reversed],
                  s);
      }
}

/* Lines inside the material cannot be handed to TetGen: their nodes and elements stay. */
static void
keep_inner_lines (RwPart *part)
{
  RwComplex *complex = part->extract->complex;
  RwZone *zone = part->zone;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int i = 0; i < 2 && complex->simplices[s].dimension == 1; i++)
      complex->vertices[complex->simplices[s].v[i]].pinned |= !is_on_triangles (complex, s);
  int count = 0;
  RW_FOREACH_INDEX (zone->cells, cell)
    {
      const RwIndex *nodes = rw_mesh_cell_nodes (zone->mesh, cell);
      if (rw_mesh_cell_shape (zone->mesh, cell)->dimension != 1
          || rw_find_on_edge (complex, 2, rw_zone_vertex (zone, nodes[0]),
                              rw_zone_vertex (zone, nodes[1]))
                 != RW_NONE)
        continue;
      zone->cell_states[cell] = RW_STATE_KEPT;
      count++;
    }
  if (count > 0)
    rw_part_warn (part,
                  "Line elements inside the material stay as they are, and share only their end "
                  "nodes with the new mesh: %d",
                  count);
}

static void
add_pins (const Builder *builder)
{
  const RwComplex *complex = builder->complex;
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      RwPin pin = { complex->vertices[vertex].at.node, vertex };
      if (!complex->vertices[vertex].pinned)
        continue;
      if (rw_incidence (complex, vertex, 2)->count > 0)
        g_array_append_val (builder->part->pins, pin);
      else
        {
          pin.place = builder->bodies->sides[rw_incidence (complex, vertex, 3)->items[0]][0];
          g_array_append_val (builder->part->inner_pins, pin);
        }
    }
}

static gboolean
check_cells (const RwModel *model, GError **error)
{
  RW_FOREACH_CELL (model->mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (model->mesh, cell);
      if (shape->dimension >= 2 && shape->linear != RW_CELL_TET4 && shape->linear != RW_CELL_TRI3
          && !rw_mesh_is_mark (model->mesh, cell))
        return rw_fail (error, RW_ERROR_FROZEN_CELLS,
                        "Element %u is a %s, and only tetrahedra and triangles can be meshed anew. "
                        "Convert the model first: rework convert --tets",
                        model->mesh->cells[cell].number, shape->name);
    }
  return rw_model_dimension (model) >= 2
         || rw_fail (error, RW_ERROR_MISSED, "The model has no surface to mesh");
}

/* Triangles that no solver's type or section makes a shell. */
static gboolean
is_only_shape (const RwModel *model)
{
  RW_FOREACH_CELL (model->mesh, cell)
    if (model->mesh->cells[cell].type != 0)
      return FALSE;
  return rw_model_dimension (model) == 2 && model->analysis->conditions->len == 0;
}

static gboolean
is_meant_closed (const RwModel *model)
{
  return g_strcmp0 (model->source.format, "stl") == 0
         || g_strcmp0 (model->source.format, "obj") == 0;
}

RwPart *
rw_part_new_from_model (const RwModel *model, gboolean fills, GError **error)
{
  g_autoptr (RwPart) part = check_cells (model, error) ? rw_part_new (model, error) : NULL;
  if (part == NULL)
    return NULL;
  const RwComplex *complex = part->extract->complex;
  g_autoptr (RwBodies) bodies = rw_bodies_new (complex);
  part->is_open = fills && is_only_shape (model) && !rw_bodies_fill_shells (bodies, complex)
                  && is_meant_closed (model);
  keep_inner_lines (part);

  g_autofree guint8 *seen = g_new0 (guint8, complex->n_simplices + 1);
  g_autofree int *corner_of = g_new0 (int, complex->n_vertices + 1);
  Builder builder = { part, complex, bodies, seen, corner_of };
  part->cad = rw_cad_new ();
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    g_array_append_val (part->cad->points, complex->vertices[vertex].at.xyz);
  for (int solid = 0; solid < (int) bodies->tags->len; solid++)
    {
      RwTag tag = tet_tag (&builder, solid);
      g_array_append_vals (part->cad->solids, &(RwCadSolid){ 0 }, 1);
      rw_part_append_tag (part, &tag);
    }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (complex->simplices[s].dimension == 2 && !seen[s])
      add_face (&builder, s);
  add_edges (&builder);
  add_pins (&builder);
  return g_steal_pointer (&part);
}
