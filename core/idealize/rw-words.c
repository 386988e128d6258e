/* An idealisation in words, for the command line and the window alike. */

#include "core/idealize/rw-idealize.h"

const char *
rw_domain_kind_name (RwDomainKind kind)
{
  static const char *const names[] = { "shell", "beam", "solid" };
  return names[kind];
}

const char *
rw_contact_kind_name (RwContactKind kind)
{
  static const char *const names[] = { [RW_CONTACT_LAP] = "skin on skin",
                                       [RW_CONTACT_STEP] = "rim on rim, parallel",
                                       [RW_CONTACT_CROSSED] = "rim on rim, crossed",
                                       [RW_CONTACT_RIB] = "rim on skin",
                                       [RW_CONTACT_COUPLED] = "on a solid" };
  return names[kind];
}

char *
rw_ideal_part_describe (const RwIdealPart *part)
{
  if (part->kind == RW_DOMAIN_SOLID)
    return g_strdup_printf ("Solid of volume %.5g", part->volume);
  if (part->kind == RW_DOMAIN_BEAM)
    return g_strdup_printf ("Beam %.5g long, of section %.5g", part->length, part->area);
  g_autofree char *offset =
      part->offset != 0 ? g_strdup_printf (", offset by %.4g", part->offset) : g_strdup ("");
  return g_strdup_printf ("Shell %.4g thick, of area %.6g%s", part->thickness, part->area, offset);
}

static char *
describe_change (double before, double after)
{
  return g_strdup_printf ("%.5g -> %.5g (%+.2f%%)", before, after,
                          round (1e4 * (after / before - 1)) / 100 + 0.0);
}

GStrv
rw_idealization_compare (const RwIdealization *account)
{
  const RwMass *before = &account->before, *after = &account->after;
  GPtrArray *lines = g_ptr_array_new ();
  g_ptr_array_add (lines, g_strdup (account->has_density ? "Mass" : "Mass at density 1"));
  g_ptr_array_add (lines, describe_change (before->mass, after->mass));
  g_ptr_array_add (lines, g_strdup ("Centroid"));
  g_ptr_array_add (lines, g_strdup_printf ("%.5g,%.5g,%.5g, moved by %.3g", before->centroid.x,
                                           before->centroid.y, before->centroid.z,
                                           rw_distance (before->centroid, after->centroid)));
  RwVec3 axes[3];
  rw_scatter_axes (&before->inertia, axes);
  for (int i = 0; i < 3; i++)
    {
      g_ptr_array_add (lines, g_strdup_printf ("Inertia %d", i + 1));
      g_ptr_array_add (
          lines, describe_change (rw_dot (axes[i], rw_scatter_apply (&before->inertia, axes[i])),
                                  rw_dot (axes[i], rw_scatter_apply (&after->inertia, axes[i]))));
    }
  g_ptr_array_add (lines, NULL);
  return (GStrv) g_ptr_array_free (lines, FALSE);
}
