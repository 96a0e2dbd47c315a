// The SQL functions that take a schema. Each is one line of the table at the end: its arguments
// become a request, the engine runs, and the reply becomes the result.
#include "postgres.h"

#include "fmgr.h"
#include "utils/jsonb.h"
#include "utils/timestamp.h"

#include "pg/encoding.h"
#include "pg/limits.h"
#include "pg/reply.h"
#include "pg/site.h"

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

// The SQL arguments, in order: the schemas, what `extra` stands for, and the options. A survey's
// timeout comes after those.
typedef struct Signature {
  JswFunction function;
  ResultKind result;
  const char* schemas[2];
  enum { NO_EXTRA, DOCUMENT, COUNT_AND_SEED } extra;
} Signature;

static int64 timeout_microseconds(const Interval* timeout) {
  const double century = 100 * DAYS_PER_YEAR * USECS_PER_DAY;
  const double days = (double)timeout->month * DAYS_PER_MONTH + timeout->day;
  const double microseconds = days * USECS_PER_DAY + (double)timeout->time;
  if (microseconds < 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("timeout must not be negative"),
            errhint("A timeout of zero means no limit."));
  }
  return (int64)Min(microseconds, century);
}

// False if it has no equivalent in UTF-8.
static bool read_bytes(Jsonb* jsonb, JswBytes* bytes) {
  Jsonb* utf8 = jsonb_to_utf8(jsonb);
  if (utf8 != NULL) *bytes = (JswBytes){VARDATA(utf8), VARSIZE(utf8) - VARHDRSZ};
  return utf8 != NULL;
}

static bool read_argument(FunctionCallInfo fcinfo, int index, const char* name, JswArgument* to) {
  *to = (JswArgument){.name = name, .constant = site_of(fcinfo)->constant[index]};
  return read_bytes(repeated_jsonb_argument(fcinfo, index), &to->jsonb);
}

// Returns the name of an argument that has no equivalent in UTF-8, or else NULL.
static const char* read_request(FunctionCallInfo fcinfo, const Signature* signature,
                                JswRequest* request) {
  int next = 0;
  for (; next < 2 && signature->schemas[next] != NULL; ++next) {
    const char* name = signature->schemas[next];
    if (!read_argument(fcinfo, next, name, &request->schemas[next])) return name;
  }
  if (signature->extra == DOCUMENT) {
    if (!read_bytes(PG_GETARG_JSONB_P(next), &request->document)) return "document";
    next += 1;
  } else if (signature->extra == COUNT_AND_SEED) {
    request->count = PG_GETARG_INT64(next);
    request->seed = PG_GETARG_INT64(next + 1);
    next += 2;
  }
  if (jsw_is_survey(signature->function)) {
    request->timeout_microseconds = timeout_microseconds(PG_GETARG_INTERVAL_P(next + 1));
  }
  return read_argument(fcinfo, next, "options", &request->options) ? NULL : "options";
}

static Datum call(FunctionCallInfo fcinfo, const Signature* signature) {
  JswRequest request = {.function = signature->function};
  const char* untranslatable = read_request(fcinfo, signature, &request);
  if (untranslatable != NULL)
    return return_untranslatable(fcinfo, signature->result, untranslatable);
  const JswReply reply = call_within_limits(&request, &site_of(fcinfo)->engine);
  return return_reply(fcinfo, signature->result, &reply);
}

#define SQL_FUNCTION(name, ...)                       \
  PG_FUNCTION_INFO_V1(name);                          \
  Datum name(PG_FUNCTION_ARGS) {                      \
    static const Signature signature = {__VA_ARGS__}; \
    return call(fcinfo, &signature);                  \
  }

SQL_FUNCTION(schema_witness, JSW_WITNESS, RESULT_JSONB, {"schema"})
SQL_FUNCTION(schema_is_empty, JSW_IS_EMPTY, RESULT_BOOLEAN, {"schema"})
SQL_FUNCTION(schema_includes, JSW_INCLUDES, RESULT_BOOLEAN, {"subschema", "superschema"})
SQL_FUNCTION(schema_counterexample, JSW_COUNTEREXAMPLE, RESULT_JSONB, {"subschema", "superschema"})
SQL_FUNCTION(schema_equivalent, JSW_EQUIVALENT, RESULT_BOOLEAN, {"a", "b"})
SQL_FUNCTION(schema_overlaps, JSW_OVERLAPS, RESULT_BOOLEAN, {"a", "b"})
SQL_FUNCTION(schema_validates, JSW_VALIDATES, RESULT_BOOLEAN, {"schema"}, DOCUMENT)
SQL_FUNCTION(schema_negate, JSW_NEGATE, RESULT_JSONB, {"schema"})
SQL_FUNCTION(schema_algebra, JSW_ALGEBRA, RESULT_TEXT, {"schema"})
SQL_FUNCTION(schema_analyze, JSW_ANALYZE, RESULT_ROW, {"schema"})
SQL_FUNCTION(schema_compare, JSW_COMPARE, RESULT_ROW, {"old_schema", "new_schema"})
SQL_FUNCTION(schema_diff, JSW_DIFF, RESULT_ROWS, {"old_schema", "new_schema"})
SQL_FUNCTION(schema_lint, JSW_LINT, RESULT_ROWS, {"schema"})
SQL_FUNCTION(schema_errors, JSW_ERRORS, RESULT_ROWS, {"schema"}, DOCUMENT)
SQL_FUNCTION(schema_witnesses, JSW_WITNESSES, RESULT_ROWS, {"schema"}, COUNT_AND_SEED)
SQL_FUNCTION(schema_close, JSW_CLOSE, RESULT_JSONB, {"schema"})
SQL_FUNCTION(schema_bundle, JSW_BUNDLE, RESULT_JSONB, {"schema"})
