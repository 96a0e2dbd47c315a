// Kleene's three truth values, for tests whose result can be unknown.
#pragma once

#include <algorithm>
#include <cstdint>

namespace jsw {

// In the order that makes `and` the minimum and `or` the maximum.
enum class Truth : uint8_t { No, Unknown, Yes };

constexpr Truth truth_of(bool holds) { return holds ? Truth::Yes : Truth::No; }
constexpr Truth operator&(Truth a, Truth b) { return std::min(a, b); }
constexpr Truth operator|(Truth a, Truth b) { return std::max(a, b); }
constexpr Truth operator!(Truth a) { return static_cast<Truth>(2 - static_cast<int>(a)); }
constexpr Truth negated_if(Truth truth, bool flip) { return flip ? !truth : truth; }

}  // namespace jsw
