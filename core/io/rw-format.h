#pragma once

/* The table of formats. A format defines one RwFormat, which rw-format.c lists. */

#include "core/io/rw-input.h"
#include "core/io/rw-io.h"
#include "core/io/rw-load-case.h"
#include "core/io/rw-writing.h"

/* What a format holds. For whatever a model has beyond this, saving reports the loss; a writer
 * reports only the finer points. */
typedef enum
{
  RW_HOLDS_CELL_GROUPS = 1 << 0, /* Of elements and of marks. */
  RW_HOLDS_NODE_GROUPS = 1 << 1,
  RW_HOLDS_NUMBERS = 1 << 2,
  RW_HOLDS_ELEMENT_TYPES = 1 << 3,
  RW_HOLDS_FIELDS = 1 << 4,
  RW_HOLDS_ANALYSIS = 1 << 5,
  RW_HOLDS_SKIN = 1 << 6,    /* Solids are written as their outer faces. */
  RW_HOLDS_COLOURS = 1 << 7, /* Of groups. */
  RW_HOLDS_GROUPS = RW_HOLDS_CELL_GROUPS | RW_HOLDS_NODE_GROUPS,
} RwHolds;

#define RW_KIND_BIT(kind) (1U << (kind))
#define RW_ALL_SHAPES (RW_KIND_BIT (RW_CELL_OTHER) - 1)

struct RwFormat
{
  const char *name;          /* "msh" */
  const char *title;         /* "Gmsh" */
  const char *extensions[5]; /* In lower case, without the dot, the usual one first; then NULL. */
  RwHolds holds;
  guint32 cell_kinds; /* RW_KIND_BITs */

  /* Whether the content is surely of this format. Looks only at its start. */
  gboolean (*sniff) (RwSpan content);

  /* Fills an empty model, and may set its source's data. The caller sets the rest of the source and
   * finishes the model. @options is not NULL. */
  gboolean (*read) (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);

  /* The caller commits the output. */
  gboolean (*write) (RwWriting *writing, GError **error);

  /* Optional: the names of a file's meshes, where it can hold several. */
  GStrv (*list_meshes) (RwInput *input, GError **error);

  /* Optional: called when a model that was read from this format is saved in another, to report
   * with rw_writing_lose what the reader kept verbatim. RW_CONDITION_UNKNOWN is reported already.
   */
  void (*lose_kept) (RwWriting *writing);

  /* Optional, for a model that was read from this format: the kept card that cannot do without a
   * group, as "*NODE PRINT at part.inp:12"; or NULL. */
  char *(*dup_user_of_group) (const RwModel *model, int group);

  /* Optional, likewise: applies to a load case what only the file says, or refuses it. */
  gboolean (*complete_load_case) (const RwModel *model, RwLoadCase *load_case, GError **error);

  /* Optional, likewise: the `cards` of a material that the file defines. */
  char *(*dup_material_cards) (const RwModel *model, const RwMaterial *material);

  /* With the last: does for a material's `cards` what `complete_load_case` does for the file. */
  gboolean (*complete_material) (const RwMaterial *material, RwStepKind kind,
                                 double *free_temperature, GError **error);
};

/* Ends with NULL. */
extern const RwFormat *const rw_formats[];

/* These return NULL where there is none. The second goes by the extension, before any .gz. */
const RwFormat *rw_format_named (const char *name);
const RwFormat *rw_format_for_path (const char *path);

/* The content decides; the extension settles doubt. */
const RwFormat *rw_format_for_input (const RwInput *input, GError **error);

/* By the extension; an unknown one is RW_ERROR_USAGE. */
const RwFormat *rw_format_for_output (const char *path, GError **error);

/* ".msh, .inp, ..." */
char *rw_format_dup_extensions (void);

/* rw_model_open, from an input. */
RwModel *rw_model_read (RwInput *input, const RwReadOptions *options, GError **error);
