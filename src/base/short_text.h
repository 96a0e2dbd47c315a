// Equality and a hash for text that is nearly always a few bytes long, such as a member's name.
// Two loads that may overlap cover up to 16 bytes, where a call of memcmp would cost more.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

#include "base/hash.h"

namespace jsw {

inline constexpr size_t kShortText = 16;

// Together with its size, these tell a short text from every other.
inline std::pair<uint64_t, uint64_t> ends_of(std::string_view text) {
  const auto load = [&]<class Word>(Word first) -> std::pair<uint64_t, uint64_t> {
    Word last;
    std::memcpy(&first, text.data(), sizeof first);
    std::memcpy(&last, text.data() + text.size() - sizeof last, sizeof last);
    return {first, last};
  };
  if (text.size() >= sizeof(uint64_t)) return load(uint64_t{});
  if (text.size() >= sizeof(uint32_t)) return load(uint32_t{});
  if (text.size() >= sizeof(uint16_t)) return load(uint16_t{});
  return {text.empty() ? 0 : static_cast<unsigned char>(text[0]), 0};
}

inline bool same_text(std::string_view a, std::string_view b) {
  return a.size() == b.size() && (a.size() > kShortText ? a == b : ends_of(a) == ends_of(b));
}

inline uint64_t hash_short_text(std::string_view text) {
  if (text.size() > kShortText) return hash_text(text);
  const auto [first, last] = ends_of(text);
  return mix(first + text.size(), last);
}

}  // namespace jsw
