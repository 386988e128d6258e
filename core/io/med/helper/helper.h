#pragma once

#include "core/io/med/rw-med-protocol.h"

#include <glib.h>
#include <med.h>

G_STATIC_ASSERT (sizeof (med_int) == sizeof (gint32));

/* The mesh that is being read. */
typedef struct
{
  med_idt file;
  char name[MED_NAME_SIZE + 1];
  med_int step, iteration;
  GVariantBuilder *warnings;
} Mesh;

/* Prints the cause for the parent and ends the process, so that nothing needs unwinding. */
G_GNUC_NORETURN void refuse (int status, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Passes on what a MED call returned, unless that is a failure to handle @what. */
med_int checked (med_int result, const char *what);

/* Zeroed room for what the file announces, unless a file of its size cannot hold so much. */
gpointer allocate (gint64 count, gsize item_size);

/* An array of fixed-size items that takes over @items. */
GVariant *take_array (const char *type, gpointer items, gsize size);

void warn (const Mesh *mesh, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* MED's shapes with a fixed number of nodes, ending in MED_NONE. */
extern const med_geometry_type fixed_geometries[];

GVariant *list_meshes (const char *path);
GVariant *read_mesh (const char *path, int index);
GVariant *read_fields (const Mesh *mesh);
void write_mesh (const char *path, GVariant *content);
