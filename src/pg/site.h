// What a place in a query keeps from one call to the next, in fn_extra.
#pragma once

#include "access/tupdesc.h"
#include "datatype/timestamp.h"
#include "fmgr.h"

#include "api/api.h"
#include "pg/encoding.h"
#include "pg/spellings.h"

#define MOST_ARGUMENTS 4

// The last value of an argument that had to be unpacked or converted, and what came of it.
typedef struct Remembered {
  struct varlena* given;
  struct varlena* utf8;
  Fidelity fidelity;
  TimestampTz statement;
} Remembered;

typedef struct Site {
  JswRequest request;  // the last one
  JswSite* engine;
  MemoryContextCallback release;
  bool converts;  // the database is not in UTF-8
  bool constant[MOST_ARGUMENTS];
  Remembered remembered[MOST_ARGUMENTS];
  Spellings* spellings;  // of the last call's arguments; null if they have only the usual ones
  TupleDesc columns;     // of a function that returns one row, once it has
} Site;

Site* new_site(FmgrInfo* function);

static inline Site* site_of(FunctionCallInfo fcinfo) {
  return fcinfo->flinfo->fn_extra != NULL ? fcinfo->flinfo->fn_extra : new_site(fcinfo->flinfo);
}
