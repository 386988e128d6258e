#pragma once

/* Conditions as the clauses, _F(…), of Code_Aster's commands. */

#include "core/io/med/rw-med-groups.h"

/* A command that is being put together. */
typedef struct
{
  GPtrArray *keywords; /* Static strings, in order. */
  GPtrArray *clauses;  /* A GString for each. */
} RwCommCommand;

void rw_comm_command_init (RwCommCommand *command);
void rw_comm_command_clear (RwCommCommand *command);

/* Opens a clause on a group; the caller appends its values and then "),\n". */
GString *rw_comm_command_open_clause (RwCommCommand *command, const char *keyword,
                                      const char *group_keyword, const char *group);

/* Appends "@variable = @name(@frame, …)", unless there are no clauses. */
gboolean rw_comm_command_print (const RwCommCommand *command, GString *text, const char *variable,
                                const char *name, const char *frame);

/* The command that takes a condition; NULL where none does. */
const char *rw_comm_command_for (const RwModel *model, const RwCondition *condition);

/* Adds a load or support, with its values divided by a step's multiplier. */
void rw_comm_command_add (RwCommCommand *command, RwMedGroups *groups, const RwCondition *condition,
                          double factor);

/* Appends ", @keyword=@value". */
void rw_comm_append_number (GString *text, const char *keyword, double value);

/* Appends a Python literal, from which no text can break out. */
void rw_comm_append_text (GString *text, const char *content);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwCommCommand, rw_comm_command_clear)
