#pragma once

/* The body's tetrahedra, cut into chips along surfaces. Each cut is flat inside each tetrahedron
 * and the chips always conform, so surfaces that cross share their edges: no curve is ever
 * intersected with another. */

#include "core/idealize/rw-body.h"

typedef enum
{
  RW_CUT_FENCE,
  RW_CUT_SHEET,
  RW_N_CUTS
} RwCutKind;

/* Face i is opposite corner i. */
typedef struct
{
  int v[4];
  int tet;     /* The body's. */
  int next;    /* Of the same tetrahedron, or RW_NONE. The first has that one's index. */
  int skin[4]; /* The skin's triangle, or RW_NONE. */
  /* RW_NONE, or twice the number of the cut that the face lies on; plus 1 for a chip above it. */
  int cuts[RW_N_CUTS][4];
} RwChip;

typedef struct
{
  const RwBody *body;
  GArray *chips;    /* RwChip */
  GArray *vertices; /* The mesh's nodes come first. */
  int n_cuts;
  int *across; /* See rw_match_faces. Made by rw_chips_finish. */
} RwChips;

typedef struct
{
  RwCutKind kind;
  int number;
  const GArray *zone; /* Tetrahedra. */
  RwPointFunction height;
  gconstpointer data;
  double tolerance; /* Vertices nearer than this are taken to lie on the surface. */
} RwCut;

/* A height for a cut along an RwSurface. */
static inline double
rw_height_over_surface (RwVec3 p, gconstpointer surface)
{
  return rw_surface_distance (surface, p, NULL);
}

RwChips *rw_chips_new (const RwBody *body);
void rw_chips_free (RwChips *chips);

void rw_chips_cut (RwChips *chips, const RwCut *cut);
void rw_chips_finish (RwChips *chips);

RwVec3 rw_chips_point (const RwChips *chips, int vertex);
RwVec3 rw_chips_centre (const RwChips *chips, int chip);
double rw_chips_volume (const RwChips *chips, int chip);

/* Of face 4 chip + i, turning outward. The normal is twice the area long. */
void rw_chips_face_corners (const RwChips *chips, int face, int corners[3]);
RwVec3 rw_chips_face_normal (const RwChips *chips, int face);
RwVec3 rw_chips_face_centre (const RwChips *chips, int face);

static inline RwChip *
rw_chip (const RwChips *chips, int chip)
{
  return &g_array_index (chips->chips, RwChip, chip);
}

/* The number of the cut that a face lies on, or RW_NONE. */
static inline int
rw_chips_cut_at (const RwChips *chips, RwCutKind kind, int face)
{
  int tag = rw_chip (chips, face / 4)->cuts[kind][face % 4];
  if (tag == RW_NONE && chips->across[face] != RW_NONE)
    tag = rw_chip (chips, chips->across[face] / 4)->cuts[kind][chips->across[face] % 4];
  return tag == RW_NONE ? RW_NONE : tag / 2;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwChips, rw_chips_free)
