#pragma once

/* The curve in which two faces meet, also where it has no edges yet. */

#include "core/geom/rw-surface.h"

typedef enum
{
  RW_TRACK_CROSSING,
  RW_TRACK_TANGENT, /* Where the normals agree. */
  RW_TRACK_LOOSE,   /* A border within one surface. It runs straight. */
} RwTrackKind;

typedef struct
{
  RwTrackKind kind;
  RwSurface sides[2];
  gboolean has_second; /* A loose one may have a plane to keep to. */
  double scale;        /* Of the mesh there. */
} RwTrack;

/* @at is on it or near it. @inner, which may be NULL, is a third face through it. @heading is its
 * direction there, or zero. */
RwTrack rw_track_between (const RwSurface *left, const RwSurface *right, const RwSurface *inner,
                          RwVec3 at, RwVec3 heading, double scale);

/* Moves @p to the nearest point that is on all of them. FALSE where they have none. */
gboolean rw_tracks_meet (const RwTrack *const *tracks, int n_tracks, RwVec3 *p);

/* Points of the track (RwVec3) about @size apart, and closer where it bends: the @ends, and between
 * each two points the middle. It takes the way that is nearer to the polyline @guide. With NULL
 * @ends it is closed, turns as the guide does, and repeats its first point. NULL where it breaks
 * off.
 */
GArray *rw_track_trace (const RwTrack *track, const RwVec3 *ends, const GArray *guide, double size);
