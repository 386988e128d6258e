/* A recipe's variables and settings. */

#include "core/project/rw-recipe.h"

RwRecipe *
rw_recipe_new (void)
{
  RwRecipe *recipe = g_new0 (RwRecipe, 1);
  recipe->variables = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  recipe->steps = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_instruction_free);
  return recipe;
}

void
rw_recipe_free (RwRecipe *recipe)
{
  g_free (recipe->input);
  g_free (recipe->mesh_name);
  g_hash_table_unref (recipe->variables);
  g_ptr_array_unref (recipe->steps);
  g_free (recipe);
}

static gboolean
take_history (RwRecipe *recipe, const char *path, GError **error)
{
  g_autoptr (RwProject) project = rw_project_open (path, NULL, NULL, error);
  if (project == NULL)
    return FALSE;
  recipe->input = g_strdup (path);
  recipe->is_project = TRUE;
  for (int i = 0; i < rw_history_position (project->history); i++)
    {
      const RwInstruction *instruction = rw_project_get_instruction (project, i, error);
      if (instruction == NULL)
        return FALSE;
      g_ptr_array_add (recipe->steps, rw_instruction_copy (instruction));
    }
  return TRUE;
}

RwRecipe *
rw_recipe_open (const char *path, GError **error)
{
  g_autoptr (RwRecipe) recipe = rw_recipe_new ();
  return (rw_project_is_file (path) ? take_history : rw_recipe_read) (recipe, path, error)
             ? g_steal_pointer (&recipe)
             : NULL;
}

RwProject *
rw_recipe_start (const RwRecipe *recipe, const char *other, const char *mesh_name, GError **error)
{
  if (other != NULL)
    return rw_project_open (other, mesh_name, NULL, error);
  if (recipe->input == NULL)
    {
      rw_fail (error, RW_ERROR_USAGE, "The recipe has no input line, so name a model after it");
      return NULL;
    }
  return recipe->is_project
             ? rw_project_open_source (recipe->input, NULL, error)
             : rw_project_open (recipe->input, mesh_name != NULL ? mesh_name : recipe->mesh_name,
                                NULL, error);
}

/* In a name or a file's name, a dollar is just a dollar. */
static gboolean
takes_variables (const RwParam *param)
{
  return param != NULL && param->type != RW_PARAM_TEXT && param->type != RW_PARAM_GROUP
         && param->type != RW_PARAM_FILE;
}

