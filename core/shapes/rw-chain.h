#pragma once

/* A chain of edges without branches, split into runs of one shape each. */

#include "core/shapes/rw-rounding.h"

typedef struct
{
  RwVec3 start; /* It ends at the next step's. */
  gboolean curved;
  RwVec3 middle; /* Where it is curved. */
  double tolerance;
} RwChainStep;

typedef enum
{
  RW_RUN_STRAIGHT,
  RW_RUN_ARC,
  RW_RUN_SPLINE,
} RwRunKind;

typedef struct
{
  RwVec3 centre;
  RwVec3 axis; /* The steps go anticlockwise round it. */
  double radius;
} RwCircle;

typedef struct
{
  RwRunKind kind;
  int first; /* In a closed chain, a run may wrap round. */
  int count;
  gboolean closed; /* It has no ends. */
  RwCircle circle; /* Of an arc. */
} RwRun;

typedef struct
{
  const RwChainStep *steps; /* One more than n_steps, for the last end. */
  int n_steps;
  gboolean closed;
} RwChain;

RwChainStep rw_chain_step_between (RwRounding rounding, RwVec3 from, RwVec3 middle, RwVec3 to);

/* Returns RwRuns that cover each step once. */
GArray *rw_chain_split (const RwChain *chain);

static inline int
rw_chain_wrap (const RwChain *chain, int step)
{
  return chain->closed ? (step % chain->n_steps + chain->n_steps) % chain->n_steps : step;
}

static inline const RwChainStep *
rw_chain_step (const RwChain *chain, int step)
{
  return &chain->steps[rw_chain_wrap (chain, step)];
}

static inline RwVec3
rw_chain_point (const RwChain *chain, int step)
{
  return rw_chain_step (chain, step)->start;
}

/* The unit direction in which a step leaves its start (@end 0) or reaches its end (1). */
RwVec3 rw_chain_direction (const RwChain *chain, int step, int end);
