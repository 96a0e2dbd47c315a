// The SQL functions that the engine answers. Each is one line of the table at the end: its
// arguments become a request, the engine runs, and the reply becomes the result.
#include "postgres.h"

#include "executor/executor.h"
#include "fmgr.h"
#include "utils/jsonb.h"

#include "pg/arguments.h"
#include "pg/limits.h"
#include "pg/reply.h"
#include "pg/site.h"
#include "pg/warnings.h"

// The engine reads and writes jsonb by itself (json/jsonb_layout.h). The layout of numeric is in no
// header; the regression test `jsonb` checks it.
StaticAssertDecl(JB_CMASK == 0x0FFFFFFF && JB_FSCALAR == 0x10000000 && JB_FOBJECT == 0x20000000 &&
                     JB_FARRAY == 0x40000000,
                 "the header of a jsonb container has changed");
StaticAssertDecl(JENTRY_OFFLENMASK == 0x0FFFFFFF && JENTRY_TYPEMASK == 0x70000000 &&
                     JENTRY_HAS_OFF == 0x80000000 && JB_OFFSET_STRIDE == 32,
                 "the entries of a jsonb container have changed");
StaticAssertDecl(JENTRY_ISSTRING == 0x00000000 && JENTRY_ISNUMERIC == 0x10000000 &&
                     JENTRY_ISBOOL_FALSE == 0x20000000 && JENTRY_ISBOOL_TRUE == 0x30000000 &&
                     JENTRY_ISNULL == 0x40000000 && JENTRY_ISCONTAINER == 0x50000000,
                 "the types of jsonb have changed");
StaticAssertDecl(offsetof(Jsonb, root) == VARHDRSZ && VARHDRSZ == 4 && ALIGNOF_INT == 4 &&
                     offsetof(JsonbContainer, children) == 4 && sizeof(JEntry) == 4,
                 "the sizes in jsonb have changed");

typedef struct Function {
  JswFunction engine;
  ResultKind result;
  Signature signature;
  // For a function that is not strict, so that a failed look-up cannot pass a CHECK.
  bool refuses_null_schema;
} Function;

static Datum call(FunctionCallInfo fcinfo, const Function* function) {
  Site* site = site_of(fcinfo);
  JswRequest* request = &site->request;
  request->function = function->engine;
  if (!request->wants_next_row) {
    const char* untranslatable = read_arguments(fcinfo, &function->signature);
    if (untranslatable != NULL) {
      return return_untranslatable(fcinfo, function->result, untranslatable);
    }
  }
  request->given_warnings = function->result == RESULT_ROW ? 0 : given_warnings();
  const JswReply reply = call_within_limits(request, &site->engine);
  return return_reply(fcinfo, function->result, &reply);
}

// Also runs when the executor wants no more rows, or starts again with other arguments.
static void end_stream(Datum argument) {
  Site* site = (Site*)DatumGetPointer(argument);
  site->request.wants_next_row = false;
  jsw_end_rows(site->engine);
}

static Datum call_for_next_row(FunctionCallInfo fcinfo, const Function* function) {
  ReturnSetInfo* set = (ReturnSetInfo*)fcinfo->resultinfo;
  if (set == NULL || !IsA(set, ReturnSetInfo) || (set->allowedModes & SFRM_ValuePerCall) == 0) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("set-valued function called in context that cannot accept a set"));
  }
  Site* site = site_of(fcinfo);
  if (!site->request.wants_next_row) {
    RegisterExprContextCallback(set->econtext, end_stream, PointerGetDatum(site));
  }
  const Datum row = call(fcinfo, function);
  site->request.wants_next_row = true;
  set->isDone = fcinfo->isnull ? ExprEndResult : ExprMultipleResult;
  if (fcinfo->isnull) {
    UnregisterExprContextCallback(set->econtext, end_stream, PointerGetDatum(site));
    end_stream(PointerGetDatum(site));
  }
  return row;
}

