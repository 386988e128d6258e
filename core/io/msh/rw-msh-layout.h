#pragma once

/* A model as Gmsh wants it: elements in entities, and entities in physical groups. Cells of one
 * dimension and label are one entity; the nodes of groups are point elements. */

#include "core/io/msh/rw-msh.h"
#include "core/io/rw-listing.h"

typedef struct
{
  int dimension, tag;
  const char *name; /* NULL where the number says all. */
} RwMshPhysical;

typedef struct
{
  int dimension, tag;
  RwLabel label;
  RwBox box;
  GArray *physicals; /* int: their tags. */
} RwMshEntity;

/* Elements of one entity and type. */
typedef struct
{
  const RwMshEntity *entity;
  const RwMshType *type;
  gboolean of_nodes;
  GArray *items; /* RwIndex: cells, or the nodes that are written as points. */
} RwMshBlock;

typedef struct
{
  const RwMesh *mesh;
  const RwMshSource *source;
  RwListing *listing;
  RwNames *names;
  const char **group_names; /* By group; NULL for hidden ones. */
  RwNumber *point_numbers;  /* By node; 0 for one that is no point element. */
  GArray *physicals;        /* RwMshPhysical */
  GPtrArray *entities;      /* RwMshEntity, by rising dimension. There is one at least. */
  GPtrArray *blocks;        /* RwMshBlock, in the same order. */
} RwMshLayout;

RwMshLayout *rw_msh_layout_new (RwWriting *writing, const RwMshSource *source);
void rw_msh_layout_free (RwMshLayout *layout);

static inline RwNumber
rw_msh_block_number (const RwMshLayout *layout, const RwMshBlock *block, guint rank)
{
  const RwNumber *numbers = block->of_nodes ? layout->point_numbers : layout->listing->numbers;
  return numbers[g_array_index (block->items, RwIndex, rank)];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMshLayout, rw_msh_layout_free)
