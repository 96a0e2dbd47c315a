// Loading the library, its settings, and the functions on the cache.
#include "postgres.h"

#include "access/htup_details.h"
#include "fmgr.h"
#include "funcapi.h"
#include "utils/guc.h"

#include "api/api.h"
#include "pg/limits.h"

PG_MODULE_MAGIC;

#if PG_VERSION_NUM < 160000
void _PG_init(void);  // NOLINT(readability-identifier-naming)
#endif

static int cache_size_kb;

static void resize_cache(int kilobytes, void* extra pg_attribute_unused()) {
  jsw_cache_resize((size_t)kilobytes * 1024);
}

void _PG_init(void) {
  DefineCustomIntVariable("jsonschema_witness.cache_size",
                          "Sets the memory that a session keeps for prepared schemas and answers.",
                          "Zero turns the cache off.", &cache_size_kb, 64 * 1024, 0, MAX_KILOBYTES,
                          PGC_USERSET, GUC_UNIT_KB, NULL, resize_cache, NULL);
  DefineCustomIntVariable(
      "jsonschema_witness.max_memory", "Sets the most memory that one call may use.", NULL,
      &max_memory_kb, 1024 * 1024, 64, MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
  MarkGUCPrefixReserved("jsonschema_witness");
}

PG_FUNCTION_INFO_V1(schema_cache_stats);
Datum schema_cache_stats(PG_FUNCTION_ARGS) {
  const JswCacheStats stats = jsw_cache_stats();
  Datum values[] = {Int64GetDatum(stats.entries), Int64GetDatum(stats.bytes),
                    Int64GetDatum(stats.hits), Int64GetDatum(stats.misses),
                    Int64GetDatum(stats.evictions)};
  bool nulls[lengthof(values)] = {false};
  TupleDesc columns = NULL;
  if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE) {
    elog(ERROR, "return type must be a row type");
  }
  PG_RETURN_DATUM(HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(columns), values, nulls)));
}

PG_FUNCTION_INFO_V1(schema_cache_reset);
Datum schema_cache_reset(PG_FUNCTION_ARGS pg_attribute_unused()) {
  jsw_cache_reset();
  PG_RETURN_VOID();
}
