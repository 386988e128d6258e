#pragma once

/* The operators that are thin users of the engine: each turns its parameters into an RwTool.
 */

#include "core/ops/rw-operator.h"
#include "core/remesh/rw-engine.h"

extern const RwOperator rw_drill_operator;
extern const RwOperator rw_cut_operator;
extern const RwOperator rw_incise_operator;
extern const RwOperator rw_crack_operator;
extern const RwOperator rw_remesh_operator;

/* A tool with the name, size and force that all these operators take. */
RwTool rw_tool_from_args (RwToolAction action, const RwArgs *args);

/* Sizes a tool for a surface of this radius: 24 edges to a circle, or as the user says down to 8.
 */
void rw_tool_fit_curvature (RwTool *tool, double radius);

/* The part of the direction @name that is square to @normal. Any such direction where it is not
 * given. */
gboolean rw_args_direction_across (const RwArgs *args, const char *name, RwVec3 normal,
                                   RwVec3 *direction, GError **error);

/* Ghosts: a ball, and a flat shape or a box with these half axes. */
RwGhost rw_ghost_ball (RwVec3 centre, double radius);
RwGhost rw_ghost_across (RwGhostKind kind, RwVec3 centre, RwVec3 third, RwVec3 first,
                         double first_half, double second_half);

/* A ghost of the plane that covers @bounds. */
RwGhost rw_ghost_plane (RwVec3 at, RwVec3 normal, RwBox bounds);

/* An operator's `ghost`: the ball of its --at and --radius. */
gboolean rw_ghost_of_radius (const RwArgs *args, RwBox bounds, RwGhost *ghost);
