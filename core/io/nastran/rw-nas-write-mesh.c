#include "core/io/nastran/rw-nas-elements.h"
#include "core/io/nastran/rw-nas-materials.h"
#include "core/io/nastran/rw-nas-writer.h"
#include "core/io/rw-listing.h"

typedef struct
{
  gint64 id;
  int dimension;
  int section; /* The condition, or RW_NONE. */
  int group;   /* Without a section, the first group parts the elements. */
} Property;

static RwNasTraits
traits_of (const RwNasWriter *writer, RwLabel label)
{
  RwNasTraits all = { .frame = -1 };
  int n;
  const int *groups = rw_label_groups (writer->model->groups, label, &n);
  for (int i = 0; i < n && (guint) groups[i] < writer->deck->traits->len; i++)
    {
      const RwNasTraits *traits = &g_array_index (writer->deck->traits, RwNasTraits, groups[i]);
      all.property = MAX (all.property, traits->property);
      all.frame = MAX (all.frame, traits->frame);
      all.offset = traits->offset != 0 ? traits->offset : all.offset;
      all.held |= traits->held;
    }
  return all;
}

void
rw_nas_write_node (RwNasWriter *writer, RwIndex node)
{
  RwNasPrinter *printer = &writer->printer;
  RwNasTraits traits = traits_of (writer, writer->mesh->nodes[node].label);
  rw_nas_begin (printer, "GRID", writer->mesh->nodes[node].number);
  /* A blank would take the system of a GRDSET. */
  rw_nas_put_text (printer, writer->writing->same_format ? "0" : "");
  for (int axis = 0; axis < 3; axis++)
    rw_nas_put_real (printer, rw_component (writer->mesh->xyz[node], axis));
  if (traits.frame > 0)
    rw_nas_put_integer (printer, traits.frame);
  rw_nas_skip_to (printer, 7);
  rw_nas_put_freedoms (writer, traits.held);
  rw_nas_end (printer);
}

/* By group, the last section on it that no card stands for. */
static int *
index_fresh_sections (const RwNasWriter *writer)
{
  int *sections = g_new (int, writer->members->len + 1);
  for (guint i = 0; i < writer->members->len; i++)
    sections[i] = RW_NONE;
  for (guint i = writer->deck->n_conditions; i < writer->model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (writer->model->analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped
          && condition->material != RW_NONE)
        sections[condition->group] = (int) i;
    }
  return sections;
}

static int
intern_property (RwNasWriter *writer, Property wanted)
{
  /* Neighbours in the arrays mostly share one, so the latest is tried first. */
  for (guint i = writer->properties->len; i-- > 0;)
    {
      const Property *known = &g_array_index (writer->properties, Property, i);
      if (known->dimension == wanted.dimension && known->section == wanted.section
          && known->group == wanted.group)
        return (int) i;
    }
  wanted.id = ++writer->highest_id;
  g_array_append_val (writer->properties, wanted);
  return (int) writer->properties->len - 1;
}

/* As elements, a solid's faces would stiffen it. */
static gboolean
is_just_a_side (const RwMesh *mesh, RwIndex cell)
{
  int dimension = rw_mesh_cell_shape (mesh, cell)->dimension;
  const RwIndex *ends = rw_mesh_cell_nodes (mesh, cell);
  if (mesh->cells[cell].type != 0 || dimension == 0 || dimension == 3)
    return FALSE;
  if (dimension == 2)
    return rw_mesh_find_owner (mesh, cell).cell != RW_NONE;
  RW_FOREACH_AROUND (mesh, ends[0], other)
    if (rw_mesh_cell_shape (mesh, other)->dimension > 1
        && rw_mesh_find_in_cell (mesh, other, ends[1]) >= 0)
      return TRUE;
  return FALSE;
}

static RwCellKind
kind_to_write (const RwNasWriter *writer, RwIndex cell)
{
  RwCellKind kind = writer->mesh->cells[cell].kind;
  return kind == RW_CELL_LINE3 ? RW_CELL_LINE2 : rw_writing_kind (writer->writing, kind);
}

void
rw_nas_plan_cells (RwNasWriter *writer)
{
  const RwMesh *mesh = writer->mesh;
  g_autofree int *sections = index_fresh_sections (writer);
  writer->properties = g_array_new (FALSE, FALSE, sizeof (Property));
  writer->new_property = g_new (int, mesh->n_cells + 1);
  writer->is_element = g_new0 (guint8, mesh->n_cells + 1);
  int n_shapeless = 0, n_lines = 0, n_sides = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwLabel label = mesh->cells[cell].label;
      Property property = { .dimension = rw_mesh_cell_shape (mesh, cell)->dimension,
                            .section = RW_NONE,
                            .group = RW_NONE };
      int n;
      const int *groups = rw_label_groups (writer->model->groups, label, &n);
      for (int i = 0; i < n; i++)
        property.section = MAX (property.section, sections[groups[i]]);
      gboolean is_old = cell < writer->deck->n_cells,
               has_own = is_old || traits_of (writer, label).property != 0;
      writer->new_property[cell] = RW_NONE;
      if (rw_mesh_is_mark (mesh, cell))
        continue;
      if (!has_own && (property.section == RW_NONE || property.dimension < 2)
          && is_just_a_side (mesh, cell))
        n_sides++;
      else if (!is_old && rw_nas_element_for (0, kind_to_write (writer, cell)) == NULL)
        n_shapeless++;
      else
        writer->is_element[cell] = TRUE;
      n_lines += writer->is_element[cell] && !has_own && property.dimension == 1;
      if (!writer->is_element[cell] || property.dimension < 2
          || (has_own && property.section == RW_NONE))
        continue;
      if (property.section == RW_NONE)
        property.group = rw_label_first_visible (writer->model->groups, label);
      writer->new_property[cell] = intern_property (writer, property);
    }
  if (n_sides > 0)
    rw_writing_lose (writer->writing,
                     "%d faces and edges of other cells are not written as elements", n_sides);
  if (n_lines > 0)
    rw_writing_lose (writer->writing,
                     "%d lines are written as PLOTEL, which has two nodes and no stiffness",
                     n_lines);
  if (n_shapeless > 0)
    rw_writing_lose (writer->writing, "%d points and cells of no known shape are left out",
                     n_shapeless);
}

