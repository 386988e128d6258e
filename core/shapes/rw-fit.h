#pragma once

/* Analytic surfaces through points. */

#include "core/geom/rw-surface.h"

typedef struct
{
  RwVec3 xyz;
  double tolerance;
} RwFitSample;

typedef struct
{
  RwVec3 origin;
  RwVec3 direction; /* Unit. */
} RwLine;

/* The number of parameters that fix a surface of this kind. */
int rw_fit_freedom (RwSurfaceKind kind);

/* The worst distance of a sample, in its tolerances: a fit holds up to 1. */
double rw_fit_misfit (const RwSurface *surface, const RwFitSample *samples, int n);

RwSurface rw_fit_plane (const RwFitSample *samples, int n);

/* Direct fits, exact on exact samples. FALSE where the samples fix no such surface. */
gboolean rw_fit_sphere (const RwFitSample *samples, int n, RwSurface *sphere);
gboolean rw_fit_around (RwSurfaceKind kind, RwLine axis, const RwFitSample *samples, int n,
                        RwSurface *surface);

/* Guesses from rough @normals: the direction square to all, and the two lines that come nearest to
 * meeting all, as a surface of revolution's axis does. */
RwLine rw_fit_guess_ruling (const RwLine *normals, int n);
gboolean rw_fit_guess_axes (const RwLine *normals, int n, RwLine axes[2]);

/* Minimises the squared distances, to round-off where the surface fits. Returns the misfit. */
double rw_fit_refine (RwSurface *surface, const RwFitSample *samples, int n);

/* Refits without the samples that stand out, where the rest then fit far better: nodes on CAD edges
 * are less exact than those inside faces. Returns the median distance. */
double rw_fit_polish (RwSurface *surface, const RwFitSample *samples, int n);
