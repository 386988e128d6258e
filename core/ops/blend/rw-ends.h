#pragma once

/* How blends end: against a face, against each other in a mitre, or in the ball of a corner. */

#include "core/ops/blend/rw-blend.h"

/* One face of a blend, at one end. */
typedef struct
{
  const RwBlend *blend;
  int end, side;
} RwBlendTip;

typedef struct
{
  RwVec3 corner;    /* The chain's last node. */
  RwVec3 contact;   /* Where the rim ends; for a blend that runs out, roughly. */
  gboolean bounded; /* The face goes on past the blend's part of it, beyond... */
  RwSurface bound;  /* ...this plane, which is negative toward the blend. */
  RwBlendTip next;  /* The blend along the face's next edge; NULL for none. */
} RwFaceEnd;

typedef struct
{
  RwFaceEnd faces[2];
  gboolean has_ball; /* Three fillets end here, and both bounds pass through... */
  RwVec3 ball;       /* ...this centre. */
} RwBlendEnd;

gboolean rw_find_blend_end (const RwShapes *shapes, const GPtrArray *blends, const RwBlend *blend,
                            int end, RwBlendEnd *found, GError **error);
