// Splits member names by which of some patterns they match. JSON Schema can only speak of the names
// that match one pattern, so each region gets a pattern of its own, made with lookaheads.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "regex/languages.h"

namespace jsw::rewriting {

// The regions that have a name and match some pattern. Each avoids only the patterns that it must.
// Throws Fault::TooLarge if the patterns overlap in very many ways.
std::vector<regex::Language> name_regions(std::span<const regex::Pattern* const> patterns,
                                          regex::Languages& languages);

// A pattern for the names of the region, other than those listed. Throws Fault::Unsupported if the
// region's patterns cannot be joined into one.
std::string region_pattern(const regex::Language& region, std::span<const std::string_view> except);

}  // namespace jsw::rewriting
