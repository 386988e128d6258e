#pragma once

/* What the page says of an idealisation. */

#include "render/rw-ideal-picture.h"

#include <gtk/gtk.h>

/* "3 shells, 1 solid" */
char *rw_ideal_dup_summary (const RwIdealization *account);

/* "Step 2 of 3 adds part 4, part 5: rim on skin" */
char *rw_ideal_dup_step_text (RwIdealStage stage);

/* The colours of the classes. */
GtkWidget *rw_ideal_key_new (void);

/* A scale from the thinnest shell to the thickest; NULL where there is none. */
GtkWidget *rw_ideal_scale_new (const RwIdealization *account);

/* Appends the mass before and after, and the parts. */
void rw_ideal_cards_append (GtkBox *box, const RwIdealization *account);
