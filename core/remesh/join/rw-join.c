#include "core/remesh/join/rw-join.h"

#include "core/remesh/join/rw-join-private.h"
#include "core/remesh/join/rw-pit.h"
#include "core/remesh/rw-engine.h"
#include "core/remesh/rw-mend.h"
#include "core/remesh/rw-procedure.h"
#include "core/remesh/rw-refine.h"
#include "core/remesh/rw-seam.h"

/* Of the sizes at the contact, by attempt. */
static const double finenesses[] = { 1, 0.8, 0.55 };

typedef struct
{
  const RwContact *contact;
  int attempt;
  double gap;
} Job;

static gboolean
is_too_coarse (const RwContact *contact, RwIndex cell, double fineness)
{
  const RwMesh *mesh = contact->mesh;
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwVec3 a = mesh->xyz[nodes[shape->edges[i][0]]], b = mesh->xyz[nodes[shape->edges[i][1]]];
      if (rw_distance (a, b) > 2 * rw_contact_size (contact, rw_lerp (a, b, 0.5), fineness))
        return TRUE;
    }
  return FALSE;
}

/* One ring around the contact; and on along slender cells, whose long edges must not be frozen. */
static GArray *
list_nodes (gpointer data, double width G_GNUC_UNUSED)
{
  Job *job = data;
  const RwMesh *mesh = job->contact->mesh;
  job->attempt = MIN (job->attempt + 1, (int) G_N_ELEMENTS (finenesses) - 1);
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  g_autofree guint8 *visited = g_new0 (guint8, mesh->n_cells + 1);
  GArray *nodes = rw_indices_new ();
  RW_FOREACH_INDEX (job->contact->nodes, node)
    rw_indices_add_once (nodes, seen, node);
  for (guint i = 0; i < nodes->len; i++)
    RW_FOREACH_AROUND (mesh, rw_index_at (nodes, i), cell)
      {
        gboolean spreads = !visited[cell]
                           && (i < job->contact->nodes->len
                               || is_too_coarse (job->contact, cell, finenesses[job->attempt]));
        visited[cell] = TRUE;
        for (int j = 0; spreads && j < rw_mesh_cell_shape (mesh, cell)->n_corners; j++)
          rw_indices_add_once (nodes, seen, rw_mesh_cell_nodes (mesh, cell)[j]);
      }
  return nodes;
}

static double
size_limit (gconstpointer data, RwVec3 p)
{
  const Job *job = data;
  return rw_contact_size (job->contact, p, finenesses[MAX (job->attempt, 0)]);
}

static void
joining_clear (RwJoining *joining)
{
  rw_hull_free (joining->hulls[0]);
  rw_hull_free (joining->hulls[1]);
  g_array_unref (joining->partners);
  g_array_unref (joining->pins);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwJoining, joining_clear)

static void
take_hull (RwJoining *joining, int part)
{
  rw_hull_free (joining->hulls[part]);
  joining->hulls[part] = rw_hull_new (joining->complex, part, joining->gap);
}

static gboolean
is_triangle_body (const RwSimplex *simplex)
{
  return simplex->dimension == 2 && simplex->body && !simplex->removed;
}

static void
tidy_triangles (RwComplex *complex)
{
  for (int round = 0; round < 4; round++)
    {
      rw_collapse_short_edges (complex);
      RW_FOREACH_SIMPLEX (complex, 0, s)
        if (is_triangle_body (&complex->simplices[s]) && complex->simplices[s].quality < 0.7
            && rw_simplex_is_new (complex, s))
          rw_mend_by_flips (complex, s);
      for (int vertex = 0; vertex < complex->n_vertices; vertex++)
        if (rw_vertex_is_new (complex, vertex) && rw_incidence (complex, vertex, 3)->count == 0)
          rw_smooth_vertex (complex, vertex, 1);
    }
}

static gboolean
is_on_kept_hull_edge (const RwComplex *complex, int part, int vertex)
{
  RW_FOREACH_INCIDENT (complex, vertex, 1, s)
    if (!rw_tag_of (complex, s)->frozen
        && rw_find_hull_triangle (complex, part, complex->simplices[s].v[0],
                                  complex->simplices[s].v[1])
               != RW_NONE)
      return TRUE;
  return FALSE;
}

/* The corners of the seam are where one part's kept edges meet the other part. With these in the
 * second part, the rest of the seam is found by cutting its edges alone. */
static gboolean
imprint_first_on_second (RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  if (!rw_join_cut (joining, 1, TRUE, error) || !rw_join_cut (joining, 0, TRUE, error))
    return FALSE;
  take_hull (joining, 1);
  rw_join_find_seam (joining, 0, FALSE);
  for (int vertex = 0, end = complex->n_vertices; vertex < end; vertex++)
    if (is_on_kept_hull_edge (complex, 0, vertex) && !rw_join_share (joining, 0, vertex, error))
      return FALSE;
  if (!rw_join_trace (joining, 0, error) || !rw_join_cut (joining, 1, FALSE, error))
    return FALSE;
  rw_join_find_seam (joining, 1, TRUE);
  return TRUE;
}

