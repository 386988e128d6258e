#pragma once

/* The arrows, cones and diamonds that stand for conditions. */

#include "render/rw-scene.h"

typedef enum
{
  RW_SIGN_NONE,
  RW_SIGN_SUPPORT,
  RW_SIGN_PRESSURE,
  RW_SIGN_FORCE,
  RW_SIGN_BODY_LOAD,
  RW_SIGN_HEAT,
  RW_SIGN_CONTACT,
  RW_SIGN_LINK,
  RW_N_SIGNS,
} RwSign;

RwSign rw_sign_of (const RwCondition *condition);
const char *rw_sign_title (RwSign sign);
RwColour rw_sign_colour (RwSign sign);

/* Sets the signs of a scene that is otherwise complete: of the highlighted condition, or of all. */
void rw_scene_add_signs (RwScene *scene, const RwModel *model, const RwLook *look);
