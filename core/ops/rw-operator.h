#pragma once

/* Operators declare their parameters once. Flags, help and the window's forms are made from that.
 */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/model/rw-edit.h"

typedef enum
{
  RW_PARAM_LENGTH,    /* Positive and finite, in the mesh's units. */
  RW_PARAM_POINT,     /* x,y,z */
  RW_PARAM_DIRECTION, /* x,y,z of any length but zero. */
  RW_PARAM_FLAG,
  RW_PARAM_CHOICE,
  RW_PARAM_TEXT,
  RW_PARAM_GROUP, /* The name of one. */
  RW_PARAM_FILE,
} RwParamType;

/* What a click on the model gives a parameter. */
typedef enum
{
  RW_PICK_NONE,
  RW_PICK_POINT,   /* The point under the pointer. */
  RW_PICK_INWARD,  /* The face's normal, into the material. */
  RW_PICK_OUTWARD, /* The face's normal, out of it. */
  RW_PICK_TANGENT, /* A direction in the face, so that a plane stands square on it. */
} RwPick;

typedef struct
{
  const char *name;  /* "quarter-points" */
  const char *title; /* "Quarter points" */
  const char *help;
  RwParamType type;
  RwPick pick;
  gboolean required;
  const char *choices;  /* "1|2" */
  const char *fallback; /* As text, where it is not given; or NULL. */
  double
      suggestion; /* A length that a form starts with, as a share of the model's diagonal; or 0. */
} RwParam;

/* The tool's outline, drawn before the true result is known: a unit shape scaled to half @axes. */
typedef enum
{
  RW_GHOST_CYLINDER,
  RW_GHOST_SPHERE,
  RW_GHOST_BOX,
  RW_GHOST_ELLIPSE,
  RW_GHOST_RECTANGLE
} RwGhostKind;

typedef struct
{
  RwGhostKind kind;
  RwVec3 centre;
  RwVec3 axes[3]; /* The third is a cylinder's axis, or a flat shape's unit normal. */
} RwGhost;

typedef struct RwArgs RwArgs;

typedef struct
{
  const char *name;  /* "drill" */
  const char *title; /* "Drill" */
  const char *summary;
  const RwParam *params; /* Its own, ended by a NULL name. */
  gboolean remeshes;     /* It also takes size, propagate and force. */

  /* Makes the change of mesh and groups. Loads, fields and sealing are left to the caller. */
  RwEdit *(*plan) (const RwModel *model, const RwArgs *args, const RwTask *task, GError **error);

  /* FALSE while @args say too little. Endless tools are drawn as large as @bounds. May be NULL. */
  gboolean (*ghost) (const RwArgs *args, RwBox bounds, RwGhost *ghost);
} RwOperator;

/* Given, or with a fallback. The getters give zero or NULL for a parameter that has no value. */
gboolean rw_args_has (const RwArgs *args, const char *name);
double rw_args_number (const RwArgs *args, const char *name);
RwVec3 rw_args_vector (const RwArgs *args,
                       const char *name); /* A direction comes as a unit vector. */
gboolean rw_args_flag (const RwArgs *args, const char *name);
const char *rw_args_text (const RwArgs *args, const char *name);
