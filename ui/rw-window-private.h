#pragma once

#include "ui/rw-mode.h"
#include "ui/rw-model-panel.h"
#include "ui/rw-notice.h"
#include "ui/rw-progress.h"
#include "ui/rw-stage.h"
#include "ui/rw-tool-panel.h"
#include "ui/rw-window.h"

struct _RwWindow
{
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  GtkWidget *file_buttons;
  GtkBox *tools;
  GtkMenuButton *modes;
  GtkStack *pages;
  GtkBox *recent_rows;
  GMenu *recent_menu;
  char *noted_path; /* The last that went to the recent files. */
  RwNotice *notice;
  RwProgress *progress;
  GtkLabel *receipt;
  RwStage *stage;
  GtkWidget *sidebar;
  GtkStack *panels;
  RwModelPanel *model_panel;
  RwToolPanel *tool_panel;
  AdwBin *mode_bin;
  GtkListBox *history;

  RwDocument *document;
  RwView *view;
  RwTool *tool;
  const RwMode *mode; /* NULL while none is on. */
  GtkWidget *mode_page;

  guint receipt_source;
  GtkFileChooserNative *chooser;
  /* What waits for the question about unsaved work, and for the save that may answer it. */
  void (*sequel) (RwWindow *self);
  char *next_path;
};

/* rw-window-actions.c */
void rw_window_add_actions (RwWindow *self);
void rw_window_update_actions (RwWindow *self);

/* rw-window-keys.c */
void rw_window_add_keys (RwWindow *self);

/* rw-window-recent.c */
void rw_window_add_recent_files (RwWindow *self);

/* rw-window-loads.c */
void rw_window_add_load_actions (RwWindow *self);

/* rw-window-modes.c */
void rw_window_add_modes (RwWindow *self);
void rw_window_end_mode (RwWindow *self);

/* rw-window-files.c */
void rw_window_choose_model (RwWindow *self);
void rw_window_save (RwWindow *self);
void rw_window_save_as (RwWindow *self);
void rw_window_save_picture (RwWindow *self);
void rw_window_export_report (RwWindow *self);
void rw_window_quit (RwWindow *self);
