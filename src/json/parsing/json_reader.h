// JSON with comments and trailing commas, as editors and compilers read their settings.
#pragma once

#include <string_view>

#include "json/parsing/tree_builder.h"

namespace jsw::json {

// False if the text is not JSON and may be meant as YAML. Throws if it is broken JSON.
bool read_json(std::string_view text, TreeBuilder& tree);

}  // namespace jsw::json
