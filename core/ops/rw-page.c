#include "core/ops/rw-page.h"

#include "core/carry/rw-carry.h"
#include "core/carry/rw-describe.h"
#include "core/carry/rw-zone-picture.h"
#include "core/ops/rw-report.h"

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#222;max-width:70em;margin:2em auto;padding:0 "
    "1em}\n"
    "h1{font-size:1.5em;overflow-wrap:anywhere}h2{font-size:1.15em;margin-top:1.8em}\n"
    "table{border-collapse:collapse;width:100%}td{font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:left;vertical-align:top;padding:.25em .8em .25em 0}\n"
    "tbody{border-top:1px solid "
    "#ccc}tbody.same{color:#666}small{display:block;color:#666;font-weight:normal}\n"
    ".warnings li{color:#a3200f}.pictures{display:flex;flex-wrap:wrap;gap:1em}\n"
    "figure{flex:1 1 22em;margin:0;text-align:center}img,svg{width:100%}\n"
    "polygon{fill:hsl(var(--hue),var(--light));stroke:#0007;stroke-width:3;stroke-linejoin:round}\n"
    ".key span{background:hsl(var(--hue),75%);padding:.1em .6em;margin-right:.5em}\n"
    ".plain{--hue:45,25%}.broken{--hue:0,0%}.new{--hue:28,95%}.held{--hue:135,45%}.loaded{--hue:"
    "212,80%}\n"
    "polygon.broken{stroke:#0002}\n";

/* All text goes through here, so that a name stays a name. */
static void
append_element (GString *page, const char *tag, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *escaped = g_markup_escape_text (valid, -1);
  g_string_append_printf (page, "<%s>%s</%s>", tag, escaped, tag);
}

static void
append_number (GString *page, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  append_element (page, "td", g_ascii_formatd (digits, sizeof digits, "%g", number));
}

static void
append_vector (GString *page, RwVec3 vector)
{
  g_autofree char *text = rw_vector_describe (vector);
  append_element (page, "td", text);
}

