#pragma once

/* The sections of a draft's elements, and the mass that they give it. */

#include "core/idealize/rw-draft.h"

typedef struct
{
  RwPieceKind kind;
  int old;      /* The model's section condition for the material, or RW_NONE. */
  int material; /* The edit's. */
  int n_values;
  double values[RW_MAX_CONDITION_VALUES]; /* See rw-section-values.h. */
  double fill; /* A beam's area over that of the rectangle with its inertias; else 1. */
  int group;   /* RW_NONE where the old section still serves. */
} RwIdealSection;

typedef struct
{
  GArray *sections; /* RwIdealSection */
  int *of_cell;     /* By cell of the draft; RW_NONE for the skin of solids. */
  RwMass before, after;
  gboolean has_density;
} RwIdealSections;

/* Adds groups, materials and sections to @edit, whose analysis must be its own. */
RwIdealSections *rw_ideal_sections_new (const RwDraft *draft, const RwModel *model, RwEdit *edit,
                                        gboolean keeps_mass);
void rw_ideal_sections_free (RwIdealSections *sections);

/* That of the model's solids. */
RwMass rw_weigh_solids (const RwModel *model, gboolean *has_density);

/* NULL where it has none. */
static inline const RwIdealSection *
rw_ideal_section_of (const RwIdealSections *sections, RwIndex cell)
{
  return sections->of_cell[cell] != RW_NONE
             ? &g_array_index (sections->sections, RwIdealSection, sections->of_cell[cell])
             : NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwIdealSections, rw_ideal_sections_free)
