#include "core/idealize/rw-body.h"

#include "core/groups/rw-domain.h"

const int rw_tet_faces[4][3] = { { 1, 2, 3 }, { 0, 3, 2 }, { 0, 1, 3 }, { 0, 2, 1 } };

typedef struct
{
  int low, middle, high;
} FaceKey;

static FaceKey
face_key (gconstpointer tets, gsize stride, int face)
{
  const int *v = (const int *) ((const char *) tets + stride * (face / 4));
  const int *local = rw_tet_faces[face % 4];
  int a = v[local[0]], b = v[local[1]], c = v[local[2]];
  int low = MIN (a, MIN (b, c)), high = MAX (a, MAX (b, c));
  return (FaceKey){ low, a ^ b ^ c ^ low ^ high, high };
}

int *
rw_match_faces (gconstpointer tets, gsize stride, int n_tets, int n_vertices)
{
  int *across = g_new (int, 4 * (gsize) n_tets + 1);
  /* By highest corner: the list of faces that wait for their twin. */
  g_autofree int *waiting = g_new0 (int, n_vertices + 1);
  g_autofree int *next = g_new (int, 4 * (gsize) n_tets + 1);
  g_autofree FaceKey *keys = g_new (FaceKey, 4 * (gsize) n_tets + 1);
  for (int face = 0; face < 4 * n_tets; face++)
    {
      FaceKey key = keys[face] = face_key (tets, stride, face);
      int *link = &waiting[key.high];
      while (*link != 0 && (keys[*link - 1].low != key.low || keys[*link - 1].middle != key.middle))
        link = &next[*link - 1];
      across[face] = *link - 1;
      if (*link != 0)
        {
          across[*link - 1] = face;
          *link = next[*link - 1];
          continue;
        }
      next[face] = waiting[key.high];
      waiting[key.high] = face + 1;
    }
  return across;
}

static gboolean
has_section (const RwModel *model, RwLabel label)
{
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped
          && rw_label_has (model->groups, label, condition->group)
          && rw_groups_get (model->groups, condition->group)->dimension < 3)
        return TRUE;
    }
  return FALSE;
}

static gboolean
lies_on_solid (const RwMesh *mesh, RwIndex cell)
{
  RW_FOREACH_AROUND (mesh, rw_mesh_cell_nodes (mesh, cell)[0], holder)
    if (rw_mesh_cell_shape (mesh, holder)->dimension == 3
        && rw_mesh_has_corners_of (mesh, holder, cell))
      return TRUE;
  return FALSE;
}

guint8 *
rw_flag_solid_cells (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  guint8 *flags = g_new0 (guint8, mesh->n_cells + 1);
  RW_FOREACH_CELL (mesh, cell)
    flags[cell] =
        rw_mesh_cell_shape (mesh, cell)->dimension == 3
        || (mesh->cells[cell].kind != RW_CELL_OTHER && lies_on_solid (mesh, cell)
            && (rw_mesh_is_mark (mesh, cell) || !has_section (model, mesh->cells[cell].label)));
  return flags;
}

static void
collect_tets (RwBody *body, RwDomains *domains)
{
  const RwMesh *mesh = body->model->mesh;
  body->tets = g_new (RwBodyTet, mesh->n_cells + 1);
  body->cell_tets = g_new (int, mesh->n_cells + 1);
  for (RwIndex cell = 0; cell < mesh->n_cells; cell++)
    {
      body->cell_tets[cell] = RW_NONE;
      if (mesh->cells[cell].removed || rw_mesh_cell_shape (mesh, cell)->dimension != 3)
        continue;
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      RwBodyTet *tet = &body->tets[body->cell_tets[cell] = body->n_tets++];
      *tet = (RwBodyTet){ .label = mesh->cells[cell].label,
                          .cover = rw_domains_cover (domains, nodes, 4, 3) };
      for (int i = 0; i < 4; i++)
        {
          tet->v[i] = nodes[i];
          tet->skin[i] = RW_NONE;
          tet->centre = rw_add_scaled (tet->centre, mesh->xyz[nodes[i]], 0.25);
        }
      for (int i = 0; i < 4; i++)
        tet->radius = fmax (tet->radius, rw_distance (tet->centre, mesh->xyz[nodes[i]]));
    }
}

