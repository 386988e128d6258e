#include "render/rw-colour.h"

/* Palettes made to stay distinct under colour blindness: Paul Tol's "light" for the bodies, and
 * Okabe and Ito's with Tol's "muted" for what lies on them, those most like a body last. */
static const guint32 body_palette[] = { 0x77aadd, 0xeedd88, 0x44bb99, 0xffaabb,
                                        0x99ddff, 0xee8866, 0xbbcc33, 0xaaaa00 };
static const guint32 marking_palette[] = { 0xe69f00, 0x0072b2, 0x009e73, 0xcc79a7,
                                           0xd55e00, 0x332288, 0x882255, 0x117733,
                                           0x999933, 0xaa4499, 0x56b4e9, 0xf0e442 };
static const guint32 shape_palette[] = {
  [RW_SURFACE_PLANE] = 0x77aadd, [RW_SURFACE_CYLINDER] = 0xee8866, [RW_SURFACE_SPHERE] = 0x44bb99,
  [RW_SURFACE_CONE] = 0xeedd88,  [RW_SURFACE_TORUS] = 0xaa4499,    [RW_SURFACE_FREEFORM] = 0x999933,
};
static const guint32 viridis[] = { 0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725 };

static guint8
mix_channel (guint8 a, guint8 b, double share_of_b)
{
  return (guint8) lround (a + (b - a) * share_of_b);
}

RwColour
rw_colour_mix (RwColour a, RwColour b, double share_of_b)
{
  return (RwColour){ mix_channel (a.red, b.red, share_of_b),
                     mix_channel (a.green, b.green, share_of_b),
                     mix_channel (a.blue, b.blue, share_of_b),
                     mix_channel (a.alpha, b.alpha, share_of_b) };
}

RwColour
rw_colour_ramp (double value)
{
  const int last = G_N_ELEMENTS (viridis) - 1;
  double place = fmin (fmax (value, 0), 1) * last;
  int below = MIN ((int) place, last - 1);
  return rw_colour_mix (rw_colour (viridis[below], 1), rw_colour (viridis[below + 1], 1),
                        place - below);
}

/* Once the palette is used up it comes round again darker, then lighter. */
static RwColour
palette_colour (const guint32 *palette, int size, int rank)
{
  static const double shades[RW_N_SHADES] = { 0, -0.3, 0.45, -0.15, 0.22, -0.42 };
  double shade = shades[rank / size % RW_N_SHADES];
  return rw_colour_mix (rw_colour (palette[rank % size], 1),
                        rw_colour (shade > 0 ? 0xffffff : 0, 1), fabs (shade));
}

RwColour
rw_colour_of_body (int rank)
{
  return palette_colour (body_palette, G_N_ELEMENTS (body_palette), rank);
}

RwColour
rw_colour_of_marking (int rank)
{
  return palette_colour (marking_palette, G_N_ELEMENTS (marking_palette), rank);
}

RwColour
rw_colour_of_shape (RwSurfaceKind kind, int shade)
{
  return palette_colour (&shape_palette[kind], 1, shade);
}

static gint64
count_members (const RwExtent *extent, RwGroupKind kind, int dimension)
{
  return kind == RW_GROUP_NODES ? extent->n_nodes : extent->n_cells[dimension];
}

GArray *
rw_swatches_new (const RwModel *model)
{
  int n_groups = rw_groups_count (model->groups), dimension = rw_model_dimension (model);
  GArray *swatches = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (RwSwatch)), n_groups);
  gint64 n_nodes = 0, n_cells = 0;
  for (RwLabel label = 0; label < model->extents->len; label++)
    {
      const RwExtent *extent = &g_array_index (model->extents, RwExtent, label);
      int n_members;
      const int *members = rw_label_groups (model->groups, label, &n_members);
      for (int i = 0; i < n_members; i++)
        {
          const RwGroup *group = rw_groups_get (model->groups, members[i]);
          g_array_index (swatches, RwSwatch, members[i]).count +=
              count_members (extent, group->kind, group->dimension);
        }
      n_nodes += extent->n_nodes;
      n_cells += extent->n_cells[dimension];
    }

  int n_bodies = 0, n_markings = 0;
  for (int i = 0; i < n_groups; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, i);
      RwSwatch *swatch = &g_array_index (swatches, RwSwatch, i);
      gboolean is_body = group->kind == RW_GROUP_CELLS && group->dimension == dimension;
      swatch->everywhere = group->kind == RW_GROUP_NODES ? 2 * swatch->count > n_nodes
                                                         : is_body && swatch->count == n_cells;
      if (group->hidden || swatch->everywhere)
        swatch->colour = RW_COLOUR_PLAIN;
      else if (is_body)
        swatch->colour = rw_colour_of_body (n_bodies++);
      else
        swatch->colour = rw_colour_of_marking (n_markings++);
      if (group->colour != 0 && !group->hidden)
        *swatch = (RwSwatch){ rw_colour (group->colour, 1), swatch->count, FALSE };
    }
  return swatches;
}
