// Breadth-first search, for a long string. Frontier n is the set of states that n characters can
// lead to. Each fixes the next, so once one comes again they repeat for ever, and the frontier of
// any length is known by a division. A string is then read backward, along the links to parents.
#include <algorithm>
#include <optional>
#include <tuple>

#include "base/budget.h"
#include "regex/languages/search.h"

namespace jsw::regex {
namespace {

class BreadthFirst {
 public:
  BreadthFirst(Derivatives& derivatives, const Query& query)
      : derivatives_(derivatives), query_(query) {}

  Outcome run(const Term* start, size_t most_steps) {
    // Meeting a state again costs far less than deriving it.
    constexpr size_t kEntriesPerStep = 8;
    add_frontier({{start, 0, 0, 0}});
    for (uint64_t depth = 0; !frontier(depth).empty(); ++depth) {
      if (auto outcome = try_ending(depth)) return std::move(*outcome);
      if (depth == query_.window.max) break;
      if (closes_cycle(depth)) return follow_cycle(depth);
      if (std::max({steps_, frontiers_.size(), entries_ / kEntriesPerStep}) > most_steps) {
        return {Outcome::Status::GaveUp};
      }
      add_frontier(successors(frontier(depth)));
    }
    return {.skipped_edges = skipped_edges_};
  }

 private:
  struct Entry {
    const Term* state;
    uint32_t parent;  // its place in the frontier before
    Rank by;
    Rank worst;  // of the characters on the way here
  };
  using Frontier = std::span<const Entry>;

  // After the cycle has closed, this takes any depth.
  Frontier frontier(uint64_t depth) const {
    if (period_ > 0 && depth > cycle_start_) {
      depth = cycle_start_ + 1 + (depth - cycle_start_ - 1) % period_;
    }
    return frontiers_[depth];
  }

  std::vector<Entry> successors(Frontier from) {
    std::vector<Entry> next;
    for (uint32_t i = 0; i < from.size(); ++i) {
      for (const Edge& edge : derivatives_.edges(from[i].state)) {
        poll();
        if (edge.best < query_.repertoire) {
          next.push_back({edge.target, i, edge.best, std::max(from[i].worst, edge.best)});
        } else {
          skipped_edges_ = true;
        }
      }
    }
    return next;
  }

  void add_frontier(std::vector<Entry> pending) {
    tsl::robin_map<const Term*, Entry, MixHash> best;
    const auto is_better = [](const Entry& a, const Entry& b) {
      return std::tie(a.worst, a.by, a.parent) < std::tie(b.worst, b.by, b.parent);
    };
    while (!pending.empty()) {
      poll();
      const Entry entry = pending.back();
      pending.pop_back();
      const auto parts = split(derivatives_.terms(), entry.state);
      for (const Term* part : parts) pending.push_back({part, entry.parent, entry.by, entry.worst});
      if (!parts.empty() || entry.state->lengths.is_none()) continue;
      Entry& known = best.try_emplace(entry.state, entry).first.value();
      if (is_better(entry, known)) known = entry;
      if (states_.insert(entry.state).second) steps_ += cost_of(entry.state);
    }
    for (const auto& [state, entry] : best) pending.push_back(entry);
    std::sort(pending.begin(), pending.end(), [](const Entry& a, const Entry& b) {
      poll();
      return a.state->hash < b.state->hash;
    });
    frontiers_.emplace_back(arena_.copy(pending));
    entries_ += pending.size();
  }

  bool closes_cycle(uint64_t depth) {
    uint64_t hash = 0;
    for (const Entry& entry : frontier(depth)) hash = mix(hash, entry.state->hash);
    const uint64_t earlier = depths_.try_emplace(hash, depth).first->second;
    if (earlier == depth ||
        !std::ranges::equal(frontier(earlier), frontier(depth), {}, &Entry::state, &Entry::state)) {
      return false;
    }
    cycle_start_ = earlier;
    period_ = depth - earlier;
    return true;
  }

  Outcome follow_cycle(uint64_t reached) {
    const uint64_t first = std::max(reached, query_.window.min);
    for (uint64_t depth = first; depth < first + period_ && depth <= query_.window.max; ++depth) {
      if (auto outcome = try_ending(depth)) return std::move(*outcome);
    }
    return {.skipped_edges = skipped_edges_};
  }

  std::optional<Outcome> try_ending(uint64_t depth) {
    const Entry* best = nullptr;
    uint64_t shortest = kNoLimit;
    for (const Entry& entry : frontier(depth)) {
      poll();
      const uint64_t ending =
          ending_length(derivatives_, entry.state, query_.window.after(depth), query_.repertoire);
      if (ending < shortest ||
          (ending == shortest && best != nullptr && entry.worst < best->worst)) {
        best = &entry;
        shortest = ending;
      }
    }
    if (best == nullptr) return std::nullopt;
    const uint64_t length = saturating_add(depth, shortest);
    if (length > query_.longest) return Outcome{Outcome::Status::Found, length};
    std::u32string path;
    for (const Entry* entry = best; depth > 0; entry = &frontier(--depth)[entry->parent]) {
      poll();
      path += point_of(entry->by);
    }
    return found_string(path, best->state, shortest);
  }

  Derivatives& derivatives_;
  const Query& query_;
  Arena arena_;
  std::vector<Frontier> frontiers_;
  size_t entries_ = 0;
  size_t steps_ = 0;
  tsl::robin_set<const Term*, MixHash> states_;
  tsl::robin_map<uint64_t, uint64_t, MixHash> depths_;  // by the hash of a frontier
  uint64_t cycle_start_ = 0;
  uint64_t period_ = 0;
  bool skipped_edges_ = false;
};

}  // namespace

Outcome search_breadth_first(Derivatives& derivatives, const Term* start, const Query& query,
                             size_t most_steps) {
  return BreadthFirst(derivatives, query).run(start, most_steps);
}

}  // namespace jsw::regex
