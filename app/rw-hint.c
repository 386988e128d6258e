#include "app/rw-hint.h"

#include <string.h>

enum
{
  MAX_WORD = 32,
  MAX_SLIPS = 2
};

/* Levenshtein's distance in any letter case, in which a swap of neighbours is one slip too. */
static int
count_slips (const char *a, int n_a, const char *b, int n_b)
{
  int slips[MAX_WORD + 1][MAX_WORD + 1] = { 0 };
  for (int i = 0; i <= n_a; i++)
    for (int j = 0; j <= n_b; j++)
      {
        int least = i + j;
        if (i > 0 && j > 0)
          least = MIN (MIN (slips[i - 1][j], slips[i][j - 1]) + 1,
                       slips[i - 1][j - 1] + (g_ascii_tolower (a[i - 1]) != b[j - 1]));
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
          least = MIN (least, slips[i - 2][j - 2] + 1);
        slips[i][j] = least;
      }
  return slips[n_a][n_b];
}

void
rw_hint_consider (RwHint *hint, const char *candidate)
{
  int n_typed = (int) strnlen (hint->typed, MAX_WORD),
      n_candidate = (int) strnlen (candidate, MAX_WORD);
  gboolean abbreviates = n_typed > 0 && g_str_has_prefix (candidate, hint->typed);
  int distance = abbreviates ? 1 : count_slips (hint->typed, n_typed, candidate, n_candidate);
  gboolean close = abbreviates || distance <= MIN (MAX_SLIPS, (n_candidate + 1) / 3);
  if (close && (hint->best == NULL || distance < hint->distance))
    {
      hint->best = candidate;
      hint->distance = distance;
    }
}
