// Hashes that are the same in every process, so that no answer depends on an address or a seed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

namespace jsw {

constexpr uint64_t mix(uint64_t hash, uint64_t next) {
  const uint64_t product = (hash + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
  const uint64_t spread = (product ^ (product >> 31) ^ next) * 0x94d049bb133111eb;
  return spread ^ (spread >> 29);
}

inline uint64_t hash_text(std::string_view text) { return std::hash<std::string_view>{}(text); }

// For open-addressing tables, which need the low bits of a key to be spread.
struct MixHash {
  size_t operator()(uint64_t key) const { return mix(0, key); }
  size_t operator()(const void* key) const { return mix(0, reinterpret_cast<uintptr_t>(key)); }
};

}  // namespace jsw
