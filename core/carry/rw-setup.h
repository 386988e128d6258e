#pragma once

/* Edits that set up an analysis on groups. They come carried and sealed; a senseless value or an
 * unfit group is an RW_ERROR_USAGE. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"

/* A material, with its section on a group of elements; RW_NONE stands for the whole body. A NAN
 * property is not given. Only shells take a @thickness. */
RwEdit *rw_setup_material (const RwModel *model, int group, const RwMaterial *material,
                           double thickness, GError **error);

typedef struct
{
  /* The kinds, and their values:
   *   SUPPORT      what `freedoms` are held at; RW_FREEDOM_TEMPERATURE holds a temperature
   *   PRESSURE     the pressure, into the material
   *   FORCE        x, y, z of the total, which is spread evenly over the group
   *   GRAVITY      x, y, z of the acceleration
   *   FLUX         heat per area
   *   FILM         the sink's temperature, the coefficient
   *   BODY_HEAT    heat per volume */
  RwConditionKind kind;
  int group; /* RW_NONE: the whole body, for gravity and body heat. */
  guint freedoms;
  double values[3];
} RwSetup;

/* Adds a condition to the last step of its physics; a static or heat step is added if need be. */
RwEdit *rw_setup_condition (const RwModel *model, const RwSetup *given, GError **error);

/* Drops a condition. A material that was made here goes with its last section. */
RwEdit *rw_setup_remove (const RwModel *model, int condition, GError **error);
