#pragma once

/* A message that stays until it is closed: an error, or a list of warnings or losses. */

#include <adwaita.h>

#define RW_TYPE_NOTICE (rw_notice_get_type ())
G_DECLARE_FINAL_TYPE (RwNotice, rw_notice, RW, NOTICE, AdwBin)

void rw_notice_show_error (RwNotice *self, const char *title, const GError *error);

/* @lines holds char *. */
void rw_notice_show_list (RwNotice *self, const char *title, const GPtrArray *lines);
