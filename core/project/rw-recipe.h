#pragma once

/* A history as text that people read and change: see docs/studies.md. */

#include "core/project/rw-project.h"

#define RW_RECIPE_HEADING "rework recipe"
#define RW_RECIPE_VERSION 1

typedef struct
{
  char *input, *mesh_name; /* The model to start from; or NULL. */
  gboolean is_project;     /* Then @input is that project, and stands for its source. */
  GHashTable *variables;   /* From a name to its text. */
  GPtrArray *steps;        /* RwInstruction, in which variables are still named. */
} RwRecipe;

/* Of a recipe file, or of the applied steps of a project file. */
RwRecipe *rw_recipe_open (const char *path, GError **error);
RwRecipe *rw_recipe_new (void);
void rw_recipe_free (RwRecipe *recipe);

/* Fills an empty recipe from a recipe file. */
gboolean rw_recipe_read (RwRecipe *recipe, const char *path, GError **error);

/* @name is a variable's, or [STEP.]PARAMETER[.x|.y|.z], where STEP is a number or an operator. An
 * empty @value takes the parameter away. Fails with RW_ERROR_USAGE, also where the steps are then
 * senseless. */
gboolean rw_recipe_set (RwRecipe *recipe, const char *name, const char *value, GError **error);

/* With its variables put in, and checked. */
RwInstruction *rw_recipe_dup_step (const RwRecipe *recipe, guint index, GError **error);

/* Opens the model that the steps apply to: @other, unless that is NULL. */
RwProject *rw_recipe_start (const RwRecipe *recipe, const char *other, const char *mesh_name,
                            GError **error);

/* The applied steps, naming files as they were named. */
char *rw_project_dup_recipe (const RwProject *project, GError **error);

/* Writes them to a file that replays as it is. What the disk no longer has as it was, such as a
 * source that was saved over, is copied to the folder PATH.files; @copies then receives its name.
 */
gboolean rw_project_export_recipe (RwProject *project, const char *path, char **copies,
                                   GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRecipe, rw_recipe_free)
