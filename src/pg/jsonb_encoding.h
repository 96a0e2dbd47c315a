// Converting every string of a jsonb between the database's encoding and UTF-8.
#pragma once

#include "utils/jsonb.h"

#include "pg/encoding.h"
#include "pg/spellings.h"

// Leaves `*jsonb` as it is if nothing in it changes, or if something is lost.
Fidelity jsonb_to_utf8(Jsonb** jsonb);
// NULL if the database cannot hold a string. `spellings` may be null.
Jsonb* jsonb_from_utf8(Jsonb* jsonb, Spellings* spellings);

bool learn_jsonb_spellings(Spellings* spellings, Jsonb* jsonb);
