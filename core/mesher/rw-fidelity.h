#pragma once

/* What only a first surface mesh shows: where its sizes would misrepresent the solid. Each of these
 * adds sources to the map, and says whether any asks for clearly less than there is. */

#include "core/mesher/rw-web-local.h"

/* On walls too thin for fair tetrahedra, or for the sag of their triangles. Features that the
 * topology has given up are not seen. */
gboolean rw_size_thin_walls (RwSizeMap *sizes, const RwRemesher *remesher, const RwCad *cad,
                             double least);

/* Where triangles sag most, if together they change the volume by much, as on a wire. */
gboolean rw_size_sags (RwSizeMap *sizes, const RwRemesher *remesher, const RwCad *cad);
