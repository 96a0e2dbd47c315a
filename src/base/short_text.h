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
[[gnu::always_inline]] inline std::pair<uint64_t, uint64_t> ends_of(std::string_view text) {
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

// A key of a hash table. One that is short is hashed and compared without a look at its bytes.
struct TextKey {
  explicit TextKey(std::string_view text) : text(text), ends(ends_of(text)) {}

  bool operator==(const TextKey& other) const {
    return ends == other.ends && text.size() == other.text.size() &&
           (text.size() <= kShortText || text == other.text);
  }
  struct Hash {
    size_t operator()(const TextKey& key) const {
      uint64_t front = key.ends.first + key.text.size();
      for (size_t at = sizeof front; at + sizeof front < key.text.size(); at += sizeof front)
        front = mix(front, ends_of({key.text.data() + at, sizeof front}).first);
      // The two products do not wait for each other, as those of mix() do.
      const uint64_t sum = front * 0xbf58476d1ce4e5b9 + key.ends.second * 0x94d049bb133111eb;
      return __builtin_bswap64(sum);  // the high bits are the ones that depend on all bytes
    }
  };

  std::string_view text;
  std::pair<uint64_t, uint64_t> ends;
};

}  // namespace jsw
