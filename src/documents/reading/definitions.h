// Finds the schemas that a document offers by name.
#pragma once

#include "documents/reading/contents.h"

namespace jsw::documents {

// Those in `$defs`, `definitions` and `components/schemas`, and the payloads of AsyncAPI.
std::vector<Definition> read_definitions(Files& files, EntryPoints& entries);

// Of a CRD, or of those in a list of manifests.
std::vector<Definition> read_crd_versions(Files& files, EntryPoints& entries);

}  // namespace jsw::documents
