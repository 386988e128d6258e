#include "core/mesher/rw-volume.h"

#include "core/base/rw-parallel.h"
#include "core/mesher/rw-lattice.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-tetgen.h"
#include "core/remesh/rw-topology.h"

typedef struct
{
  GArray *walls;    /* RwWall */
  GArray *points;   /* RwVec3: those of the walls, then inner ones. */
  GArray *vertices; /* The complex's, for the first points. */
  GArray *tets;
  GError *error;
} Solid;

typedef struct
{
  Solid *solids;
  double size;
  const RwTask *task;
} Job;

static int
take_vertex (Solid *solid, const RwComplex *complex, GHashTable *taken, int vertex)
{
  int place = GPOINTER_TO_INT (g_hash_table_lookup (taken, GINT_TO_POINTER (vertex)));
  if (place > 0)
    return place - 1;
  g_array_append_val (solid->vertices, vertex);
  g_array_append_val (solid->points, complex->vertices[vertex].at.xyz);
  g_hash_table_insert (taken, GINT_TO_POINTER (vertex), GINT_TO_POINTER (solid->points->len));
  return (int) solid->points->len - 1;
}

static Solid
gather_solid (RwAssembly *assembly, int index, double size)
{
  const RwWeb *web = assembly->web;
  const RwPart *part = assembly->part;
  Solid solid = { .walls = g_array_new (FALSE, FALSE, sizeof (RwWall)),
                  .points = g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                  .vertices = rw_indices_new () };
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);
  RW_FOREACH_TRIANGLE (web, t)
  {
    const int *sides = rw_cad_face (part->cad, web->triangles[t].face)->solids;
    if (sides[0] != index && sides[1] != index)
      continue;
    RwWall wall = { .entry = (sides[1] == index) - (sides[0] == index) };
    for (int i = 0; i < 3; i++)
      wall.nodes[i] = take_vertex (&solid, assembly->complex, taken,
                                   assembly->vertices[web->triangles[t].v[i]]);
    g_array_append_val (solid.walls, wall);
  }
  for (guint i = 0; i < part->inner_pins->len; i++)
    {
      RwPin pin = g_array_index (part->inner_pins, RwPin, i);
      if (pin.place != index)
        continue;
      RwPlace at = rw_place_at (assembly->complex, part->model->mesh->xyz[pin.node], size);
      at.node = pin.node;
      int vertex = rw_complex_add_vertex (assembly->complex, at),
          place = take_vertex (&solid, assembly->complex, taken, vertex);
      assembly->complex->vertices[vertex].pinned = TRUE;
      g_array_append_vals (solid.walls, &(RwWall){ { place, place, place }, 0 }, 1);
    }
  return solid;
}

static void
fill_solid (int index, gpointer data)
{
  const Job *job = data;
  Solid *solid = &job->solids[index];
  const RwWall *walls = (const RwWall *) solid->walls->data;
  g_autoptr (GArray) corners = rw_indices_new ();
  for (guint i = 0; i < solid->walls->len; i++)
    if (walls[i].nodes[0] != walls[i].nodes[1])
      g_array_append_vals (corners, walls[i].nodes, 3);
  if (corners->len == 0)
    return;

  rw_lattice_fill (solid->points, walls, (int) solid->walls->len, job->size);
  /* The time limit is for a TetGen that hangs. */
  solid->tets = rw_tetgen_fill (solid->points, (const int *) corners->data, (int) corners->len / 3,
                                30 + 2e-3 * solid->points->len, job->task, &solid->error);
}

static void
add_tets (RwAssembly *assembly, int index, Solid *solid, const RwSizeMap *sizes)
{
  RwComplex *complex = assembly->complex;
  while (solid->vertices->len < solid->points->len)
    {
      RwVec3 p = g_array_index (solid->points, RwVec3, solid->vertices->len);
      int vertex =
          rw_complex_add_vertex (complex, rw_place_at (complex, p, rw_size_map_at (sizes, p)));
      g_array_append_val (solid->vertices, vertex);
    }
  int tag = rw_assembly_solid_tag (assembly, index);
  for (guint i = 0; i < solid->tets->len; i += 4)
    {
      int corners[4];
      for (guint j = 0; j < 4; j++)
        corners[j] = rw_index_at (solid->vertices, rw_index_at (solid->tets, i + j));
      RwSimplex tet = rw_complex_make (complex, tag, corners);
      rw_complex_add (complex, &tet);
    }
}

