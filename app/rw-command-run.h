#pragma once

/* What the commands that take a recipe share. */

#include "app/rw-commands.h"
#include "core/project/rw-recipe.h"

#define RW_RECIPE_PARAMS                                                                           \
  { .name = "with",                                                                                \
    .help = "The model to start from, in place of the recipe's input",                             \
    .type = RW_PARAM_FILE },                                                                       \
  {                                                                                                \
    .name = "set",                                                                                 \
    .help = "NAME=VALUE for a variable or a parameter: r=5, 2.radius=5, drill.at.x=40 (may be "    \
            "repeated)",                                                                           \
    .type = RW_PARAM_TEXT                                                                          \
  }

/* The call's input, with its settings. */
RwRecipe *rw_call_open_recipe (RwCall *call, GError **error);
