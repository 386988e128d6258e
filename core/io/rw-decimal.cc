/* In C++ for <charconv>: the C library has no shortest form, and parses several times slower. */

#include "core/io/rw-decimal.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace
{

/* Adds the point where there is none, and drops the zeros and signs that say nothing. */
std::string
tighten (const char *start, const char *end, bool bare_exponent)
{
  const char *letter = std::find (start, end, 'e');
  std::string text (start, letter);
  if (text.find ('.') == std::string::npos)
    text += '.';
  text.erase (text.find_last_not_of ('0') + 1);
  if (letter == end)
    return text;
  const int exponent = std::stoi (std::string (letter + 1, end));
  if (!bare_exponent)
    text += 'E';
  else if (exponent >= 0)
    text += '+';
  return text + std::to_string (exponent);
}

std::string
fit (double value, size_t width, bool bare_exponent)
{
  char buffer[RW_DECIMAL_SIZE];
  char *const last = buffer + sizeof buffer;
  std::string text = tighten (buffer, std::to_chars (buffer, last, value).ptr, bare_exponent);
  for (int digits = std::min (17, int (width) - 1); text.size () > width && digits > 0; digits--)
    for (const auto style : { std::chars_format::general, std::chars_format::scientific })
      if (text.size () > width)
        {
          const int precision = style == std::chars_format::general ? digits : digits - 1;
          text = tighten (buffer, std::to_chars (buffer, last, value, style, precision).ptr,
                          bare_exponent);
        }
  return text;
}

} // namespace

const char *
rw_decimal_parse (const char *start, const char *end, double *value)
{
  const auto [stop, fault] = std::from_chars (start, end, *value);
  /* Past the range of doubles: zero or infinity, as strtod has it. */
  if (fault == std::errc::result_out_of_range)
    *value = g_ascii_strtod (std::string (start, stop).c_str (), nullptr);
  return fault == std::errc::invalid_argument ? nullptr : stop;
}

int
rw_decimal_format (char text[RW_DECIMAL_SIZE], double value)
{
  char *end = std::to_chars (text, text + RW_DECIMAL_SIZE - 1, value).ptr;
  *end = '\0';
  return int (end - text);
}

int
rw_decimal_format_within (char text[RW_DECIMAL_SIZE], double value, int width,
                          gboolean bare_exponent)
{
  if (!std::isfinite (value))
    return rw_decimal_format (text, value);
  return int (g_strlcpy (text, fit (value, width, bare_exponent).c_str (), RW_DECIMAL_SIZE));
}
