// The members of a subschema that look as if they assert something, and do not.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "schema/node.h"

namespace jsw::schema {

struct IgnoredKeyword {
  enum class Reason : uint8_t {
    BesideRef,       // drafts 4 to 7 ignore the siblings of `$ref`
    OtherDraft,      // its draft or its vocabularies do not have it
    WithoutPartner,  // `then` without `if`
    Misspelt,        // one slip away from a real keyword, with a value that fits that keyword
    NoSchema,        // a `$ref` to the array of an `items`
  };

  std::string_view name;  // as written
  Reason reason = Reason::BesideRef;
  std::string message;  // complete, with the name in it
};

// In the order of the subschema's members. Annotations and extensions are never listed.
std::vector<IgnoredKeyword> ignored_keywords(const Node& node);

}  // namespace jsw::schema
