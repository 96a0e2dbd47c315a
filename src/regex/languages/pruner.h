// Cuts short a search for a string of P ∧ ¬Q that has run for a while, in two ways. A state is dead
// if Q includes P by their structure alone, as when a class or a count was widened. And
// a state adds nothing if the same P was searched before with less excluded (antichains: De Wulf,
// Doyen, Henzinger and Raskin 2006), which spares most subsets of Q's states.
#pragma once

#include <tsl/robin_map.h>

#include <vector>

#include "regex/automata/sharded.h"
#include "regex/languages/search.h"

namespace jsw::regex {

class Pruner {
 public:
  explicit Pruner(Terms& terms) : terms_(terms) {}

  // If this is false, the caller must follow the state's edges. Splitting it is not enough: its
  // parts would be skipped on its own account.
  bool can_skip(const Term* state, Window window);

  // True only if `large` matches wherever `small` does. Gives up after a number of steps.
  bool includes(const Term* large, const Term* small);

 private:
  static constexpr int64_t kFirstSteps = 20'000;

  struct Searched {
    const Term* excluded;
    uint64_t max_length;
  };

  bool compare(const Term* large, const Term* small);
  bool compare_chains(const Term* large, const Term* small);

  Terms& terms_;
  int64_t steps_left_ = kFirstSteps;
  Sharded<tsl::robin_map<TermPair, bool, TermPairHash>> known_;
  Sharded<tsl::robin_map<StateAndLength, std::vector<Searched>, StateAndLength::Hash>> searched_;
};

}  // namespace jsw::regex