// For (schema, document, options). Returns whether there is a document.
static bool check_nulls(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(1)) return false;
  if (PG_ARGISNULL(0) || PG_ARGISNULL(2)) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("%s must not be null", PG_ARGISNULL(0) ? "schema" : "options"),
            errhint("If it comes from a look-up, that found no row."));
  }
  return true;
}

static inline Datum dispatch(FunctionCallInfo fcinfo, const Function* function) {
  if (function->refuses_null_schema && !check_nulls(fcinfo)) PG_RETURN_NULL();
  if (function->result == RESULT_JSONB_STREAM) return call_for_next_row(fcinfo, function);
  return call(fcinfo, function);
}

#define SQL_FUNCTION(name, ...)                     \
  PG_FUNCTION_INFO_V1(name);                        \
  Datum name(PG_FUNCTION_ARGS) {                    \
    static const Function function = {__VA_ARGS__}; \
    return dispatch(fcinfo, &function);             \
  }

SQL_FUNCTION(schema_witness, JSW_WITNESS, RESULT_JSONB, {{"schema"}})
SQL_FUNCTION(schema_is_empty, JSW_IS_EMPTY, RESULT_BOOLEAN, {{"schema"}})
SQL_FUNCTION(schema_includes, JSW_INCLUDES, RESULT_BOOLEAN, {{"subschema", "superschema"}})
SQL_FUNCTION(schema_counterexample, JSW_COUNTEREXAMPLE, RESULT_JSONB,
             {{"subschema", "superschema"}})
SQL_FUNCTION(schema_equivalent, JSW_EQUIVALENT, RESULT_BOOLEAN, {{"a", "b"}})
SQL_FUNCTION(schema_overlaps, JSW_OVERLAPS, RESULT_BOOLEAN, {{"a", "b"}})
SQL_FUNCTION(schema_validates, JSW_VALIDATES, RESULT_BOOLEAN, {{"schema"}, DOCUMENT})
SQL_FUNCTION(schema_assert_valid, JSW_ASSERT_VALID, RESULT_BOOLEAN, {{"schema"}, DOCUMENT},
             .refuses_null_schema = true)
SQL_FUNCTION(schema_negate, JSW_NEGATE, RESULT_JSONB, {{"schema"}})
SQL_FUNCTION(schema_algebra, JSW_ALGEBRA, RESULT_TEXT, {{"schema"}})
SQL_FUNCTION(schema_analyze, JSW_ANALYZE, RESULT_ROW, {{"schema"}})
SQL_FUNCTION(schema_compare, JSW_COMPARE, RESULT_ROW, {{"old_schema", "new_schema"}})
SQL_FUNCTION(schema_diff, JSW_DIFF, RESULT_ROWS, {{"old_schema", "new_schema"}})
SQL_FUNCTION(schema_lint, JSW_LINT, RESULT_ROWS, {{"schema"}})
SQL_FUNCTION(schema_errors, JSW_ERRORS, RESULT_ROWS, {{"schema"}, DOCUMENT})
SQL_FUNCTION(schema_witnesses, JSW_WITNESSES, RESULT_JSONB_STREAM, {{"schema"}, COUNT_AND_SEED})
SQL_FUNCTION(schema_close, JSW_CLOSE, RESULT_JSONB, {{"schema"}})
SQL_FUNCTION(schema_bundle, JSW_BUNDLE, RESULT_JSONB, {{"schema"}})
SQL_FUNCTION(schema_simplify, JSW_SIMPLIFY, RESULT_JSONB, {{"schema"}})
SQL_FUNCTION(schema_components, JSW_COMPONENTS, RESULT_ROWS, {{"document"}})
SQL_FUNCTION(schema_changes, JSW_CHANGES, RESULT_ROWS, {{"old_document", "new_document"}})
SQL_FUNCTION(schema_assert_compatible, JSW_ASSERT_COMPATIBLE, RESULT_BOOLEAN,
             {{"old_document", "new_document"}})
SQL_FUNCTION(schema_parse_text, JSW_PARSE_TEXT, RESULT_JSONB, {.extra = TEXT_ALONE})
SQL_FUNCTION(schema_parse_bytes, JSW_PARSE_BYTES, RESULT_JSONB, {.extra = BYTES_ALONE})
