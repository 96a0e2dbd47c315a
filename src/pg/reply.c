// The reply's cells belong to the engine. If an error is raised while they are copied, they are
// freed by the next call.
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/tuplestore.h"

#include "pg/jsonb_encoding.h"
#include "pg/reply.h"
#include "pg/site.h"
#include "pg/warnings.h"

#define MOST_COLUMNS 7
#define UNTRANSLATABLE_RESULT "the document has a character that encoding \"%s\" cannot hold"

static int sqlstate_of(JswStatus status) {
  switch (status) {
    case JSW_INVALID:
      return ERRCODE_INVALID_PARAMETER_VALUE;
    case JSW_BAD_SYNTAX:
      return ERRCODE_INVALID_TEXT_REPRESENTATION;
    case JSW_BAD_ENCODING:
      return ERRCODE_CHARACTER_NOT_IN_REPERTOIRE;
    case JSW_UNTRANSLATABLE:
      return ERRCODE_UNTRANSLATABLE_CHARACTER;
    case JSW_CHECK_VIOLATION:
      return ERRCODE_CHECK_VIOLATION;
    case JSW_UNSUPPORTED:
      return ERRCODE_FEATURE_NOT_SUPPORTED;
    case JSW_TOO_LARGE:
      return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case JSW_TOO_DEEP:
      return ERRCODE_STATEMENT_TOO_COMPLEX;
    default:
      return ERRCODE_INTERNAL_ERROR;
  }
}

static void report(int level, int sqlstate, const JswBytes* cells) {
  const char* texts[JSW_REPORT_CELLS];
  for (int i = 0; i < JSW_REPORT_CELLS; ++i) {
    texts[i] = cells[i].data == NULL ? NULL : text_from_utf8(cells[i]);
  }
  ereport(level, errcode(sqlstate), errmsg("%s", texts[JSW_MESSAGE]),
          texts[JSW_DETAIL] == NULL ? 0 : errdetail("%s", texts[JSW_DETAIL]),
          texts[JSW_HINT] == NULL ? 0 : errhint("%s", texts[JSW_HINT]));
}

// NULL if the database's encoding cannot hold it.
static Jsonb* jsonb_of(JswBytes cell, const Site* site) {
  const size_t slice = (size_t)1 << 20;
  Jsonb* jsonb = palloc(VARHDRSZ + cell.size);
  SET_VARSIZE(jsonb, VARHDRSZ + cell.size);
  for (size_t done = 0; done < cell.size; done += slice) {
    CHECK_FOR_INTERRUPTS();
    memcpy(VARDATA(jsonb) + done, cell.data + done, Min(slice, cell.size - done));
  }
  return jsonb_from_utf8(jsonb, site->spellings);
}

// Zero for SQL NULL. A document that the database cannot hold is an error, unless there is a
// `lost` to set.
static Datum datum_of(JswBytes cell, Oid type, const Site* site, bool* lost) {
  if (cell.data == NULL) return 0;
  if (type == TEXTOID) {
    const char* text = text_from_utf8(cell);
    if (site->spellings != NULL) text = respelled(site->spellings, (JswBytes){text, strlen(text)});
    return CStringGetTextDatum(text);
  }
  Jsonb* jsonb = jsonb_of(cell, site);
  if (jsonb == NULL && lost == NULL) {
    ereport(ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER),
            errmsg(UNTRANSLATABLE_RESULT, GetDatabaseEncodingName()),
            errhint("Use a database whose encoding is UTF8."));
  }
  if (jsonb == NULL) *lost = true;
  return PointerGetDatum(jsonb);
}

static HeapTuple tuple_of(TupleDesc columns, Datum* values) {
  bool nulls[MOST_COLUMNS];
  for (int i = 0; i < columns->natts; ++i) nulls[i] = values[i] == 0;
  return heap_form_tuple(columns, values, nulls);
}