/* Where the seam leaves a kept edge, its vertex must not slide along that. */
static void
pin_ends_of_seam (RwComplex *complex)
{
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    {
      int n_on_seam = 0;
      RW_FOREACH_INCIDENT (complex, vertex, 1, s)
        n_on_seam += (complex->simplices[s].taken & RW_ON_SEAM) != 0;
      complex->vertices[vertex].pinned |= n_on_seam == 1;
    }
}

static gboolean
imprint_second_on_first (RwJoining *joining, GError **error)
{
  RwComplex *complex = joining->complex;
  pin_ends_of_seam (complex);
  tidy_triangles (complex);
  take_hull (joining, 0);
  for (int vertex = 0; vertex < (int) joining->pins->len; vertex++)
    if (rw_was_pinned (joining, vertex)
        && complex->vertices[vertex].at.node >= joining->contact->settings.second_part
        && !rw_join_share (joining, 1, vertex, error))
      return FALSE;
  return rw_join_trace (joining, 1, error);
}

static gboolean
join (const Job *job, RwExtract *extract, RwEdit *edit, const RwTask *task, GError **error)
{
  RwComplex *complex = extract->complex;
  g_auto (RwJoining) joining = { .extract = extract,
                                 .complex = complex,
                                 .contact = job->contact,
                                 .edit = edit,
                                 .gap = job->gap,
                                 .partners = g_array_new (FALSE, TRUE, sizeof (int)),
                                 .pins = g_array_new (FALSE, FALSE, sizeof (guint8)) };
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    g_array_append_val (joining.pins, complex->vertices[vertex].pinned);
  g_autoptr (RwPit) pit = rw_pit_dig (complex, job->contact, job->attempt > 0);
  rw_settle_strays (complex, FALSE);
  take_hull (&joining, 0);
  take_hull (&joining, 1);

  if (!rw_task_step (task, 0.35, "Finding the seam", error)
      || !imprint_first_on_second (&joining, error) || !rw_join_sort_second (&joining, error))
    return FALSE;
  if (!rw_join_has_second_part (&joining))
    return rw_fail (error, RW_ERROR_MISSED,
                    "The second part lies wholly on or inside the first, and adds nothing");
  if (!imprint_second_on_first (&joining, error) || !rw_join_sort_first (&joining, error))
    return FALSE;
  if (job->contact->settings.roof == NULL)
    rw_join_warn_of_near_misses (&joining);
  if (!rw_join_weld (&joining, error))
    return FALSE;
  if (!rw_join_holds (complex))
    return rw_contact_refuse_apart (job->contact, error);

  tidy_triangles (complex);
  if (!rw_task_step (task, 0.45, "Filling the contact", error) || !rw_pit_fill (pit, task, error)
      || !rw_join_let_go_of_pins (&joining, error) || !rw_join_name_seam (&joining, error))
    return FALSE;
  rw_mark_fronts (complex);
  return TRUE;
}

static gboolean
apply (gpointer data, RwExtract *extract, RwEdit *edit, const RwTask *task, GError **error)
{
  Job *job = data;
  if (join (job, extract, edit, task, error))
    return TRUE;
  /* Faces that graze each other at just the gap's width are clear under a smaller one. */
  job->gap *= job->contact->has_own_gap ? 0.15 : 0.8;
  return FALSE;
}

int
rw_edit_find_seam (const RwEdit *edit)
{
  int seam = RW_NONE;
  for (guint i = 0; i < edit->new_groups->len; i++)
    {
      RwNewGroup made = g_array_index (edit->new_groups, RwNewGroup, i);
      if (made.role == RW_ROLE_LIP_PLUS)
        return RW_NONE;
      seam = made.role == RW_ROLE_FRONT ? made.group : seam;
    }
  return seam;
}

RwEdit *
rw_join (const RwModel *model, const RwContact *contact, const RwTask *task, GError **error)
{
  Job job = { contact, -1, contact->settings.gap };
  RwProcedure procedure = { .list_nodes = list_nodes,
                            .apply = apply,
                            .size_limit = size_limit,
                            .data = &job,
                            .second_part = contact->settings.second_part };
  RwTool tool = rw_tool_default (RW_TOOL_PROCEDURE);
  tool.procedure = &procedure;
  tool.force = contact->settings.force;
  g_autoptr (GError) failure = NULL;
  RwEdit *edit = rw_engine_run (model, &tool, task, &failure);
  if (g_error_matches (failure, RW_ERROR, RW_ERROR_FAILED) && contact->settings.roof == NULL)
    rw_fail (error, RW_ERROR_FAILED,
             "%s. Where faces all but coincide, a wider --gap than %.2g joins them",
             failure->message, contact->settings.gap);
  else if (failure != NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  return edit;
}
