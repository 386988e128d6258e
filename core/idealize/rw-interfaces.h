#pragma once

/* The interface graph: which parts touch, and how. */

#include "core/idealize/rw-division.h"

typedef struct
{
  int *parts[RW_N_DOMAIN_KINDS]; /* By wall, bar or solid of the division: the part, or RW_NONE. */
  guint8 *is_joint;              /* By solid: it is there only to join walls. */
} RwPartMap;

static inline int
rw_part_of_chip (const RwPartMap *map, const RwDivision *division, int chip)
{
  return map->parts[division->kinds[chip]][division->owners[chip]];
}

/* RwInterface */
GArray *rw_find_interfaces (const RwDivision *division, const RwPartMap *map);
