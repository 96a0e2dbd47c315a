#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "pg/jsonb_encoding.h"

static bool has_scalar(JsonbIteratorToken token) {
  return token == WJB_KEY || token == WJB_VALUE || token == WJB_ELEM;
}

static JswBytes string_of(const JsonbValue* value) {
  return (JswBytes){value->val.string.val, value->val.string.len};
}

// False at the end.
static bool next_string(JsonbIterator** iterator, JswBytes* string) {
  JsonbValue value;
  for (JsonbIteratorToken token; (token = JsonbIteratorNext(iterator, &value, false));) {
    CHECK_FOR_INTERRUPTS();
    if (!has_scalar(token) || value.type != jbvString) continue;
    *string = string_of(&value);
    return true;
  }
  return false;
}

static bool is_ascii_jsonb(Jsonb* jsonb) {
  JsonbIterator* iterator = JsonbIteratorInit(&jsonb->root);
  for (JswBytes string; next_string(&iterator, &string);) {
    if (!is_ascii(string)) return false;
  }
  return true;
}

bool learn_jsonb_spellings(Spellings* spellings, Jsonb* jsonb) {
  JsonbIterator* iterator = JsonbIteratorInit(&jsonb->root);
  for (JswBytes string; next_string(&iterator, &string);) {
    if (!learn_spellings(spellings, string)) return false;
  }
  return true;
}

typedef struct Conversion {
  bool is_to_utf8;
  Spellings* spellings;
  StringInfoData scratch;
} Conversion;

static Fidelity convert_string(JsonbValue* value, Conversion* conversion) {
  StringInfo out = &conversion->scratch;
  Fidelity fidelity = EXACT;
  if (conversion->is_to_utf8) {
    fidelity = string_to_utf8(string_of(value), out);
  } else if (!string_from_utf8(string_of(value), out)) {
    fidelity = LOST;
  }
  if (fidelity == LOST) return LOST;
  value->val.string.val = respelled(conversion->spellings, bytes_of(out));
  value->val.string.len = (int)strlen(value->val.string.val);
  return fidelity;
}

// The value is built again, because the order of an object's members depends on their bytes.
static Fidelity convert_jsonb(Jsonb** jsonb, Conversion conversion) {
  if (is_ascii_jsonb(*jsonb)) return EXACT;
  initStringInfo(&conversion.scratch);
  JsonbIterator* iterator = JsonbIteratorInit(&(*jsonb)->root);
  JsonbParseState* state = NULL;
  JsonbValue* built = NULL;
  Fidelity worst = EXACT;
  int64 merged_names = 0;
  JsonbValue value;
  for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &value, false));) {
    CHECK_FOR_INTERRUPTS();
    if (has_scalar(token) && value.type == jbvString && !is_ascii(string_of(&value))) {
      const Fidelity fidelity = convert_string(&value, &conversion);
      if (fidelity == LOST) return LOST;
      if (fidelity == RESPELLED) worst = RESPELLED;
    }
    const bool wraps_scalar = token == WJB_BEGIN_ARRAY && value.val.array.rawScalar;
    built = pushJsonbValue(&state, token, has_scalar(token) || wraps_scalar ? &value : NULL);
    if (token == WJB_KEY) merged_names += 1;
    if (token == WJB_END_OBJECT) merged_names -= built->val.object.nPairs;
  }
  if (merged_names > 0) return LOST;
  *jsonb = JsonbValueToJsonb(built);
  return worst;
}

Fidelity jsonb_to_utf8(Jsonb** jsonb) {
  if (GetDatabaseEncoding() == PG_UTF8) return EXACT;
  return convert_jsonb(jsonb, (Conversion){.is_to_utf8 = true});
}

Jsonb* jsonb_from_utf8(Jsonb* jsonb, Spellings* spellings) {
  if (GetDatabaseEncoding() == PG_UTF8 || GetDatabaseEncoding() == PG_SQL_ASCII) return jsonb;
  return convert_jsonb(&jsonb, (Conversion){.spellings = spellings}) == LOST ? NULL : jsonb;
}
