#include "core/remesh/rw-complex.h"

#include "core/remesh/rw-reshape.h"

#include "core/base/rw-memory.h"
#include "core/geom/rw-simplex.h"

typedef struct
{
  enum
  {
    ADDED,
    REMOVED,
    MOVED
  } action;
  int item;
  RwPlace before;
} Record;

RwComplex *
rw_complex_new (const RwTool *tool, int n_vertices, int n_bodies)
{
  RwComplex *complex = g_new0 (RwComplex, 1);
  rw_tags_init (&complex->tags);
  complex->surfaces = g_array_new (FALSE, FALSE, sizeof (RwSurface));
  complex->journal = g_array_new (FALSE, FALSE, sizeof (Record));
  complex->tool = tool;
  /* Room that is not used costs nothing, and growing copies all. */
  complex->vertex_capacity = 2 * n_vertices;
  complex->vertices = g_new (RwVertex, complex->vertex_capacity);
  complex->simplex_capacity = 4 * n_bodies;
  complex->simplices = rw_renew_large (RwSimplex, NULL, complex->simplex_capacity);
  return complex;
}

void
rw_complex_free (RwComplex *complex)
{
  if (complex == NULL)
    return;
  while (complex->n_vertices > 0)
    rw_complex_drop_vertex (complex);
  g_free (complex->vertices);
  g_free (complex->simplices);
  rw_tags_clear (&complex->tags);
  g_clear_pointer (&complex->curves, rw_curves_free);
  g_array_unref (complex->surfaces);
  g_array_unref (complex->journal);
  g_free (complex);
}

int
rw_complex_add_surface (RwComplex *complex, const RwSurface *surface)
{
  g_array_append_vals (complex->surfaces, surface, 1);
  return (int) complex->surfaces->len - 1;
}

void
rw_complex_add_tool_surfaces (RwComplex *complex)
{
  complex->first_tool_surface = (int) complex->surfaces->len;
  g_array_append_vals (complex->surfaces, complex->tool->surfaces, complex->tool->n_surfaces);
  if (complex->tool->reshape != NULL)
    g_array_append_vals (complex->surfaces, complex->tool->reshape->surfaces->data,
                         complex->tool->reshape->surfaces->len);
}

int
rw_complex_add_vertex (RwComplex *complex, RwPlace at)
{
  if (complex->n_vertices == complex->vertex_capacity)
    {
      complex->vertex_capacity = 2 * complex->vertex_capacity + 4096;
      complex->vertices = g_renew (RwVertex, complex->vertices, complex->vertex_capacity);
    }
  complex->vertices[complex->n_vertices] = (RwVertex){ .at = at };
  return complex->n_vertices++;
}

void
rw_complex_drop_vertex (RwComplex *complex)
{
  complex->n_vertices--;
  for (int i = 0; i < 3; i++)
    g_free (complex->vertices[complex->n_vertices].around[i].items);
}

void
rw_complex_rate (const RwComplex *complex, RwSimplex *simplex)
{
  simplex->quality = simplex->fit = 1;
  if (simplex->dimension == 1)
    return;

  RwVec3 a = rw_position (complex, simplex->v[0]), b = rw_position (complex, simplex->v[1]),
         c = rw_position (complex, simplex->v[2]);
  if (simplex->dimension == 3)
    {
      simplex->quality = (float) rw_tet_quality (a, b, c, rw_position (complex, simplex->v[3]));
      return;
    }

  const RwTag *tag = rw_tag (complex, simplex->tag);
  if (simplex->body)
    simplex->quality = (float) rw_triangle_quality (a, b, c);
  if (tag->surfaces[0] != RW_NONE)
    {
      RwVec3 normal;
      rw_surface_distance (rw_complex_surface (complex, tag->surfaces[0]),
                           rw_lerp (rw_lerp (a, b, 0.5), c, 1.0 / 3), &normal);
      simplex->fit =
          (float) (tag->facing * rw_dot (normal, rw_unit (rw_triangle_normal (a, b, c))));
    }
}

RwSimplex
rw_complex_make (const RwComplex *complex, int tag, const int *vertices)
{
  RwSimplex simplex = { .tag = tag,
                        .dimension = rw_tag (complex, tag)->dimension,
                        .body = rw_tag (complex, tag)->body };
  for (int i = 0; i < 4; i++)
    simplex.v[i] = i <= simplex.dimension ? vertices[i] : RW_NONE;
  rw_complex_rate (complex, &simplex);
  return simplex;
}

