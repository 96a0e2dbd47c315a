// Places where the reading that the specification demands is unlikely to be what the author meant.
#pragma once

#include <optional>

#include "base/warning.h"
#include "schema/node.h"

namespace jsw::schema {

// Each keyword of another dialect that the subschema has and that would assert something there,
// and each pattern that other engines read differently.
Warnings misreadings(const Node& node);

// The first of each kind.
Warnings first_misreadings(std::span<const Node* const> nodes);

// For a root that asserts nothing, yet holds schemas.
std::optional<Warning> idle_root(const Node& root);

}  // namespace jsw::schema
