// The functions on documents that hold many schemas, and the one that reads them from text.
#pragma once

#include <memory>

#include "api/call.h"

namespace jsw::api {

// (name, role, pointer, schema)
std::shared_ptr<const Table> components(Call& call);
// (name, role, impact, instance_path, schema_path, message, example)
std::shared_ptr<const Table> changes(Call& call);
void assert_compatible(Call& call);
std::shared_ptr<const Table> parse(Call& call);

}  // namespace jsw::api
