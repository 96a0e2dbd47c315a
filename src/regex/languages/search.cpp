#include "regex/languages/search.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/languages/construction.h"
#include "regex/languages/pruner.h"

namespace jsw::regex {
namespace {

// Pruning costs more than it saves in a short search.
constexpr size_t kStepsBeforePruning = 100;

// The state with each of the replacements for one of its conjuncts.
std::vector<const Term*> replaced(Terms& terms, const Term* state, const Term* conjunct,
                                  Items replacements) {
  const Term* suffix = suffix_of(state);
  const Items items = items_of(Kind::And, suffix);
  std::vector<const Term*> conjuncts(items.begin(), items.end());
  const Term*& place = *std::ranges::find(conjuncts, conjunct);
  std::vector<const Term*> parts;
  parts.reserve(replacements.size());
  for (const Term* replacement : replacements) {
    place = replacement;
    const Term* part = terms.all_of(conjuncts);
    parts.push_back(suffix == state ? part : terms.state(part, state->right));
  }
  return parts;
}

class BestFirst {
 public:
  BestFirst(Derivatives& derivatives, const Query& query, bool depth_first)
      : derivatives_(derivatives),
        query_(query),
        depth_first_(depth_first),
        pruner_(derivatives.terms()) {}

  Outcome run(const Term* start, size_t most_steps) {
    reach({start, 0, 0, kNoRank});
    while (!queue_.empty()) {
      if (steps_ > most_steps) return {Outcome::Status::GaveUp};
      const uint32_t index = queue_.top().visit;
      queue_.pop();
      const Visit visit = visits_[index];
      const Window rest = query_.window.after(visit.depth);
      const uint64_t ending = ending_length(derivatives_, visit.state, rest, query_.repertoire);
      if (ending != kNoLimit) return found(index, ending);
      expand(visit, index);
    }
    return {.skipped_edges = skipped_edges_};
  }

 private:
  struct Visit {
    const Term* state;
    uint32_t depth;
    uint32_t parent;
    Rank by;
  };

  // Among equal estimates the deepest goes first, and then the one with the best character.
  struct Queued {
    bool operator<(const Queued& other) const {
      return std::tie(other.estimate, depth, other.by, other.visit) <
             std::tie(estimate, other.depth, by, visit);
    }

    uint64_t estimate;
    uint32_t depth;
    Rank by;
    uint32_t visit;
  };

  void reach(const Visit& visit) {
    poll();
    const Window rest = query_.window.after(visit.depth);
    const uint64_t least = visit.state->lengths.first_in(rest);
    if (least == kNoLimit) return;
    const auto [known, fresh] = depths_.try_emplace({visit.state, rest.min}, visit.depth);
    if (!fresh && (rest.max == kNoLimit || known->second <= visit.depth)) return;
    known.value() = visit.depth;
    const uint64_t estimate =
        saturating_add(depth_first_ ? 0 : visit.depth, std::max(least, visit.state->estimate));
    queue_.push({estimate, visit.depth, visit.by, static_cast<uint32_t>(visits_.size())});
    steps_ += cost_of(visit.state);
    visits_.push_back(visit);
  }

  void expand(const Visit& visit, uint32_t index) {
    const auto parts = split(derivatives_.terms(), visit.state);
    for (const Term* part : parts) reach({part, visit.depth, visit.parent, visit.by});
    if (!parts.empty() || visit.depth == query_.window.max) return;
    if (steps_ >= kStepsBeforePruning &&
        pruner_.can_skip(visit.state, query_.window.after(visit.depth)))
      return;
    for (const Edge& edge : derivatives_.edges(visit.state)) {
      if (edge.best < query_.repertoire) {
        reach({edge.target, visit.depth + 1, index, edge.best});
      } else {
        skipped_edges_ = true;
      }
    }
  }

  Outcome found(uint32_t index, uint64_t ending) const {
    const Visit& last = visits_[index];
    const uint64_t length = last.depth + ending;
    if (length > query_.longest) return {Outcome::Status::Found, length};
    std::u32string path;
    for (; visits_[index].depth > 0; index = visits_[index].parent)
      path += point_of(visits_[index].by);
    return found_string(path, last.state, ending);
  }

  Derivatives& derivatives_;
  const Query& query_;
  bool depth_first_;
  Pruner pruner_;
  size_t steps_ = 0;
  std::vector<Visit> visits_;
  std::priority_queue<Queued> queue_;
  // Once the least length is reached, the depth no longer matters, except that less is better.
  tsl::robin_map<StateAndLength, uint32_t, StateAndLength::Hash> depths_;
  bool skipped_edges_ = false;
};

}  // namespace

size_t cost_of(const Term* state) {
  constexpr size_t kPartsPerStep = 16;
  const Term* suffix = suffix_of(state);
  size_t parts = 0;
  for (const Term* conjunct : items_of(Kind::And, suffix)) {
    parts += 1 + (conjunct->kind == Kind::Not ? conjunct->left : conjunct)->items.size();
  }
  return 1 + parts / kPartsPerStep;
}

std::vector<const Term*> split_negation(Terms& terms, const Term* state) {
  const Term* suffix = suffix_of(state);
  const Term* last = items_of(Kind::And, suffix).back();
  if (last->kind != Kind::Not || last->left->kind != Kind::And) return {};
  std::vector<const Term*> negations;
  for (const Term* item : last->left->items) negations.push_back(terms.negate(item));
  return replaced(terms, state, last, negations);
}

// An intersection of several unions is left whole: splitting them all would multiply them out.
std::vector<const Term*> split(Terms& terms, const Term* state) {
  const Term* suffix = suffix_of(state);
  const Items conjuncts = items_of(Kind::And, suffix);
  const auto is_union = [](const Term* term) { return term->kind == Kind::Or; };
  if (std::ranges::count_if(conjuncts, is_union) != 1) return split_negation(terms, state);
  const Term* choice = *std::ranges::find_if(conjuncts, is_union);
  return replaced(terms, state, choice, choice->items);
}

uint64_t ending_length(Derivatives& derivatives, const Term* state, Window window,
                       Repertoire repertoire) {
  if (window.min == 0 && derivatives.accepts(state)) return 0;
  return constructible_length(state, window, repertoire);
}

Outcome found_string(const std::u32string& reversed_path, const Term* state, uint64_t ending) {
  Outcome outcome{Outcome::Status::Found, reversed_path.size() + ending};
  for (size_t i = reversed_path.size(); i > 0; --i) {
    poll();
    append_code_point(outcome.text, reversed_path[i - 1]);
  }
  construct_string(state, ending, outcome.text);
  return outcome;
}

Outcome search_best_first(Derivatives& derivatives, const Term* start, const Query& query,
                          size_t most_steps) {
  return BestFirst(derivatives, query, false).run(start, most_steps);
}

Outcome search_depth_first(Derivatives& derivatives, const Term* start, const Query& query,
                           size_t most_steps) {
  return BestFirst(derivatives, query, true).run(start, most_steps);
}

}  // namespace jsw::regex
