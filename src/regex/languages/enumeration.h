// Listing the strings of a term.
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

}  // namespace jsw::regex
