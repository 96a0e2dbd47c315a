#include "postgres.h"

#include "access/xact.h"
#include "utils/timestamp.h"

#include "pg/arguments.h"
#include "pg/jsonb_encoding.h"
#include "pg/site.h"

static JswBytes payload(const struct varlena* value) {
  return (JswBytes){VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

// The engine needs no alignment, so it reads a value with a short header in place.
static bool is_readable(const struct varlena* value, const Site* site) {
  return !site->converts && !VARATT_IS_COMPRESSED(value) && !VARATT_IS_EXTERNAL(value);
}

static struct varlena* copy_to(MemoryContext context, const struct varlena* value) {
  return memcpy(MemoryContextAlloc(context, VARSIZE_ANY(value)), value, VARSIZE_ANY(value));
}

// A pointer into a TOAST table names one value until that is vacuumed away and the OID counter has
// come round, so it is trusted for no longer than a statement. One into memory is not trusted.
static bool is_remembered(const Remembered* last, const struct varlena* given) {
  if (VARATT_IS_EXTERNAL(given) && (!VARATT_IS_EXTERNAL_ONDISK(given) ||
                                    last->statement != GetCurrentStatementStartTimestamp())) {
    return false;
  }
  return VARSIZE_ANY(last->given) == VARSIZE_ANY(given) &&
         memcmp(last->given, given, VARSIZE_ANY(given)) == 0;
}

static pg_noinline void remember(Remembered* last, struct varlena* given, MemoryContext lasting) {
  if (last->given != NULL) pfree(last->given);
  if (last->utf8 != NULL) pfree(last->utf8);
  *last = (Remembered){.statement = GetCurrentStatementStartTimestamp()};
  // Detoasting leaves scraps behind, so it runs in the row's memory and not in the site's.
  Jsonb* jsonb = DatumGetJsonbP(PointerGetDatum(given));
  last->fidelity = jsonb_to_utf8(&jsonb);
  last->given = copy_to(lasting, given);
  last->utf8 = copy_to(lasting, (struct varlena*)jsonb);
  if ((struct varlena*)jsonb != given) pfree(jsonb);
}

// For an argument that is likely to repeat from row to row, as a schema does in a join.
static inline Fidelity read_repeated(FunctionCallInfo fcinfo, int index, JswArgument* argument) {
  Site* site = site_of(fcinfo);
  struct varlena* given = PG_GETARG_RAW_VARLENA_P(index);
  argument->constant = site->constant[index];
  if (is_readable(given, site)) {
    argument->jsonb = payload(given);
    return EXACT;
  }
  Remembered* last = &site->remembered[index];
  if (last->utf8 == NULL || !(argument->constant || is_remembered(last, given))) {
    remember(last, given, fcinfo->flinfo->fn_mcxt);
  }
  argument->jsonb = payload(last->utf8);
  return last->fidelity;
}

static Fidelity read_document(FunctionCallInfo fcinfo, int index, JswBytes* document) {
  struct varlena* given = PG_GETARG_RAW_VARLENA_P(index);
  if (is_readable(given, site_of(fcinfo))) {
    *document = payload(given);
    return EXACT;
  }
  Jsonb* jsonb = PG_GETARG_JSONB_P(index);
  const Fidelity fidelity = jsonb_to_utf8(&jsonb);
  *document = payload((struct varlena*)jsonb);
  return fidelity;
}

// The text or the bytes that are to be parsed.
static pg_noinline const char* read_source(FunctionCallInfo fcinfo, Extra extra) {
  Site* site = site_of(fcinfo);
  const JswBytes given = payload(PG_GETARG_VARLENA_PP(0));
  site->request.document = given;
  if (extra == BYTES_ALONE || !site->converts) return NULL;
  StringInfoData utf8;
  initStringInfo(&utf8);
  const Fidelity fidelity = string_to_utf8(given, &utf8);
  site->request.document = bytes_of(&utf8);
  if (fidelity == RESPELLED) site->spellings = new_spellings(fcinfo->flinfo->fn_mcxt);
  const bool is_faithful =
      fidelity == EXACT || (fidelity == RESPELLED && learn_spellings(site->spellings, given));
  return is_faithful ? NULL : "source";
}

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

// How each jsonb argument fared, by its position.
typedef struct Reading {
  const char* name;
  Fidelity fidelity;
} Reading;

static pg_noinline const char* unfaithful_argument(FunctionCallInfo fcinfo,
                                                   const Reading* readings) {
  bool is_respelled = false;
  for (int i = 0; i < MOST_ARGUMENTS; ++i) {
    if (readings[i].fidelity == LOST) return readings[i].name;
    is_respelled |= readings[i].fidelity == RESPELLED;
  }
  if (!is_respelled) return NULL;
  Spellings* spellings = site_of(fcinfo)->spellings = new_spellings(fcinfo->flinfo->fn_mcxt);
  for (int i = 0; i < MOST_ARGUMENTS; ++i) {
    if (readings[i].name != NULL && !learn_jsonb_spellings(spellings, PG_GETARG_JSONB_P(i))) {
      return readings[i].name;
    }
  }
  return NULL;
}

const char* read_arguments(FunctionCallInfo fcinfo, const Signature* signature) {
  Site* site = site_of(fcinfo);
  JswRequest* request = &site->request;
  if (site->spellings != NULL) hash_destroy(site->spellings);
  site->spellings = NULL;
  if (signature->extra == TEXT_ALONE || signature->extra == BYTES_ALONE) {
    return read_source(fcinfo, signature->extra);
  }

  Reading readings[MOST_ARGUMENTS] = {0};
  int next = 0;
  for (; next < 2 && signature->schemas[next] != NULL; ++next) {
    JswArgument* schema = &request->schemas[next];
    schema->name = signature->schemas[next];
    readings[next] = (Reading){schema->name, read_repeated(fcinfo, next, schema)};
  }
  if (signature->extra == DOCUMENT) {
    readings[next] = (Reading){"document", read_document(fcinfo, next, &request->document)};
    next += 1;
  } else if (signature->extra == COUNT_AND_SEED) {
    request->count = PG_GETARG_INT64(next);
    request->seed = PG_GETARG_INT64(next + 1);
    next += 2;
  }
  request->options.name = "options";
  readings[next] = (Reading){"options", read_repeated(fcinfo, next, &request->options)};
  if (jsw_is_survey(request->function)) {
    request->timeout_microseconds = timeout_microseconds(PG_GETARG_INTERVAL_P(next + 1));
  }
  return site->converts ? unfaithful_argument(fcinfo, readings) : NULL;
}
