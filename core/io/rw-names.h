#pragma once

/* Names made fit for a format. Accents are dropped where only ASCII will do, other characters that
 * it cannot hold become _, long names are cut, and a name that is taken ends in _2, _3... */

#include <glib.h>

typedef struct
{
  int max_length; /* In bytes; 0 for any. */
  const char
      *punctuation;      /* Only ASCII letters, digits, _ and these; NULL for all printable text. */
  const char *forbidden; /* May be NULL. */
  gboolean letter_first; /* Else it gets G_ in front. */
  gboolean any_case;     /* Names that differ only in letter case collide. */
} RwNameRules;

typedef struct RwNames RwNames;

RwNames *rw_names_new (const RwNameRules *rules);
void rw_names_free (RwNames *names);

/* Names collide only within one @space: a deck's node sets, say, and not its element sets. */

/* Whether @name would stay as it is. */
gboolean rw_names_allow (const RwNames *names, int space, const char *name);

/* Takes @name, or the nearest that is fit and free. The result lives as long as @names. */
const char *rw_names_claim (RwNames *names, int space, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNames, rw_names_free)
