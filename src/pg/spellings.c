#include "postgres.h"

#include "mb/pg_wchar.h"

#include "pg/encoding.h"
#include "pg/spellings.h"

typedef struct Spelling {
  char utf8[MAX_CONVERSION_INPUT_LENGTH];
  char bytes[MAX_MULTIBYTE_CHAR_LEN + 1];
} Spelling;

Spellings* new_spellings(MemoryContext context) {
  HASHCTL sizes = {
      .keysize = MAX_CONVERSION_INPUT_LENGTH, .entrysize = sizeof(Spelling), .hcxt = context};
  return hash_create("spellings", 64, &sizes, HASH_ELEM | HASH_STRINGS | HASH_CONTEXT);
}

// Takes the first character off `text`, and leaves its UTF-8 in `utf8`.
static JswBytes take_character(JswBytes* text, StringInfo utf8) {
  const size_t length = pg_encoding_mblen(GetDatabaseEncoding(), text->data);
  const JswBytes character = {text->data, Min(length, text->size)};
  *text = (JswBytes){text->data + character.size, text->size - character.size};
  string_to_utf8(character, utf8);
  return character;
}

bool learn_spellings(Spellings* spellings, JswBytes text) {
  StringInfoData utf8;
  initStringInfo(&utf8);
  bool is_consistent = true;
  while (is_consistent && text.size > 0) {
    const JswBytes character = take_character(&text, &utf8);
    char bytes[MAX_MULTIBYTE_CHAR_LEN + 1] = {0};
    memcpy(bytes, character.data, character.size);
    bool is_known = false;
    Spelling* spelling = hash_search(spellings, utf8.data, HASH_ENTER, &is_known);
    is_consistent = !is_known || strcmp(spelling->bytes, bytes) == 0;
    memcpy(spelling->bytes, bytes, sizeof bytes);
  }
  pfree(utf8.data);
  return is_consistent;
}

char* respelled(Spellings* spellings, JswBytes text) {
  if (spellings == NULL) return pnstrdup(text.data, text.size);
  StringInfoData utf8;
  StringInfoData out;
  initStringInfo(&utf8);
  initStringInfo(&out);
  while (text.size > 0) {
    const JswBytes character = take_character(&text, &utf8);
    const Spelling* spelling = hash_search(spellings, utf8.data, HASH_FIND, NULL);
    if (spelling != NULL) {
      appendStringInfoString(&out, spelling->bytes);
    } else {
      appendBinaryStringInfo(&out, character.data, (int)character.size);
    }
  }
  pfree(utf8.data);
  return out.data;
}
