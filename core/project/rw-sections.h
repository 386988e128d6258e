#pragma once

/* The outside of a project file: a signature, a version, and named sections, each packed and
 * checksummed. docs/formats/project.md has the layout. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"

#define RW_PROJECT_VERSION 1

typedef struct
{
  char *name;
  guint64 plain_size;
  GBytes *packed;
} RwProjectSection;

/* An array that owns its RwProjectSection. */
GPtrArray *rw_sections_new (void);

/* Packs @record, an a{sv} that may be floating. */
void rw_sections_add (GPtrArray *sections, const char *name, GVariant *record);
void rw_sections_add_copy (GPtrArray *sections, const RwProjectSection *section);

GVariant *rw_project_section_unpack (const RwProjectSection *section, GError **error);

gboolean rw_sections_save (const GPtrArray *sections, const char *path, const RwTask *task,
                           GError **error);

/* Checks the version and every checksum. */
GPtrArray *rw_sections_load (const char *path, GError **error);

gboolean rw_sections_have_signature (const char *path);
