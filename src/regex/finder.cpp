#include "regex/finder.h"

#include <algorithm>
#include <optional>

#include "base/error.h"
#include "base/stack.h"
#include "regex/spelling.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kLargeCount = 24;
constexpr uint64_t kLongString = 256;
constexpr size_t kFewSteps = 1000;
constexpr size_t kManySteps = 30'000;
constexpr size_t kMostSteps = 250'000;

using Is = Outcome::Is;

bool has_large_count(const Term* term) {
  return term->kind == Kind::Repeat &&
         (term->max == kNoLimit ? term->min : term->max) > kLargeCount;
}

// A whole with the same strings as the chain, among those within the chain's bounds on length, and
// with no large count; or null. All of the chain but that one repeat must have a fixed length.
const Term* without_count(Terms& terms, const Term* chain) {
  if (chain->lengths.min < kLargeCount && chain->lengths.max < kLargeCount) return nullptr;
  std::vector<const Term*> links;
  for (const Term* rest = chain; rest != nullptr;
       rest = rest->kind == Kind::Concat ? rest->right : nullptr) {
    poll();
    links.push_back(rest->kind == Kind::Concat ? rest->left : rest);
  }
  const auto is_varying = [](const Term* link) { return !link->lengths.is_fixed(); };
  const auto varying = std::ranges::count_if(links, is_varying);
  const auto counted = varying == 0 ? std::ranges::max_element(links, {}, &Term::max)
                                    : std::ranges::find_if(links, is_varying);
  if (varying > 1 || !has_large_count(*counted) || is_varying((*counted)->left)) return nullptr;
  // Bounds that were cut short are not exact.
  const bool max_is_exact = (chain->lengths.max == kNoLimit) == ((*counted)->max == kNoLimit);
  if (chain->lengths.min >= kCountLimit || !max_is_exact) return nullptr;
  *counted = terms.repeat((*counted)->left, 0, kNoLimit);
  const Term* opened = terms.empty();
  for (size_t i = links.size(); i > 0; --i) opened = terms.concat(links[i - 1], opened);
  return opened;
}

// The conjuncts of a whole, each of which may hold only within bounds on the length.
class CountsAsLengths {
 public:
  CountsAsLengths(Terms& terms, const Term* whole) : terms_(terms) {
    for (const Term* conjunct : items_of(Kind::And, whole)) {
      if (conjunct->kind != Kind::Not) {
        add(conjunct, false);
      } else {
        for (const Term* excluded : items_of(Kind::Or, conjunct->left)) add(excluded, true);
      }
    }
    if (!changed_) parts_ = {{whole, {}, false}};
  }

  // A whole that is right from the start of the window on. Cuts the window to where it stays right.
  const Term* whole_in(Window& window) const {
    std::vector<const Term*> conjuncts;
    for (const auto& [term, bounds, negated] : parts_) {
      poll();
      if (window.min < bounds.min) window.max = std::min(window.max, bounds.min - 1);
      const bool inside = bounds.min <= window.min && window.min <= bounds.max;
      if (inside) window.max = std::min(window.max, bounds.max);
      const Term* here = inside ? term : terms_.nothing();
      conjuncts.push_back(negated ? terms_.negate(here) : here);
    }
    return terms_.all_of(conjuncts);
  }

 private:
  struct Part {
    const Term* term;
    Window bounds;
    bool negated;
  };

  void add(const Term* term, bool negated) {
    const Term* opened = without_count(terms_, term);
    changed_ |= opened != nullptr;
    parts_.push_back(opened == nullptr
                         ? Part{term, {}, negated}
                         : Part{opened, {term->lengths.min, term->lengths.max}, negated});
  }

  Terms& terms_;
  std::vector<Part> parts_;
  bool changed_ = false;
};

// A larger language with fewer states: no assertions and no large counts, except under a Not.
class Widener {
 public:
  explicit Widener(Terms& terms) : terms_(terms) {}

  const Term* widen(const Term* term) {
    if (stack_is_low()) return on_spare_stack([&] { return widen(term); });
    if (const auto found = known_.find(term); found != known_.end()) return found->second;
    const Term* wider = widen_parts(term);
    known_.emplace(term, wider);
    return wider;
  }

 private:
  const Term* widen_parts(const Term* term) {
    if (term->kind == Kind::Ahead || term->kind == Kind::Behind) return terms_.empty();
    if (term->kind == Kind::Concat) return terms_.concat(widen(term->left), widen(term->right));
    if (term->kind == Kind::Repeat) {
      return terms_.repeat(widen(term->left), std::min(term->min, kLargeCount),
                           has_large_count(term) ? kNoLimit : term->max);
    }
    if (term->items.empty()) return term;
    std::vector<const Term*> items;
    for (const Term* item : term->items) items.push_back(widen(item));
    return term->kind == Kind::Or ? terms_.any_of(items) : terms_.all_of(items);
  }

  Terms& terms_;
  tsl::robin_map<const Term*, const Term*, MixHash> known_;
};

// Tries the search that suits the window, and then the other.
Outcome search(Derivatives& derivatives, const Term* state, const Goal& goal, size_t steps) {
  const bool is_long = goal.window.min > kLongString;
  Outcome outcome =
      (is_long ? search_by_layers : search_best_first)(derivatives, state, goal, steps);
  if (outcome.is != Is::GaveUp || goal.window.min <= 1 || goal.window.min > kMostSteps)
    return outcome;
  return (is_long ? search_best_first : search_by_layers)(derivatives, state, goal, steps);
}

// A proof that there is no string, from an easier question with more answers.
std::optional<Outcome> refute(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  const Term* wider = Widener(derivatives.terms()).widen(whole);
  if (wider == whole && goal.window.min <= 1 && goal.window.max == kNoLimit) return std::nullopt;
  const Goal any_length{{std::min<uint64_t>(goal.window.min, 1), kNoLimit}, goal.repertoire, 0};
  Outcome outcome =
      search_best_first(derivatives, derivatives.start(wider), any_length, kManySteps);
  return outcome.is == Is::None ? std::optional(std::move(outcome)) : std::nullopt;
}

Outcome find_with_effort(Derivatives& derivatives, const Term* whole, const Goal& goal) {
  if (!whole->lengths.meets(goal.window)) return {};
  const Term* start = derivatives.start(whole);
  Outcome outcome = search(derivatives, start, goal, kFewSteps);
  if (outcome.is != Is::GaveUp) return outcome;
  if (auto refuted = refute(derivatives, whole, goal)) return std::move(*refuted);
  if (goal.window.min > 1) outcome = search(derivatives, start, goal, kManySteps);
  if (outcome.is == Is::GaveUp) outcome = search(derivatives, start, goal, kMostSteps);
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
  const CountsAsLengths parts(derivatives.terms(), whole);
  Outcome none;
  for (Goal stretch = goal;; stretch.window = {stretch.window.max + 1, goal.window.max}) {
    const Term* here = parts.whole_in(stretch.window);
    Outcome outcome = find_with_effort(derivatives, here, stretch);
    if (outcome.is == Is::Found) return outcome;
    none.left_out |= outcome.left_out;
    if (stretch.window.max == goal.window.max) return none;
  }
}

Outcome probe(Derivatives& derivatives, const Term* state, const Goal& goal) {
  return search(derivatives, state, goal, kFewSteps);
}

}  // namespace jsw::regex
