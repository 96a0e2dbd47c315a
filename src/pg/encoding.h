// The engine speaks UTF-8, and the strings of a jsonb are in the database's encoding.
#pragma once

#include "utils/jsonb.h"

#include "api/api.h"

// These return their argument if nothing in it changes, and NULL if a string has no equivalent.
Jsonb* jsonb_to_utf8(Jsonb* jsonb);
Jsonb* jsonb_from_utf8(Jsonb* jsonb);

// Text for people to read. A character that the database cannot hold becomes a JSON escape.
char* text_from_utf8(JswBytes text);
