#pragma once

/* The table of commands. Each operator is one too, without a line here. */

#include "app/rw-call.h"

typedef struct
{
  const char *name;
  const char *summary;
  gboolean (*run) (RwCall *call, GError **error);
  gboolean writes;      /* It takes -o and --binary. */
  const RwOperator *op; /* The operator of the same name, whose parameters are its flags. */
  const char *const *repeatable; /* Its flags that may be given again, then NULL; or NULL. */
} RwCommand;

/* RwCommand, in the order of help. */
GArray *rw_commands_list (void);

gboolean rw_command_info (RwCall *call, GError **error);
gboolean rw_command_groups (RwCall *call, GError **error);
gboolean rw_command_check (RwCall *call, GError **error);
gboolean rw_command_shapes (RwCall *call, GError **error);
gboolean rw_command_solve (RwCall *call, GError **error);
gboolean rw_command_render (RwCall *call, GError **error);
gboolean rw_command_tessellate (RwCall *call, GError **error);
gboolean rw_command_convert (RwCall *call, GError **error);
gboolean rw_command_mesh (RwCall *call, GError **error);
gboolean rw_command_idealize (RwCall *call, GError **error);
gboolean rw_command_edit (RwCall *call, GError **error);
gboolean rw_command_details (RwCall *call, GError **error);
gboolean rw_command_defeature (RwCall *call, GError **error);
gboolean rw_command_restore (RwCall *call, GError **error);
gboolean rw_command_recipe (RwCall *call, GError **error);
gboolean rw_command_run (RwCall *call, GError **error);
gboolean rw_command_sweep (RwCall *call, GError **error);

/* Runs the call's operator on an open model, reports and saves. */
gboolean rw_call_edit (RwCall *call, RwModel *model, GError **error);

/* Only parameters: they plan no edit. */
extern const RwOperator rw_groups_flags, rw_render_flags, rw_shapes_flags;
extern const RwOperator rw_solve_flags, rw_tessellate_flags;
extern const RwOperator rw_recipe_flags, rw_run_flags, rw_sweep_flags;
