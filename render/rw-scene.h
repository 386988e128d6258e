#pragma once

/* A model as one look shows it, ready to draw and to pick. A scene shares nothing that an
 * edit alters, so it stays good while the model changes. */

#include "core/geom/rw-box-tree.h"
#include "render/rw-drawing.h"
#include "render/rw-look.h"
#include "render/rw-patch.h"
#include "render/rw-tint.h"

typedef struct
{
  guint32 first_point;
  RwNumber element; /* The one that it belongs to; 0 for a mark. */
  int group;        /* The one that colours it, or RW_NONE. */
  int shape;        /* Its patch in the tint's shapes, or RW_NONE. */
  guint8 kind;      /* RwCellKind */
  guint8 divisions;
  guint8 on_section;
} RwDrawnFacet;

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

  GArray *facets; /* RwDrawnFacet */
  GArray *points; /* RwVec3: the facets' nodes. */
  RwBoxTree *tree;
} RwScene;

RwScene *rw_scene_new (const RwModel *model, const RwLook *look);
RwScene *rw_scene_ref (RwScene *scene);
void rw_scene_unref (RwScene *scene);

RwFacePatch rw_scene_patch (const RwScene *scene, const RwDrawnFacet *facet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwScene, rw_scene_unref)
