#pragma once

/* The cards that define a material, with their tables, which go with it into another model. As
 * text, each is a line of fields between commas. The material's id is blank there, and tables are
 * numbered from 1, so that equal laws have equal texts. */

#include "core/io/nastran/rw-nas-deck.h"

/* As RwFormat's `dup_material_cards`. */
char *rw_nas_dup_material_cards (const RwModel *model, const RwMaterial *material);

/* Sets the flags, by card, of those that define one of the model's materials. */
void rw_nas_flag_material_cards (const RwModel *model, gboolean *flags);

/* The id of a material that was read from @deck. */
gint64 rw_nas_material_id (const RwNasDeck *deck, const RwMaterial *material);

/* Prints @cards with the material's @id. Tables follow that; returns the highest id. */
gint64 rw_nas_print_material_cards (RwNasPrinter *printer, const char *cards, gint64 id);

/* As RwFormat's `complete_material`. */
gboolean rw_nas_complete_material (const RwMaterial *material, RwStepKind kind,
                                   double *free_temperature, GError **error);
