#include "app/rw-commands.h"

#include "core/ops/groups/rw-op-group.h"
#include "core/ops/rw-op-defeature.h"
#include "core/ops/rw-op-edges.h"
#include "core/ops/rw-op-idealize.h"
#include "core/ops/rw-op-mesh.h"
#include "core/ops/rw-op-setup.h"
#include "core/ops/rw-operators.h"

static const RwCommand own_commands[] = {
  { .name = "info", .summary = "Count the nodes, elements and groups", .run = rw_command_info },
  { .name = "check",
    .summary = "Look for faults that a solver would refuse",
    .run = rw_command_check },
  { .name = "groups",
    .summary = "Measure the groups' borders, their isolated members and the elementary groups",
    .run = rw_command_groups,
    .op = &rw_groups_flags },
  { .name = "shapes",
    .summary = "Recognise planes, cylinders, other faces and sharp edges",
    .run = rw_command_shapes,
    .op = &rw_shapes_flags },
  { .name = "details",
    .summary = "List the holes, fillets, chamfers, bosses, ribs and pockets",
    .run = rw_command_details },
  { .name = "defeature",
    .summary = "Remove small holes, fillets, chamfers, bosses, ribs and pockets",
    .run = rw_command_defeature,
    .writes = TRUE,
    .op = &rw_operator_defeature },
  { .name = "restore",
    .summary = "Put removed details back",
    .run = rw_command_restore,
    .writes = TRUE,
    .op = &rw_operator_restore },
  { .name = "edges",
    .summary = "Mark edges as sharp or smooth",
    .run = rw_command_edit,
    .writes = TRUE,
    .op = &rw_operator_edges },
  { .name = "render",
    .summary = "Draw the model as a PNG picture",
    .run = rw_command_render,
    .op = &rw_render_flags },
  { .name = "tessellate",
    .summary = "Turn a STEP, IGES or BREP file into triangles within a tolerance",
    .run = rw_command_tessellate,
    .writes = TRUE,
    .op = &rw_tessellate_flags },
  { .name = "convert",
    .summary = "Change the format, the order or the kind of elements",
    .run = rw_command_convert,
    .writes = TRUE },
  { .name = "group",
    .summary = "Make, combine, rename, recolour or delete a group",
    .run = rw_command_edit,
    .writes = TRUE,
    .op = &rw_operator_group },
  { .name = "solve",
    .summary = "Solve linear statics or steady conduction",
    .run = rw_command_solve,
    .op = &rw_solve_flags },
  { .name = "mesh",
    .summary = "Mesh a CAD file, an STL file or the skin of a mesh",
    .run = rw_command_mesh,
    .writes = TRUE,
    .op = &rw_operator_mesh },
  { .name = "idealize",
    .summary = "Turn thin walls into shells and slender bars into beams",
    .run = rw_command_idealize,
    .writes = TRUE,
    .op = &rw_operator_idealize },
  { .name = "setup",
    .summary = "Add a material, a support or a load, or remove one",
    .run = rw_command_edit,
    .writes = TRUE,
    .op = &rw_operator_setup },
  { .name = "recipe",
    .summary = "Write a project's history as a recipe",
    .run = rw_command_recipe,
    .op = &rw_recipe_flags },
  { .name = "run",
    .summary = "Replay a recipe or a project, with other values or on another mesh",
    .run = rw_command_run,
    .op = &rw_run_flags,
    .repeatable = (const char *const[]){ "set", NULL } },
  { .name = "sweep",
    .summary = "Vary a recipe's parameters, and tabulate and plot the variants",
    .run = rw_command_sweep,
    .op = &rw_sweep_flags,
    .repeatable = (const char *const[]){ "vary", "set", "sbatch", NULL } },
};

static gboolean
has_own_command (const RwOperator *op)
{
  for (gsize i = 0; i < G_N_ELEMENTS (own_commands); i++)
    if (g_str_equal (own_commands[i].name, op->name))
      return TRUE;
  return FALSE;
}

GArray *
rw_commands_list (void)
{
  GArray *commands = g_array_new (FALSE, FALSE, sizeof (RwCommand));
  for (const RwOperator *const *op = rw_operators; *op != NULL; op++)
    {
      RwCommand command = { (*op)->name, (*op)->summary, rw_command_edit, TRUE, *op, NULL };
      if (!has_own_command (*op))
        g_array_append_val (commands, command);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (own_commands); i++)
    {
      RwCommand command = own_commands[i];
      if (command.op == NULL)
        command.op = rw_operator_find (command.name);
      g_array_append_val (commands, command);
    }
  return commands;
}
