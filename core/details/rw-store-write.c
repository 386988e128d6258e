#include "core/details/rw-store.h"
#include "core/details/rw-subdomain.h"

static JsonArray *
add_list (JsonObject *object, const char *name)
{
  JsonArray *list = json_array_new ();
  json_object_set_array_member (object, name, list);
  return list;
}

static JsonArray *
add_row (JsonArray *list)
{
  JsonArray *row = json_array_new ();
  json_array_add_array_element (list, row);
  return row;
}

static JsonObject *
add_object (JsonArray *list)
{
  JsonObject *object = json_object_new ();
  json_array_add_object_element (list, object);
  return object;
}

static void
put_indices (JsonArray *row, const int *indices, int n)
{
  for (int i = 0; i < n; i++)
    json_array_add_int_element (row, indices[i]);
}

static void
put_vector (JsonArray *row, RwVec3 vector)
{
  for (int i = 0; i < 3; i++)
    json_array_add_double_element (row, rw_component (vector, i));
}

/* Hidden groups belong to one reading of one file. Without @groups, just the label's number. */
static void
put_label (JsonArray *list, const RwGroups *groups, RwLabel label)
{
  if (groups == NULL)
    {
      json_array_add_int_element (list, label);
      return;
    }
  int n_groups;
  const int *members = rw_label_groups (groups, label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (groups, members[i]);
      if (group->hidden)
        continue;
      g_autofree char *name = g_utf8_make_valid (group->name, -1);
      JsonObject *entry = add_object (list);
      json_object_set_string_member (entry, "name", name);
      put_indices (add_list (entry, "sort"), (const int[]){ group->kind, group->dimension }, 2);
    }
}

static void
put_tag (JsonObject *object, const RwGroups *groups, const RwTag *tag)
{
  put_indices (add_list (object, "sort"),
               (const int[]){ tag->dimension, tag->body, tag->facing, tag->surfaces[0] }, 4);
  put_label (add_list (object, "nodes"), groups, tag->regions[0]);
  JsonArray *cells = add_list (object, "cells");
  for (int i = 0; i < tag->n_riders; i++)
    {
      const RwRider *rider = &tag->riders[i];
      JsonObject *cell = add_object (cells);
      put_indices (add_list (cell, "sort"),
                   (const int[]){ rider->kind == rw_cell_shapes[rider->kind].linear ? 1 : 2,
                                  rider->numbered, rider->reversed, rider->side },
                   4);
      g_autofree char *type =
          g_utf8_make_valid (rider->type != 0 ? g_quark_to_string (rider->type) : "", -1);
      json_object_set_string_member (cell, "type", type);
      put_label (add_list (cell, "groups"), groups, rider->label);
    }
}

static void
put_edges (JsonArray *list, const GArray *edges)
{
  for (guint i = 0; i < edges->len; i++)
    {
      const RwGraftEdge *edge = &g_array_index (edges, RwGraftEdge, i);
      JsonArray *row = add_row (list);
      put_indices (row, edge->ends, 2);
      put_indices (row, edge->wings, RW_N_WINGS);
      put_indices (row, (const int[]){ edge->tag, edge->turned }, 2);
      put_vector (row, edge->middle);
    }
}

static void
put_skin (JsonObject *object, const RwSubdomain *subdomain)
{
  JsonArray *points = add_list (object, "points"), *surfaces = add_list (object, "surfaces"),
            *triangles = add_list (object, "triangles"), *hosts = add_list (object, "hosts");
  for (guint i = 0; i < subdomain->points->len; i++)
    put_vector (add_row (points), rw_subdomain_point (subdomain, (int) i));
  for (guint i = 0; i < subdomain->surfaces->len; i++)
    {
      const RwSurface *surface = &g_array_index (subdomain->surfaces, RwSurface, i);
      JsonArray *row = add_row (surfaces);
      json_array_add_int_element (row, surface->kind);
      put_vector (row, surface->origin);
      put_vector (row, surface->axis);
      put_vector (row, rw_vec3 (surface->radius, surface->major_radius, surface->half_angle));
    }
  for (guint i = 0; i < subdomain->triangles->len; i++)
    {
      const RwGraftTriangle *triangle = &g_array_index (subdomain->triangles, RwGraftTriangle, i);
      JsonArray *row = add_row (triangles);
      put_indices (row, triangle->v, 3);
      put_indices (row, &triangle->face, 1);
      put_indices (row, triangle->bodies, 2);
      for (guint j = 0; j < 3; j++)
        put_vector (row, g_array_index (subdomain->middles, RwVec3, 3 * i + j));
    }
  for (guint i = 0; i < subdomain->hosts->len; i++)
    {
      const RwHostFace *host = &g_array_index (subdomain->hosts, RwHostFace, i);
      JsonArray *row = add_row (hosts);
      put_indices (row, (const int[]){ host->face, host->is_inner }, 2);
      put_vector (row, host->witness);
      put_vector (row, host->normal);
      json_array_add_double_element (row, host->size);
    }
}

static void
put_subdomain (JsonObject *object, const RwGroups *groups, const RwSubdomain *subdomain)
{
  json_object_set_string_member (object, "kind", rw_detail_kind_name (subdomain->kind));
  put_vector (add_list (object, "at"), subdomain->at);
  json_object_set_double_member (object, "size", subdomain->size);
  json_object_set_double_member (object, "volume", subdomain->volume);
  JsonArray *tags = add_list (object, "tags");
  for (guint j = 0; j < subdomain->tags->len; j++)
    put_tag (add_object (tags), groups, &g_array_index (subdomain->tags, RwTag, j));
  put_skin (object, subdomain);
  put_edges (add_list (object, "edges"), subdomain->edges);
  put_edges (add_list (object, "seams"), subdomain->seams);
}

char *
rw_store_dup_entry (const RwSubdomain *subdomain)
{
  g_autoptr (JsonObject) object = json_object_new ();
  put_subdomain (object, NULL, subdomain);
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  return json_to_string (root, FALSE);
}

JsonObject *
rw_store_describe (const RwModel *model)
{
  JsonObject *store = json_object_new ();
  json_object_set_string_member (store, "format", RW_STORE_FORMAT);
  json_object_set_int_member (store, "version", RW_STORE_VERSION);
  JsonArray *details = add_list (store, "details");
  for (guint i = 0; i < model->subdomains->len; i++)
    put_subdomain (add_object (details), model->groups, model->subdomains->pdata[i]);
  return store;
}
