// The `options` argument.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "json/value.h"

namespace jsw::schema {

enum class Draft : uint8_t { D4, D6, D7, D2019, D2020 };

// As the `draft` option spells it: "4", "2020-12".
std::string_view draft_name(Draft draft);

struct Options {
  std::optional<Draft> draft;
  json::Value refs;  // an object from URI to schema, or null
  bool formats = false;
};

// Throws Fault::Invalid, listing what is known, on an unknown key or value.
Options read_options(json::Value options);

}  // namespace jsw::schema
