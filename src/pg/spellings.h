// Some encodings have a character twice: in EUC_JP, A2E2 and ADF0 are both U+2252. The engine sees
// one character where the database sees two. That is harmless as long as a call's arguments keep to
// one spelling of each, and its results use the same.
#pragma once

#include "lib/stringinfo.h"
#include "utils/hsearch.h"

#include "api/api.h"

// From a character in UTF-8 to its bytes in the database's encoding.
typedef HTAB Spellings;

Spellings* new_spellings(MemoryContext context);
// These take text in the database's encoding. False if it spells a character in a second way.
bool learn_spellings(Spellings* spellings, JswBytes text);
// A copy, spelled as the arguments are. `spellings` may be null.
char* respelled(Spellings* spellings, JswBytes text);
