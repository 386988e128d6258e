#pragma once

/* Where two parts of one mesh come near each other: the zone of their join, and its sizes. */

#include "core/base/rw-error.h"
#include "core/geom/rw-surface.h"
#include "core/remesh/join/rw-part-skin.h"

typedef struct
{
  RwIndex second_part; /* Its first node. */
  double gap;          /* What is this near counts as touching. 0 for a hundredth of an element. */
  double size;         /* At the contact; INFINITY for that of the finer part. */
  gboolean trim;       /* Shells go where they are inside the other part. */
  gboolean force;      /* Pinned nodes may go. */

  /* For a second part that stands on the first: only what reaches this plane is kept, and not what
   * comes out beneath a thin wall. NULL for any other. */
  const RwSurface *roof;
  const char *seam_name;
} RwJoinSettings;

typedef struct
{
  const RwMesh *mesh;
  RwJoinSettings settings; /* With a gap. */
  gboolean has_own_gap;    /* The settings had none. */
  RwPartSkin *skins[2];
  GArray *cells;   /* RwIndex: those of both parts that may touch the other. */
  GArray *nodes;   /* RwIndex: their nodes, and those that may go. */
  GArray *samples; /* Sizes, of the finer cell of each pair. */
  RwBoxTree *sample_tree;
  RwIndex frozen[2]; /* Of each part, a cell at the contact that cannot be remeshed; or RW_NONE. */
} RwContact;

/* Borrows @mesh. Refuses parts that are far apart, and a gap or size that the elements rule out. */
RwContact *rw_contact_new (const RwMesh *mesh, const RwJoinSettings *settings, GError **error);
void rw_contact_free (RwContact *contact);

/* The largest element size at @p, where that at the contact is scaled by @fineness. */
double rw_contact_size (const RwContact *contact, RwVec3 p, double fineness);

/* Whether @p is in the other part than @part, as far as that takes shells or solids away. */
gboolean rw_contact_buries (const RwContact *contact, int part, gboolean of_shell, RwVec3 p);

/* RW_ERROR_MISSED, with the distance between the parts. */
gboolean rw_contact_refuse_apart (const RwContact *contact, GError **error);

/* The mean length of a cell's edges. */
double rw_mesh_mean_edge (const RwMesh *mesh, RwIndex cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwContact, rw_contact_free)
