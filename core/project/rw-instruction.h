#pragma once

/* What one step of a history was asked to do. It is text, so that a project with an operator or a
 * parameter that this version lacks still opens. */

#include "core/io/rw-file-set.h"
#include "core/ops/rw-operators.h"

typedef struct
{
  char *op;
  GPtrArray *names, *values; /* char *: the parameters that were given. */
  RwFileSet *files;          /* Those that it read, which a replay takes in place of the disk's. */
} RwInstruction;

/* Any operator that plans an edit, whether or not it is a tool of the window; or NULL. */
const RwOperator *rw_instruction_find_operator (const char *name);

RwInstruction *rw_instruction_new (const char *op);
RwInstruction *rw_instruction_from_args (const RwArgs *args);
RwInstruction *rw_instruction_copy (const RwInstruction *instruction);
void rw_instruction_free (RwInstruction *instruction);

/* NULL where it is not given. */
const char *rw_instruction_get (const RwInstruction *instruction, const char *name);
/* Unchecked. NULL takes the value away. Naming another file forgets the copies. */
void rw_instruction_set (RwInstruction *instruction, const char *name, const char *value);

/* NULL where the operator or the parameter is unknown. */
const RwParam *rw_instruction_param (const RwInstruction *instruction, const char *name);

/* Checks the operator and each value. */
RwArgs *rw_instruction_dup_args (const RwInstruction *instruction, GError **error);

/* A warning for a replay on a changed mesh, where the step picks things by number; else NULL. */
const char *rw_instruction_get_caveat (const RwInstruction *instruction);

/* rw_operator_run, which also leaves a copy of the instruction with the edit. */
RwEdit *rw_instruction_run (const RwInstruction *instruction, const RwModel *model,
                            const RwTask *task, RwReport **report, GError **error);

/* NULL for an edit that was made otherwise. */
RwInstruction *rw_edit_get_instruction (const RwEdit *edit);
void rw_edit_take_instruction (RwEdit *edit, RwInstruction *instruction);

/* A step's title: "Drill, radius 4, depth 10". */
char *rw_args_describe (const RwArgs *args);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInstruction, rw_instruction_free)