static char *
expand (const RwRecipe *recipe, const char *text, GError **error)
{
  g_autoptr (GString) whole = g_string_new (NULL);
  for (const char *at = text; *at != '\0';)
    {
      if (*at != '$')
        {
          g_string_append_c (whole, *at++);
          continue;
        }
      gsize length = strspn (++at, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");
      g_autofree char *name = g_strndup (at, length);
      const char *value = g_hash_table_lookup (recipe->variables, name);
      if (value == NULL)
        {
          rw_fail (error, RW_ERROR_USAGE, "$%s has no value: add \"let %s = ...\" before it", name,
                   name);
          return NULL;
        }
      /* So that -$x is a number for a negative x too. */
      if (value[0] == '-' && g_str_has_suffix (whole->str, "-"))
        g_string_append (g_string_truncate (whole, whole->len - 1), value + 1);
      else
        g_string_append (whole, value);
      at += length;
    }
  return g_string_free (g_steal_pointer (&whole), FALSE);
}

RwInstruction *
rw_recipe_dup_step (const RwRecipe *recipe, guint index, GError **error)
{
  g_autoptr (RwInstruction) step = rw_instruction_copy (recipe->steps->pdata[index]);
  for (guint i = 0; i < step->names->len; i++)
    if (takes_variables (rw_instruction_param (step, step->names->pdata[i])))
      {
        g_autofree char *value = expand (recipe, step->values->pdata[i], error);
        if (value == NULL)
          return NULL;
        rw_instruction_set (step, step->names->pdata[i], value);
      }
  g_autoptr (RwArgs) args = rw_instruction_dup_args (step, error);
  return args != NULL ? g_steal_pointer (&step) : NULL;
}

typedef struct
{
  const char *step; /* NULL for any. */
  const char *param;
  int axis; /* RW_NONE for the whole value. */
} Address;

static Address
parse_address (char **parts)
{
  guint count = g_strv_length (parts);
  Address address = { NULL, "", RW_NONE };
  if (count > 1 && strlen (parts[count - 1]) == 1 && strchr ("xyz", parts[count - 1][0]) != NULL)
    address.axis = parts[--count][0] - 'x';
  if (count == 1 || count == 2)
    address.param = parts[count - 1];
  address.step = count == 2 ? parts[0] : NULL;
  return address;
}

static GArray *
find_steps (const RwRecipe *recipe, Address address, gboolean must_give)
{
  GArray *found = rw_indices_new ();
  for (int i = 0; i < (int) recipe->steps->len; i++)
    {
      const RwInstruction *step = recipe->steps->pdata[i];
      g_autofree char *number = g_strdup_printf ("%d", i + 1);
      if ((address.step == NULL || g_str_equal (address.step, number)
           || g_str_equal (address.step, step->op))
          && rw_instruction_param (step, address.param) != NULL
          && (!must_give || rw_instruction_get (step, address.param) != NULL))
        g_array_append_val (found, i);
    }
  return found;
}

/* Steps that give the parameter come before those that only could. */
static RwInstruction *
find_step (const RwRecipe *recipe, const char *name, Address address, GError **error)
{
  g_autoptr (GArray) giving = find_steps (recipe, address, TRUE),
                     able = find_steps (recipe, address, FALSE);
  const GArray *found = giving->len > 0 ? giving : able;
  if (found->len == 1)
    return recipe->steps->pdata[rw_index_at (found, 0)];
  g_autoptr (GString) choices = g_string_new (NULL);
  RW_FOREACH_INDEX (found, i)
    g_string_append_printf (choices, "%s%d.%s", choices->len > 0 ? " or " : "", i + 1,
                            address.param);
  if (found->len == 0)
    rw_fail (error, RW_ERROR_USAGE,
             "%s is no variable of the recipe, and no parameter of its steps", name);
  else
    rw_fail (error, RW_ERROR_USAGE, "Several steps have %s: say %s", name, choices->str);
  return NULL;
}

static gboolean
set_component (const RwRecipe *recipe, RwInstruction *step, Address address, const char *value,
               GError **error)
{
  const char *text = rw_instruction_get (step, address.param);
  g_auto (GStrv) parts = g_strsplit (text != NULL ? text : "", ",", 0);
  if (text != NULL && g_strv_length (parts) == 1)
    {
      g_autofree char *whole = expand (recipe, text, NULL);
      g_strfreev (parts);
      parts = g_strsplit (whole != NULL ? whole : "", ",", 0);
    }
  if (g_strv_length (parts) != 3)
    return rw_fail (error, RW_ERROR_USAGE,
                    "--%s of %s is not one point or direction, so it has no .%c", address.param,
                    step->op, 'x' + address.axis);
  g_free (parts[address.axis]);
  parts[address.axis] = g_strdup (value);
  g_autofree char *joined = g_strjoinv (",", parts);
  rw_instruction_set (step, address.param, joined);
  return TRUE;
}

static gboolean
set_parameter (RwRecipe *recipe, const char *name, const char *value, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (name, ".", 0);
  Address address = parse_address (parts);
  RwInstruction *step = find_step (recipe, name, address, error);
  if (step == NULL)
    return FALSE;
  if (address.axis != RW_NONE)
    return set_component (recipe, step, address, value, error);
  gboolean is_off = rw_instruction_param (step, address.param)->type == RW_PARAM_FLAG
                    && g_str_equal (value, "false");
  rw_instruction_set (step, address.param, value[0] != '\0' && !is_off ? value : NULL);
  return TRUE;
}

gboolean
rw_recipe_set (RwRecipe *recipe, const char *name, const char *value, GError **error)
{
  if (g_hash_table_contains (recipe->variables, name))
    g_hash_table_insert (recipe->variables, g_strdup (name), g_strdup (value));
  else if (!set_parameter (recipe, name, value, error))
    return FALSE;
  for (guint i = 0; i < recipe->steps->len; i++)
    {
      g_autoptr (RwInstruction) step = rw_recipe_dup_step (recipe, i, error);
      if (step == NULL)
        {
          g_prefix_error (error, "With %s=%s, in step %u: ", name, value, i + 1);
          return FALSE;
        }
    }
  return TRUE;
}
