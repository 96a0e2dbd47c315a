// Pairs the operations, responses and definitions of two versions of a document.
//
// Whatever goes to the server was written for the old version and must pass the new one, and what
// comes from it the other way round. Failures in that direction have their impact, and those in the
// other are safe.
#pragma once

#include "documents/documents.h"

namespace jsw::documents {

// Leaving out the safe changes saves half of the work.
std::vector<Change> compare_documents(std::array<json::Value, 2> documents,
                                      const schema::Options& options, bool lists_safe, Arena& arena,
                                      Warnings* warnings);

}  // namespace jsw::documents
