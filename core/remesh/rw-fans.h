#pragma once

/* Gives vertices their nodes. A vertex on a seam gets one for each fan of bodies that the seam
 * leaves around it: two on the lips, one on the front, four where two cracks cross. */

#include "core/model/rw-edit.h"
#include "core/remesh/rw-extract.h"

typedef struct RwFans RwFans;

/* Adds the new nodes to @edit. Those that are no twin of an old one have no label yet. */
RwFans *rw_fans_new (const RwExtract *extract, RwEdit *edit);
void rw_fans_free (RwFans *fans);

/* The node that @body has at @vertex. */
RwIndex rw_fans_node (const RwFans *fans, int body, int vertex);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFans, rw_fans_free)
