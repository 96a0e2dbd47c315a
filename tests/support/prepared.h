// A schema prepared from its text.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "base/error.h"
#include "json/text.h"
#include "schema/validation/validator.h"

namespace jsw::testing {

struct Prepared {
  explicit Prepared(std::string_view text, std::string_view options = "{}",
                    schema::Reach reach = schema::Reach::Root)
      : schema(json::parse(text, arena), schema::read_options(json::parse(options, arena)), reach) {
  }

  json::Value parse(std::string_view text) { return json::parse(text, arena); }

  // A letter for each document: `y` if it is valid, `n` if not, `?` if that cannot be told.
  std::string verdicts(std::initializer_list<std::string_view> documents) {
    std::string letters;
    for (const std::string_view document : documents) {
      try {
        letters += validates(schema, parse(document)) ? 'y' : 'n';
      } catch (const Error& error) {
        if (error.fault != Fault::Unsupported) throw;
        letters += '?';
      }
    }
    return letters;
  }

  Arena arena;
  schema::Schema schema;
};

}  // namespace jsw::testing
