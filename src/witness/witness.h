// A value that meets a goal, or the knowledge that there is one.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "algebra/term.h"
#include "json/value.h"

namespace jsw::witness {

// How much is known of a witness, from best to worst. A container has that of its worst part.
enum class Existence : uint8_t {
  Built,
  Unstorable,  // built, but holds U+0000, a lone surrogate or a number beyond numeric
  Unbuilt,     // certainly exists, and is too large to build
  Uncounted,   // may exist: finding out passes a limit of size
  Undecided,   // may exist: it depends on an opaque rule, or a pattern that is not regular
};

using GoalId = uint32_t;

struct Witness {
  static Witness of_scalar(json::Value value);
  static Witness opaque(Existence existence) { return {.existence = existence}; }

  bool has_value() const { return existence <= Existence::Unstorable; }
  bool is_certain() const { return existence <= Existence::Unbuilt; }

  json::Value value;
  uint64_t size = 0;  // roughly, its bytes as jsonb
  // The witnesses of a small container's children, from which more values of its kind are made.
  const Witness* parts = nullptr;
  GoalId goal = 0;
  Existence existence = Existence::Built;
};

// A fact is an atom, or a negated one, that the search has asserted. Its id is its index in a
// group.
using FactId = uint32_t;
inline constexpr FactId kNoFact = UINT32_MAX;

// Facts that cannot all hold. It may repeat one, or hold kNoFact.
using Blame = std::vector<FactId>;

// The schemas that one item, member or name must meet, each with the fact that says so.
struct Obligation {
  Term schema;
  FactId fact = kNoFact;
};
using Demand = std::vector<Obligation>;

}  // namespace jsw::witness
