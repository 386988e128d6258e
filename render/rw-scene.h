#pragma once

/* A model as one look shows it, ready to draw and to pick. A scene shares nothing that an
 * edit alters, so it stays good while the model changes. */

#include "render/rw-canvas.h"

typedef struct
{
  RwBox bounds; /* Of the whole model. */
  RwBox focus;  /* What a fit should frame: what is drawn, or all if there is a section. */
  RwSection section;
  gboolean has_lips;
  RwDrawing *drawing;
  RwGroups *groups;
  int first_elementary; /* From here on the groups are elementary ones, if the look has them. */
  GArray *swatches;     /* RwSwatch, by group. */
  GArray *seen_groups;  /* int, ascending: those whose colours are in the drawing. */

  RwTint *tint;     /* Or NULL. */
  RwDrawing *signs; /* Of conditions. */
  guint seen_signs; /* A bit for each RwSign among them. */

  RwCanvas *canvas;
  const GPtrArray *pieces; /* RwPiece: their drawings are the parts of `drawing`. */
  RwBoxTree *tree;         /* Over the pieces. */
} RwScene;

RwScene *rw_scene_new (const RwModel *model, const RwLook *look);

/* The same, but it shares with @former, which may be NULL, all that the edits between the two leave
 * alone. @model has the edits of @history applied, and then @preview unless that is NULL. */
RwScene *rw_scene_follow (const RwScene *former, const RwModel *model, const RwHistory *history,
                          const RwEdit *preview, const RwLook *look);

RwScene *rw_scene_ref (RwScene *scene);
void rw_scene_unref (RwScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwScene, rw_scene_unref)
