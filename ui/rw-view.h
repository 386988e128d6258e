#pragma once

/* How the document is looked at, and the scene that follows from that, built off the main thread.
 *
 * Signals:
 *   look-changed   at once
 *   scene-changed  when the new scene is ready */

#include "render/rw-scene.h"
#include "ui/rw-document.h"

#define RW_TYPE_VIEW (rw_view_get_type ())
G_DECLARE_FINAL_TYPE (RwView, rw_view, RW, VIEW, GObject)

/* Colours the material by a value, in place of the groups. */
typedef struct
{
  const char *title, *low, *high; /* For the legend's scale. */
  RwPainter paint_cell, paint_node;
  RwLeveller level_node;
  RwPlacer place_node;
  gconstpointer data;
} RwColouring;

extern const RwColouring rw_colouring_by_quality;

RwView *rw_view_new (RwDocument *document);

/* With the preview, if there is one. NULL until the first is built. */
RwScene *rw_view_get_scene (RwView *self);

/* Without the preview where that is at hand, so that a click into a previewed hole finds the skin
 * that was there. */
RwScene *rw_view_get_pick_scene (RwView *self);

RwSection rw_view_get_section (RwView *self);
void rw_view_set_section (RwView *self, RwSection section);

gboolean rw_view_is_group_hidden (RwView *self, int group);
void rw_view_toggle_group (RwView *self, int group);
gboolean rw_view_hides_any (RwView *self);
void rw_view_show_all (RwView *self);

/* RW_NONE for none. */
int rw_view_get_isolated (RwView *self);
void rw_view_isolate (RwView *self, int group);

/* NULL for the groups' colours. @colouring must last while any scene is being built. */
const RwColouring *rw_view_get_colouring (RwView *self);
void rw_view_set_colouring (RwView *self, const RwColouring *colouring);

/* As in render/rw-tint.h. A tint, a colouring and a highlight each end the others. */
int rw_view_get_tint (RwView *self);
void rw_view_set_tint (RwView *self, int tint);

/* A condition, or RW_NONE. */
int rw_view_get_highlighted (RwView *self);
void rw_view_highlight (RwView *self, int condition);

gboolean rw_view_shows_signs (RwView *self);
void rw_view_show_signs (RwView *self, gboolean shown);

/* For a job's begin: the look at the model as it then stands, with or without the preview. */
RwLook rw_view_dup_look (RwView *self);

/* Appends the groups (int) that are crack lips made by @edit. */
void rw_collect_lips (const RwEdit *edit, GArray *lips);
