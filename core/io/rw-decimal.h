#pragma once

/* Doubles to and from decimal text: exact, fast and blind to the locale. */

#include <glib.h>

G_BEGIN_DECLS

#define RW_DECIMAL_SIZE 32

/* Returns where the number ends, or NULL where there is none. Takes "nan" and "inf" too. */
const char *rw_decimal_parse (const char *start, const char *end, double *value);

/* These terminate @text and return its length. */

/* The shortest text that reads back as the same double. */
int rw_decimal_format (char text[RW_DECIMAL_SIZE], double value);

/* As many digits as fit in @width (8 at least) characters, always with a decimal point, as
 * Fortran readers want. With @bare_exponent, 1.5e-7 is Nastran's 1.5-7. */
int rw_decimal_format_within (char text[RW_DECIMAL_SIZE], double value, int width,
                              gboolean bare_exponent);

G_END_DECLS
