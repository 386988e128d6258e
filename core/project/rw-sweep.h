#pragma once

/* A recipe with some of its parameters varied. Each variant leaves its row in a file of its own, so
 * that any number of processes can share the work, and a later run knows what is done. */

#include "core/project/rw-recipe.h"

#define RW_MOST_VARIANTS 100000

typedef struct
{
  char *name;
  GStrv values;
  int count;
} RwSweepAxis;

typedef struct
{
  RwRecipe *recipe;
  char *other_input, *mesh_name; /* As for rw_recipe_start. */
  GArray *axes;                  /* RwSweepAxis; the last changes fastest. */
  int n_variants;
  char *folder;
  char *extension; /* Of the variants' models; NULL for that of the input, and "none" for none. */
  gboolean solves;

  char *digest; /* Private: of the input. */
} RwSweep;

typedef enum
{
  RW_FIGURE_ELEMENTS,
  RW_FIGURE_MEASURE,
  RW_FIGURE_WORST_QUALITY,
  RW_FIGURE_ENERGY,
  RW_FIGURE_DISPLACEMENT,
  RW_FIGURE_VON_MISES,
  RW_FIGURE_TEMPERATURE,
  RW_FIGURE_K1,
  RW_FIGURE_K2,
  RW_FIGURE_K3,
  RW_N_FIGURES
} RwSweepFigure;

typedef enum
{
  RW_VARIANT_PENDING,
  RW_VARIANT_DONE,
  RW_VARIANT_FAILED,
} RwVariantStatus;

typedef struct
{
  RwVariantStatus status;
  double figures[RW_N_FIGURES]; /* NAN where there is none. */
  char *file;                   /* The model's name in the folder, or NULL. */
  char *message;                /* Why it failed, or else its warnings; or NULL. */
} RwVariant;

/* "max_von_mises", "done": their names in the table. */
const char *rw_sweep_figure_name (RwSweepFigure figure);
const char *rw_variant_status_name (RwVariantStatus status);

/* Takes @recipe. */
RwSweep *rw_sweep_new (RwRecipe *recipe);
void rw_sweep_free (RwSweep *sweep);

/* @text is NAME=FROM:TO:COUNT or NAME=A,B,C. Each value is checked against the recipe. */
gboolean rw_sweep_add_axis (RwSweep *sweep, const char *text, GError **error);

const char *rw_sweep_value (const RwSweep *sweep, int variant, guint axis);

/* Once the members are set, and before what follows: reads the input, and makes the folder. */
gboolean rw_sweep_prepare (RwSweep *sweep, GError **error);

/* What the folder has of a variant. It is pending unless it was made from this very input, these
 * steps and this version of Rework. Clear it. */
RwVariant rw_sweep_recall (RwSweep *sweep, int variant);
void rw_variant_clear (RwVariant *variant);

/* Makes a variant and records it. One that is refused is recorded as failed, which is no error. */
gboolean rw_sweep_run_variant (RwSweep *sweep, int variant, GError **error);
gboolean rw_sweep_record_failure (RwSweep *sweep, int variant, const char *message, GError **error);

/* @variants holds all of them. The plot is SVG. */
char *rw_sweep_dup_table (const RwSweep *sweep, const RwVariant *variants);
char *rw_sweep_dup_plot (const RwSweep *sweep, const RwVariant *variants);

/* Whether any variant has it. */
gboolean rw_sweep_has_figure (const RwSweep *sweep, const RwVariant *variants,
                              RwSweepFigure figure);

static inline const RwSweepAxis *
rw_sweep_axis (const RwSweep *sweep, guint axis)
{
  return &g_array_index (sweep->axes, RwSweepAxis, axis);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSweep, rw_sweep_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwVariant, rw_variant_clear)
