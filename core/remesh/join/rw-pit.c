#include "core/remesh/join/rw-hull.h"
#include "core/remesh/join/rw-pit-private.h"
#include "core/remesh/rw-topology.h"

/* By vertex. Those that refining has made or moved are told by their neighbours. */
static guint8 *
find_parts (RwComplex *complex, RwIndex second_part)
{
  guint8 *parts = g_new0 (guint8, complex->n_vertices + 1);
  g_autoptr (GArray) queue = rw_indices_new ();
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (complex->vertices[vertex].at.node >= second_part)
      rw_indices_add_once (queue, parts, vertex);
  RW_FOREACH_INDEX (queue, vertex)
    {
      RwList neighbours;
      rw_list_neighbours (complex, vertex, &neighbours);
      for (int i = 0; i < neighbours.count; i++)
        rw_indices_add_once (queue, parts, neighbours.items[i]);
    }
  return parts;
}

/* The first part's material is only in the way where its skin changes. */
static gboolean
is_in_the_way (const RwPit *pit, int vertex, int part)
{
  const RwContact *contact = pit->contact;
  RwVec3 p = rw_position (pit->complex, vertex);
  double reach = 0, distance;
  RW_FOREACH_INCIDENT (pit->complex, vertex, part == 0 ? 2 : 3, s)
    reach = fmax (reach, rw_simplex_longest_edge (pit->complex, &pit->complex->simplices[s]));
  if (reach == 0 || (part == 1 && contact->settings.roof != NULL))
    return reach > 0;
  rw_part_skin_nearest (contact->skins[!part], p, &distance);
  return distance < 1.05 * reach + contact->settings.gap
         || rw_contact_buries (contact, part, FALSE, p);
}

/* By simplex. */
static guint8 *
choose_tets (const RwPit *pit, const guint8 *parts, gboolean wider)
{
  const RwComplex *complex = pit->complex;
  guint8 *dug = g_new0 (guint8, complex->n_simplices + 1);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_incidence (complex, vertex, 3)->count > 0 && is_in_the_way (pit, vertex, parts[vertex]))
      RW_FOREACH_INCIDENT (complex, vertex, 3, s)
        dug[s] = 1;
  for (int s = 0; s < complex->n_simplices && wider; s++)
    for (int i = 0; i < 4 && dug[s] == 1; i++)
      RW_FOREACH_INCIDENT (complex, complex->simplices[s].v[i], 3, next)
        dug[next] = dug[next] != 0 ? dug[next] : 2;
  return dug;
}

static void
open_face (RwPit *pit, const guint8 *dug, int tet, int corner)
{
  RwComplex *complex = pit->complex;
  int face[3];
  rw_simplex_facet (&complex->simplices[tet], corner, face);
  int across = rw_find_holder (complex, 3, face, 3, tet), kept = rw_find_simplex (complex, face, 3);
  if (across != RW_NONE ? !dug[across] : kept == RW_NONE)
    g_array_append_vals (pit->walls, face, 3);
  else if (kept != RW_NONE)
    {
      RwSimplex *triangle = &complex->simplices[kept];
      triangle->body = TRUE;
      triangle->taken |= across != RW_NONE                     ? RW_INNER
                         : rw_same_turn (triangle->v, face, 3) ? 0
                                                               : RW_TURNED_IN;
      rw_complex_rate (complex, triangle);
    }
}

static void
freeze_walls (RwPit *pit, const guint8 *parts)
{
  RwComplex *complex = pit->complex;
  RwTag tag = rw_tag_blank (1);
  tag.frozen = TRUE;
  int frozen = rw_tags_intern (&complex->tags, &tag);
  for (guint i = 0; i < pit->walls->len; i++)
    {
      const int ends[] = { rw_index_at (pit->walls, i),
                           rw_index_at (pit->walls, i % 3 == 2 ? i - 2 : i + 1) };
      if (!complex->vertices[ends[0]].frozen)
        g_array_append_val (pit->frozen, ends[0]);
      complex->vertices[ends[0]].frozen = TRUE;
      RwThaw thaw = { rw_find_simplex (complex, ends, 2), RW_NONE };
      if (thaw.edge == RW_NONE)
        {
          RwSimplex edge = rw_complex_make (complex, frozen, ends);
          edge.taken = parts[ends[0]];
          thaw.edge = rw_complex_add (complex, &edge);
        }
      else if (complex->simplices[thaw.edge].tag != frozen)
        thaw.tag = complex->simplices[thaw.edge].tag;
      else
        continue;
      complex->simplices[thaw.edge].tag = frozen;
      g_array_append_val (pit->thaws, thaw);
    }
}

RwPit *
rw_pit_dig (RwComplex *complex, const RwContact *contact, gboolean wider)
{
  RwPit *pit = g_new (RwPit, 1);
  *pit = (RwPit){ .complex = complex,
                  .contact = contact,
                  .old_tets = g_array_new (FALSE, FALSE, sizeof (RwOldTet)),
                  .walls = rw_indices_new (),
                  .inner = { rw_indices_new (), rw_indices_new () },
                  .frozen = rw_indices_new (),
                  .thaws = g_array_new (FALSE, FALSE, sizeof (RwThaw)) };
  g_autofree guint8 *parts = find_parts (complex, contact->settings.second_part);
  g_autofree guint8 *dug = choose_tets (pit, parts, wider);
  g_autofree guint8 *bared = g_new0 (guint8, complex->n_vertices + 1);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      RwSimplex *simplex = &complex->simplices[s];
      simplex->taken = parts[simplex->v[0]];
      if (simplex->dimension == 1
          && rw_find_on_edge (complex, 2, simplex->v[0], simplex->v[1]) == RW_NONE)
        simplex->taken |= RW_INNER;
    }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int corner = 0; corner < 4 && dug[s]; corner++)
      open_face (pit, dug, s, corner);
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (dug[s])
      {
        RwOldTet old = { .tag = complex->simplices[s].tag, .part = complex->simplices[s].taken };
        for (int i = 0; i < 4; i++)
          {
            old.corners[i] = rw_position (complex, complex->simplices[s].v[i]);
            bared[complex->simplices[s].v[i]] = TRUE;
          }
        g_array_append_val (pit->old_tets, old);
        rw_complex_remove (complex, s);
      }
  freeze_walls (pit, parts);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (bared[vertex] && !rw_vertex_is_used (complex, vertex) && !complex->vertices[vertex].frozen)
      g_array_append_val (pit->inner[parts[vertex]], vertex);
  return pit;
}

void
rw_pit_free (RwPit *pit)
{
  if (pit == NULL)
    return;
  g_array_unref (pit->old_tets);
  g_array_unref (pit->walls);
  g_array_unref (pit->inner[0]);
  g_array_unref (pit->inner[1]);
  g_array_unref (pit->frozen);
  g_array_unref (pit->thaws);
  g_free (pit);
}
