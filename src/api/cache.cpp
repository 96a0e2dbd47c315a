#include "api/cache.h"

#include <utility>

#include "base/hash.h"

namespace jsw::api {
namespace {

// An entry's nodes in the list and the index, its reference counts, and malloc's headers.
constexpr size_t kBookkeepingBytes = 192;
constexpr size_t kSmallVerdictBytes = size_t{64} << 10;

}  // namespace

size_t Cache::KeyHash::operator()(const Key& key) const noexcept {
  return mix(mix(static_cast<uint64_t>(key.topic), key.first), key.second);
}

Cache::List& Cache::list_of(const Entry& entry) noexcept {
  const Key& key = entry.key_;
  const bool serves_pairs =
      key.topic == Topic::Summary || (key.topic != Topic::Schema && key.second != 0);
  return serves_pairs ? recent_pairs_ : recent_;
}

bool Cache::touch(Entry& entry) noexcept {
  List& list = list_of(entry);
  if (entry.place_) list.splice(list.begin(), list, *entry.place_);
  return entry.place_.has_value();
}

bool Cache::admit(std::shared_ptr<Entry> entry) {
  if (!is_on()) return false;
  Entry& admitted = *entry;
  const size_t bytes = admitted.bytes() + kBookkeepingBytes;
  if (bytes > capacity_) return false;
  // Both allocations come before any change, because either may throw.
  List node;
  node.push_back(std::move(entry));
  if (!index_.emplace(admitted.key_, &admitted).second) return false;
  List& list = list_of(admitted);
  list.splice(list.begin(), node);
  admitted.place_ = list.begin();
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
  list_of(entry).erase(*std::exchange(entry.place_, std::nullopt));
}

void Cache::evict_one() noexcept {
  if (recent_pairs_.empty()) return evict(*recent_.back());
  Entry& oldest = *recent_pairs_.back();
  if (oldest.key_.topic == Topic::Verdict && oldest.counted_bytes_ <= kSmallVerdictBytes) {
    last_out_ = recent_pairs_.back();
  }
  evict(oldest);
}

void Cache::recount(Entry& entry) noexcept {
  if (!entry.place_) return;
  const size_t bytes = entry.bytes() + kBookkeepingBytes;
  stats_.bytes += static_cast<int64_t>(bytes - std::exchange(entry.counted_bytes_, bytes));
  if (bytes > capacity_) evict(entry);
}

void Cache::resize(size_t capacity) noexcept {
  capacity_ = capacity;
  trim();
  last_out_ = nullptr;
}

void Cache::reset() noexcept {
  while (!index_.empty()) evict_one();
  last_out_ = nullptr;
  stats_ = {};
  ++generation_;
}

}  // namespace jsw::api
