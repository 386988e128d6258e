#pragma once

/* Turns the thin walls of a solid into shells and its slender bars into beams, leaves the rest
 * solid, and joins them all on shared nodes. See docs/idealizing.md. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/geom/rw-scatter.h"
#include "core/model/rw-edit.h"

/* Above this ratio a wall is a shell beyond doubt, and from this slenderness a bar is a beam. */
#define RW_CLEAR_RATIO 10

typedef enum
{
  RW_DOMAIN_SHELL,
  RW_DOMAIN_BEAM,
  RW_DOMAIN_SOLID,
  RW_N_DOMAIN_KINDS,
} RwDomainKind;

typedef struct
{
  double size;
  int order;    /* 1 or 2; 0 keeps that of the mesh. */
  double ratio; /* A wall is thin if it is more than this times as wide as thick. */
  /* Points on the skin (RwVec3) at which the class is overruled. Each may be NULL. */
  const GArray *rulings[RW_N_DOMAIN_KINDS];
  gboolean keeps_mass; /* The shells' density makes up for the material counted twice or lost. */
} RwIdealSettings;

/* A sub-domain of the solid. */
typedef struct
{
  RwDomainKind kind;
  RwVec3 at;     /* A point of its skin that picks it. */
  double volume; /* Of its elements. */
  double ratio;  /* A shell's width over its thickness, or a beam's length over its breadth. */
  char *reason;  /* Why it is of its kind. */

  /* A shell's. The offset is that of its middle from the elements, along their normal. */
  double thickness, width, offset;
  double area; /* Also a beam's, of its section. */

  /* A beam's. */
  double length, inertias[2], torsion;
} RwIdealPart;

typedef enum
{
  RW_CONTACT_LAP = 1, /* Skin on skin. */
  RW_CONTACT_STEP,    /* Rim on rim, parallel. */
  RW_CONTACT_CROSSED, /* Rim on rim, crossed: a small solid joins them. */
  RW_CONTACT_RIB,     /* Rim on skin. */
  RW_CONTACT_COUPLED, /* A shell or a beam ends on a solid. */
} RwContactKind;

/* An arc of the interface graph. */
typedef struct
{
  RwContactKind kind;
  int parts[2];       /* The first stands on the second, */
  gboolean is_mutual; /* or either on the other, as at a corner. */
  double length;
} RwInterface;

typedef struct
{
  double mass;
  RwVec3 centroid;
  RwScatter inertia; /* The tensor, about the centroid. */
} RwMass;

typedef struct
{
  RwVec3 corners[3];
  int part;
} RwIdealFacet;

typedef struct
{
  GArray *parts;      /* RwIdealPart */
  GArray *interfaces; /* RwInterface */
  /* The ways to build it, shortest first. Each is a GArray with, for each part, the step (int, from
   * 0) that adds it. */
  GPtrArray *constructions;
  RwMass before, after;
  gboolean has_density; /* Else the masses are for a density of 1. */
  int n_faces;          /* The solid's maximal ones. */

  GArray *skin;     /* RwIdealFacet: the solid as it was. */
  GArray *surfaces; /* RwIdealFacet: the shells, and the beams as triangles without area. */
} RwIdealization;

/* The edit of @model, carried and sealed. The shape is taken from @prepared, which is @model or a
 * later state of a copy of it, and has no solids but tetrahedra. Where nothing is thin, the edit
 * changes nothing and has a warning. */
RwEdit *rw_idealize (const RwModel *model, const RwModel *prepared, const RwIdealSettings *settings,
                     const RwTask *task, GError **error);

/* The account that such an edit holds; NULL for any other edit. */
const RwIdealization *rw_edit_idealization (const RwEdit *edit);

/* "shell" */
const char *rw_domain_kind_name (RwDomainKind kind);

/* "rim on skin" */
const char *rw_contact_kind_name (RwContactKind kind);

/* "Shell 2 thick, of area 4800" */
char *rw_ideal_part_describe (const RwIdealPart *part);

/* Titles and texts in turn: mass, centroid and principal inertias, before and after. */
GStrv rw_idealization_compare (const RwIdealization *account);

static inline RwIdealPart *
rw_ideal_part (const RwIdealization *idealization, int part)
{
  return &g_array_index (idealization->parts, RwIdealPart, part);
}
