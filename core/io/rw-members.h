#pragma once

/* Groups as lists of members, which is how solvers' files hold them. */

#include "core/io/rw-number-map.h"
#include "core/io/rw-writing.h"

/* By group, a GArray of its nodes or cells (RwIndex), ascending. */
GPtrArray *rw_model_list_members (const RwModel *model);

/* The nodes of @cells (RwIndex), each once. */
GArray *rw_mesh_list_nodes_of (const RwMesh *mesh, const GArray *cells);

/* For readers. */

int rw_model_add_hidden_group (RwModel *model, const char *name, RwGroupKind kind);

/* Puts a node or cell, by the group's kind, into it, and raises its dimension if need be. */
void rw_model_join (RwModel *model, int group, RwIndex item);

/* Where a file's group may mix nodes and cells of any dimension, it becomes one group for each. */
typedef struct
{
  int of_cells[4], of_nodes;
} RwGroupParts;

#define RW_NO_GROUP_PARTS ((RwGroupParts){ { RW_NONE, RW_NONE, RW_NONE, RW_NONE }, RW_NONE })

/* The part for cells of @dimension, or for nodes with RW_NONE; it is made when first asked for. */
int rw_group_part (RwGroupParts *parts, RwGroups *groups, const char *name, int dimension);

/* A table from faces and edges to their marks, for rw_mesh_mark. */
GHashTable *rw_marks_new (void);

/* The mark of these nodes in this turn, which is added if it is new. */
RwIndex rw_mesh_mark (RwMesh *mesh, GHashTable *marks, RwCellKind kind, const RwIndex *nodes);
RwIndex rw_mesh_mark_side (RwMesh *mesh, GHashTable *marks, RwIndex cell, int side);

/* Records a card that is only kept, with the nodes and elements among its @numbers (gint64). */
void rw_model_add_unknown_card (RwModel *model, const char *name, const char *place,
                                const GArray *numbers, const RwNumberMap *nodes,
                                const RwNumberMap *elements);

/* For writers. */

/* RwEntry: those of a condition that are still in the mesh, or one for each of its @members. */
GArray *rw_condition_list_entries (const RwMesh *mesh, const RwCondition *condition,
                                   const GArray *members);

/* What a pressure on a face, shell or mark presses on: a solid's side, or else a shell, whose side
 * is RW_NONE. It is `outward` where @face turns as that does. The cell is RW_NONE for neither. */
RwSide rw_mesh_find_pressed (const RwMesh *mesh, RwIndex face);

/* Reports that loads do not carry over from step to step, where the source's may have. */
void rw_writing_lose_inherited_loads (RwWriting *writing);
