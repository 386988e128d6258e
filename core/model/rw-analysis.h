#pragma once

/* What makes a mesh an analysis: materials, steps and conditions, in terms of no one solver.
 * Conditions lie on groups, so their regions follow an edit by themselves; what a file lists item
 * by item lies on a hidden group. An analysis is not changed once it is in a model: an edit brings
 * a copy. */

#include "core/groups/rw-groups.h"

typedef struct
{
  char *name;
  /* NAN where not given. */
  double young, poisson, density, expansion, conductivity, specific_heat;
  int source; /* As in RwCondition. */
  /* Of one that came from another model's file: the name of that format, and the whole definition
   * in its terms. Both are interned, or NULL. */
  const char *format, *cards;
} RwMaterial;

typedef enum
{
  RW_STEP_STATIC,
  RW_STEP_HEAT,
  RW_STEP_COUPLED,
  RW_STEP_FREQUENCY,
  RW_STEP_OTHER
} RwStepKind;

typedef struct
{
  char *name;
  RwStepKind kind;
  int source;
} RwStep;

/* With each kind: what its group holds, and its values. */
typedef enum
{
  RW_CONDITION_SECTION,  /* Cells: material; a shell's thickness. */
  RW_CONDITION_SUPPORT,  /* Nodes or sides: the value that `freedoms` are held at. */
  RW_CONDITION_PRESSURE, /* Sides or shells: the pressure, acting against the face's normal. */
  RW_CONDITION_FORCE,    /* Nodes: the force or moment on each, in the one freedom of `freedoms`. */
  RW_CONDITION_GRAVITY,  /* Cells: the acceleration's x, y, z. */
  RW_CONDITION_ROTATION, /* Cells: squared angular speed, a point of the axis, its direction. */
  RW_CONDITION_TEMPERATURE, /* Nodes: the temperature that strains the material. */
  RW_CONDITION_FLUX,        /* Sides: heat per area. */
  RW_CONDITION_FILM,        /* Sides: the sink's temperature, the coefficient. */
  RW_CONDITION_RADIATION,   /* Sides: the sink's temperature, the emissivity. */
  RW_CONDITION_NODE_HEAT,   /* Nodes: heat into each. */
  RW_CONDITION_BODY_HEAT,   /* Cells: heat per volume. */
  RW_CONDITION_INITIAL,     /* Nodes or cells: a starting value of `quantity`. */
  RW_CONDITION_CONTACT,     /* Sides or nodes, against `other_group`. */
  RW_CONDITION_TIE,         /* The same. */
  RW_CONDITION_EQUATION, /* Pinned nodes: the entries hold a freedom (from 1) and a coefficient. */
  RW_CONDITION_RIGID_BODY, /* Nodes or cells; `other_group` holds the pinned reference nodes. */
  RW_CONDITION_COUPLING,   /* Sides or nodes; `other_group` as for a rigid body. */
  RW_CONDITION_TRACTION, /* Sides or shells: the force per area (on edges, per length): x, y, z. */
  RW_CONDITION_UNKNOWN, /* A card that is only kept. Its entries are what it may refer to by number.
                         */
  RW_N_CONDITION_KINDS,
} RwConditionKind;

typedef enum
{
  RW_FREEDOM_X = 1 << 0,
  RW_FREEDOM_Y = 1 << 1,
  RW_FREEDOM_Z = 1 << 2,
  RW_FREEDOM_RX = 1 << 3,
  RW_FREEDOM_RY = 1 << 4,
  RW_FREEDOM_RZ = 1 << 5,
  RW_FREEDOM_TEMPERATURE = 1 << 10,
  RW_FREEDOMS_MOVE = RW_FREEDOM_X | RW_FREEDOM_Y | RW_FREEDOM_Z,
} RwFreedoms;

#define RW_MAX_CONDITION_VALUES 7

typedef struct
{
  RwIndex item; /* A node where `entries_on_nodes`, else a cell or mark. */
  double values[RW_MAX_CONDITION_VALUES];
} RwEntry;

typedef struct
{
  RwConditionKind kind;
  char *name; /* For people. */
  int step;   /* The index of the step that gives it; RW_NONE outside steps. */
  int group;  /* RW_NONE only for unknown cards. */
  int other_group;
  int material;
  guint freedoms;
  GQuark quantity;
  int n_values;
  double
      values[RW_MAX_CONDITION_VALUES]; /* The same on the whole group, unless there are entries. */
  GArray *entries; /* RwEntry, or NULL. Shared between copies: replace, never change. */
  gboolean entries_on_nodes;

  /* The reader's own key to where the condition stands in its file; RW_NONE for one made here. One
   * made from another, by an accepted proposal, has that one's key and is written after it. */
  int source;
  char *place;      /* "file:line" for messages, or NULL. */
  gboolean changed; /* Its values, entries or group are no longer those of the file. */
  gboolean dropped; /* Removed, or left with nothing to act on: writers and lists leave it out. */
} RwCondition;

typedef struct
{
  GArray *materials;  /* RwMaterial */
  GArray *steps;      /* RwStep */
  GArray *conditions; /* RwCondition. The arrays own their items' strings and entries. */
} RwAnalysis;

RwAnalysis *rw_analysis_new (void);
RwAnalysis *rw_analysis_copy (const RwAnalysis *analysis);
RwAnalysis *rw_analysis_ref (RwAnalysis *analysis);
void rw_analysis_unref (RwAnalysis *analysis);

/* These append a blank item and lend it until the next of its sort is added. */
RwMaterial *rw_analysis_add_material (RwAnalysis *analysis, const char *name);
RwStep *rw_analysis_add_step (RwAnalysis *analysis, const char *name, RwStepKind kind);
RwCondition *rw_analysis_add_condition (RwAnalysis *analysis, RwConditionKind kind,
                                        const char *name, int group);
RwCondition *rw_analysis_add_copy (RwAnalysis *analysis, const RwCondition *condition);

/* Replaces the entries with @entries, which it then owns, and marks the condition as changed. */
void rw_condition_take_entries (RwCondition *condition, GArray *entries);

/* The unit vector of the one translation in @freedoms; zero where there is none or several. */
RwVec3 rw_freedoms_axis (guint freedoms);

static inline RwCondition *
rw_analysis_condition (const RwAnalysis *analysis, guint index)
{
  return &g_array_index (analysis->conditions, RwCondition, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwAnalysis, rw_analysis_unref)
