// From the engine's reply to a function's result, its warnings, or an error.
#pragma once

#include "fmgr.h"

#include "api/api.h"

typedef enum ResultKind {
  RESULT_BOOLEAN,
  RESULT_JSONB,
  RESULT_TEXT,
  RESULT_ROW,  // a survey's: the status first and the message last
  RESULT_ROWS,
  RESULT_JSONB_STREAM,  // one value a call
} ResultKind;

Datum return_reply(FunctionCallInfo fcinfo, ResultKind result, const JswReply* reply);

// For an argument that has no faithful equivalent in UTF-8.
Datum return_untranslatable(FunctionCallInfo fcinfo, ResultKind result, const char* argument);
