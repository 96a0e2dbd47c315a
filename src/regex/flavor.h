// The engine for which a pattern was written, which decides its syntax and its meaning.
#pragma once

#include <cstdint>

namespace jsw::regex {

enum class Flavor : uint8_t { Ecma, Re2, Pcre };

}  // namespace jsw::regex
