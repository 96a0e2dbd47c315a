#include "regex/search.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/spelling.h"

namespace jsw::regex {
namespace {

class BestFirst {
 public:
  BestFirst(Derivatives& derivatives, const Goal& goal) : derivatives_(derivatives), goal_(goal) {}

  Outcome run(const Term* start, size_t most_steps) {
    reach({start, 0, 0, kNoRank});
    for (size_t steps = 0; !queue_.empty(); ++steps) {
      if (steps == most_steps) return {Outcome::Is::GaveUp};
      const uint32_t index = queue_.top().visit;
      queue_.pop();
      const Visit visit = visits_[index];
      const uint64_t ending = ending_length(derivatives_, visit.state,
                                            goal_.window.after(visit.depth), goal_.repertoire);
      if (ending != kNoLimit) return found(index, ending);
      expand(visit, index);
    }
    return {.left_out = left_out_};
  }

 private:
  struct Visit {
    const Term* state;
    uint32_t depth;
    uint32_t parent;
    Rank by;
  };

  // Among equal promises the deepest goes first, and then the one with the best character.
  struct Waiting {
    bool operator<(const Waiting& other) const {
      return std::tie(other.promise, depth, other.by, other.visit) <
             std::tie(promise, other.depth, by, visit);
    }

    uint64_t promise;
    uint32_t depth;
    Rank by;
    uint32_t visit;
  };

  void reach(const Visit& visit) {
    poll();
    const Window rest = goal_.window.after(visit.depth);
    const uint64_t least = visit.state->lengths.first_in(rest);
    if (least == kNoLimit) return;
    const auto [known, fresh] = depths_.try_emplace({visit.state, rest.min}, visit.depth);
    if (!fresh && (rest.max == kNoLimit || known->second <= visit.depth)) return;
    known.value() = visit.depth;
    queue_.push({saturating_add(visit.depth, std::max(least, visit.state->estimate)), visit.depth,
                 visit.by, static_cast<uint32_t>(visits_.size())});
    visits_.push_back(visit);
  }

  void expand(const Visit& visit, uint32_t index) {
    const auto parts = split(derivatives_.terms(), visit.state);
    for (const Term* part : parts) reach({part, visit.depth, visit.parent, visit.by});
    if (!parts.empty() || visit.depth == goal_.window.max) return;
    for (const Edge& edge : derivatives_.edges(visit.state)) {
      if (edge.best < goal_.repertoire) {
        reach({edge.target, visit.depth + 1, index, edge.best});
      } else {
        left_out_ = true;
      }
    }
  }

  Outcome found(uint32_t index, uint64_t ending) const {
    const Visit& last = visits_[index];
    const uint64_t length = last.depth + ending;
    if (length > goal_.longest) return {Outcome::Is::Found, length};
    std::u32string path;
    for (; visits_[index].depth > 0; index = visits_[index].parent)
      path += point_of(visits_[index].by);
    return found_string(path, last.state, ending);
  }

  Derivatives& derivatives_;
  const Goal& goal_;
  std::vector<Visit> visits_;
  std::priority_queue<Waiting> queue_;
  // Once the least length is reached, the depth no longer matters, except that less is better.
  tsl::robin_map<StateAndLength, uint32_t, StateAndLength::Hash> depths_;
  bool left_out_ = false;
};

}  // namespace

// An intersection of several unions is left whole: splitting them all would multiply them out.
std::vector<const Term*> split(Terms& terms, const Term* state) {
  const Term* whole = state->kind == Kind::State ? state->left : state;
  const Items conjuncts = items_of(Kind::And, whole);
  const auto is_union = [](const Term* term) { return term->kind == Kind::Or; };
  if (std::ranges::count_if(conjuncts, is_union) != 1) return {};
  std::vector<const Term*> others(conjuncts.begin(), conjuncts.end());
  const Term*& choice = *std::ranges::find_if(others, is_union);
  std::vector<const Term*> parts;
  parts.reserve(choice->items.size());
  for (const Term* alternative : choice->items) {
    choice = alternative;
    parts.push_back(terms.state(terms.all_of(others), state->right));
  }
  return parts;
}

uint64_t ending_length(Derivatives& derivatives, const Term* state, Window window,
                       Repertoire repertoire) {
  if (window.min == 0 && derivatives.accepts(state)) return 0;
  return spellable_length(state, window, repertoire);
}

Outcome found_string(const std::u32string& reversed_path, const Term* state, uint64_t ending) {
  Outcome outcome{Outcome::Is::Found, reversed_path.size() + ending};
  for (size_t i = reversed_path.size(); i > 0; --i) {
    poll();
    append_code_point(outcome.text, reversed_path[i - 1]);
  }
  spell(state, ending, outcome.text);
  return outcome;
}

Outcome search_best_first(Derivatives& derivatives, const Term* start, const Goal& goal,
                          size_t most_steps) {
  return BestFirst(derivatives, goal).run(start, most_steps);
}

}  // namespace jsw::regex
