// jsonb's binary form, in and out, with no call into the server. The form is PostgreSQL's on-disk
// format, which pg_upgrade keeps the same from version to version. The bytes here are those of the
// root container, without the varlena header, and their strings are UTF-8.
#pragma once

#include <string_view>

#include "json/value.h"

namespace jsw::json {

// The strings of the value point into `bytes`, which need not be aligned.
Value read_jsonb(std::string_view bytes, Arena& arena);

// The same, but an array or an object stays unread, and only its type may be asked, until one of
// the next two has read it in place: its own parts, or all of it.
Value read_jsonb_lazily(std::string_view bytes, Arena& arena);
void read_parts(Value& unread, Arena& arena);
void read_whole(Value& value, Arena& arena);

// The bytes that the server itself makes of the value's text. Throws Fault::TooLarge, saying why,
// if jsonb cannot hold the value.
std::string_view write_jsonb(Value value, Arena& arena);

}  // namespace jsw::json