static void
write_element (RwNasWriter *writer, RwIndex index, const Property *property)
{
  RwNasPrinter *printer = &writer->printer;
  const RwCell *cell = &writer->mesh->cells[index];
  RwCellKind kind = kind_to_write (writer, index);
  const guint8 *order = rw_nas_node_order (kind);
  RwNasTraits traits = traits_of (writer, cell->label);
  const RwCondition *section =
      property != NULL && property->section != RW_NONE
          ? rw_analysis_condition (writer->model->analysis, property->section)
          : NULL;
  /* ZOFFS leads from the nodes to the middle. */
  if (section != NULL && section->n_values == 2)
    traits.offset = -section->values[0] * section->values[1];
  /* Of the lines that can keep a property, only a rod needs no orientation. */
  const RwNasElement *element = kind == RW_CELL_LINE2 && traits.property != 0
                                    ? rw_nas_element_named (rw_span ("CROD"))
                                    : rw_nas_element_for (cell->type, kind);
  rw_nas_begin (printer, element->name, cell->number);
  if (element->has_property)
    rw_nas_put_integer (printer, property != NULL ? property->id : traits.property);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    rw_nas_put_node (writer,
                     rw_mesh_cell_nodes (writer->mesh, index)[order != NULL ? order[i] : i]);
  if (element->angle != 0)
    {
      rw_nas_skip_to (printer, element->angle);
      if (traits.frame >= 0)
        rw_nas_put_integer (printer, traits.frame);
      rw_nas_skip_to (printer, element->angle + 1);
      rw_nas_put_real (printer, traits.offset != 0 ? traits.offset : NAN);
    }
  rw_nas_end (printer);
}

static gint64
write_material (RwNasWriter *writer, const RwMaterial *material)
{
  if (writer->writing->same_format && material->source != RW_NONE)
    return rw_nas_material_id (writer->deck, material);
  RwNasPrinter *printer = &writer->printer;
  gint64 id = ++writer->highest_id;
  const struct
  {
    const char *name;
    double values[5];
  } cards[] = {
    { "MAT1", { material->young, NAN, material->poisson, material->density, material->expansion } },
    { "MAT4", { material->conductivity, material->specific_heat, material->density, NAN, NAN } }
  };
  rw_nas_write_name (writer, "NAME", material->name);
  if (g_strcmp0 (material->format, "nastran") == 0)
    {
      writer->highest_id = rw_nas_print_material_cards (printer, material->cards, id);
      return id;
    }
  for (gsize i = 0; i < G_N_ELEMENTS (cards); i++)
    {
      if (isnan (cards[i].values[0]))
        continue;
      rw_nas_begin (printer, cards[i].name, id);
      for (gsize j = 0; j < G_N_ELEMENTS (cards[i].values); j++)
        rw_nas_put_real (printer, cards[i].values[j]);
      rw_nas_end (printer);
    }
  return id;
}

static void
write_properties (RwNasWriter *writer)
{
  const RwAnalysis *analysis = writer->model->analysis;
  RwNasPrinter *printer = &writer->printer;
  g_autofree gint64 *materials = g_new0 (gint64, analysis->materials->len + 1);
  for (guint i = 0; i < writer->properties->len; i++)
    {
      const Property *property = &g_array_index (writer->properties, Property, i);
      if (property->section == RW_NONE)
        continue;
      const RwCondition *section = rw_analysis_condition (analysis, property->section);
      gint64 *material = &materials[section->material];
      if (*material == 0)
        *material = write_material (
            writer, &g_array_index (analysis->materials, RwMaterial, section->material));
      rw_nas_begin (printer, property->dimension == 3 ? "PSOLID" : "PSHELL", property->id);
      rw_nas_put_integer (printer, *material);
      if (property->dimension == 2)
        {
          /* The same material in bending and in shear. */
          rw_nas_put_real (printer, section->values[0] > 0 ? section->values[0] : NAN);
          rw_nas_put_integer (printer, *material);
          rw_nas_skip_to (printer, 6);
          rw_nas_put_integer (printer, *material);
        }
      rw_nas_end (printer);
    }
}

void
rw_nas_write_new_mesh (RwNasWriter *writer)
{
  RW_FOREACH_NODE (writer->mesh, node)
    if ((guint) node >= writer->deck->xyz->len)
      rw_nas_write_node (writer, node);
  g_autofree gboolean *announced = g_new0 (gboolean, writer->properties->len + 1);
  RW_FOREACH_CELL (writer->mesh, cell)
    {
      int property = writer->new_property[cell];
      if (property != RW_NONE && !announced[property])
        {
          rw_output_text (writer->writing->output, RW_NAS_MADE_PROPERTY);
          announced[property] = TRUE;
        }
      if (property != RW_NONE || (writer->is_element[cell] && cell >= writer->deck->n_cells))
        write_element (writer, cell,
                       property != RW_NONE ? &g_array_index (writer->properties, Property, property)
                                           : NULL);
    }
  write_properties (writer);
}
