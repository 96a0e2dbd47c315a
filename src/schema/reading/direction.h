// The option `direction`. A request withholds its `readOnly` members, and a response its
// `writeOnly` ones, so those are not required.
//
// `required` and the property often stand in different subschemas, as in
// allOf: [{$ref: Base}, {required: [id]}]. Since a definition may be used with and without Base,
// one that requires such a name is copied for the place where it is withheld.
#pragma once

#include <vector>

#include "schema/node.h"

namespace jsw::schema {

// Spreads Node::is_withheld through references and `allOf`, and takes the withheld names out of
// `required`. Copies are added to `nodes`. Recursion must be guarded.
void drop_withheld_requirements(std::vector<Node*>& nodes, Arena& arena);

}  // namespace jsw::schema
