#pragma once

/* Every key of the window. Bindings, tooltips and the window of shortcuts come from this list. */

#include <glib.h>

typedef struct
{
  const char *section; /* "File" */
  const char *title;   /* "Save" */
  const char *keys;    /* "<Control>plus <Control>equal": any of them. The first is shown. */
  const char *action;  /* "win.tool" */
  const char *target;  /* "drill", or NULL. */
} RwKey;

/* RwKey, section by section. Two that share a key are a critical warning. */
GArray *rw_keys_list (void);

/* Whether it acts wherever the focus is, or only where the focused widget has no use for it. */
gboolean rw_key_is_global (const RwKey *key);

/* The key of a tool, as "<Shift>o"; or NULL. */
const char *rw_key_of_tool (const char *name);

/* The first of @keys as people write it: "Shift+O". */
char *rw_keys_dup_label (const char *keys);
