/* A sweep's plot, as SVG: a panel for each figure over the first axis, with a line for each
 * combination of the other axes. */

#include "core/project/rw-sweep.h"

/* Whole pixels need no decimal point, which would follow the locale. */
#define PANEL_WIDTH 480
#define PANEL_HEIGHT 300
#define LEFT 84
#define RIGHT (PANEL_WIDTH - 24)
#define TOP 40
#define BOTTOM (PANEL_HEIGHT - 52)
#define COLUMNS 2
#define LEGEND_ROW 20
#define MOST_LEGEND_ROWS 18
#define TICKS 5

/* Okabe and Ito's, which are safe for colour-blind readers. */
static const char *const colours[] = { "#0072b2", "#d55e00", "#009e73",
                                       "#cc79a7", "#e69f00", "#56b4e9" };
static const char *const dashes[] = { "none", "7 3", "2 3" };

typedef struct
{
  double low, high, step;
} Scale;

typedef struct
{
  GString *svg;
  const RwSweep *sweep;
  const RwVariant *variants;
  const RwSweepAxis *axis;
  int n_lines;
  double *xs;
  gboolean is_numeric; /* Else the values stand side by side. */
  Scale across;
} Plot;

/* Round ends and steps of 1, 2 or 5. */
static Scale
scale_for (const double *values, int count)
{
  double low = INFINITY, high = -INFINITY;
  for (int i = 0; i < count; i++)
    {
      low = fmin (low, values[i]);
      high = fmax (high, values[i]);
    }
  if (high - low <= 1e-9 * fabs (high))
    {
      double margin = high != 0 ? 0.1 * fabs (high) : 1;
      low -= margin;
      high += margin;
    }
  double rough = (high - low) / TICKS, power = pow (10, floor (log10 (rough))),
         share = rough / power;
  double step = power * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
  return (Scale){ step * floor (low / step + 1e-9), step * ceil (high / step - 1e-9), step };
}

static int
to_pixel (Scale scale, double value, int from, int to)
{
  return from + (int) lround ((value - scale.low) / (scale.high - scale.low) * (to - from));
}

static void
put_text (Plot *plot, int x, int y, const char *attributes, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1),
                  *escaped = g_markup_escape_text (valid, -1);
  g_string_append_printf (plot->svg, "<text x='%d' y='%d' %s>%s</text>\n", x, y, attributes,
                          escaped);
}

static void
put_tick (Plot *plot, gboolean is_across, int at, const char *label)
{
  g_string_append_printf (plot->svg, "<path d='M%d %d%c%d' stroke='#ddd'/>\n",
                          is_across ? at : LEFT, is_across ? TOP : at, is_across ? 'V' : 'H',
                          is_across ? BOTTOM : RIGHT);
  put_text (plot, is_across ? at : LEFT - 8, is_across ? BOTTOM + 18 : at + 4,
            is_across ? "text-anchor='middle'" : "text-anchor='end'", label);
}

static void
put_ticks (Plot *plot, gboolean is_across, Scale scale)
{
  for (int i = 0; i <= lround ((scale.high - scale.low) / scale.step); i++)
    {
      double value = (round (scale.low / scale.step) + i) * scale.step + 0.0;
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      put_tick (plot, is_across,
                to_pixel (scale, value, is_across ? LEFT : BOTTOM, is_across ? RIGHT : TOP),
                g_ascii_formatd (digits, sizeof digits, "%.10g", value));
    }
}

static void
put_stroke (Plot *plot, int line, const char *path)
{
  g_string_append_printf (
      plot->svg, "<path d='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>\n",
      path, colours[line % G_N_ELEMENTS (colours)],
      dashes[line / G_N_ELEMENTS (colours) % G_N_ELEMENTS (dashes)]);
}

/* A variant without the figure leaves a gap. */
static void
put_line (Plot *plot, int line, const double *values, Scale up)
{
  g_autoptr (GString) path = g_string_new (NULL);
  gboolean is_drawing = FALSE;
  for (int i = 0; i < plot->axis->count; i++)
    {
      double value = values[i * plot->n_lines + line];
      if (isfinite (value))
        {
          int x = to_pixel (plot->across, plot->xs[i], LEFT, RIGHT),
              y = to_pixel (up, value, BOTTOM, TOP);
          g_string_append_printf (path, "%c%d %d", is_drawing ? 'L' : 'M', x, y);
          g_string_append_printf (plot->svg, "<circle cx='%d' cy='%d' r='3' fill='%s'/>\n", x, y,
                                  colours[line % G_N_ELEMENTS (colours)]);
        }
      is_drawing = isfinite (value) && plot->is_numeric;
    }
  put_stroke (plot, line, path->str);
}