static int
intern_dress (RwBody *body, RwDress dress)
{
  for (int i = (int) body->dresses->len - 1; i >= 0; i--)
    if (rw_body_dress (body, i).faces == dress.faces
        && rw_body_dress (body, i).nodes == dress.nodes)
      return i;
  g_array_append_val (body->dresses, dress);
  return (int) body->dresses->len - 1;
}

static void
dress_skin (RwBody *body, RwGroups *groups, RwDomains *domains)
{
  const RwMesh *mesh = body->model->mesh;
  g_autofree guint8 *rides = rw_flag_solid_cells (body->model);
  body->dresses = g_array_new (FALSE, FALSE, sizeof (RwDress));
  body->dress_of = g_new (int, body->skin->n_triangles + 1);
  intern_dress (body, (RwDress){ 0 });
  for (int t = 0; t < body->skin->n_triangles; t++)
    {
      const RwIndex *v = body->skin->triangles[t].v;
      RwBodyTet *tet = &body->tets[rw_body_tet_under (body, t)];
      for (int i = 0; i < 4; i++)
        if (tet->v[i] != v[0] && tet->v[i] != v[1] && tet->v[i] != v[2])
          tet->skin[i] = t;
      RwDress dress = { .nodes = rw_domains_cover (domains, v, 3, 2) };
      RW_FOREACH_AROUND (mesh, v[0], cell)
        if (rides[cell] && rw_mesh_cell_shape (mesh, cell)->dimension == 2
            && rw_mesh_find_in_cell (mesh, cell, v[1]) >= 0
            && rw_mesh_find_in_cell (mesh, cell, v[2]) >= 0)
          dress.faces = rw_label_union (groups, dress.faces, mesh->cells[cell].label);
      body->dress_of[t] = intern_dress (body, dress);
    }
}

RwBody *
rw_body_new (const RwModel *model, RwGroups *groups, GError **error)
{
  if (rw_model_dimension (model) < 3)
    {
      rw_fail (error, RW_ERROR_MISSED, "The model has no solid to idealise");
      return NULL;
    }
  RW_FOREACH_CELL (model->mesh, cell)
    g_return_val_if_fail (rw_mesh_cell_shape (model->mesh, cell)->dimension < 3
                              || rw_mesh_cell_shape (model->mesh, cell)->linear == RW_CELL_TET4,
                          NULL);
  RwBody *body = g_new0 (RwBody, 1);
  g_autoptr (RwDomains) domains = rw_domains_new (model->mesh, groups);
  body->model = model;
  body->groups = groups;
  body->shapes = rw_shapes_new (model, NULL, 0);
  body->skin = rw_skin_map_new (model, body->shapes);
  collect_tets (body, domains);
  body->across =
      rw_match_faces (body->tets, sizeof (RwBodyTet), body->n_tets, model->mesh->n_nodes);
  dress_skin (body, groups, domains);
  return body;
}

void
rw_body_free (RwBody *body)
{
  if (body == NULL)
    return;
  rw_skin_map_free (body->skin);
  rw_shapes_free (body->shapes);
  g_free (body->tets);
  g_free (body->across);
  g_free (body->cell_tets);
  g_array_unref (body->dresses);
  g_free (body->dress_of);
  g_free (body);
}

GArray *
rw_body_flood (const RwBody *body, const GArray *seeds, RwPointFunction distance,
               gconstpointer data, double reach)
{
  GArray *zone = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, body->n_tets + 1);
  RW_FOREACH_INDEX (seeds, seed)
    rw_indices_add_once (zone, seen, seed);
  RW_FOREACH_INDEX (zone, tet)
    for (int i = 0; i < 4; i++)
      {
        int other = body->across[4 * tet + i] / 4;
        if (body->across[4 * tet + i] == RW_NONE || seen[other])
          continue;
        seen[other] = TRUE;
        if (distance (body->tets[other].centre, data) <= reach + body->tets[other].radius)
          g_array_append_val (zone, other);
      }
  return zone;
}
