// YAML 1.2 with its core schema, in which `no` and `2024-01-01` are strings, and with merge keys.
#pragma once

#include <string_view>

#include "json/parsing/tree_builder.h"

namespace jsw::json {

// Adds each document of the text to the tree.
void read_yaml(std::string_view text, TreeBuilder& tree);

}  // namespace jsw::json
