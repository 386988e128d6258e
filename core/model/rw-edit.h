#pragma once

/* The difference that an operator would make: the preview, the change and the undo record in one.
 *
 * Indices in an edit are those of the model after it: new nodes and cells follow the old ones, from
 * `first_node` and `first_cell`. An operator fills the edit and only reads the model. */

#include "core/model/rw-model.h"

typedef struct
{
  RwIndex node;
  RwVec3 before, after;
} RwMove;

typedef struct
{
  RwIndex item;
  RwLabel before, after;
} RwRelabel;

/* What a group made by the edit is, for proposals and display. */
typedef enum
{
  RW_ROLE_WALL,
  RW_ROLE_LIP_PLUS,
  RW_ROLE_LIP_MINUS,
  RW_ROLE_FRONT,
  RW_ROLE_ADDED_SKIN
} RwRole;

typedef struct
{
  int group;
  RwRole role;
} RwNewGroup;

typedef struct RwReview RwReview;

typedef struct
{
  RwIndex first_node, first_cell;
  RwMesh *added;         /* The new nodes and cells, from 0; its cells name nodes by model index. */
  GArray *removed_nodes; /* RwIndex */
  GArray *removed_cells; /* RwIndex */
  GArray *moves; /* RwMove, of old nodes; removed ones too, as the rest of the edit starts from
                    there. */
  GArray *node_relabels; /* RwRelabel, of old nodes that stay; each once. */
  GArray *cell_relabels; /* The same for cells. */
  GArray *new_groups;    /* RwNewGroup */

  RwGroups *groups;        /* The model's, copied and extended. */
  RwAnalysis *analysis;    /* The model's own, until it is replaced. */
  GPtrArray *subdomains;   /* The same. */
  GPtrArray *field_values; /* By field, a GArray of the new items' values; may be empty. */
  GPtrArray *new_fields;   /* RwField, with values for old and new items. */
  GPtrArray *warnings;     /* char * */

  GData *findings; /* What an operator has to say besides, under keys of its own. */

  /* Made when the edit is carried: see core/carry/rw-carry.h. */
  RwReview *review;
  GDestroyNotify free_review;

  /* Made when the edit is sealed. */
  GArray *extents;

  /* For undo. */
  struct
  {
    RwGroups *groups;
    RwAnalysis *analysis;
    GPtrArray *subdomains;
    GArray *extents;
    RwNumber highest_node, highest_cell;
  } before;
} RwEdit;

RwEdit *rw_edit_new (const RwModel *model);
void rw_edit_free (RwEdit *edit);

/* Gives the node the next number. */
RwIndex rw_edit_add_node (RwEdit *edit, RwVec3 xyz, RwLabel label);

/* A number for a new element. One that stands for a removed element may keep that one's instead. */
RwNumber rw_edit_next_cell_number (const RwEdit *edit);
RwIndex rw_edit_add_cell (RwEdit *edit, RwCell cell, const RwIndex *nodes);

/* Adds a group under @name, or a free name like it. */
int rw_edit_add_group (RwEdit *edit, const char *name, RwGroupKind kind, int dimension,
                       RwRole role);

/* An old or new node's place, leaving moves aside. */
static inline RwVec3
rw_edit_node_xyz (const RwEdit *edit, const RwMesh *mesh, RwIndex node)
{
  return node < edit->first_node ? mesh->xyz[node] : edit->added->xyz[node - edit->first_node];
}

/* Removes the nodes of removed cells that no cell uses any more. */
void rw_edit_remove_unused_nodes (RwEdit *edit, const RwMesh *mesh);

/* Works out the extents after the edit. Call it last, and again after any further change. */
void rw_edit_seal (RwEdit *edit, const RwModel *model);

typedef void (*RwEditVisitor) (const RwCell *cell, const RwVec3 *points, gpointer user_data);

/* Visits each cell that the edit makes, moves or relabels, as it will be. The edit is not yet
 * applied. */
void rw_edit_visit_result (const RwEdit *edit, const RwMesh *mesh, RwEditVisitor visit,
                           gpointer user_data);

/* The same without the cells that only change groups, which are not of the edit's making. */
void rw_edit_visit_shaped (const RwEdit *edit, const RwMesh *mesh, RwEditVisitor visit,
                           gpointer user_data);

/* A sealed edit applies to the state that it was made from, and reverts from the state that it
 * made. */
void rw_model_apply (RwModel *model, const RwEdit *edit);
void rw_model_revert (RwModel *model, const RwEdit *edit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwEdit, rw_edit_free)
