#pragma once

/* The cells as a format without sides lists them. A mark becomes an element, numbered after the
 * highest. One that lies on an element gives its groups to that element instead, since a second
 * shell would double the structure; one that only hidden groups hold is left out. */

#include "core/io/rw-writing.h"

typedef struct
{
  RwGroups *groups;  /* The model's, with the further labels that `labels` needs. */
  RwLabel *labels;   /* By cell. */
  RwNumber *numbers; /* By cell; 0 for those that are not written, removed ones too. */
  RwNumber highest;
} RwListing;

RwListing *rw_listing_new (RwWriting *writing);
void rw_listing_free (RwListing *listing);

/* The first visible group of a label, or RW_NONE. */
int rw_label_first_visible (const RwGroups *groups, RwLabel label);

/* The element with just the nodes of a mark, or RW_NONE; and whether the two turn differently. */
RwIndex rw_mesh_find_element_under (const RwMesh *mesh, RwIndex mark);
gboolean rw_mesh_faces_away (const RwMesh *mesh, RwIndex mark, RwIndex element);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwListing, rw_listing_free)
