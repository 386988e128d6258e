#pragma once

#include <gio/gio.h>

/* Puts on the style that was last chosen, and gives the action "style" that chooses and remembers
 * another: "system", "light" or "dark". */
GAction *rw_style_action_new (void);
