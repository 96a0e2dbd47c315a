// From the SQL arguments to the engine's request.
#pragma once

#include "fmgr.h"

#include "api/api.h"

typedef enum Extra { NO_EXTRA, DOCUMENT, COUNT_AND_SEED, TEXT_ALONE, BYTES_ALONE } Extra;

// The SQL arguments, in order: the schemas, what `extra` stands for, and the options. A survey's
// timeout comes after those.
typedef struct Signature {
  const char* schemas[2];
  Extra extra;
} Signature;

// Fills in the site's request. Returns the name of an argument that has no faithful equivalent in
// UTF-8, or else NULL.
const char* read_arguments(FunctionCallInfo fcinfo, const Signature* signature);
