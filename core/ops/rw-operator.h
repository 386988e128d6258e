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
  RW_PARAM_NUMBER, /* Finite, of either sign. */
  RW_PARAM_POINTS, /* x,y,z;x,y,z. Its flag may be repeated. */
  RW_PARAM_COUNT,  /* A whole number from `least` to `most`. */
} RwParamType;

/* What a click on the model gives a parameter. */
typedef enum
{
  RW_PICK_NONE,
  RW_PICK_POINT,   /* The point under the pointer. */
  RW_PICK_INWARD,  /* The face's normal, into the material. */
  RW_PICK_OUTWARD, /* The face's normal, out of it. */
  RW_PICK_TANGENT, /* A direction in the face, so that a plane stands square on it. */
  RW_PICK_CHAIN, /* For points: adds one on the nearest sharp chain, or takes that chain's away. */
} RwPick;

typedef struct
{
  const char *name;  /* "quarter-points" */
  const char *title; /* "Quarter points" */
  const char *help;
  RwParamType type;
  RwPick pick;
  gboolean required;
  const char *choices; /* "1|2" */
  int least, most;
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
/* RwVec3; free it. */
GArray *rw_args_points (const RwArgs *args, const char *name);
gboolean rw_args_flag (const RwArgs *args, const char *name);
/* Any value, as text that rw_args_set reads back exactly. */
const char *rw_args_text (const RwArgs *args, const char *name);

/* The operator's own parameters, then those that it has because it remeshes. NULL past the last. */
const RwParam *rw_operator_param (const RwOperator *op, int index);

/* The index of a parameter, or RW_NONE. */
int rw_operator_find_param (const RwOperator *op, const char *name);

/* How a value is written: "X,Y,Z", "1|2". NULL for a flag. */
const char *rw_param_placeholder (const RwParam *param);

RwArgs *rw_args_new (const RwOperator *op);
RwArgs *rw_args_copy (const RwArgs *args);
void rw_args_free (RwArgs *args);
const RwOperator *rw_args_operator (const RwArgs *args);

/* Setters fail with RW_ERROR_USAGE and leave the value as it was. Text is read alike in every
 * locale; a flag is "true" or "false". NULL takes the value away, back to its fallback. */
gboolean rw_args_set (RwArgs *args, const char *name, const char *text, GError **error);
gboolean rw_args_set_number (RwArgs *args, const char *name, double number, GError **error);
gboolean rw_args_set_vector (RwArgs *args, const char *name, RwVec3 vector, GError **error);
/* No points is no value. */
gboolean rw_args_set_points (RwArgs *args, const char *name, const GArray *points, GError **error);
gboolean rw_args_set_flag (RwArgs *args, const char *name, gboolean flag, GError **error);

/* Whether any parameter was set. */
gboolean rw_args_any_given (const RwArgs *args);

/* Fails with RW_ERROR_USAGE where a required parameter has no value. */
gboolean rw_args_check (const RwArgs *args, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwArgs, rw_args_free)
