// Which subschemas are recursive, by Tarjan's strongly connected components.
#pragma once

#include <vector>

#include "schema/schema.h"

namespace jsw::algebra {

// For each node, by id, whether it can reach itself.
std::vector<bool> nodes_on_cycles(const schema::Schema& schema);

}  // namespace jsw::algebra
