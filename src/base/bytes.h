// A jsonb value can have 256 MB, and one pass over that many bytes would delay a cancel. These go
// through bytes a slice at a time, and poll in between.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/budget.h"
#include "base/hash.h"

namespace jsw {

// Calls visit(offset, slice) for consecutive slices of `bytes`.
template <class Visit>
void for_each_slice(std::string_view bytes, Visit visit) {
  constexpr size_t kSliceBytes = size_t{256} << 10;
  for (size_t offset = 0; offset < bytes.size(); offset += kSliceBytes) {
    const std::string_view slice = bytes.substr(offset, kSliceBytes);
    poll(static_cast<int64_t>(slice.size() / 64));
    visit(offset, slice);
  }
}

inline std::string_view copy_bytes(std::string_view bytes, char* to) {
  for_each_slice(bytes, [&](size_t offset, std::string_view slice) {
    std::memcpy(to + offset, slice.data(), slice.size());
  });
  return {to, bytes.size()};
}

inline bool same_bytes(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  bool same = true;
  for_each_slice(a, [&](size_t offset, std::string_view slice) {
    same = same && slice == b.substr(offset, slice.size());
  });
  return same;
}

inline uint64_t hash_bytes(std::string_view bytes) {
  uint64_t hash = 0;
  for_each_slice(bytes, [&](size_t /*offset*/, std::string_view slice) {
    hash = mix(hash, hash_text(slice));
  });
  return hash;
}

}  // namespace jsw
