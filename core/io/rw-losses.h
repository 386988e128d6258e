#pragma once

#include "core/io/rw-writing.h"

/* Reports all that the model has and the format, by its entry in the table, does not hold. */
void rw_account_for_losses (RwWriting *writing);
