#pragma once

/* The recognised patches of a whole model, each with a colour. */

#include "render/rw-colour.h"

typedef struct
{
  RwSurfaceKind kind;
  double radius; /* NAN for a kind that has none. */
  double area;
  int shade; /* Of its kind's colour. */
} RwShapeNote;

typedef struct RwShapeMap RwShapeMap;

RwShapeMap *rw_shape_map_new (const RwModel *model);
RwShapeMap *rw_shape_map_ref (RwShapeMap *map);
void rw_shape_map_unref (RwShapeMap *map);

/* The patch of a face, or RW_NONE. The model must stand as it did when the map was made. */
int rw_shape_map_find (const RwShapeMap *map, const RwIndex *corners, int n_corners);

/* These two stay good while the model changes. */
const RwShapeNote *rw_shape_map_note (const RwShapeMap *map, int patch);
int rw_shape_map_count (const RwShapeMap *map, RwSurfaceKind kind);

/* "cylinder, radius 4, area 301.593", with a decimal point in every locale. */
char *rw_shape_note_dup_text (const RwShapeNote *note);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwShapeMap, rw_shape_map_unref)
