#pragma once

/* Two models as one, for as long as they are being joined. The first keeps all its indices, labels
 * and numbers, and the second follows it. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"

typedef struct
{
  const RwModel *first, *second;
  RwModel *model;     /* Its analysis is the first's. */
  RwIndex first_node; /* The second's indices are greater by these. */
  RwIndex first_cell;
  int first_group;
  /* The first's materials and steps and then the second's, but only the second's conditions. */
  RwAnalysis *analysis;
  GPtrArray *notes; /* char *: what was renamed, renumbered or left out. */
} RwJoint;

/* Borrows both. Refuses numbers that would not fit. */
RwJoint *rw_joint_new (const RwModel *first, const RwModel *second, GError **error);
void rw_joint_free (RwJoint *joint);

void rw_joint_note (RwJoint *joint, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Notes "@what: a, b, c", unless there are no @names (char *). A long list is cut short. */
void rw_joint_note_names (RwJoint *joint, const char *what, const GPtrArray *names);

/* Fills `analysis`. */
void rw_joint_add_analysis (RwJoint *joint);

/* Gives `model` the first's fields and then those that only the second has, with only the second's
 * values. */
void rw_joint_add_fields (RwJoint *joint);

/* The nodes at the contact are the first part's. Gives those that the second's cells have after
 * @joined their values of @old, a field of `model`. @nodes are their indices in @field. */
void rw_joint_fill_contact (const RwJoint *joint, const RwEdit *joined, const RwField *old,
                            const RwIndex *nodes, RwField *field);

/* Gives the second part what it lacks to be solved with the first, from the first's cells among
 * @contact: material, element type, body loads and temperatures. A feature takes these, and all
 * other groups, from the cell @under it, which is RW_NONE for any other part. Its shells get a
 * section of their own where @thickness is positive. */
void rw_joint_adopt (RwJoint *joint, const GArray *contact, RwIndex under, double thickness);

/* Carries the second's loads through @joined, an edit of the joint model, and makes of both one
 * edit of the first model. The first's loads are still to be carried. */
RwEdit *rw_joint_make_edit (RwJoint *joint, RwEdit *joined, gboolean force, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwJoint, rw_joint_free)
