#include "regex/languages/finder.h"

#include <algorithm>
#include <optional>

#include "base/error.h"
#include "base/limits.h"
#include "base/shortcuts.h"
#include "base/stack.h"
#include "regex/automata/term_map.h"
#include "regex/languages/construction.h"
#include "regex/languages/large_repeats.h"
#include "regex/syntax/text_position.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kLongString = 256;
constexpr size_t kFewSteps = 1000;
constexpr size_t kManySteps = 20'000;

using Status = Outcome::Status;

// Tries the search that suits the window, and then the other.
Outcome search(Derivatives& derivatives, const Term* state, const Query& query, size_t steps) {
  const bool is_long = query.window.min > kLongString;
  Outcome outcome =
      (is_long ? search_breadth_first : search_best_first)(derivatives, state, query, steps);
  if (outcome.status != Status::GaveUp || query.window.min <= 1 ||
      query.window.min > limits::kStringSearchStates)
    return outcome;
  return (is_long ? search_best_first : search_breadth_first)(derivatives, state, query, steps);
}

// Asks about one range of lengths after another, with the large counts taken out.
template <class Ask>
Outcome by_length_ranges(Derivatives& derivatives, const Term* suffix, const Query& query,
                         Ask ask) {
  const RepeatsAsLengths parts(derivatives.terms(), suffix);
  Outcome none;
  for (Query part = query;; part.window = {part.window.max + 1, query.window.max}) {
    const Term* here = parts.term_in(part.window);
    Outcome outcome = ask(derivatives, here, part);
    if (outcome.status != Status::None) return outcome;
    none.skipped_edges |= outcome.skipped_edges;
    if (part.window.max == query.window.max) return none;
  }
}

Outcome find_briefly(Derivatives& derivatives, const Term* suffix, const Query& query) {
  if (!suffix->lengths.meets(query.window)) return {};
  return search(derivatives, derivatives.start(suffix), query, kFewSteps);
}

// A count before $, as in a.{30}$, has exponentially many states forward, and few backward.
Outcome search_backward(Derivatives& derivatives, const Term* suffix, const Query& query,
                        size_t steps) {
  const Term* backward =
      may_use("backward search") ? reversed(derivatives.terms(), suffix) : nullptr;
  if (backward == nullptr || backward == suffix) return {Status::GaveUp};
  Outcome outcome = search(derivatives, backward, query, steps);
  std::string text;
  for (size_t at = outcome.text.size(); at > 0; poll())
    append_code_point(text, step(outcome.text, at, true));
  outcome.text = std::move(text);
  return outcome;
}

// A proof that there is no string, from an easier question with more answers.
std::optional<Outcome> refute(Derivatives& derivatives, const Term* suffix, const Query& query) {
  const Term* wider = over_approximation(derivatives.terms(), suffix);
  if (wider == suffix && query.window.min <= 1 && query.window.max == kNoLimit) return std::nullopt;
  const Query any_length{{std::min<uint64_t>(query.window.min, 1), kNoLimit}, query.repertoire, 0};
  Outcome outcome =
      search_best_first(derivatives, derivatives.start(wider), any_length, kManySteps);
  return outcome.status == Status::None ? std::optional(std::move(outcome)) : std::nullopt;
}

// Each part is asked as a question of its own, so that its counts can become lengths.
Outcome find_in_parts(Derivatives& derivatives, Items parts, const Query& query) {
  if (stack_is_low())
    return on_spare_stack([&] { return find_in_parts(derivatives, parts, query); });
  Outcome none;
  for (const Term* part : parts) {
    Outcome outcome = find(derivatives, part, query);
    if (outcome.status == Status::Found) return outcome;
    none.skipped_edges |= outcome.skipped_edges;
  }
  return none;
}

Outcome find_thoroughly(Derivatives& derivatives, const Term* suffix, const Query& query) {
  Outcome outcome = find_briefly(derivatives, suffix, query);
  if (outcome.status != Status::GaveUp) return outcome;
  if (const auto parts = split_negation(derivatives.terms(), suffix); !parts.empty()) {
    return find_in_parts(derivatives, parts, query);
  }
  outcome = search_backward(derivatives, suffix, query, kFewSteps);
  if (outcome.status != Status::GaveUp) return outcome;
  if (auto refuted = refute(derivatives, suffix, query)) return std::move(*refuted);
  if (const Term* fewer = under_approximation(derivatives.terms(), suffix); fewer != suffix) {
    outcome = by_length_ranges(derivatives, fewer, query, find_briefly);
    if (outcome.status == Status::Found) return outcome;
  }
  const Term* start = derivatives.start(suffix);
  for (const auto attempt : {search, search_depth_first}) {
    outcome = attempt(derivatives, start, query, kManySteps);
    if (outcome.status != Status::GaveUp) return outcome;
  }
  outcome = search_backward(derivatives, suffix, query, kManySteps);
  if (outcome.status == Status::GaveUp && suffix->lengths.min < limits::kStringSearchStates)
    outcome = search(derivatives, start, query, limits::kStringSearchStates);
  if (outcome.status != Status::GaveUp) return outcome;
  throw Error(Fault::TooLarge, "the patterns of a string need too many states",
              "Use smaller repeat counts, or minLength and maxLength in their place.");
}

}  // namespace

const Term* reversed(Terms& terms, const Term* suffix) {
  bool has_assertion = false;
  const Term* image = TermMap(terms, [&](TermMap& map, const Term* term) -> const Term* {
    has_assertion |= term->kind == Kind::Ahead || term->kind == Kind::Behind;
    if (has_assertion) return term;
    if (term->kind == Kind::Not) return terms.negate(map(term->left));
    if (term->kind != Kind::Concat) return nullptr;
    const Term* chain = terms.empty();
    for (const Term* link : links_of(term)) chain = terms.concat(map(link), chain);
    return chain;
  })(suffix);
  return has_assertion ? nullptr : image;
}

Outcome find(Derivatives& derivatives, const Term* suffix, const Query& query) {
  if (!suffix->lengths.meets(query.window)) return {};
  if (const uint64_t length = constructible_length(suffix, query.window, query.repertoire);
      length != kNoLimit) {
    return length > query.longest ? Outcome{Status::Found, length}
                                  : found_string({}, suffix, length);
  }
  return by_length_ranges(derivatives, suffix, query, find_thoroughly);
}

Outcome probe(Derivatives& derivatives, const Term* state, const Query& query) {
  return search(derivatives, state, query, kFewSteps);
}

}  // namespace jsw::regex