/* TetGen fills cavities too. Of the tetrahedra from @first on, this removes those that lie on the
 * wrong side of a wall, and all that they lead to. */
static void
empty_cavities (RwComplex *complex, const Solid *solid, int first)
{
  g_autoptr (GArray) doomed = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, complex->n_simplices);
  for (guint i = 0; i < solid->walls->len; i++)
    {
      const RwWall *wall = &g_array_index (solid->walls, RwWall, i);
      int face[3], own[3];
      for (int j = 0; j < 3; j++)
        face[j] = rw_index_at (solid->vertices, wall->nodes[j]);
      RW_FOREACH_INCIDENT (complex, face[0], 3, s)
        {
          const RwSimplex *tet = &complex->simplices[s];
          if (s < first || wall->entry == 0 || !rw_simplex_has (tet, face[1])
              || !rw_simplex_has (tet, face[2]))
            continue;
          rw_simplex_facet (tet, rw_simplex_opposite (tet, face), own);
          if (rw_same_turn (own, face, 3) == (wall->entry > 0))
            rw_indices_add_once (doomed, seen, s);
        }
    }
  for (guint i = 0; i < doomed->len; i++)
    {
      int tet = rw_index_at (doomed, i), face[3];
      rw_complex_remove (complex, tet);
      for (int corner = 0; corner < 4; corner++)
        {
          RwList others;
          rw_simplex_facet (&complex->simplices[tet], corner, face);
          rw_list_holders (complex, 3, face, 3, &others);
          for (int j = 0; j < others.count && rw_find_simplex (complex, face, 3) == RW_NONE; j++)
            if (others.items[j] >= first)
              rw_indices_add_once (doomed, seen, others.items[j]);
        }
    }
}

/* Material must be left on the inner side of every wall. */
static gboolean
check_walls (const RwComplex *complex, const Solid *solid, int first, GError **error)
{
  for (guint i = 0; i < solid->walls->len; i++)
    {
      const RwWall *wall = &g_array_index (solid->walls, RwWall, i);
      int face[3], count = 0;
      for (int j = 0; j < 3; j++)
        face[j] = rw_index_at (solid->vertices, wall->nodes[j]);
      RW_FOREACH_INCIDENT (complex, face[0], 3, s)
        count += s >= first && rw_simplex_has (&complex->simplices[s], face[1])
                 && rw_simplex_has (&complex->simplices[s], face[2]);
      if (count == 0)
        return rw_fail (error, RW_ERROR_FAILED, "A part of the surface is inside out");
    }
  return TRUE;
}

static void
clear_solid (Solid *solid)
{
  g_array_unref (solid->walls);
  g_array_unref (solid->points);
  g_array_unref (solid->vertices);
  g_clear_pointer (&solid->tets, g_array_unref);
  g_clear_error (&solid->error);
}

gboolean
rw_fill_volume (RwAssembly *assembly, const RwSizeMap *sizes, const RwMeshSettings *settings,
                const RwTask *task, GError **error)
{
  int count = (int) assembly->part->cad->solids->len;
  g_autofree Solid *solids = g_new0 (Solid, count + 1);
  for (int i = 0; i < count; i++)
    solids[i] = gather_solid (assembly, i, settings->size);
  rw_parallel_for (count, settings->n_threads, fill_solid, &(Job){ solids, settings->size, task });

  gboolean filled = TRUE;
  for (int i = 0; i < count; i++)
    {
      if (filled && solids[i].error != NULL)
        {
          g_propagate_prefixed_error (error, g_steal_pointer (&solids[i].error),
                                      "Cannot fill solid %d: ", i + 1);
          filled = FALSE;
        }
      if (filled && solids[i].tets != NULL)
        {
          int first = assembly->complex->n_simplices;
          add_tets (assembly, i, &solids[i], sizes);
          empty_cavities (assembly->complex, &solids[i], first);
          filled = check_walls (assembly->complex, &solids[i], first, error);
        }
      clear_solid (&solids[i]);
    }
  return filled;
}
