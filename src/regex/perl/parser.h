// Patterns in the syntax that comes from Perl, with the meaning that RE2 (and Go) or PCRE2 gives
// it. PCRE2 is taken in UTF mode, and with its other options as they are by default.
#pragma once

#include <string_view>

#include "regex/flavor.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex::perl {

// Throws as the constructor of Pattern does.
Syntax parse(std::string_view source, Flavor flavor);

}  // namespace jsw::regex::perl
