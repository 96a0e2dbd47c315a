// Internationalised host names (RFC 5890 to 5893). ICU checks Punycode, normal form, hyphens,
// lengths, the bidi rule and the contextual rules. It follows UTS 46, which admits symbols that
// IDNA2008 does not, so the code points are checked here by the rules of RFC 5892.
#pragma once

#include <string_view>

#include "base/truth.h"

namespace jsw::regex {

// The text must have the outline of a host name. In ASCII that is all, as it is for `hostname`.
Truth check_idn_hostname(std::string_view text);

// The text must have the outline of an address.
Truth check_idn_email(std::string_view text);

}  // namespace jsw::regex
