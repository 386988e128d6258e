#pragma once

/* What the parts of the reader of command files share. A "clause" is one _F(…) of a command. */

#include "core/io/med/rw-comm-script.h"
#include "core/io/med/rw-comm.h"

typedef struct
{
  RwModel *model;
  RwComm *comm;
  const RwCommScript *script;
  int dimension;       /* Of the mesh. */
  GPtrArray *members;  /* By group: see rw_model_list_members. */
  GHashTable *regions; /* From a group keyword and a name, "GROUP_MA top", to a GArray of groups. */
  GHashTable *marks;
  GHashTable *seen; /* The loads that a step uses, and the clauses that hold in all steps. */
  GHashTable *warned;
} RwCommReader;

/* Gives each warning once, and returns whether it was new. */
gboolean rw_comm_warn (RwCommReader *reader, int line, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Returns the `source` for the conditions of one clause. */
int rw_comm_add_origin (RwCommReader *reader, int line, const char *keyword, const char *load,
                        double factor);
void rw_comm_place (RwCommReader *reader, RwCondition *condition, int source);

/* Warns, and records what only Code_Aster will apply. */
void rw_comm_keep_unknown (RwCommReader *reader, int line, const char *keyword);

/* rw-comm-regions.c */

typedef enum
{
  RW_REGION_ANY, /* Nodes, or faces and edges that stand for theirs. */
  RW_REGION_NODES,
  RW_REGION_SIDES, /* Faces and edges; of a volume, its skin. */
  RW_REGION_CELLS,
} RwCommRegion;

/* Learns the mesh's groups, and those that DEFI_GROUP makes of them. */
void rw_comm_index_regions (RwCommReader *reader);

/* The group that a clause names with TOUT, or GROUP_MA or GROUP_NO and @suffix; a hidden one where
 * the mesh has none just so. RW_NONE where it names nothing. */
int rw_comm_find_region (RwCommReader *reader, const RwCommValue *clause, const char *suffix,
                         RwCommRegion sort);

/* The cells (RwIndex) that a clause names; all of them if it names none. */
GArray *rw_comm_list_cells (RwCommReader *reader, const RwCommValue *clause);

int rw_comm_add_hidden_group (RwCommReader *reader, const char *name, RwGroupKind kind,
                              const GArray *items);

/* rw-comm-sections.c */
void rw_comm_read_sections (RwCommReader *reader);

/* rw-comm-loads.c: adds the conditions of one AFFE_CHAR_* or DEFI_CONTACT to a step. */
void rw_comm_read_load (RwCommReader *reader, const RwCommValue *load, int step, double factor);

/* Keywords by freedom, from RW_FREEDOM_X. */
extern const char *const rw_comm_displacements[6], *const rw_comm_forces[6];
