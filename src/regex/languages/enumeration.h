// Listing and counting the strings of a term.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "regex/languages.h"
#include "regex/languages/search.h"

namespace jsw::regex {

using Visitor = std::function<bool(std::string_view)>;

// As Languages::enumerate, for a repertoire of kStorable or kEveryCharacter. Never Unknown.
End enumerate_strings(Derivatives& derivatives, const Term* suffix, const Query& query,
                      const Visitor& visit);

// As Languages::has_at_least.
bool has_strings(Derivatives& derivatives, const Term* suffix, Window window, uint64_t count);

}  // namespace jsw::regex
