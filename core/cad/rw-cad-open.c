#include "core/cad/rw-cad-open.h"

#include "core/base/rw-error.h"
#include "core/base/rw-parallel.h"
#include "core/cad/rw-cad-assemble.h"
#include "core/cad/rw-cad-geometry.h"
#include "core/cad/rw-glue.h"

#define DEFAULT_SHARE 1e-3
#define DEFAULT_ANGLE 10
#define MAX_ANGLE 45
#define MAX_NAMED 5

typedef struct
{
  GPtrArray *meshes; /* RwFaceMesh */
  GArray *faces;     /* RwIndex: those to build in this round. */
  int number;
  const RwTask *task;
  GThread *caller;
  gint n_triangles, too_large; /* Atomic. */
} Round;

/* Faces only read the wireframe, so the result is the same on any number of threads. */
static void
build_face (int rank, gpointer data)
{
  Round *round = data;
  if (g_atomic_int_get (&round->too_large) || rw_task_is_cancelled (round->task))
    return;
  if (g_thread_self () == round->caller)
    rw_task_step (round->task, 1 - ldexp (0.7 - 0.35 * rank / round->faces->len, -round->number),
                  "Tessellating", NULL);
  RwFaceMesh *mesh = g_ptr_array_index (round->meshes, rw_index_at (round->faces, rank));
  if (!rw_face_mesh_build (mesh, round->number, round->task)
      || g_atomic_int_add (&round->n_triangles, (int) mesh->triangles->len / 3)
             > RW_CAD_MAX_TRIANGLES)
    g_atomic_int_set (&round->too_large, TRUE);
}

/* Returns the faces that are to be built again. */
static GArray *
grant_requests (RwWireframe *wires, const Round *round)
{
  GArray *faces = rw_indices_new ();
  g_autofree guint8 *listed = g_new0 (guint8, round->meshes->len);
  RW_FOREACH_INDEX (round->faces, face)
    {
      const GArray *requests = ((RwFaceMesh *) g_ptr_array_index (round->meshes, face))->requests;
      for (guint i = 0; i < requests->len; i++)
        {
          RwEdgeRequest request = g_array_index (requests, RwEdgeRequest, i);
          const GArray *users = g_ptr_array_index (wires->faces, request.edge);
          if (rw_wireframe_grant (wires, request))
            for (guint k = 0; k < users->len; k++)
              rw_indices_add_once (faces, listed, g_array_index (users, RwEdgeUser, k).face);
        }
    }
  return faces;
}

static void
warn_of_misses (RwCad *cad, const RwWireframe *wires, const GPtrArray *meshes, gboolean of_angle)
{
  g_autoptr (GString) numbers = g_string_new (NULL);
  double allowed = of_angle ? wires->angle : wires->distance, worst = 0;
  int count = 0;
  for (guint i = 0; i < meshes->len; i++)
    {
      const RwFaceMesh *mesh = g_ptr_array_index (meshes, i);
      double error = of_angle ? mesh->angle : mesh->distance;
      worst = fmax (worst, error);
      if (error > allowed && count++ < MAX_NAMED)
        g_string_append_printf (numbers, "%s%u", count > 1 ? ", " : "", i + 1);
    }
  if (count > MAX_NAMED)
    g_string_append_printf (numbers, " and %d more", count - MAX_NAMED);
  if (count > 0)
    g_ptr_array_add (
        cad->warnings,
        g_strdup_printf ("At creases or singular points, the %s reaches %.3g%s: face%s %s",
                         of_angle ? "angle" : "distance", of_angle ? worst * 180 / G_PI : worst,
                         of_angle ? " degrees" : "", count > 1 ? "s" : "", numbers->str));
  if (!of_angle)
    cad->distance = fmax (cad->distance, worst);
}

static RwCad *
refuse_size (double distance, GError **error)
{
  rw_fail (error, RW_ERROR_LIMIT,
           "Within a distance of %g, the part needs more than %d million triangles", distance,
           RW_CAD_MAX_TRIANGLES / 1000000);
  return NULL;
}

RwCad *
rw_cad_tessellate (RwBrep *brep, RwCadTolerance tolerance, const RwTask *task, GError **error)
{
  double distance = tolerance.distance > 0 ? tolerance.distance : DEFAULT_SHARE * brep->diagonal;
  double angle = tolerance.angle > 0 ? MIN (tolerance.angle, MAX_ANGLE) : DEFAULT_ANGLE;
  if (!rw_task_step (task, 0.3, "Tessellating", error))
    return NULL;
  g_autoptr (RwWireframe) wires = rw_wireframe_new (brep, distance, angle * G_PI / 180);
  if (wires == NULL)
    return refuse_size (distance, error);

  g_autoptr (GPtrArray) meshes =
      g_ptr_array_new_with_free_func ((GDestroyNotify) rw_face_mesh_free);
  g_autoptr (GArray) faces = rw_indices_new ();
  for (int i = 0; i < (int) brep->faces->len; i++)
    {
      g_ptr_array_add (meshes, rw_face_mesh_new (wires, i));
      g_array_append_val (faces, i);
    }
  for (int number = 0; faces->len > 0; number++)
    {
      Round round = { meshes, faces, number, task, g_thread_self (), 0, FALSE };
      rw_parallel_for ((int) faces->len, 0, build_face, &round);
      if (!rw_task_step (task, 1 - ldexp (0.35, -number), "Tessellating", error))
        return NULL;
      if (round.too_large)
        return refuse_size (distance, error);
      faces = grant_requests (wires, &round);
      g_array_unref (round.faces);
    }

  RwCad *cad = rw_cad_assemble (brep, wires, meshes);
  for (guint i = 0; i < meshes->len; i++)
    if (((RwFaceMesh *) g_ptr_array_index (meshes, i))->is_tangled)
      g_ptr_array_add (
          cad->warnings,
          g_strdup_printf ("Face %u is left out, as its border crosses itself", i + 1));
  warn_of_misses (cad, wires, meshes, FALSE);
  warn_of_misses (cad, wires, meshes, TRUE);
  return cad;
}

gboolean
rw_cad_is_path (const char *path)
{
  return rw_brep_is_path (path);
}

RwCad *
rw_cad_open (const char *path, RwCadTolerance tolerance, const RwTask *task, GError **error)
{
  g_autoptr (RwBrep) brep = rw_brep_read (path, task, error);
  g_autoptr (RwBrep) glued = brep != NULL ? rw_brep_glue (brep, task, error) : NULL;
  return glued != NULL ? rw_cad_tessellate (glued, tolerance, task, error) : NULL;
}

RwCad *
rw_cad_retessellate (const RwCad *cad, RwCadTolerance tolerance, const RwTask *task, GError **error)
{
  g_return_val_if_fail (cad->geometry != NULL, NULL);
  return rw_cad_tessellate (cad->geometry->brep, tolerance, task, error);
}
