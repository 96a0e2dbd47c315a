#include "regex/languages/finder.h"

#include <algorithm>
#include <optional>

#include "base/error.h"
#include "base/limits.h"
#include "base/stack.h"
#include "regex/languages/large_repeats.h"
#include "regex/languages/spelling.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kLongString = 256;
constexpr size_t kFewSteps = 1000;
constexpr size_t kManySteps = 20'000;

using Is = Outcome::Is;

// Tries the search that suits the window, and then the other.
Outcome search(Derivatives& derivatives, const Term* state, const Goal& goal, size_t steps) {
  const bool is_long = goal.window.min > kLongString;
  Outcome outcome =
      (is_long ? search_by_layers : search_best_first)(derivatives, state, goal, steps);
  if (outcome.is != Is::GaveUp || goal.window.min <= 1 ||
      goal.window.min > limits::kStringSearchStates)
    return outcome;
  return (is_long ? search_best_first : search_by_layers)(derivatives, state, goal, steps);
}

// Asks about one stretch of lengths after another, with the large counts taken out.
template <class Ask>
Outcome by_stretches(Derivatives& derivatives, const Term* whole, const Goal& goal, Ask ask) {
  const CountsAsLengths parts(derivatives.terms(), whole);
  Outcome none;
  for (Goal stretch = goal;; stretch.window = {stretch.window.max + 1, goal.window.max}) {
    const Term* here = parts.whole_in(stretch.window);
    Outcome outcome = ask(derivatives, here, stretch);
    if (outcome.is != Is::None) return outcome;
    none.left_out |= outcome.left_out;
    if (stretch.window.max == goal.window.max) return none;
  }
}

Outcome try_briefly(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  if (!whole->lengths.meets(goal.window)) return {};
  return search(derivatives, derivatives.start(whole), goal, kFewSteps);
}

// A proof that there is no string, from an easier question with more answers.
std::optional<Outcome> refute(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  const Term* wider = widened(derivatives.terms(), whole);
  if (wider == whole && goal.window.min <= 1 && goal.window.max == kNoLimit) return std::nullopt;
  const Goal any_length{{std::min<uint64_t>(goal.window.min, 1), kNoLimit}, goal.repertoire, 0};
  Outcome outcome =
      search_best_first(derivatives, derivatives.start(wider), any_length, kManySteps);
  return outcome.is == Is::None ? std::optional(std::move(outcome)) : std::nullopt;
}

// Each part is asked as a question of its own, so that its counts can become lengths.
Outcome find_in_parts(Derivatives& derivatives, Items parts, const Goal& goal) {
  if (stack_is_low())
    return on_spare_stack([&] { return find_in_parts(derivatives, parts, goal); });
  Outcome none;
  for (const Term* part : parts) {
    Outcome outcome = find(derivatives, part, goal);
    if (outcome.is == Is::Found) return outcome;
    none.left_out |= outcome.left_out;
  }
  return none;
}

Outcome find_with_effort(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  Outcome outcome = try_briefly(derivatives, whole, goal);
  if (outcome.is != Is::GaveUp) return outcome;
  if (const auto parts = split_negation(derivatives.terms(), whole); !parts.empty()) {
    return find_in_parts(derivatives, parts, goal);
  }
  if (auto refuted = refute(derivatives, whole, goal)) return std::move(*refuted);
  if (const Term* fewer = narrowed(derivatives.terms(), whole); fewer != whole) {
    outcome = by_stretches(derivatives, fewer, goal, try_briefly);
    if (outcome.is == Is::Found) return outcome;
  }
  const Term* start = derivatives.start(whole);
  for (const auto attempt : {search, search_deep_first}) {
    outcome = attempt(derivatives, start, goal, kManySteps);
    if (outcome.is != Is::GaveUp) return outcome;
  }
  if (whole->lengths.min < limits::kStringSearchStates)
    outcome = search(derivatives, start, goal, limits::kStringSearchStates);
  if (outcome.is != Is::GaveUp) return outcome;
  throw Error(Fault::TooLarge, "the patterns of a string need too many states",
              "Use smaller repeat counts, or minLength and maxLength in their place.");
}

}  // namespace

Outcome find(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  if (!whole->lengths.meets(goal.window)) return {};
  if (const uint64_t length = spellable_length(whole, goal.window, goal.repertoire);
      length != kNoLimit) {
    return length > goal.longest ? Outcome{Is::Found, length} : found_string({}, whole, length);
  }
  return by_stretches(derivatives, whole, goal, find_with_effort);
}

Outcome probe(Derivatives& derivatives, const Term* state, const Goal& goal) {
  return search(derivatives, state, goal, kFewSteps);
}

}  // namespace jsw::regex
