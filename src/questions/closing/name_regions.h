// Splits member names by which of some patterns they match.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "regex/languages.h"

namespace jsw::questions {

// False only if the language certainly has no name but those listed.
bool may_have_names(const regex::Language& language, std::span<const std::string_view> except,
                    regex::Languages& languages);

// The regions that have a name and match some pattern. Each avoids only the patterns that it must.
// Throws Fault::TooLarge if the patterns overlap in very many ways.
std::vector<regex::Language> name_regions(std::span<const regex::Pattern* const> patterns,
                                          regex::Languages& languages);

}  // namespace jsw::questions
