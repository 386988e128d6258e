#pragma once

/* A way of working on the model that is not one operator's form: selecting, measuring, solving.
 *
 * A mode is a page of the sidebar. The page is made when the mode comes on and is destroyed when it
 * ends, by Escape, by another mode or tool, or because another model is opened. Meanwhile no tool
 * is in hand, so the viewport's signals and RW_LAYER_MODE are the page's. When it ends, that layer
 * and any preview are dropped for it. What must outlast the page is kept on the document. */

#include "ui/rw-document.h"
#include "ui/rw-notice.h"
#include "ui/rw-tool.h"
#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

/* All borrowed from the window, which outlives every page. */
typedef struct
{
  RwDocument *document;
  RwView *view;
  RwViewport *viewport;
  RwTool *tool;
  RwNotice *notice;
} RwDesk;

typedef struct
{
  const char *name;  /* The target of the action "win.mode", which turns it on or off. */
  const char *title; /* "Measure" */
  const char *key;   /* "u", or NULL. */
  GtkWidget *(*new_page) (const RwDesk *desk);
  /* What Enter does, or NULL. */
  void (*apply) (GtkWidget *page);
} RwMode;

/* In the order of the menu; ended by NULL. */
extern const RwMode *const rw_modes[];
