#pragma once

/* Numbers for people. They have a decimal point in every locale, as the forms read them. */

#include "core/geom/rw-vec3.h"

/* @format is a printf format for one double. */
char *rw_text_number (const char *format, double number);

/* A length, area or volume, to six digits or more. */
char *rw_text_measure (double measure);

/* "1.5, 0, -2", to the decimals that matter beside the length @scale. */
char *rw_text_vector (RwVec3 vector, double scale);

/* "4.2%" for 0.042 */
char *rw_text_percent (double fraction);

/* A message of core as valid UTF-8, with its advice to convert in the window's terms. */
char *rw_text_message (const char *message);

/* "12 345" */
char *rw_text_integer (gint64 count);

/* "1 node", "12 345 nodes" */
char *rw_text_count (gint64 count, const char *noun);
