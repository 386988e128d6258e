#pragma once

/* What the parts of the Nastran writer share. A model from another format has an empty deck, so
 * that all of it is new. */

#include "core/io/nastran/rw-nas-deck.h"
#include "core/io/rw-members.h"

typedef struct
{
  RwWriting *writing;
  const RwModel *model;
  const RwMesh *mesh;
  const RwNasDeck *deck;
  RwNasPrinter printer;
  GPtrArray *members; /* By group: see rw_model_list_members. */
  gint64 highest_id;  /* Of sets, properties and materials. */
  RwNumber highest_element;
  GPtrArray *left_out; /* The names of conditions. */

  GArray *properties; /* The new ones: see rw-nas-write-mesh.c. */
  int *new_property;  /* By cell, an index of those, or RW_NONE. */
  guint8 *is_element; /* By cell. The others are just faces and edges, or left out. */

  GPtrArray *bundled; /* By bundle, its conditions; NULL where its cards still hold. */
  gint64 *fresh_sets; /* By condition: the set of one that no card stands for, or 0. */
  gint64 (*selections)[RW_NAS_N_FAMILIES]; /* By step: a new set that it selects, or 0. */
} RwNasWriter;

/* rw-nas-write.c */
void rw_nas_copy (RwNasWriter *writer, RwSpan text);
void rw_nas_leave_out (RwNasWriter *writer, const RwCondition *condition);

/* Whether a card of the deck stands for the condition. */
gboolean rw_nas_is_from_deck (const RwNasWriter *writer, guint index);

/* Whether a group has just the members that it was read with. */
gboolean rw_nas_is_intact (const RwNasWriter *writer, int group);
void rw_nas_put_freedoms (RwNasWriter *writer, guint freedoms);
void rw_nas_put_node (RwNasWriter *writer, RwIndex node);
void rw_nas_write_name (RwNasWriter *writer, const char *note, const char *name);

/* rw-nas-write-mesh.c */
void rw_nas_plan_cells (RwNasWriter *writer);
void rw_nas_write_node (RwNasWriter *writer, RwIndex node);
void rw_nas_write_new_mesh (RwNasWriter *writer);

/* rw-nas-write-sets.c */
void rw_nas_rewrite_set (RwNasWriter *writer, int card);
void rw_nas_write_new_sets (RwNasWriter *writer);

/* rw-nas-write-loads.c */

/* RW_NAS_N_FAMILIES where no set can hold it. */
RwNasFamily rw_nas_family_of (const RwCondition *condition);
void rw_nas_plan_bundles (RwNasWriter *writer);
void rw_nas_rewrite_bundle (RwNasWriter *writer, int index);
void rw_nas_write_load (RwNasWriter *writer, const RwCondition *condition, gint64 set);
void rw_nas_write_link (RwNasWriter *writer, const RwCondition *link, gint64 id);

/* rw-nas-write-steps.c */
void rw_nas_plan_steps (RwNasWriter *writer);
void rw_nas_write_control (RwNasWriter *writer);
void rw_nas_write_selections (RwNasWriter *writer, int step);
void rw_nas_write_fresh_conditions (RwNasWriter *writer);
