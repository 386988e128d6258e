#pragma once

/* What of a model is shown, and in which colours. */

#include "render/rw-shape-map.h"

/* Cells whose centres lie on the side that the normal points to are left out, whole. */
typedef struct
{
  gboolean enabled;
  RwVec3 point, normal;
} RwSection;

/* Colours a cell or a node. It is called on the thread that builds the scene. */
typedef RwColour (*RwPainter) (const RwModel *model, RwIndex item, gconstpointer data);

/* A node's place on the colour scale, from 0 to 1 or NAN; and where it is drawn. Likewise. */
typedef double (*RwLeveller) (const RwModel *model, RwIndex node, gconstpointer data);
typedef RwVec3 (*RwPlacer) (const RwModel *model, RwIndex node, gconstpointer data);

typedef struct
{
  RwSection section;
  GArray *hidden_groups; /* int, or NULL. An element of any of them is left out. */
  int isolated_group;    /* The only one to show, or RW_NONE. */
  GArray *lip_groups;    /* int, or NULL: the crack lips that can be drawn apart. */

  /* Where one is set, it colours the material in place of the groups. */
  RwPainter paint_cell, paint_node;
  RwLeveller level_node;
  RwPlacer place_node; /* Or NULL. */
  gconstpointer paint_data;
  int tint;           /* See render/rw-tint.h. */
  RwShapeMap *shapes; /* Borrowed: the model's, where they are known already; or NULL. */

  gboolean shows_signs;           /* Of all conditions. */
  const RwCondition *highlighted; /* One of the model's, whose region alone has colour; or NULL. */
} RwLook;

/* Frees the arrays. */
void rw_look_clear (RwLook *look);

/* What a look makes of one label. */
typedef struct
{
  gboolean shown;
  int group; /* The one that colours it, or RW_NONE. */
} RwLabelLook;

/* By label. Of overlapping groups the smallest gives the colour, so that each can be seen. */
RwLabelLook *rw_look_resolve (const RwLook *look, const RwModel *model, const GArray *swatches);

/* Of two groups or RW_NONE, the one whose colour goes on top. */
int rw_group_on_top (const RwModel *model, const GArray *swatches, int a, int b);

/* Whether a cell is on the side of the section that stays. */
gboolean rw_section_keeps (const RwSection *section, const RwMesh *mesh, RwIndex cell);
