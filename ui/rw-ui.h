#pragma once

/* Runs the editor until its window closes, and returns the exit status. @path is a model to open,
 * or NULL for the start page. */
int rw_ui_run (const char *path);
