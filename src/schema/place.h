// Where a subschema stands. A place is three pointers, made in passing; its JSON Pointer is worked
// out from addresses only when somebody asks.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"
#include "json/value.h"
#include "schema/dialects/dialect.h"

namespace jsw::schema {

struct Resource;

struct Place {
  const json::Value* value = nullptr;
  const Place* parent = nullptr;  // one or two steps up; null at the root of a document
  Resource* resource = nullptr;
};

// A document, or a subschema with an id of its own: the scope of a base URI and of a dialect.
struct Resource {
  const Place* root = nullptr;
  Resource* parent = nullptr;
  Resource* document = nullptr;  // the outermost resource around it, or itself
  Dialect dialect;
  bool names_dialect =
      false;             // it or a resource around it does, so the option `draft` is not asked
  std::string_view id;   // as written, less its fragment
  std::string_view uri;  // absolute; empty until it is needed
  // These are for documents only.
  std::string_view key;  // its name in `refs` or among the meta-schemas, or the option `base`
  bool is_main = false;
  bool is_indexed = false;
};

// `uri#/pointer` outside the main document.
std::string pointer_to(const Place& place);

// An error about the subschema at a place, or about one of its keywords.
Error error_at(const Place& place, std::string_view keyword, Error error);

}  // namespace jsw::schema
