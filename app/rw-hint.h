#pragma once

/* Finds the word that a user probably meant. */

#include <glib.h>

typedef struct
{
  const char *typed;
  const char *best; /* NULL while no candidate is close. */
  int distance;
} RwHint;

void rw_hint_consider (RwHint *hint, const char *candidate);
