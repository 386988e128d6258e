#pragma once

/* Puts a draft in the place of a model's solids, with their groups and conditions. */

#include "core/idealize/rw-sections.h"

/* A node that stands for the whole thickness of a rim, or for the end face of a bar. */
typedef struct
{
  RwIndex node;  /* The draft's. */
  RwLabel label; /* The node groups that covered that. */
  RwVec3 normal; /* The shell's; zero for a beam. */
} RwRimNode;

/* A face or an edge of the draft that is in groups. */
typedef struct
{
  RwCellKind kind;
  RwIndex nodes[RW_MAX_SIDE_NODES]; /* The draft's. */
  RwLabel label;
  gboolean is_element;
  double thickness;   /* Of the shell that it lies on, or 0. */
  gboolean is_curved; /* Its skin is markedly larger or smaller than it. */
  RwIndex cell;       /* The edit's, once it is there. */
} RwImage;

typedef struct
{
  const RwModel *model;
  const RwDraft *draft;
  const RwIdealSections *sections;
  RwEdit *edit;

  /* By group of the model, or RW_NONE: a hidden one with the same region as sides, where a load
   * lies on face elements; and as nodes, where a support lies on faces. */
  int *side_twins, *node_twins;
  /* The same for the other side of the shells, where a pressure lies on curved ones. */
  int *back_twins;

  RwLabel *node_labels, *cell_labels; /* By item of the draft. */
  GArray *images;                     /* RwImage */
  GArray *rim_nodes;                  /* RwRimNode */
  RwIndex *nodes;                     /* By node of the draft: the edit's. */
} RwTransfer;

/* Completes @edit, carried and sealed. */
gboolean rw_transfer (const RwDraft *draft, const RwIdealSections *sections, const RwModel *model,
                      RwEdit *edit, GError **error);

/* Its steps. */

/* Fills in the twins, labels, images and rim nodes. */
void rw_transfer_groups (RwTransfer *transfer);

/* Once the mesh is in the edit. */
gboolean rw_transfer_conditions (RwTransfer *transfer, GError **error);

/* A hidden group of these nodes of the draft. */
int rw_transfer_add_node_group (const RwTransfer *transfer, const char *name, const GArray *nodes);

/* The groups of @label that are of @kind. */
RwLabel rw_label_of_kind (RwGroups *groups, RwLabel label, RwGroupKind kind);
