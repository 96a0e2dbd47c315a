// SQL_ASCII says nothing about bytes past 127, so there they are taken for UTF-8 and checked.
#include "postgres.h"

#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace.h"
#include "fmgr.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/encoding.h"

// Interrupts are checked between slices.
#define SLICE_BYTES (64 * 1024)

static bool holds_utf8(int encoding) { return encoding == PG_UTF8 || encoding == PG_SQL_ASCII; }

static size_t ascii_prefix(JswBytes text) {
  size_t length = 0;
  while (length < text.size && !IS_HIGHBIT_SET(text.data[length])) {
    if (++length % SLICE_BYTES == 0) CHECK_FOR_INTERRUPTS();
  }
  return length;
}

bool is_ascii(JswBytes text) { return ascii_prefix(text) == text.size; }

// The built-in one, whatever search_path holds. Null if there is none, as for MULE_INTERNAL.
static FmgrInfo* conversion_between(int from, int to) {
  static FmgrInfo conversions[2];
  FmgrInfo* conversion = &conversions[to == PG_UTF8];
  if (OidIsValid(conversion->fn_oid)) return conversion;
  const Oid function = FindDefaultConversion(PG_CATALOG_NAMESPACE, from, to);
  if (!OidIsValid(function)) return NULL;
  fmgr_info_cxt(function, conversion, TopMemoryContext);
  return conversion;
}

// Appends as much as can be converted, and returns how many bytes of `text` that was.
static int append_slice(StringInfo out, const char* text, int size, int from, int to) {
  const bool converts = !holds_utf8(from) || !holds_utf8(to);
  FmgrInfo* conversion = converts ? conversion_between(from, to) : NULL;
  if (conversion == NULL) {
    const int same = converts ? (int)ascii_prefix((JswBytes){text, size})
                              : pg_encoding_verifymbstr(PG_UTF8, text, size);
    appendBinaryStringInfo(out, text, same);
    return same;
  }
  enlargeStringInfo(out, (int)Min((Size)size * MAX_CONVERSION_GROWTH, MaxAllocSize));
  char* end = out->data + out->len;
  const int taken = DatumGetInt32(FunctionCall6(conversion, Int32GetDatum(from), Int32GetDatum(to),
                                                CStringGetDatum(text), CStringGetDatum(end),
                                                Int32GetDatum(size), BoolGetDatum(true)));
  const int length = (int)strlen(end);
  out->len += length;
  // Some tables lead to bytes that the encoding itself rejects.
  return pg_encoding_verifymbstr(to, end, length) == length ? taken : 0;
}

static bool convert(JswBytes text, int from, int to, StringInfo out) {
  // This encoding has single characters for some pairs of code points, which a cut could part.
  const size_t slice = to == PG_EUC_JIS_2004 ? text.size : SLICE_BYTES;
  resetStringInfo(out);
  for (size_t done = 0; done < text.size;) {
    CHECK_FOR_INTERRUPTS();
    const int taken =
        append_slice(out, text.data + done, (int)Min(slice, text.size - done), from, to);
    if (taken == 0) return false;
    done += taken;
  }
  return true;
}

static Fidelity convert_and_check(JswBytes text, int from, int to, StringInfo out) {
  if (!convert(text, from, to, out)) return LOST;
  const int database = GetDatabaseEncoding();
  // An encoding of single bytes has one for each of its code points.
  if (holds_utf8(database) || pg_encoding_max_length(database) == 1) return EXACT;
  StringInfoData back;
  initStringInfo(&back);
  const bool is_same = convert(bytes_of(out), to, from, &back) && (size_t)back.len == text.size &&
                       memcmp(back.data, text.data, text.size) == 0;
  pfree(back.data);
  return is_same ? EXACT : RESPELLED;
}

Fidelity string_to_utf8(JswBytes text, StringInfo out) {
  return convert_and_check(text, GetDatabaseEncoding(), PG_UTF8, out);
}

bool string_from_utf8(JswBytes text, StringInfo out) {
  return convert_and_check(text, PG_UTF8, GetDatabaseEncoding(), out) == EXACT;
}

static void append_escape(StringInfo out, JswBytes character) {
  const unsigned char* bytes = (const unsigned char*)character.data;
  const bool is_whole = character.size == (size_t)pg_utf_mblen(bytes);
  const pg_wchar point = is_whole ? utf8_to_unicode(bytes) : 0xFFFD;
  if (point <= 0xFFFF) {
    appendStringInfo(out, "\\u%04x", point);
  } else {
    appendStringInfo(out, "\\u%04x\\u%04x", 0xD7C0 + (point >> 10), 0xDC00 + (point & 0x3FF));
  }
}

char* text_from_utf8(JswBytes text) {
  StringInfoData converted;
  initStringInfo(&converted);
  if (string_from_utf8(text, &converted)) return converted.data;
  StringInfoData out;
  initStringInfo(&out);
  for (size_t done = 0; done < text.size;) {
    const size_t length = pg_utf_mblen((const unsigned char*)text.data + done);
    const JswBytes character = {text.data + done, Min(length, text.size - done)};
    if (string_from_utf8(character, &converted)) {
      appendStringInfoString(&out, converted.data);
    } else {
      append_escape(&out, character);
    }
    done += character.size;
  }
  return out.data;
}
