#include "witness/containers/matching.h"

#include "base/invariant.h"
#include "base/stack.h"

namespace jsw::witness {

bool Matching::add(uint64_t count, Candidates candidates) {
  requests_.push_back({std::move(candidates)});
  unlimited_ = false;
  for (; count > 0 && !unlimited_; --count) {
    ++round_;
    if (!augment(requests_.size() - 1)) return false;
  }
  return true;
}

// Gets the request one more value: a free one, or one whose holder can get another.
bool Matching::augment(size_t request) {
  if (stack_is_low()) return on_spare_stack([&] { return augment(request); });
  Request& own = requests_[request];
  own.visited = round_;
  while (!own.exhausted) {
    poll();
    const auto next = own.candidates(own.read.size());
    own.exhausted = !next;
    if (!next) break;
    if (!next->has_value()) {
      doubt_ = std::max(doubt_, next->existence);
      unlimited_ = request + 1 == requests_.size();
      return true;
    }
    own.read.push_back(values_.intern(next->value));
    JSW_ASSERT(own.read.back() <= holders_.size());
    if (own.read.back() == holders_.size()) {
      holders_.push_back(request);
      return true;
    }
  }
  for (const size_t value : own.read) {
    poll();
    if (requests_[holders_[value]].visited == round_ || !augment(holders_[value])) continue;
    holders_[value] = request;
    return true;
  }
  return false;
}

std::vector<size_t> Matching::held_by(size_t request) const {
  std::vector<size_t> held;
  const std::vector<size_t>& read = requests_[request].read;
  for (size_t index = 0; index < read.size(); ++index) {
    if (holders_[read[index]] == request) held.push_back(index);
  }
  return held;
}

}  // namespace jsw::witness
