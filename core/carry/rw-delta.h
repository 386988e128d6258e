#pragma once

/* An edit between its two states: what each step of the carry works from. */

#include "core/carry/rw-locator.h"

typedef enum
{
  RW_TOUCH_LOSES = 1 << 0,
  RW_TOUCH_GAINS = 1 << 1,
  RW_TOUCH_MOVES = 1 << 2,
  RW_TOUCH_MEMBERS = RW_TOUCH_LOSES | RW_TOUCH_GAINS,
} RwTouch;

typedef struct
{
  const RwModel *model;
  RwEdit *edit;
  RwState *before, *after;
  RwLocator *locator;
  /* RwIndex: all that is removed, added, relabelled or moved, each once. */
  GArray *nodes, *cells;
  GArray *zone_nodes; /* RwIndex: those nodes, and the nodes of those cells. */
  guint8 *touches;    /* RwTouch, by group of the edit. */
} RwDelta;

RwDelta *rw_delta_new (const RwModel *model, RwEdit *edit);
void rw_delta_free (RwDelta *delta);

/* 0 for RW_NONE. */
RwTouch rw_delta_touch (const RwDelta *delta, int group);

/* The changed nodes or cells, as the group's members are. */
const GArray *rw_delta_items (const RwDelta *delta, int group);

/* Adds a warning that starts with the condition's place and name. */
void rw_delta_warn (RwDelta *delta, const RwCondition *condition, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwDelta, rw_delta_free)
