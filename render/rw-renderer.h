#pragma once

/* Draws with OpenGL 3.3. Every call needs the renderer's context to be current. */

#include "render/rw-camera.h"
#include "render/rw-drawing.h"

/* In the order of drawing. */
typedef enum
{
  RW_LAYER_MODEL,
  RW_LAYER_LOADS,
  RW_LAYER_POOR,
  RW_LAYER_MODE,
  RW_LAYER_HOVER,
  RW_LAYER_GHOST,
  RW_LAYER_HANDLES,
  RW_N_LAYERS,
} RwLayer;

typedef struct
{
  RwCamera camera;
  int scale; /* Device pixels to one of the camera's. */
  RwColour background;
  gboolean mesh_edges;
  double opening;                 /* Of cracks, from 0 to 1. */
  RwDrawing *layers[RW_N_LAYERS]; /* Any may be NULL. */
} RwFrame;

typedef struct RwRenderer RwRenderer;

RwRenderer *rw_renderer_new (GError **error);
void rw_renderer_free (RwRenderer *renderer);

/* Draws into the bound framebuffer, which has a depth buffer. A drawing goes to the GPU once. */
void rw_renderer_draw (RwRenderer *renderer, const RwFrame *frame);

/* Draws off screen, and returns rows of RGBA from the top down. */
GBytes *rw_renderer_grab (RwRenderer *renderer, const RwFrame *frame);
