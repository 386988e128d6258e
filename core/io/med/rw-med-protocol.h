#pragma once

/* What passes between Rework and rework-med, the helper process that calls the MED library. That
 * library loads over forty others, prints its errors, is not thread-safe and trusts the sizes in a
 * file; in a process of its own none of this touches the program.
 *
 *   rework-med list FILE        prints the meshes' names ("aay")
 *   rework-med read FILE INDEX  prints RW_MED_MESH
 *   rework-med write FILE       takes RW_MED_MESH from standard input
 *
 * Values are serialised GVariants; names are the file's own bytes. On failure the helper prints the
 * cause instead, and exits with RW_MED_EXIT_*. */

#define RW_MED_EXIT_BAD_FILE 3
#define RW_MED_EXIT_UNSUPPORTED 4
#define RW_MED_EXIT_LIMIT 5

/* MED's code for a shape is 100 times its dimension plus its nodes; this one stands for nodes. */
#define RW_MED_NODES 0

/* Geometry; connectivity, from 1; numbers; families. The last two may be empty. */
#define RW_MED_BLOCK "(iaiaiai)"

/* Number, name, the names of its groups. */
#define RW_MED_FAMILY "(iayaay)"

/* Geometry; the places in its block, from 1, or none for all; the values. */
#define RW_MED_FIELD_PART "(iaiad)"

/* Name, the components' names and units, the unit of time, components, step, iteration, time. */
#define RW_MED_FIELD_HEAD "(ayayayayiiid)"
#define RW_MED_FIELD "(" RW_MED_FIELD_HEAD "a" RW_MED_FIELD_PART ")"

/* Name, description, the axes' names and units, axes, the format's major version. */
#define RW_MED_HEAD "(ayayayayii)"

/* Head; coordinates; blocks, the nodes' first; families; fields; warnings. */
#define RW_MED_MESH "(" RW_MED_HEAD "ada" RW_MED_BLOCK "a" RW_MED_FAMILY "a" RW_MED_FIELD "as)"

typedef enum
{
  RW_MED_AT_HEAD,
  RW_MED_AT_COORDINATES,
  RW_MED_AT_BLOCKS,
  RW_MED_AT_FAMILIES,
  RW_MED_AT_FIELDS,
  RW_MED_AT_WARNINGS,
} RwMedMeshMember;

/* The widths of MED's fixed strings. */
#define RW_MED_COMPONENT_WIDTH 16
#define RW_MED_NAME_WIDTH 64
#define RW_MED_GROUP_WIDTH 80
