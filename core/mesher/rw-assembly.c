#include "core/mesher/rw-assembly.h"

#include "core/mesh/rw-retype.h"
#include "core/remesh/rw-emit.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-ranking.h"
#include "core/remesh/rw-seam.h"
#include "core/remesh/rw-topology.h"

/* Tetrahedra under these are worth a flip, and moving their inner vertices. */
#define FLIP_QUALITY 0.36
#define SMOOTH_QUALITY 0.5

/* In quality bars: what the engine mends. */
#define MENDING_AIM 1.5

enum
{
  MOST_MENDED = 1000
};

static int
intern (RwAssembly *assembly, RwTag tag)
{
  for (RwRider *rider = tag.riders; rider < tag.riders + tag.n_riders; rider++)
    {
      const RwCellShape *shape = &rw_cell_shapes[rider->kind];
      RwCellKind kind = assembly->quadratic ? shape->quadratic : shape->linear;
      if (kind != rider->kind && rider->type != 0)
        rider->type = rw_retype (rider->type, kind);
      rider->kind = (guint8) kind;
    }
  return rw_tags_intern (&assembly->complex->tags, &tag);
}

int
rw_assembly_solid_tag (RwAssembly *assembly, int solid)
{
  return intern (assembly,
                 *rw_part_tag (assembly->part, rw_part_tag_of (assembly->part, 3, solid)));
}

/* With no tetrahedra, a solid's face is made of elements, in the groups of a CAD solid too. */
static void
make_body (const RwPart *part, int face, RwTag *tag)
{
  int first = 0;
  while (first < tag->n_riders && !tag->riders[first].numbered)
    first++;
  RwRider element = first < tag->n_riders ? tag->riders[first] : rw_part_element (RW_CELL_TRI3, 0);
  for (int i = 0; i < 2; i++)
    {
      int solid = rw_cad_face (part->cad, face)->solids[i];
      if (solid != RW_NONE)
        element.label = rw_label_union (part->edit->groups, element.label,
                                        rw_cad_solid (part->cad, solid)->label);
    }
  if (first < tag->n_riders)
    tag->riders[first] = element;
  else
    rw_tag_add_rider (tag, element);
  tag->body = TRUE;
}

static void
add_vertices (RwAssembly *assembly)
{
  const RwWeb *web = assembly->web;
  for (int i = 0; i < web->n_vertices; i++)
    {
      const RwWebVertex *vertex = &web->vertices[i];
      assembly->vertices[i] = RW_NONE;
      if (vertex->n_star == 0)
        continue;
      assembly->vertices[i] = rw_complex_add_vertex (
          assembly->complex, rw_place_at (assembly->complex, vertex->xyz, vertex->size));
      assembly->complex->vertices[assembly->vertices[i]].pinned =
          vertex->locked || vertex->corner == i;
    }
  for (guint i = 0; i < assembly->part->pins->len; i++)
    {
      RwPin pin = g_array_index (assembly->part->pins, RwPin, i);
      if (assembly->vertices[pin.place] != RW_NONE)
        assembly->complex->vertices[assembly->vertices[pin.place]].at.node = pin.node;
    }
}

static void
add_triangles (RwAssembly *assembly, RwReference *reference, gboolean as_bodies)
{
  const RwPart *part = assembly->part;
  const RwWeb *web = assembly->web;
  g_autofree double *finest = g_new0 (double, part->cad->faces->len + 1);
  RW_FOREACH_TRIANGLE (web, t)
  {
    double *least = &finest[web->triangles[t].face],
           size = web->vertices[web->triangles[t].v[0]].size;
    *least = *least > 0 ? MIN (*least, size) : size;
  }
  g_autofree int *tags = g_new0 (int, part->cad->faces->len + 1);
  for (int face = 0; face < (int) part->cad->faces->len; face++)
    {
      if (finest[face] == 0)
        continue;
      RwSurface surface = rw_reference_surface (reference, face, finest[face]);
      RwTag tag = *rw_part_tag (part, rw_part_tag_of (part, 2, face));
      tag.surfaces[0] = rw_complex_add_surface (assembly->complex, &surface);
      tag.facing = 1;
      if (as_bodies && !tag.body)
        make_body (part, face, &tag);
      tags[face] = intern (assembly, tag);
    }
  RW_FOREACH_TRIANGLE (web, t)
  {
    int corners[3];
    for (int i = 0; i < 3; i++)
      corners[i] = assembly->vertices[web->triangles[t].v[i]];
    RwSimplex triangle = rw_complex_make (assembly->complex, tags[web->triangles[t].face], corners);
    rw_complex_add (assembly->complex, &triangle);
  }
}

static void
add_links (RwAssembly *assembly, const RwMct *mct)
{
  for (int i = 0; i < assembly->web->n_vertices; i++)
    for (int j = 0; j < assembly->web->vertices[i].n_links; j++)
      {
        RwWebLink link = assembly->web->vertices[i].links[j];
        if (!link.forward)
          continue;
        int known = rw_mct_edge (mct, link.curve)->tag;
        RwTag tag = known != RW_NONE ? *rw_part_tag (mct->part, known) : rw_tag_blank (1);
        tag.curve = link.curve;
        RwSimplex edge = rw_complex_make (
            assembly->complex, intern (assembly, tag),
            (const int[]){ assembly->vertices[i], assembly->vertices[link.other] });
        rw_complex_add (assembly->complex, &edge);
      }
}

