// The standard meta-schemas, which resolve without `refs`. They hold the assertions of the
// published ones under the same pointers, and none of their annotations.
#pragma once

#include <string>
#include <string_view>

namespace jsw::schema {

// The JSON text for a path such as `draft-07/schema` or `draft/2020-12/meta/core`, or empty.
std::string meta_schema_text(std::string_view path);

}  // namespace jsw::schema
