#include "witness/containers/matching.h"

#include "base/stack.h"

namespace jsw::witness {

bool Matching::claim(uint64_t count, Candidates candidates) {
  claims_.push_back({std::move(candidates)});
  unlimited_ = false;
  for (; count > 0 && !unlimited_; --count) {
    ++round_;
    if (!gain(claims_.size() - 1)) return false;
  }
  return true;
}

// Gets the claim one more value: a free one, or one whose holder can gain another.
bool Matching::gain(size_t claim) {
  if (stack_is_low()) return on_spare_stack([&] { return gain(claim); });
  Claim& own = claims_[claim];
  own.visited = round_;
  while (!own.exhausted) {
    poll();
    const auto next = own.candidates(own.read.size());
    own.exhausted = !next;
    if (!next) break;
    if (!next->has_value()) {
      doubt_ = std::max(doubt_, next->existence);
      unlimited_ = claim + 1 == claims_.size();
      return true;
    }
    own.read.push_back(values_.intern(next->value));
    if (own.read.back() == holders_.size()) {
      holders_.push_back(claim);
      return true;
    }
  }
  for (const size_t value : own.read) {
    poll();
    if (claims_[holders_[value]].visited == round_ || !gain(holders_[value])) continue;
    holders_[value] = claim;
    return true;
  }
  return false;
}

std::vector<size_t> Matching::held_by(size_t claim) const {
  std::vector<size_t> held;
  const std::vector<size_t>& read = claims_[claim].read;
  for (size_t index = 0; index < read.size(); ++index) {
    if (holders_[read[index]] == claim) held.push_back(index);
  }
  return held;
}

}  // namespace jsw::witness
