#pragma once

/* The regions that node groups stand for, so that new nodes can join the right ones.
 *
 * A group covers something only if it holds all of its nodes, and then:
 * - a solid, where the volume is meant and not just the faces around a corner;
 * - a facet (skin, border between labels, mark or shell), always;
 * - another face, in a covered solid or in a section through the material;
 * - an edge, in a covered solid or face, or in a chain of two or more.
 * Members outside all these are lone nodes. Pinned groups cover nothing. */

#include "core/groups/rw-groups.h"

typedef struct RwDomains RwDomains;

/* Borrows both. @mesh has its adjacency and stays unchanged; labels are added to @groups. Nothing
 * is worked out before it is asked for. */
RwDomains *rw_domains_new (const RwMesh *mesh, RwGroups *groups);
void rw_domains_free (RwDomains *domains);

/* The node groups that cover a solid (@dimension 3), a face or shell (2) or an edge (1) of the
 * mesh. The corners of a face go round it. */
RwLabel rw_domains_cover (RwDomains *domains, const RwIndex *corners, int n_corners, int dimension);

/* The groups on quadratic cells that list no mid-side node. They cover by their corners, and new
 * mid-side nodes stay out of them. */
RwLabel rw_domains_corner_only (RwDomains *domains);

/* The groups in which a node is a member by itself, and not as part of a region. */
RwLabel rw_lone_groups (const RwMesh *mesh, RwDomains *domains, RwGroups *groups, RwIndex node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDomains, rw_domains_free)
