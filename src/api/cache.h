// The backend's cache: prepared schemas, the options that they were read with, and answers. The
// least recently used goes first. But n schemas have n² pairs, so what is known about pairs has a
// list of its own, which gets only the room that the rest leaves. An entry comes in only when it is
// complete. Entries are shared, so one that is evicted lives on while a call or a site holds it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <unordered_map>

#include "api/api.h"

namespace jsw::api {

enum class Topic : uint8_t {
  Options,  // the hash of the bytes
  Schema,   // the hash of the bytes, and the serial number of the options
  // The others are keyed by the serial numbers of one or two schemas.
  Verdict,
  Overlap,
  Document,
  Negation,
  Algebra,
  Clash,
  Diff,
  Lint,
  Closed,
  Bundle,
  Simplified,
  Components,
  Changes,
  Compatibility,
  Summary,
};

struct Key {
  Topic topic = Topic::Options;
  uint64_t first = 0;
  uint64_t second = 0;

  bool operator==(const Key&) const = default;
};

class Entry {
 public:
  explicit Entry(const Key& key = {}) : key_(key) {}
  virtual ~Entry() = default;
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;

  // The memory that it holds now.
  virtual size_t bytes() const = 0;

 private:
  friend class Cache;

  Key key_;
  size_t counted_bytes_ = 0;
  std::optional<std::list<std::shared_ptr<Entry>>::iterator> place_;  // while it is in the cache
};

class Cache {
 public:
  // The entry with that key, or null. The key's topic decides the type.
  template <class T>
  std::shared_ptr<T> find(const Key& key) const {
    const auto found = index_.find(key);
    if (found != index_.end()) return std::static_pointer_cast<T>(**found->second->place_);
    return last_out_ && last_out_->key_ == key ? std::static_pointer_cast<T>(last_out_) : nullptr;
  }

  // Makes the entry the most recently used. False if it is too large, or another has its key.
  template <class T>
  bool keep(const std::shared_ptr<T>& entry) {
    return touch(*entry) || admit(entry);
  }

  // For an entry that may have grown.
  void recount(Entry& entry) noexcept;
  // Evicts what is over the capacity. Until this is called, keep() can overfill the cache.
  void trim() noexcept {
    while (static_cast<size_t>(stats_.bytes) > capacity_) evict_one();
  }
  void resize(size_t capacity) noexcept;
  void reset() noexcept;

  bool is_on() const { return capacity_ > 0; }
  // Changes at every reset, so that call sites let go of what they hold too.
  uint64_t generation() const { return generation_; }

  void count_lookup(bool hit) { ++(hit && is_on() ? stats_.hits : stats_.misses); }
  const JswCacheStats& stats() const { return stats_; }

 private:
  struct KeyHash {
    size_t operator()(const Key& key) const noexcept;
  };

  using List = std::list<std::shared_ptr<Entry>>;

  List& list_of(const Entry& entry) noexcept;
  bool touch(Entry& entry) noexcept;
  bool admit(std::shared_ptr<Entry> entry);
  void evict(Entry& entry) noexcept;
  void evict_one() noexcept;

  List recent_;
  List recent_pairs_;
  // The latest small verdict that found no room, since its document is likely to be asked for next.
  std::shared_ptr<Entry> last_out_;
  std::unordered_map<Key, Entry*, KeyHash> index_;
  size_t capacity_ = 0;
  uint64_t generation_ = 0;
  JswCacheStats stats_{};
};

}  // namespace jsw::api
