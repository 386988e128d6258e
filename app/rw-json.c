#include "app/rw-json.h"

static JsonNode *
number_node (double number)
{
  return isfinite (number) ? json_node_init_double (json_node_alloc (), number)
                           : json_node_new (JSON_NODE_NULL);
}

static JsonNode *
text_node (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  /* json-glib 1.6 leaves this one control character unescaped. */
  return json_node_init_string (json_node_alloc (), g_strdelimit (valid, "\x1f", ' '));
}

void
rw_json_set_number (JsonObject *object, const char *name, double number)
{
  json_object_set_member (object, name, number_node (number));
}

void
rw_json_set_vector (JsonObject *object, const char *name, RwVec3 vector)
{
  for (int axis = 0; axis < 3; axis++)
    json_array_add_element (rw_json_array (object, name),
                            number_node (rw_component (vector, axis)));
}

void
rw_json_set_text (JsonObject *object, const char *name, const char *text)
{
  json_object_set_member (object, name, text_node (text));
}

void
rw_json_add_text (JsonArray *array, const char *text)
{
  json_array_add_element (array, text_node (text));
}

JsonArray *
rw_json_array (JsonObject *object, const char *name)
{
  if (!json_object_has_member (object, name))
    json_object_set_array_member (object, name, json_array_new ());
  return json_object_get_array_member (object, name);
}

JsonObject *
rw_json_add_object (JsonArray *array)
{
  JsonObject *object = json_object_new ();
  json_array_add_object_element (array, object);
  return object;
}

char *
rw_json_dup_text (JsonObject *object)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  return json_to_string (root, FALSE);
}
