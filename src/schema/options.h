// The `options` argument.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "json/value.h"
#include "schema/dialects/drafts.h"

namespace jsw::schema {

struct Options {
  std::optional<Draft> draft;
  json::Value refs;  // an object from URI to schema, or null
  bool formats = false;
};

// Throws Fault::Invalid, listing what is known, on an unknown key or value.
Options read_options(json::Value options);

}  // namespace jsw::schema
