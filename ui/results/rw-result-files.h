#pragma once

#include "ui/rw-document.h"

#include <gtk/gtk.h>

/* Buttons that open CalculiX's results and save the current ones. */
GtkWidget *rw_result_files_new (RwDocument *document);
