// The nodes of a circuit by how much they took part in recent conflicts (VSIDS), in a binary heap.
#pragma once

#include <cstdint>
#include <vector>

#include "base/budget.h"

namespace jsw::witness {

class ActivityQueue {
 public:
  void clear() {
    entries_.clear();
    heap_.clear();
    increment_ = 1;
  }
  void resize(size_t nodes) { entries_.resize(nodes); }

  double activity(uint32_t node) const {
    return node < entries_.size() ? entries_[node].activity : 0;
  }

  void bump(uint32_t node) {
    entries_[node].activity += increment_;
    if (entries_[node].place != kAbsent) sift_up(node, entries_[node].place);
  }

  // Later bumps count for more.
  void decay() {
    constexpr double kGrowth = 1.05;
    constexpr double kLargest = 1e100;
    increment_ *= kGrowth;
    if (increment_ < kLargest) return;
    poll(std::ssize(entries_) / 8);
    for (Entry& entry : entries_) entry.activity /= kLargest;
    increment_ /= kLargest;
  }

  // A node that was never bumped stays out.
  void push(uint32_t node) {
    if (activity(node) == 0 || entries_[node].place != kAbsent) return;
    heap_.push_back(node);
    sift_up(node, static_cast<uint32_t>(heap_.size() - 1));
  }

  bool empty() const { return heap_.empty(); }

  uint32_t pop() {
    const uint32_t top = heap_[0];
    const uint32_t last = heap_.back();
    heap_.pop_back();
    uint32_t place = 0;
    for (uint32_t child = 1; child < heap_.size(); child = 2 * place + 1) {
      if (child + 1 < heap_.size() && is_above(heap_[child + 1], heap_[child])) ++child;
      if (!is_above(heap_[child], last)) break;
      put(heap_[child], place);
      place = child;
    }
    if (!heap_.empty()) put(last, place);
    entries_[top].place = kAbsent;
    return top;
  }

 private:
  static constexpr uint32_t kAbsent = UINT32_MAX;
  struct Entry {
    double activity = 0;
    uint32_t place = kAbsent;
  };

  bool is_above(uint32_t a, uint32_t b) const {
    return entries_[a].activity > entries_[b].activity;
  }
  void put(uint32_t node, uint32_t place) {
    heap_[place] = node;
    entries_[node].place = place;
  }
  void sift_up(uint32_t node, uint32_t place) {
    for (; place > 0 && is_above(node, heap_[(place - 1) / 2]); place = (place - 1) / 2) {
      put(heap_[(place - 1) / 2], place);
    }
    put(node, place);
  }

  std::vector<Entry> entries_;  // by node
  std::vector<uint32_t> heap_;
  double increment_ = 1;
};

}  // namespace jsw::witness
