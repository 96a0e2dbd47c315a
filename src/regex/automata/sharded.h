// A hash table that splits into many once it is large. Growing a table cannot be interrupted, and
// with millions of entries it would take longer than a cancel may wait.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace jsw::regex {

template <class Table>
class Sharded {
 public:
  explicit Sharded(size_t buckets = 0) : first_(buckets) {}

  // The table that has, or is to get, the key.
  Table& table_for(const typename Table::key_type& key) {
    if (shards_.empty() && first_.size() < kMostInOne) return first_;
    if (shards_.empty()) split();
    return shards_[shard_of(key)];
  }

 private:
  static constexpr size_t kMostInOne = 16'000;
  static constexpr int kShardBits = 6;

  // The tables themselves use the low bits.
  static size_t shard_of(const typename Table::key_type& key) {
    return uint64_t{typename Table::hasher()(key)} >> (64 - kShardBits);
  }

  void split() {
    std::vector<Table> shards(size_t{1} << kShardBits);
    for (const auto& entry : first_) {
      if constexpr (requires { typename Table::mapped_type; }) {
        shards[shard_of(entry.first)].insert(entry);
      } else {
        shards[shard_of(entry)].insert(entry);
      }
    }
    shards_ = std::move(shards);
    first_ = Table();
  }

  Table first_;
  std::vector<Table> shards_;
};

}  // namespace jsw::regex