static void
put_panel (Plot *plot, RwSweepFigure figure, int place)
{
  g_autofree double *values = g_new (double, plot->sweep->n_variants);
  for (int i = 0; i < plot->sweep->n_variants; i++)
    values[i] = plot->variants[i].figures[figure];
  Scale up = scale_for (values, plot->sweep->n_variants);
  g_string_append_printf (plot->svg, "<g id='%s' transform='translate(%d %d)'>\n",
                          rw_sweep_figure_name (figure), place % COLUMNS * PANEL_WIDTH,
                          place / COLUMNS * PANEL_HEIGHT);
  put_text (plot, LEFT, TOP - 14, "font-weight='bold' font-size='14'",
            rw_sweep_figure_name (figure));
  put_text (plot, (LEFT + RIGHT) / 2, BOTTOM + 38, "text-anchor='middle'", plot->axis->name);
  put_ticks (plot, FALSE, up);
  if (plot->is_numeric)
    put_ticks (plot, TRUE, plot->across);
  for (int i = 0; !plot->is_numeric && i < plot->axis->count; i++)
    put_tick (plot, TRUE, to_pixel (plot->across, i, LEFT, RIGHT), plot->axis->values[i]);
  for (int line = 0; line < plot->n_lines; line++)
    put_line (plot, line, values, up);
  g_string_append (plot->svg, "</g>\n");
}

static void
put_legend_row (Plot *plot, int line, int y)
{
  g_autoptr (GString) label = g_string_new (NULL);
  for (guint axis = 1; axis < plot->sweep->axes->len; axis++)
    g_string_append_printf (label, "%s%s = %s", axis > 1 ? ", " : "",
                            rw_sweep_axis (plot->sweep, axis)->name,
                            rw_sweep_value (plot->sweep, line, axis));
  if (line + 1 == MOST_LEGEND_ROWS && plot->n_lines > MOST_LEGEND_ROWS)
    g_string_append_printf (label, " (%d more lines are in the table)",
                            plot->n_lines - MOST_LEGEND_ROWS);
  g_autofree char *path = g_strdup_printf ("M%d %dh30", LEFT, y - 4);
  put_stroke (plot, line, path);
  put_text (plot, LEFT + 40, y, "", label->str);
}

static void
lay_out_across (Plot *plot)
{
  plot->is_numeric = TRUE;
  for (int i = 0; i < plot->axis->count; i++)
    {
      char *end;
      plot->xs[i] = g_ascii_strtod (plot->axis->values[i], &end);
      plot->is_numeric &=
          end != plot->axis->values[i] && *end == '\0' && fabs (plot->xs[i]) < 1e100;
    }
  for (int i = 0; !plot->is_numeric && i < plot->axis->count; i++)
    plot->xs[i] = i;
  plot->across = plot->is_numeric ? scale_for (plot->xs, plot->axis->count)
                                  : (Scale){ -0.5, plot->axis->count - 0.5, 1 };
}

char *
rw_sweep_dup_plot (const RwSweep *sweep, const RwVariant *variants)
{
  const RwSweepAxis *axis = rw_sweep_axis (sweep, 0);
  g_autofree double *xs = g_new (double, axis->count);
  g_autoptr (GString) body = g_string_new (NULL);
  Plot plot = { .svg = body,
                .sweep = sweep,
                .variants = variants,
                .axis = axis,
                .n_lines = sweep->n_variants / axis->count,
                .xs = xs };
  lay_out_across (&plot);
  int n_panels = 0;
  /* The solver's figures first. */
  for (int i = 0; i < RW_N_FIGURES; i++)
    if (rw_sweep_has_figure (sweep, variants, (RW_FIGURE_ENERGY + i) % RW_N_FIGURES))
      put_panel (&plot, (RW_FIGURE_ENERGY + i) % RW_N_FIGURES, n_panels++);
  int height = (n_panels + COLUMNS - 1) / COLUMNS * PANEL_HEIGHT + LEGEND_ROW;
  if (n_panels == 0)
    put_text (&plot, LEFT, height - 4, "", "No variant has figures yet.");
  for (int line = 0;
       n_panels > 0 && sweep->axes->len > 1 && line < MIN (plot.n_lines, MOST_LEGEND_ROWS);
       line++, height += LEGEND_ROW)
    put_legend_row (&plot, line, height);
  return g_strdup_printf ("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' "
                          "font-family='sans-serif' font-size='12' fill='#222'>\n"
                          "<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n",
                          COLUMNS * PANEL_WIDTH, height, body->str);
}
