#pragma once

/* An edit's report as one self-contained HTML page. */

#include "core/model/rw-edit.h"

typedef struct
{
  const char *caption;
  GBytes *png;
} RwPicture;

/* @edit is carried and not applied. Without @pictures, the page draws the zone before and after. */
char *rw_page_render (const RwModel *model, const RwEdit *edit, const char *title,
                      const RwPicture *pictures, int n_pictures);
