#pragma once

/* Shorthand over json-glib, which would write NaN and broken UTF-8 as they are. */

#include "core/geom/rw-vec3.h"

#include <json-glib/json-glib.h>

/* What is not finite becomes null. */
void rw_json_set_number (JsonObject *object, const char *name, double number);
void rw_json_set_vector (JsonObject *object, const char *name, RwVec3 vector);
void rw_json_set_text (JsonObject *object, const char *name, const char *text);
void rw_json_add_text (JsonArray *array, const char *text);

/* Lends the array of this name, made empty if there is none. */
JsonArray *rw_json_array (JsonObject *object, const char *name);

/* Lends a new object at the end of @array. */
JsonObject *rw_json_add_object (JsonArray *array);

char *rw_json_dup_text (JsonObject *object);
