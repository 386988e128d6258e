#pragma once

/* The state that the readers of a .msh file's sections share. */

#include "core/io/msh/rw-msh.h"
#include "core/io/rw-index-set.h"
#include "core/io/rw-number-map.h"
#include "core/io/rw-reading.h"

/* In `cells`: an element that is no cell of ours. */
#define RW_MSH_NO_CELL (G_MAXINT32 - 1)

/* In `entity_labels`: an entity that partitioning made, between two parts of the mesh. */
#define RW_MSH_SEAM G_MAXUINT32

/* The cells from `first` up to the next stretch's are of one entity. */
typedef struct
{
  RwIndex first;
  int entity;
} RwMshStretch;

typedef struct
{
  RwScanner scanner;
  RwModel *model;
  RwMshSource *source;
  RwEncoding encoding; /* Of the data; some lines are text in any file. */
  RwScalar count_type; /* Of counts in version 4. */
  RwScalar tag_type;   /* Of the numbers of nodes and elements. */
  RwNumberMap *nodes, *cells;
  GHashTable *physicals;        /* Numbered groups. */
  GHashTable *entity_labels[4]; /* By dimension: from an entity's tag to its label. */
  GArray *stretches;            /* RwMshStretch */
  gboolean has_elements, partitioned;
  int n_reduced; /* Cells that lost their face centres. */

  /* To find the elements that version 2 repeats. By dimension: */
  RwIndexSet *listed[4];
  RwLabel first_label[4];
  RwSpan colours;
} RwMshReader;

/* A count on a line of text, after which the data starts. */
gsize rw_msh_scan_text_count (RwMshReader *reader, gsize item_size);

/* @label with one more physical group. */
RwLabel rw_msh_add_physical (RwMshReader *reader, RwLabel label, int dimension, int physical);

/* An entity's or physical group's tag, without the sign that gives its orientation. */
int rw_msh_scan_tag (RwMshReader *reader);

void rw_msh_read_nodes (RwMshReader *reader);
void rw_msh_read_parametric_nodes (RwMshReader *reader);
void rw_msh_read_elements (RwMshReader *reader);

/* Notes the elementary entities for the writer, once all elements are read. */
void rw_msh_keep_entities (RwMshReader *reader);
