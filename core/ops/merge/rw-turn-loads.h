#pragma once

#include "core/ops/merge/rw-pose.h"

/* Turns the forces, moments and tractions of @part, which nothing else holds yet, as @pose turns
 * its nodes. Adds a warning that names what keeps its direction. */
void rw_turn_loads (RwModel *part, const RwPose *pose);
