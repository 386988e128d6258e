#pragma once

/* What a deformation is asked to do, and the first stage, which does it to the skin. */

#include "core/deform/rw-following.h"

typedef enum
{
  RW_DRIVE_FACE,  /* The whole recognised face moves. */
  RW_DRIVE_BELL,  /* A pull that blends out as a cosine. */
  RW_DRIVE_PULL,  /* One that blends out by the objective. */
  RW_DRIVE_RELAX, /* The skin takes the shape that the objective asks for. */
} RwDriveKind;

typedef struct
{
  RwDriveKind kind;
  RwVec3 at;          /* On the skin. */
  gboolean takes_rim; /* At a shell's free edge, that moves instead of the face. */
  double radius;      /* For all but a face. */
  RwObjective objective;
  RwVec3 move;
  double offset; /* Of a face, out of the material. */
} RwDrive;

static inline gboolean
rw_drive_is_still (const RwDrive *drive)
{
  return drive->kind != RW_DRIVE_RELAX && drive->offset == 0 && rw_length (drive->move) == 0;
}

typedef struct RwLead RwLead;

/* The start of each kind's own record. */
struct RwLead
{
  RwNetwork *network;
  RwVec3 outward;   /* At the drive's point. */
  RwVec3 axis;      /* Of a hole, which moves only across it; else zero. */
  int n_companions; /* Other faces that move with it. */

  /* Prepares the network for a step with the move and offset of @drive, without reading the model.
   */
  void (*impose) (RwLead *lead, const RwDrive *drive);
  /* After the step. It and `find_holds` may be NULL. */
  gboolean (*check) (const RwLead *lead, GError **error);
  RwHoldFinder find_holds;
  void (*free) (RwLead *lead);
};

/* @facet is the one at the drive's point. */
RwLead *rw_face_lead_new (const RwFootings *footings, const RwFooting *facet, const RwDrive *drive);
RwLead *rw_pull_lead_new (const RwFootings *footings, const RwFooting *facet, const RwDrive *drive,
                          GError **error);