double
rw_simplex_defect (const RwSimplex *simplex)
{
  const double sound = simplex->dimension == 3 ? 0.33 : 0.6;
  if (simplex->quality >= sound)
    return 0;
  double excess = 1 / MAX (simplex->quality, 1e-6) - 1 / sound;
  return excess * excess * excess;
}

static void
link_simplex (RwComplex *complex, int index)
{
  RwSimplex *simplex = &complex->simplices[index];
  simplex->removed = FALSE;
  complex->defect += rw_simplex_defect (simplex);
  for (int i = 0; i <= simplex->dimension; i++)
    {
      RwIncidence *list = &complex->vertices[simplex->v[i]].around[simplex->dimension - 1];
      if (list->count == list->capacity)
        {
          list->capacity = MAX (2 * list->capacity, simplex->dimension == 3 ? 40 : 10);
          list->items = g_renew (int, list->items, list->capacity);
        }
      list->items[list->count++] = index;
    }
}

static void
unlink_simplex (RwComplex *complex, int index)
{
  RwSimplex *simplex = &complex->simplices[index];
  simplex->removed = TRUE;
  complex->defect -= rw_simplex_defect (simplex);
  for (int i = 0; i <= simplex->dimension; i++)
    {
      RwIncidence *list = &complex->vertices[simplex->v[i]].around[simplex->dimension - 1];
      int place = --list->count;
      while (list->items[place] != index)
        place--;
      list->items[place] = list->items[list->count];
    }
}

static void
place_vertex (RwComplex *complex, int vertex, RwPlace to)
{
  complex->vertices[vertex].at = to;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      {
        complex->defect -= rw_simplex_defect (&complex->simplices[s]);
        rw_complex_rate (complex, &complex->simplices[s]);
        complex->defect += rw_simplex_defect (&complex->simplices[s]);
      }
}

static void
record (RwComplex *complex, Record entry)
{
  if (complex->in_trial)
    g_array_append_val (complex->journal, entry);
}

void
rw_complex_retag (RwComplex *complex, int simplex, const RwTag *tag)
{
  complex->simplices[simplex].tag = rw_tags_intern (&complex->tags, tag);
}

int
rw_complex_add (RwComplex *complex, const RwSimplex *simplex)
{
  if (complex->n_simplices == complex->simplex_capacity)
    {
      complex->simplex_capacity = 2 * complex->simplex_capacity + 65536;
      complex->simplices =
          rw_renew_large (RwSimplex, complex->simplices, complex->simplex_capacity);
    }
  int index = complex->n_simplices++;
  complex->simplices[index] = *simplex;
  complex->simplices[index].stamp = 0;
  link_simplex (complex, index);
  record (complex, (Record){ .action = ADDED, .item = index });
  return index;
}

void
rw_complex_remove (RwComplex *complex, int simplex)
{
  unlink_simplex (complex, simplex);
  record (complex, (Record){ .action = REMOVED, .item = simplex });
}

void
rw_complex_move (RwComplex *complex, int vertex, RwPlace to)
{
  record (complex, (Record){ MOVED, vertex, complex->vertices[vertex].at });
  place_vertex (complex, vertex, to);
}

RwTrial
rw_complex_begin_trial (RwComplex *complex)
{
  g_assert (!complex->in_trial);
  complex->in_trial = TRUE;
  complex->defect = 0;
  return (RwTrial){ complex->n_vertices, complex->n_simplices };
}

gboolean
rw_complex_end_trial (RwComplex *complex, RwTrial trial, gboolean keep)
{
  for (guint i = complex->journal->len; !keep && i > 0; i--)
    {
      const Record *entry = &g_array_index (complex->journal, Record, i - 1);
      if (entry->action == ADDED)
        unlink_simplex (complex, entry->item);
      else if (entry->action == REMOVED)
        link_simplex (complex, entry->item);
      else
        place_vertex (complex, entry->item, entry->before);
    }
  while (!keep && complex->n_vertices > trial.n_vertices)
    rw_complex_drop_vertex (complex);
  if (!keep)
    complex->n_simplices = trial.n_simplices;
  g_array_set_size (complex->journal, 0);
  complex->in_trial = FALSE;
  return keep;
}
