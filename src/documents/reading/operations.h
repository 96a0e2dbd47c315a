// Finds the operations of an API description: those of its paths, its webhooks and its callbacks.
#pragma once

#include "documents/reading/contents.h"

namespace jsw::documents {

std::vector<Operation> read_operations(Files& files, EntryPoints& entries);

}  // namespace jsw::documents
