#pragma once

/* The names of groups in the user's command file, once she has renamed or deleted some. */

#include "core/io/med/rw-comm.h"

/* For RwFormat. */
char *rw_comm_dup_user_of_group (const RwModel *model, int group);

/* Makes the commands hold for the mesh that is being saved. Returns their text with the new names,
 * where a copy can be written; a group whose name stays in it is given its former name too. */
GBytes *rw_comm_follow_renames (RwWriting *writing, const RwComm *comm, RwMedGroups *groups);
