// SQL_ASCII says nothing about bytes past 127, so there they are taken for UTF-8 and checked.
#include "postgres.h"

#include "catalog/namespace.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "pg/encoding.h"

static bool needs_conversion(int from, int to) {
  return from != to && from != PG_SQL_ASCII && to != PG_SQL_ASCII;
}

static int ascii_prefix(const char* text, int size) {
  int length = 0;
  while (length < size && !IS_HIGHBIT_SET(text[length])) ++length;
  return length;
}

// Converts as much as can be converted, appends it, and returns how many bytes of `text` that was.
static int append_converted(StringInfo out, const char* text, int size, int from, int to) {
  const bool converts = needs_conversion(from, to);
  const int same =
      converts ? ascii_prefix(text, size) : pg_encoding_verifymbstr(PG_UTF8, text, size);
  appendBinaryStringInfo(out, text, same);
  if (same == size || !converts) return same;
  const Oid conversion = FindDefaultConversionProc(from, to);
  if (!OidIsValid(conversion)) return same;

  int done = same;
  for (int taken = 1; taken > 0 && done < size; done += taken) {
    char buffer[1024];
    CHECK_FOR_INTERRUPTS();
    taken = pg_do_encoding_conversion_buf(conversion, from, to, (unsigned char*)text + done,
                                          size - done, (unsigned char*)buffer, sizeof buffer, true);
    appendStringInfoString(out, buffer);
  }
  return done;
}

static bool is_ascii_value(const JsonbValue* value) {
  return value->type != jbvString ||
         ascii_prefix(value->val.string.val, value->val.string.len) == value->val.string.len;
}

static bool has_scalar(JsonbIteratorToken token) {
  return token == WJB_KEY || token == WJB_VALUE || token == WJB_ELEM;
}

static bool is_ascii_jsonb(Jsonb* jsonb) {
  JsonbIterator* iterator = JsonbIteratorInit(&jsonb->root);
  JsonbValue value;
  for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &value, false));) {
    CHECK_FOR_INTERRUPTS();
    if (has_scalar(token) && !is_ascii_value(&value)) return false;
  }
  return true;
}

static bool convert_string(JsonbValue* value, int from, int to) {
  StringInfoData converted;
  initStringInfo(&converted);
  const int size = value->val.string.len;
  const bool whole = append_converted(&converted, value->val.string.val, size, from, to) == size;
  value->val.string.val = pnstrdup(converted.data, converted.len);
  value->val.string.len = converted.len;
  pfree(converted.data);
  return whole;
}

// The value is built again, because the order of an object's members depends on their bytes.
static Jsonb* convert_jsonb(Jsonb* jsonb, int from, int to) {
  if (from == to || to == PG_SQL_ASCII || is_ascii_jsonb(jsonb)) return jsonb;
  JsonbIterator* iterator = JsonbIteratorInit(&jsonb->root);
  JsonbParseState* state = NULL;
  JsonbValue* converted = NULL;
  JsonbValue value;
  for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &value, false));) {
    CHECK_FOR_INTERRUPTS();
    if (has_scalar(token) && !is_ascii_value(&value) && !convert_string(&value, from, to)) {
      return NULL;
    }
    const bool wraps_scalar = token == WJB_BEGIN_ARRAY && value.val.array.rawScalar;
    converted = pushJsonbValue(&state, token, has_scalar(token) || wraps_scalar ? &value : NULL);
  }
  return JsonbValueToJsonb(converted);
}

Jsonb* jsonb_to_utf8(Jsonb* jsonb) { return convert_jsonb(jsonb, GetDatabaseEncoding(), PG_UTF8); }

Jsonb* jsonb_from_utf8(Jsonb* jsonb) {
  return convert_jsonb(jsonb, PG_UTF8, GetDatabaseEncoding());
}

// Appends the first character of `text` as an escape, and returns its length.
static int append_escape(StringInfo out, const unsigned char* text, int size) {
  const int length = Min(pg_utf_mblen(text), size);
  const pg_wchar point = length == pg_utf_mblen(text) ? utf8_to_unicode(text) : 0xFFFD;
  if (point <= 0xFFFF) {
    appendStringInfo(out, "\\u%04x", point);
  } else {
    appendStringInfo(out, "\\u%04x\\u%04x", 0xD7C0 + (point >> 10), 0xDC00 + (point & 0x3FF));
  }
  return length;
}

char* text_from_utf8(JswBytes text) {
  const int size = (int)text.size;
  StringInfoData out;
  initStringInfo(&out);
  for (int done = 0; done < size;) {
    CHECK_FOR_INTERRUPTS();
    done += append_converted(&out, text.data + done, size - done, PG_UTF8, GetDatabaseEncoding());
    if (done < size)
      done += append_escape(&out, (const unsigned char*)text.data + done, size - done);
  }
  return out.data;
}
