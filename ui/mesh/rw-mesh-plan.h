#pragma once

/* What the user has asked of the mesher for one document, and what would come of it. It outlasts
 * the mode's page, until another file is opened.
 *
 * Signals:
 *   changed  a new forecast is there, or its refusal
 *   meshed   a mesh was made, or refused */

#include "core/cad/rw-cad-faults.h"
#include "core/ops/rw-op-mesh.h"
#include "ui/rw-document.h"

#define RW_TYPE_MESH_PLAN (rw_mesh_plan_get_type ())
G_DECLARE_FINAL_TYPE (RwMeshPlan, rw_mesh_plan, RW, MESH_PLAN, GObject)

typedef enum
{
  RW_WISH_KEEP,
  RW_WISH_DELETE,
  RW_WISH_SIZE,
  RW_WISH_GROUP,
} RwWishKind;

/* For the edge or the face that is nearest to a point, so that it holds for any discrete model. */
typedef struct
{
  RwWishKind kind;
  RwVec3 at;
  char *value; /* The size or the name. */
} RwWish;

typedef struct
{
  RwAdaptation *adaptation;
  GArray *faults; /* RwCadFault */
} RwForecast;

/* Lends the document's plan. */
RwMeshPlan *rw_mesh_plan_of (RwDocument *document);

/* Whether the exact part is meshed. Once there are edits, the model is, so that they are kept. */
gboolean rw_mesh_plan_uses_cad (RwMeshPlan *self);

/* Those of rw_operator_mesh, but for the wishes. Call rw_mesh_plan_update after a change. */
RwArgs *rw_mesh_plan_get_args (RwMeshPlan *self);
GArray *rw_mesh_plan_get_wishes (RwMeshPlan *self); /* RwWish; it frees their values. */
void rw_mesh_plan_update (RwMeshPlan *self);

/* The last that succeeded, or NULL. */
const RwForecast *rw_mesh_plan_get_forecast (RwMeshPlan *self);

/* Why the last forecast or mesh failed, or NULL. */
const GError *rw_mesh_plan_get_error (RwMeshPlan *self);

/* What the mesher had to say of the last mesh: char *. */
const GPtrArray *rw_mesh_plan_get_warnings (RwMeshPlan *self);

void rw_mesh_plan_run (RwMeshPlan *self);
void rw_mesh_plan_stop (RwMeshPlan *self);
