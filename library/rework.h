#pragma once

/* Rework as a library: open a model, edit it, read it and save it. docs/library.md is its manual.
 *
 * A model is for one thread at a time; different models are independent. Arrays and text that are
 * returned belong to the model, and last until it is next edited, undone, redone or freed. */

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C"
{
#endif

  typedef struct ReworkModel ReworkModel;

  /* The command line's exit status. Later versions may add other values than zero. */
  typedef enum
  {
    REWORK_DONE = 0,
    REWORK_REFUSED = 1, /* A bad file, a tool that misses, no valid result. Nothing has changed. */
    REWORK_WRONG_CALL = 2 /* An unknown operator or parameter, or a missing or senseless value. */
  } ReworkStatus;

  /* "0.1.0" */
  const char *rework_version (void);

  /* Why this thread's last failure happened. The text lasts until its next one. */
  const char *rework_error (void);

  /* Opens a mesh, a deck or a project. @mesh_name picks one of several in a file, and may be NULL.
   * Returns NULL on failure. */
  ReworkModel *rework_open (const char *path, const char *mesh_name);

  /* @model may be NULL. */
  void rework_free (ReworkModel *model);

  /* Saves atomically, in the format of the extension. */
  ReworkStatus rework_save (ReworkModel *model, const char *path);

  /* Edits as the command of that name does. @parameters are its flags without their dashes, and end
   * with NULL: { "at=0,0,1", "axis=0,0,-1", "radius=2", "force", NULL }. */
  ReworkStatus rework_edit (ReworkModel *model, const char *name, const char *const *parameters);

  /* Refused where there is no such step. */
  ReworkStatus rework_undo (ReworkModel *model);
  ReworkStatus rework_redo (ReworkModel *model);

  /* The warnings of the last open or edit, or what the last save could not keep; NULL past the
   * last. They last until the next of these calls. */
  const char *rework_warning (ReworkModel *model, size_t index);

  /* Nodes, cells and groups are each indexed from 0 without gaps, anew after each change. The
   * numbers of nodes and cells are those of the file, and stay. An index past the end gives 0 or
   * NULL. */

  size_t rework_node_count (ReworkModel *model);
  int64_t rework_node_number (ReworkModel *model, size_t node);
  /* x, y and z. */
  const double *rework_node_position (ReworkModel *model, size_t node);

  /* Cells are the elements, and the faces and edges that are in a group without being elements. */
  size_t rework_cell_count (ReworkModel *model);
  /* 0 for a cell that is no element. */
  int64_t rework_cell_number (ReworkModel *model, size_t cell);
  /* "tet10", as "rework info" names it. */
  const char *rework_cell_kind (ReworkModel *model, size_t cell);
  /* Indices of nodes, in Abaqus's order. */
  const size_t *rework_cell_nodes (ReworkModel *model, size_t cell, size_t *count);

  size_t rework_group_count (ReworkModel *model);
  const char *rework_group_name (ReworkModel *model, size_t group);
  /* A group has nodes or cells, never both: ascending indices, or none. */
  const size_t *rework_group_nodes (ReworkModel *model, size_t group, size_t *count);
  const size_t *rework_group_cells (ReworkModel *model, size_t group, size_t *count);

#ifdef __cplusplus
}
#endif
