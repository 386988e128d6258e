#include "core/details/rw-subdomain.h"

RwSubdomain *
rw_subdomain_new (void)
{
  RwSubdomain *subdomain = g_atomic_rc_box_new0 (RwSubdomain);
  subdomain->points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  subdomain->tags = g_array_new (FALSE, FALSE, sizeof (RwTag));
  subdomain->surfaces = g_array_new (FALSE, FALSE, sizeof (RwSurface));
  subdomain->triangles = g_array_new (FALSE, FALSE, sizeof (RwGraftTriangle));
  subdomain->middles = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  subdomain->edges = g_array_new (FALSE, FALSE, sizeof (RwGraftEdge));
  subdomain->seams = g_array_new (FALSE, FALSE, sizeof (RwGraftEdge));
  subdomain->hosts = g_array_new (FALSE, FALSE, sizeof (RwHostFace));
  return subdomain;
}

static void
clear_subdomain (gpointer data)
{
  const RwSubdomain *own = data;
  GArray *const arrays[] = { own->points,  own->tags,  own->surfaces, own->triangles,
                             own->middles, own->edges, own->seams,    own->hosts };
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
}

RwSubdomain *
rw_subdomain_ref (RwSubdomain *subdomain)
{
  return g_atomic_rc_box_acquire (subdomain);
}

void
rw_subdomain_unref (RwSubdomain *subdomain)
{
  g_atomic_rc_box_release_full (subdomain, clear_subdomain);
}

GPtrArray *
rw_subdomains_copy (const GPtrArray *subdomains, const gboolean *without)
{
  GPtrArray *copy = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_subdomain_unref);
  for (guint i = 0; i < subdomains->len; i++)
    if (without == NULL || !without[i])
      g_ptr_array_add (copy, rw_subdomain_ref (subdomains->pdata[i]));
  return copy;
}

RwBox
rw_subdomain_box (const RwSubdomain *subdomain)
{
  RwBox box = rw_box_empty ();
  for (guint i = 0; i < subdomain->points->len; i++)
    rw_box_add (&box, rw_subdomain_point (subdomain, (int) i));
  return box;
}

RwSheet *
rw_subdomain_sheet (const RwSubdomain *subdomain)
{
  g_autoptr (GArray) corners = rw_indices_new ();
  int n_corners = subdomain->triangles->len > 0 ? 3 : 2;
  for (guint i = 0; i < subdomain->triangles->len; i++)
    g_array_append_vals (corners, g_array_index (subdomain->triangles, RwGraftTriangle, i).v, 3);
  for (guint i = 0; i < subdomain->edges->len && n_corners == 2; i++)
    g_array_append_vals (corners, g_array_index (subdomain->edges, RwGraftEdge, i).ends, 2);
  return rw_sheet_new ((const RwVec3 *) subdomain->points->data, (const int *) corners->data,
                       (int) corners->len / n_corners, n_corners, NULL, NULL);
}

int
rw_subdomains_pick (const GPtrArray *subdomains, RwVec3 p)
{
  int best = RW_NONE;
  double least = INFINITY;
  for (guint i = 0; i < subdomains->len; i++)
    {
      const RwSubdomain *subdomain = subdomains->pdata[i];
      RwBox box = rw_subdomain_box (subdomain);
      if (rw_distance (p, rw_box_centre (box)) > rw_box_diagonal (box) / 2 + subdomain->size)
        continue;
      g_autoptr (RwSheet) sheet = rw_subdomain_sheet (subdomain);
      double distance = MIN (rw_sheet_distance (sheet, p), rw_distance (p, subdomain->at));
      if (distance < MIN (least, 0.55 * subdomain->size))
        {
          least = distance;
          best = (int) i;
        }
    }
  return best;
}
