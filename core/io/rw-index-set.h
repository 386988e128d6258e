#pragma once

/* Finds equal items among those of an array, by their indices. GHashTable cannot: its functions
 * get no array to look into. */

#include "core/mesh/rw-mesh.h"

typedef struct RwIndexSet RwIndexSet;

/* An item's bytes, by which it is compared. */
typedef const void *(*RwIndexKey) (const RwMesh *mesh, RwIndex index, gsize *size);

RwIndexSet *rw_index_set_new (const RwMesh *mesh, RwIndexKey key);
void rw_index_set_free (RwIndexSet *set);

/* The item that has these bytes. Where there is none, it is @index from now on. */
RwIndex rw_index_set_intern (RwIndexSet *set, const void *bytes, gsize size, RwIndex index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwIndexSet, rw_index_set_free)
