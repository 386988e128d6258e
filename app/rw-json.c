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
  return json_node_init_string (json_node_alloc (), valid);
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

static void append_node (GString *text, JsonNode *node);

static void
append_element (JsonArray *array G_GNUC_UNUSED, guint index, JsonNode *element, gpointer text)
{
  append_node (g_string_append (text, index > 0 ? "," : ""), element);
}

/* Names are our own, and need no escapes. */
static void
append_member (JsonObject *object G_GNUC_UNUSED, const char *name, JsonNode *member,
               gpointer user_data)
{
  GString *text = user_data;
  g_string_append_printf (text, "%s\"%s\":", text->str[text->len - 1] == '{' ? "" : ",", name);
  append_node (text, member);
}

/* json-glib 1.6 would write 1e-10 as "1e-10.0", which is not JSON. */
static void
append_node (GString *text, JsonNode *node)
{
  if (JSON_NODE_HOLDS_OBJECT (node))
    {
      json_object_foreach_member (json_node_get_object (node), append_member,
                                  g_string_append_c (text, '{'));
      g_string_append_c (text, '}');
    }
  else if (JSON_NODE_HOLDS_ARRAY (node))
    {
      json_array_foreach_element (json_node_get_array (node), append_element,
                                  g_string_append_c (text, '['));
      g_string_append_c (text, ']');
    }
  else if (json_node_get_value_type (node) == G_TYPE_DOUBLE)
    {
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      g_string_append (text, g_ascii_dtostr (digits, sizeof digits, json_node_get_double (node)));
    }
  else
    {
      g_autofree char *value = json_to_string (node, FALSE);
      g_string_append (text, value);
    }
}

char *
rw_json_dup_text (JsonObject *object)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  GString *text = g_string_new (NULL);
  append_node (text, root);
  /* json-glib 1.6 leaves this one control character unescaped. */
  g_string_replace (text, "\x1f", "\\u001f", 0);
  return g_string_free (text, FALSE);
}
