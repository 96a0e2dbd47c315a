// YAML 1.2 with its core schema, in which `no` and `2024-01-01` are strings, and with merge keys.
#pragma once

#include <string_view>

#include "json/parsing/tree_builder.h"

namespace jsw::json {

// An alias shares its value until jsonb spells it out, and a few lines can stand for gigabytes. So
// aliases may add this many bytes, or this many times the text if that is more.
inline constexpr size_t kAliasBytes = size_t{16} << 20;
inline constexpr size_t kAliasFactor = 16;

// Adds each document of the text to the tree.
void read_yaml(std::string_view text, TreeBuilder& tree);

}  // namespace jsw::json
