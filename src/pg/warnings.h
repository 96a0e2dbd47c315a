// Giving each warning once: one of a kind for a query, its parallel workers included, and one for
// the constant schema of a constraint, however many statements and sessions write.
#pragma once

#include "fmgr.h"

#include "api/api.h"

// A bit for each kind that this process knows the running query to have had.
uint32 given_warnings(void);

// Whether the warning is still to be given. From now on it is not.
bool claim_warning(const JswWarning* warning, const FmgrInfo* function);
