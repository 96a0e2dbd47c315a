// A schema prepared from its text.
#pragma once

#include <string>
#include <string_view>

#include "json/text.h"
#include "schema/schema.h"

namespace jsw::testing {

struct Prepared {
  explicit Prepared(std::string_view text, std::string_view options = "{}")
      : schema(json::parse(text, arena), schema::read_options(json::parse(options, arena))) {}

  Arena arena;
  schema::Schema schema;
};

}  // namespace jsw::testing
