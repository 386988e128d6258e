#include "core/base/rw-error.h"

GQuark
rw_error_quark (void)
{
  return g_quark_from_static_string ("rw-error");
}

gboolean
rw_fail (GError **error, RwError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (RW_ERROR, (int) code, format, arguments));
  va_end (arguments);
  return FALSE;
}
