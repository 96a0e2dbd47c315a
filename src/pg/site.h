// What a place in a query keeps from one call to the next, in fn_extra.
#pragma once

#include "access/tupdesc.h"
#include "fmgr.h"
#include "utils/jsonb.h"

#include "api/api.h"

#define MOST_ARGUMENTS 4

// The last value of an argument that was compressed or out of line, and what it unpacked to.
typedef struct Unpacked {
  struct varlena* packed;
  Jsonb* jsonb;
  TimestampTz statement;
} Unpacked;

typedef struct Site {
  JswSite* engine;
  MemoryContextCallback release;
  bool constant[MOST_ARGUMENTS];
  Unpacked unpacked[MOST_ARGUMENTS];
  TupleDesc columns;  // of a function that returns one row, once it has
} Site;

Site* site_of(FunctionCallInfo fcinfo);

// An argument that is likely to repeat from row to row, as a schema does in a join.
Jsonb* repeated_jsonb_argument(FunctionCallInfo fcinfo, int index);
