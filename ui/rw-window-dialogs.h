#pragma once

/* The window's questions, its file chooser, and what it says of a save. */

#include "ui/rw-window.h"

/* It has the response "close", as Cancel. Heading and body are plain text. */
AdwMessageDialog *rw_window_create_question (RwWindow *self, const char *heading, const char *body);
void rw_question_ask (AdwMessageDialog *dialog, const char *usual_response, const char *label);

/* @pattern has one %s, for the name of the file. */
char *rw_text_about_file (const char *pattern, const char *path);

/* Says nothing of a cancellation. */
void rw_window_report_failure (RwWindow *self, const char *pattern, const char *path,
                               const GError *error);
void rw_window_report_saved (RwWindow *self, const char *path);

/* With a @name to suggest it saves, and else opens. */
GtkFileChooser *rw_window_create_chooser (RwWindow *self, const char *title, const char *name);
void rw_window_run_chooser (RwWindow *self, void (*chosen) (RwWindow *self, int response));
/* NULL where it was cancelled. */
char *rw_window_dup_chosen_path (RwWindow *self, int response);
