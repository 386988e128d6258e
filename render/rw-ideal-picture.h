#pragma once

/* Pictures of an idealisation. */

#include "core/idealize/rw-idealize.h"
#include "render/rw-camera.h"
#include "render/rw-drawing.h"

/* The parts that are there after one step of a construction. */
typedef struct
{
  const RwIdealization *account;
  int variant, step;
} RwIdealStage;

int rw_ideal_stage_count_steps (RwIdealStage stage);
gboolean rw_ideal_stage_has (RwIdealStage stage, int part);

/* A shell that is stout for one has a colour of its own. */
RwColour rw_colour_of_ideal_part (const RwIdealPart *part);

/* The thinnest and the thickest shell; FALSE where there is none. */
gboolean rw_ideal_thickness_range (const RwIdealization *account, double range[2]);

/* The solid by class. Parts that are yet to come are faint, and go to @veil. */
void rw_ideal_draw_parts (RwIdealStage stage, RwDrawing *opaque, RwDrawing *veil);

/* The shells by thickness, and the beams, in the faint solid. */
void rw_ideal_draw_surfaces (RwIdealStage stage, RwDrawing *opaque, RwDrawing *veil);

void rw_ideal_draw_highlight (const RwIdealization *account, int part, RwDrawing *drawing);

/* The first part on @ray, and the point of its skin; or RW_NONE. */
int rw_ideal_pick (RwIdealStage stage, RwRay ray, RwVec3 *point);

/* The part whose skin is nearest to @p. */
int rw_ideal_part_at (const RwIdealization *account, RwVec3 p);
