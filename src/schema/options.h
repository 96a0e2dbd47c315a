// The `options` argument.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "json/value.h"
#include "regex/flavor.h"
#include "schema/dialects/drafts.h"

namespace jsw::schema {

enum class Direction : uint8_t { Request, Response };

struct Options {
  std::optional<Draft> draft;
  json::Value refs;  // an object from URI to schema, or null
  bool formats = false;
  std::optional<Direction> direction;
  std::optional<regex::Flavor> regex;
  std::optional<bool> strict;     // true raises warnings, and false silences them
  bool declared_members = false;  // "members": "declared"
  std::string_view base;
  bool redact = false;
  bool all_optional = false;  // "optional": "all"
};

// Throws Fault::Invalid, listing what is known, on an unknown key or value.
Options read_options(json::Value options);

}  // namespace jsw::schema
