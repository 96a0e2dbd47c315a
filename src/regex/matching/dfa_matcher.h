// A lazy DFA over bytes, for a pattern that is matched often or that makes the backtracker slow.
//
// Its states are derivatives. They cost far more to make than to use, so each must be paid for with
// steps that the backtracker has spent, and there is a bound on their memory.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "base/truth.h"
#include "regex/automata/derivatives.h"

namespace jsw::regex {

class DfaMatcher {
 public:
  // With lookarounds inside each other, a single derivative can be exponential.
  static bool can_take(const Syntax& syntax);

  explicit DfaMatcher(const Syntax& syntax);

  // Takes the cost of new states from `credit`. Unknown if that or the memory runs out.
  Truth match(std::string_view text, int64_t& credit);

  size_t bytes() const;

 private:
  // A state is the index of its row in the table, or one of these.
  using State = uint32_t;
  static constexpr State kMissing = 0;
  static constexpr State kRejecting = 1;
  static constexpr State kAccepting = 2;
  static constexpr State kFirstRow = 3;

  // The columns of a row. Those of the classes of ASCII come after these.
  enum Column : uint8_t { Number, MayEnd, ContinuationByte, LeadByte, FirstClass };

  void split_columns(const AsciiSet& set);
  State state_of(const Term* term);
  State derive(State from, std::string_view text, size_t at, int64_t& credit);

  Alphabet alphabet_;
  Terms terms_{alphabet_};
  Derivatives derivatives_{terms_};
  size_t most_bytes_;
  bool has_one_wide_class_ = true;  // all characters beyond ASCII lead the same way
  std::array<uint8_t, 2 * kAsciiSize> columns_{};
  size_t width_ = FirstClass + 1;
  std::vector<State> table_;
  std::vector<const Term*> terms_by_number_;
  tsl::robin_map<const Term*, State, MixHash> states_;
  State start_;
};

}  // namespace jsw::regex