static void
append_summary (GString *page, const RwReport *report)
{
  char worst[G_ASCII_DTOSTR_BUF_SIZE], mean[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append_printf (
      page, "\n<p>Elements: %" G_GINT64_FORMAT " removed, %" G_GINT64_FORMAT " added.",
      report->removed, report->added);
  if (report->quality.count > 0)
    g_string_append_printf (page, " Their quality: worst %s, mean %s.",
                            g_ascii_formatd (worst, sizeof worst, "%.3f", report->quality.worst),
                            g_ascii_formatd (mean, sizeof mean, "%.3f", report->quality.mean));
  g_string_append (page, "</p>\n");
}

static void
append_warnings (GString *page, const GPtrArray *warnings)
{
  if (warnings->len == 0)
    return;
  g_string_append (page, "<h2>Warnings</h2>\n<ul class=\"warnings\">");
  for (guint i = 0; i < warnings->len; i++)
    append_element (page, "li", g_ptr_array_index (warnings, i));
  g_string_append (page, "</ul>\n");
}

static void
append_pictures (GString *page, const RwPicture *pictures, int n_pictures)
{
  g_string_append (page, "<div class=\"pictures\">");
  for (int i = 0; i < n_pictures; i++)
    {
      g_autofree char *data = g_base64_encode (g_bytes_get_data (pictures[i].png, NULL),
                                               g_bytes_get_size (pictures[i].png));
      g_string_append_printf (page, "<figure><img alt=\"\" src=\"data:image/png;base64,%s\">",
                              data);
      append_element (page, "figcaption", pictures[i].caption);
      g_string_append (page, "</figure>\n");
    }
  g_string_append (page, "</div>\n");
}

static void
append_drawings (GString *page, const RwModel *model, const RwEdit *edit)
{
  g_autoptr (GString) before = g_string_new (NULL);
  g_autoptr (GString) after = g_string_new (NULL);
  if (rw_zone_picture_draw (model, edit, before, after))
    g_string_append_printf (
        page,
        "<div class=\"pictures\"><figure>%s<figcaption>The zone before</figcaption></figure>\n"
        "<figure>%s<figcaption>The zone after</figcaption></figure></div>\n"
        "<p class=\"key\"><span class=\"loaded\">Loaded</span><span class=\"held\">Held</span>"
        "<span class=\"new\">New</span><span class=\"plain\">Other skin</span>"
        "<span class=\"broken\">Inside the material</span></p>\n",
        before->str, after->str);
}

static void
append_resultant (GString *page, const char *when, RwConditionKind kind, const RwResultant *sum)
{
  static const char *const measures[] = { "Nodes", "Length", "Area", "Volume" };
  append_element (page, "td", when);
  append_element (page, "td", measures[sum->dimension]);
  append_number (page, sum->measure);
  if (rw_condition_has_force (kind))
    {
      append_vector (page, sum->force);
      append_vector (page, sum->moment);
    }
  else
    g_string_append (page, "<td></td><td></td>");
  if (rw_condition_has_heat (kind))
    append_number (page, sum->heat);
  g_string_append (page, "</tr>");
}

static void
append_balance (GString *page, const RwEdit *edit, const RwBalance *balance)
{
  const RwCondition *condition = rw_analysis_condition (edit->analysis, balance->condition);
  g_autofree char *description =
      rw_condition_describe (edit->analysis, edit->groups, balance->condition);
  g_string_append (page, balance->touched ? "<tbody><tr><th rowspan=\"2\">"
                                          : "<tbody class=\"same\"><tr><th>");
  append_element (page, condition->dropped ? "del" : "span", description);
  if (condition->place != NULL)
    append_element (page, "small", condition->place);
  g_string_append (page, "</th>");
  append_resultant (page, balance->touched ? "Before" : "Unchanged", condition->kind,
                    &balance->before);
  if (balance->touched)
    append_resultant (g_string_append (page, "<tr>"), "After", condition->kind, &balance->after);
  g_string_append (page, "</tbody>\n");
}

static void
append_conditions (GString *page, const RwEdit *edit)
{
  const GArray *balances = edit->review->balances;
  if (balances->len == 0)
    return;
  g_string_append (page, "<h2>Conditions</h2>\n<table><thead><tr><th colspan=\"2\">Condition</th>"
                         "<th colspan=\"2\">Region</th><th>Force</th><th>Moment about the "
                         "origin</th><th>Heat</th></tr></thead>\n");
  for (guint i = 0; i < balances->len; i++)
    append_balance (page, edit, &g_array_index (balances, RwBalance, i));
  g_string_append (page, "</table>\n");
}

static void
append_proposals (GString *page, const GArray *proposals)
{
  if (proposals->len == 0)
    return;
  g_string_append (page, "<h2>Proposals</h2>\n<ol>");
  for (guint i = 0; i < proposals->len; i++)
    {
      const RwProposal *proposal = &g_array_index (proposals, RwProposal, i);
      g_string_append_printf (page, "<li><b>%s.</b> ",
                              proposal->accepted ? "Accepted" : "Rejected");
      append_element (page, "span", proposal->text);
      g_string_append (page, "</li>\n");
    }
  g_string_append (page, "</ol>\n");
}

static void
append_groups (GString *page, const GArray *changes)
{
  if (changes->len == 0)
    return;
  g_string_append (page, "<h2>Groups</h2>\n<table><thead><tr><th>Group</th><th>Measure</"
                         "th><th>Before</th><th>After</th></tr></thead>\n");
  for (guint i = 0; i < changes->len; i++)
    {
      const RwGroupChange *change = &g_array_index (changes, RwGroupChange, i);
      append_element (g_string_append (page, "<tbody><tr>"), "th", change->group->name);
      append_element (page, "td", rw_group_measure_name (change->group));
      append_number (page, change->before);
      append_number (page, change->after);
      append_element (page, "td", change->is_new ? "New" : change->emptied ? "Emptied" : "");
      g_string_append (page, "</tr></tbody>\n");
    }
  g_string_append (page, "</table>\n");
}

char *
rw_page_render (const RwModel *model, const RwEdit *edit, const char *title,
                const RwPicture *pictures, int n_pictures)
{
  g_return_val_if_fail (edit->review != NULL, NULL);

  g_autoptr (RwReport) report = rw_report_new (model, edit);
  GString *page =
      g_string_new ("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                    "<meta name=\"viewport\" content=\"width=device-width\">\n");
  append_element (page, "title", title);
  g_string_append_printf (page, "\n<style>\n%s</style></head><body>\n", style);
  append_element (page, "h1", title);
  append_summary (page, report);
  append_warnings (page, edit->warnings);
  if (n_pictures > 0)
    append_pictures (page, pictures, n_pictures);
  else
    append_drawings (page, model, edit);
  append_conditions (page, edit);
  append_proposals (page, edit->review->proposals);
  append_groups (page, report->groups);
  return g_string_free (g_string_append (page, "</body></html>\n"), FALSE);
}