static RwVec3
project_on_edge (gconstpointer reference, int edge, RwVec3 p, RwVec3 *tangent)
{
  return rw_reference_on_edge (reference, edge, p, tangent);
}

RwAssembly *
rw_assembly_new (const RwMct *mct, RwReference *reference, const RwWeb *web,
                 const RwMeshSettings *settings)
{
  RwAssembly *assembly = g_new (RwAssembly, 1);
  *assembly = (RwAssembly){
    mct->part, web, rw_complex_new (&mct->part->tool, web->n_vertices, 2 * web->n_triangles),
    g_new (int, web->n_vertices + 1), rw_part_is_quadratic (mct->part, settings->order)
  };
  assembly->complex->curves = rw_curves_new_given (project_on_edge, reference);
  add_vertices (assembly);
  add_triangles (assembly, reference, settings->surface);
  add_links (assembly, mct);
  return assembly;
}

void
rw_assembly_free (RwAssembly *assembly)
{
  if (assembly == NULL)
    return;
  rw_complex_free (assembly->complex);
  g_free (assembly->vertices);
  g_free (assembly);
}

/* Where a shape leaves a host of poor elements, mending them all would be slow and in vain. */
static double
find_leniency (const RwComplex *complex)
{
  g_autoptr (GArray) poor = rw_ranking_new ();
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *body = &complex->simplices[s];
      double share = body->quality / (MENDING_AIM * rw_quality_bar (body->dimension));
      if (share < 1)
        rw_ranking_add (poor, share, s, 0);
    }
  guint most = MOST_MENDED + complex->n_vertices / 10;
  return poor->len > most ? 1 - rw_ranked (rw_ranking_sort (poor), most).key : 0;
}

/* The surface is as it should be, so only the worst tetrahedra may change it. */
static gboolean
improve (RwComplex *complex, const RwTask *task, GError **error)
{
  for (int round = 0; round < 2; round++)
    {
      if (!rw_task_step (task, 0.7 + 0.05 * round, "Improving", error))
        return FALSE;
      for (int vertex = 0; vertex < complex->n_vertices; vertex++)
        if (rw_incidence (complex, vertex, 2)->count == 0
            && rw_vertex_quality (complex, vertex) < SMOOTH_QUALITY)
          rw_smooth_vertex (complex, vertex, 1);
      RW_FOREACH_SIMPLEX (complex, 0, s)
        if (complex->simplices[s].quality < FLIP_QUALITY)
          rw_mend_by_flips (complex, s);
    }
  complex->leniency = find_leniency (complex);
  return rw_mend_worst (complex, task, error);
}

/* Solids are filled one by one, so two could have built on the same three nodes. */
static gboolean
check_overlaps (const RwComplex *complex, GError **error)
{
  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int corner = 0; corner < 4 && complex->simplices[s].dimension == 3; corner++)
      {
        int face[3], n_on_walls = 0;
        RwList holders;
        rw_simplex_facet (&complex->simplices[s], corner, face);
        for (int i = 0; i < 3; i++)
          n_on_walls += rw_incidence (complex, face[i], 2)->count > 0;
        if (n_on_walls < 3)
          continue;
        rw_list_holders (complex, 3, face, 3, &holders);
        RwVec3 p = rw_position (complex, face[0]);
        if (holders.count > 2)
          return rw_fail (error, RW_ERROR_FAILED, "Solids overlap near %g,%g,%g", p.x, p.y, p.z);
      }
  return TRUE;
}

static gboolean
judge (const RwComplex *complex, RwEdit *edit, GError **error)
{
  int n_poor = 0, worst = RW_NONE;
  RW_FOREACH_SIMPLEX (complex, 0, s)
    {
      const RwSimplex *body = &complex->simplices[s];
      if (body->quality >= rw_quality_bar (body->dimension))
        continue;
      n_poor++;
      if (worst == RW_NONE || !(body->quality >= complex->simplices[worst].quality))
        worst = s;
    }
  if (worst == RW_NONE)
    return TRUE;
  RwVec3 p = rw_simplex_centre (complex, &complex->simplices[worst]);
  double quality = complex->simplices[worst].quality;
  if (!(quality > 1e-6))
    return rw_fail (error, RW_ERROR_FAILED, "An element at %g,%g,%g stays flat", p.x, p.y, p.z);
  g_ptr_array_add (
      edit->warnings,
      g_strdup_printf ("Poor elements, where the shape is thin or sharp: %d. The worst "
                       "has Q %.3f, at %g,%g,%g",
                       n_poor, quality, p.x, p.y, p.z));
  return TRUE;
}

gboolean
rw_assembly_finish (RwAssembly *assembly, const RwTask *task, GError **error)
{
  RwComplex *complex = assembly->complex;
  rw_open_seams (complex);
  if (!improve (complex, task, error))
    return FALSE;
  if (!rw_open_seams (complex))
    return rw_fail (error, RW_ERROR_FAILED, "A crack's lips could not be parted everywhere");

  g_autoptr (GArray) no_origins = rw_indices_new ();
  RwExtract extract = *assembly->part->extract;
  extract.complex = complex;
  extract.origins = no_origins;
  return rw_task_step (task, 0.9, "Numbering", error)
         && (assembly->part->cad->solids->len < 2 || check_overlaps (complex, error))
         && judge (complex, assembly->part->edit, error)
         && rw_emit (&extract, 0, assembly->part->edit, error);
}