static void fill_row(Datum* values, TupleDesc columns, const JswBytes* cells, const Site* site,
                     bool* lost) {
  for (int i = 0; i < columns->natts; ++i) {
    values[i] = datum_of(cells[i], TupleDescAttr(columns, i)->atttypid, site, lost);
  }
}

static TupleDesc row_columns(FunctionCallInfo fcinfo) {
  Site* site = site_of(fcinfo);
  if (site->columns == NULL) {
    MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    TupleDesc columns = NULL;
    if (get_call_result_type(fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE) {
      elog(ERROR, "return type must be a row type");
    }
    site->columns = BlessTupleDesc(columns);
    MemoryContextSwitchTo(caller);
  }
  return site->columns;
}

static Datum return_row(FunctionCallInfo fcinfo, const JswReply* reply) {
  TupleDesc columns = row_columns(fcinfo);
  Datum values[MOST_COLUMNS];
  bool lost = false;
  fill_row(values, columns, reply->cells, site_of(fcinfo), &lost);
  if (lost) {
    Datum* message = &values[columns->natts - 1];
    const char* rest = *message == 0 ? "" : psprintf("; %s", TextDatumGetCString(*message));
    *message =
        CStringGetTextDatum(psprintf(UNTRANSLATABLE_RESULT "%s", GetDatabaseEncodingName(), rest));
  }
  return HeapTupleGetDatum(tuple_of(columns, values));
}

static void return_rows(FunctionCallInfo fcinfo, const JswReply* reply) {
  InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
  const ReturnSetInfo* set = (ReturnSetInfo*)fcinfo->resultinfo;
  MemoryContext row = AllocSetContextCreate(CurrentMemoryContext, "row", ALLOCSET_DEFAULT_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(row);
  for (size_t done = 0; done < reply->cell_count; done += set->setDesc->natts) {
    Datum values[MOST_COLUMNS];
    fill_row(values, set->setDesc, reply->cells + done, site_of(fcinfo), NULL);
    tuplestore_puttuple(set->setResult, tuple_of(set->setDesc, values));
    MemoryContextReset(row);
  }
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(row);
}

Datum return_reply(FunctionCallInfo fcinfo, ResultKind result, const JswReply* reply) {
  for (size_t i = 0; i < reply->warning_count; ++i) {
    const JswWarning* warning = &reply->warnings[i];
    if (claim_warning(warning, fcinfo->flinfo)) report(WARNING, ERRCODE_WARNING, warning->cells);
  }
  if (reply->status != JSW_OK) report(ERROR, sqlstate_of(reply->status), reply->cells);
  if (result == RESULT_BOOLEAN) PG_RETURN_BOOL(reply->boolean);
  Datum datum = 0;
  if (result == RESULT_ROWS) {
    return_rows(fcinfo, reply);
  } else if (result == RESULT_ROW) {
    datum = return_row(fcinfo, reply);
  } else {
    const Oid type = result == RESULT_TEXT ? TEXTOID : JSONBOID;
    if (reply->cell_count > 0) datum = datum_of(reply->cells[0], type, site_of(fcinfo), NULL);
    fcinfo->isnull = datum == 0;
  }
  jsw_release_reply();
  return datum;
}

Datum return_untranslatable(FunctionCallInfo fcinfo, ResultKind result, const char* argument) {
  const char* message =
      psprintf("a string in encoding \"%s\" cannot be read as Unicode", GetDatabaseEncodingName());
  if (result != RESULT_ROW) {
    ereport(ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER), errmsg("%s", message),
            errdetail("In argument \"%s\".", argument),
            errhint("It has a character that Unicode lacks, or one that the arguments spell in two "
                    "ways. Use a database whose encoding is UTF8."));
  }
  TupleDesc columns = row_columns(fcinfo);
  Datum values[MOST_COLUMNS] = {CStringGetTextDatum("unsupported")};
  values[columns->natts - 1] =
      CStringGetTextDatum(psprintf("%s (in argument \"%s\")", message, argument));
  return HeapTupleGetDatum(tuple_of(columns, values));
}
