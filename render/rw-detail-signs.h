#pragma once

/* How details are shown: their faces in the colour of their kind, and removed ones as ghosts. */

#include "core/details/rw-subdomain.h"
#include "render/rw-drawing.h"

RwColour rw_colour_of_detail (RwDetailKind kind);

/* With @whole, also the faces of the details that it holds. */
void rw_detail_draw (const RwDetails *details, int index, gboolean whole, RwColour colour,
                     RwDrawing *drawing);

void rw_subdomain_draw (const RwSubdomain *subdomain, RwColour colour, RwDrawing *drawing);
