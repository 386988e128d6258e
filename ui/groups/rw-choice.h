#pragma once

/* What the user has selected in a document, worked out and drawn in jobs. A change of the model
 * clears it, unless it is a group that is still there.
 *
 * The signal "changed" tells that a request has been dealt with. */

#include "render/rw-screen-select.h"
#include "ui/rw-document.h"

#define RW_TYPE_CHOICE (rw_choice_get_type ())
G_DECLARE_FINAL_TYPE (RwChoice, rw_choice, RW, CHOICE, GObject)

typedef enum
{
  RW_WAY_CLICK,
  RW_WAY_BOX,
  RW_WAY_SHAPE,
  RW_WAY_CHAIN,
  RW_WAY_GROUP,
  RW_WAY_ELEMENTARY,
  RW_WAY_QUALITY,
  RW_WAY_BORDER,   /* Of what is selected. */
  RW_WAY_ISOLATED, /* The same. */
  RW_WAY_CONVERT,
  RW_WAY_NOTHING,
} RwWay;

/* How a request's result meets what is selected. The first three are those of RwCombine. */
enum
{
  RW_COMBINE_REPLACE = RW_COMBINE_SUBTRACT + 1,
  RW_COMBINE_TOGGLE, /* Unites, or subtracts what is all selected already. */
};

typedef struct
{
  RwWay way;
  int how;
  RwSort sort; /* RW_N_SORTS for the way's own, or else that of what it is combined with. */

  RwScene *scene; /* For the first four ways, with the next three. */
  RwCamera camera;
  RwPixel pixels[2];
  gboolean through;

  int index;        /* Of a group, or of an elementary one from 1. */
  double low, high; /* Of Q. */
} RwRequest;

typedef struct
{
  RwSelection *selection;
  int group;   /* The one that it is, or RW_NONE. */
  char *title; /* Of that group or elementary group, or NULL. */
  gboolean is_dissected;
  RwExtent members, border, isolated;
  RwBox bounds;
  RwDrawing *drawing;
} RwChosen;

RwChoice *rw_choice_new (RwDocument *document);

void rw_choice_request (RwChoice *self, RwRequest request);

/* Selects @group, if the next change of the model makes it. */
void rw_choice_expect (RwChoice *self, int group);

gboolean rw_choice_is_busy (RwChoice *self);

/* NULL while nothing is selected. */
const RwChosen *rw_choice_get (RwChoice *self);
