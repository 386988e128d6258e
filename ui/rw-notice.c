#include "ui/rw-notice.h"

#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* One label lays out all the lines at once. */
#define MAX_LINES 200

struct _RwNotice
{
  AdwBin parent_instance;
  GtkImage *icon;
  GtkLabel *title;
  GtkLabel *text;
};

G_DEFINE_FINAL_TYPE (RwNotice, rw_notice, ADW_TYPE_BIN)

static void
show (RwNotice *self, const char *title, const char *text, gboolean is_error)
{
  gtk_image_set_from_icon_name (self->icon,
                                is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  rw_widget_set_style (self->icon, "error", is_error);
  rw_widget_set_style (self->icon, "warning", !is_error);
  rw_label_show (self->title, title);
  g_autofree char *message = rw_text_message (text);
  rw_label_show (self->text, message);
  gtk_widget_show (GTK_WIDGET (self));
}

void
rw_notice_show_error (RwNotice *self, const char *title, const GError *error)
{
  show (self, title, error->message, TRUE);
}

void
rw_notice_show_list (RwNotice *self, const char *title, const GPtrArray *lines)
{
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < MIN (lines->len, MAX_LINES); i++)
    g_string_append_printf (text, "%s%s%s", i > 0 ? "\n" : "", lines->len > 1 ? "• " : "",
                            (const char *) g_ptr_array_index (lines, i));
  if (lines->len > MAX_LINES)
    g_string_append_printf (text, "\nand %u more, which the command line lists",
                            lines->len - MAX_LINES);
  show (self, title, text->str, FALSE);
}

static void
rw_notice_class_init (RwNoticeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-notice.ui");
  gtk_widget_class_bind_template_child (widget_class, RwNotice, icon);
  gtk_widget_class_bind_template_child (widget_class, RwNotice, title);
  gtk_widget_class_bind_template_child (widget_class, RwNotice, text);
}

static void
rw_notice_init (RwNotice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
