#pragma once

/* What is to be meshed: a discrete model, and for each of its entities the tag that says which
 * cells and groups lie on it. The new mesh is an edit of `model`, which for CAD starts empty. */

#include "core/mesher/rw-mesher.h"
#include "core/remesh/rw-extract.h"

/* A node that must stay where it is. */
typedef struct
{
  RwIndex node; /* Of the model. */
  int place;    /* The discrete model's node, or the solid that it is inside. */
} RwPin;

typedef struct
{
  RwCad *cad;
  const RwModel *model;
  RwModel *own_model;
  RwEdit *edit;
  RwTool tool;
  RwZone *zone;
  RwExtract *extract;

  RwTags tags;        /* Without surfaces and curves. */
  GArray *tags_of[4]; /* int, by dimension and entity. RW_NONE for an edge that holds nothing. */
  GArray *pins, *inner_pins; /* RwPin */
  /* For a mesh, by edge (1) and face (2): the curve or surface of the extract, or RW_NONE. */
  GArray *carriers[3];
  gboolean is_open; /* Meant to be a solid, but its shells are not closed. */
} RwPart;

RwPart *rw_part_new_from_cad (RwCad *cad);

/* Borrows @model. With @fills, closed shells of triangles that are only a shape become solids. */
RwPart *rw_part_new_from_model (const RwModel *model, gboolean fills, GError **error);
void rw_part_free (RwPart *part);

/* With no discrete model yet. */
RwPart *rw_part_new (const RwModel *model, GError **error);

RwRider rw_part_element (RwCellKind kind, RwLabel label);

/* Gives the next entity of the tag's dimension its tag. */
void rw_part_append_tag (RwPart *part, const RwTag *tag);

/* The index of the face (@dimension 2) or edge (1), or RW_NONE with @error set. */
int rw_part_pick (const RwPart *part, int dimension, RwCadPick pick, GError **error);

/* Adds a group of the edit, and returns its index; RW_NONE with @error set. */
int rw_part_add_group (RwPart *part, const RwFaceGroup *group, GError **error);

/* As rw_cad_lift and rw_cad_lift_to_edge, also on the recognised shapes of a mesh. */
RwVec3 rw_part_lift (const RwPart *part, int triangle, RwVec3 p, RwVec3 *normal);
RwVec3 rw_part_lift_to_edge (const RwPart *part, int edge, int segment, RwVec3 p);

/* The volume between a triangle and its true surface, positive in front. */
double rw_part_bulge (const RwPart *part, int triangle);

/* Of the solids, within their true surfaces. */
double rw_part_volume (const RwPart *part);

/* With an @order of 0, as the mesh is. */
gboolean rw_part_is_quadratic (const RwPart *part, int order);

void rw_part_warn (RwPart *part, const char *format, ...) G_GNUC_PRINTF (2, 3);

static inline int
rw_part_tag_of (const RwPart *part, int dimension, int entity)
{
  return g_array_index (part->tags_of[dimension], int, entity);
}

static inline const RwTag *
rw_part_tag (const RwPart *part, int tag)
{
  return g_ptr_array_index (part->tags.tags, tag);
}

static inline gboolean
rw_face_bounds_material (const RwCad *cad, int face)
{
  const int *solids = rw_cad_face (cad, face)->solids;
  return solids[0] != RW_NONE && solids[1] == RW_NONE;
}

/* Whether an edge that is turned round would be another. */
static inline gboolean
rw_part_tag_is_directed (const RwTag *tag)
{
  return tag->n_riders > 0 || tag->regions[0] != tag->regions[1];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwPart, rw_part_free)
