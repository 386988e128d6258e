#pragma once

/* The rows of a model's details by kind, and of those that were removed from it.
 *
 * Signals:
 *   pointed  the pointer entered or left a row
 *   toggled  the user ticked or unticked some
 *   recalled the user asked for a removed one, which is then the pointed one */

#include "core/details/rw-removal.h"

#include <gtk/gtk.h>

#define RW_TYPE_DETAIL_LIST (rw_detail_list_get_type ())
G_DECLARE_FINAL_TYPE (RwDetailList, rw_detail_list, RW, DETAIL_LIST, GtkBox)

/* One detail or one sub-domain; the other is RW_NONE, and both may be. */
typedef struct
{
  int detail, subdomain;
} RwDetailAim;

GtkWidget *rw_detail_list_new (void);

/* Both may be NULL. Neither is kept. */
void rw_detail_list_fill (RwDetailList *self, const RwDetails *details,
                          const GPtrArray *subdomains);

gboolean rw_detail_list_is_ticked (RwDetailList *self, int detail);

/* Emits no signal. */
void rw_detail_list_tick (RwDetailList *self, const gboolean *ticked);

/* Notes under each row what a preview makes of it. @removal may be NULL. */
void rw_detail_list_annotate (RwDetailList *self, const RwRemoval *removal);

RwDetailAim rw_detail_list_get_pointed (RwDetailList *self);
