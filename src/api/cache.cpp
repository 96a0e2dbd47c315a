#include "api/cache.h"

#include <utility>

#include "base/hash.h"

namespace jsw::api {
namespace {

// An entry's nodes in the list and the index, its reference counts, and malloc's headers.
constexpr size_t kBookkeepingBytes = 192;

}  // namespace

size_t Cache::KeyHash::operator()(const Key& key) const noexcept {
  return mix(mix(static_cast<uint64_t>(key.topic), key.first), key.second);
}

bool Cache::touch(Entry& entry) noexcept {
  if (entry.place_) recent_.splice(recent_.begin(), recent_, *entry.place_);
  return entry.place_.has_value();
}

bool Cache::admit(std::shared_ptr<Entry> entry) {
  if (!is_on()) return false;
  Entry& admitted = *entry;
  const size_t bytes = admitted.bytes() + kBookkeepingBytes;
  if (bytes > capacity_) return false;
  // Both allocations come before any change, because either may throw.
  std::list<std::shared_ptr<Entry>> node;
  node.push_back(std::move(entry));
  if (!index_.emplace(admitted.key_, &admitted).second) return false;
  recent_.splice(recent_.begin(), node);
  admitted.place_ = recent_.begin();
  admitted.counted_bytes_ = bytes;
  stats_.bytes += static_cast<int64_t>(bytes);
  if (admitted.key_.topic == Topic::Schema) ++stats_.entries;
  return true;
}

void Cache::evict(Entry& entry) noexcept {
  stats_.bytes -= static_cast<int64_t>(entry.counted_bytes_);
  if (entry.key_.topic == Topic::Schema) {
    --stats_.entries;
    ++stats_.evictions;
  }
  index_.erase(entry.key_);
  recent_.erase(*std::exchange(entry.place_, std::nullopt));
}

void Cache::recount(Entry& entry) noexcept {
  if (!entry.place_) return;
  const size_t bytes = entry.bytes() + kBookkeepingBytes;
  stats_.bytes += static_cast<int64_t>(bytes - std::exchange(entry.counted_bytes_, bytes));
  if (bytes > capacity_) evict(entry);
}

void Cache::trim() noexcept {
  while (static_cast<size_t>(stats_.bytes) > capacity_) evict(*recent_.back());
}

void Cache::resize(size_t capacity) noexcept {
  capacity_ = capacity;
  trim();
}

void Cache::reset() noexcept {
  while (!recent_.empty()) evict(*recent_.back());
  stats_ = {};
  ++generation_;
}

}  // namespace jsw::api
