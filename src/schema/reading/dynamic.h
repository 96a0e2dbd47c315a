// `$dynamicRef` and `$recursiveRef` lead to the outermost resource that validation has entered and
// that has their anchor. Copying each node once for every binding of the anchors that it can reach
// makes them ordinary references.
#pragma once

#include <vector>

#include "schema/reading/reader.h"

namespace jsw::schema {

// Returns the copies that the roots reach, and replaces each root by a copy of it. The first root
// is the schema's own; the others are taken to stand inside it.
std::vector<Node*> specialise(Reader& reader, std::vector<const Node*>& roots, Arena& arena);

}  // namespace jsw::schema
