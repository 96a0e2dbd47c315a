// The engine speaks UTF-8, and the server's strings are in the database's encoding. Conversion can
// lose something, so each is checked by converting back.
#pragma once

#include "lib/stringinfo.h"

#include "api/api.h"

// From best to worst.
typedef enum Fidelity {
  EXACT,
  RESPELLED,  // the way back gives other bytes, as where an encoding has a character twice
  LOST,
} Fidelity;

bool is_ascii(JswBytes text);

// These replace what `out` holds.
Fidelity string_to_utf8(JswBytes text, StringInfo out);
// False unless the result is valid, and stands for just these code points.
bool string_from_utf8(JswBytes text, StringInfo out);

// Text for people to read. A character that the database cannot hold becomes a JSON escape.
char* text_from_utf8(JswBytes text);

static inline JswBytes bytes_of(const StringInfoData* text) {
  return (JswBytes){text->data, text->len};
}
