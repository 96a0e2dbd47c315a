// The support function, through which the planner asks about calls of ours.
#pragma once

#include "fmgr.h"

// Whether the call stands in a constraint, an index, a generated column or a trigger, and so runs
// for every statement that writes.
bool guards_writes(const FmgrInfo* function);
