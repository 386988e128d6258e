#pragma once

/* Ways to find sharp edges from the facets' normals alone, for meshes whose nodes are too noisy to
 * show their surfaces. Each gives every edge a weight, and a threshold then picks the sharp ones.
 *
 * Weights are in degrees: an edge between two planes weighs about as much as it bends. Detectors
 * take no notice of rulings. */

#include "core/base/rw-task.h"
#include "core/shapes/rw-shapes.h"

typedef enum
{
  RW_DETECTOR_SOD,       /* The angle between the two facets. */
  RW_DETECTOR_ESOD,      /* That between the mean normals at the corners opposite the edge. */
  RW_DETECTOR_BFP,       /* The curvature of a polynomial fitted across the edge. */
  RW_DETECTOR_ABBFP,     /* The angle between two polynomials, one on each side. */
  RW_DETECTOR_CURVATURE, /* The invariant of the absolute curvature at the edge's ends. */
  RW_N_DETECTORS,
} RwDetector;

#define RW_DETECTOR_NAMES "sod|esod|bfp|abbfp|curvature"
#define RW_DEFAULT_THRESHOLD 35

const char *rw_detector_name (RwDetector detector);

/* @name is one of RW_DETECTOR_NAMES. */
RwDetector rw_detector_named (const char *name);

typedef struct
{
  int edge; /* As in rw-outline.h. */
  double weight;
} RwWeighedEdge;

/* RwWeighedEdge: each edge between facets once, the heaviest first. Where more than two facets
 * meet it weighs 180. NULL if @task is cancelled. Does not read the model. */
GArray *rw_detector_weigh (RwDetector detector, const RwShapes *shapes, const RwTask *task,
                           GError **error);

/* int: the edges that weigh @threshold or more. */
GArray *rw_detector_select (const GArray *weighed, double threshold);
