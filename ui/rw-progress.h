#pragma once

/* Shows the running job, once it has taken long enough to be noticed. */

#include "ui/rw-job-queue.h"

#include <gtk/gtk.h>

#define RW_TYPE_PROGRESS (rw_progress_get_type ())
G_DECLARE_FINAL_TYPE (RwProgress, rw_progress, RW, PROGRESS, GtkBox)

void rw_progress_bind (RwProgress *self, RwJobQueue *jobs);
