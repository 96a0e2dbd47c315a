// The search for a long string. Layer n is the set of states that n characters can lead to. Each
// layer fixes the next, so once one comes again they repeat for ever, and the layer of any length
// is known by a division. A string is then read backward, along each state's link to the layer
// before.
#include <algorithm>
#include <optional>
#include <tuple>

#include "base/budget.h"
#include "regex/languages/search.h"

namespace jsw::regex {
namespace {

class Layers {
 public:
  Layers(Derivatives& derivatives, const Goal& goal) : derivatives_(derivatives), goal_(goal) {}

  Outcome run(const Term* start, size_t most_steps) {
    // Meeting a state again costs far less than deriving it.
    constexpr size_t kEntriesPerStep = 8;
    add_layer({{start, 0, 0, 0}});
    for (uint64_t depth = 0; !layer(depth).empty(); ++depth) {
      if (auto outcome = try_ending(depth)) return std::move(*outcome);
      if (depth == goal_.window.max) break;
      if (closes_cycle(depth)) return go_round(depth);
      if (std::max({steps_, layers_.size(), entries_ / kEntriesPerStep}) > most_steps) {
        return {Outcome::Is::GaveUp};
      }
      add_layer(successors(layer(depth)));
    }
    return {.left_out = left_out_};
  }

 private:
  struct Entry {
    const Term* state;
    uint32_t parent;  // its place in the layer before
    Rank by;
    Rank worst;  // of the characters on the way here
  };
  using Layer = std::span<const Entry>;

  // After the cycle has closed, this takes any depth.
  Layer layer(uint64_t depth) const {
    if (period_ > 0 && depth > cycle_start_) {
      depth = cycle_start_ + 1 + (depth - cycle_start_ - 1) % period_;
    }
    return layers_[depth];
  }

  std::vector<Entry> successors(Layer from) {
    std::vector<Entry> next;
    for (uint32_t i = 0; i < from.size(); ++i) {
      for (const Edge& edge : derivatives_.edges(from[i].state)) {
        poll();
        if (edge.best < goal_.repertoire) {
          next.push_back({edge.target, i, edge.best, std::max(from[i].worst, edge.best)});
        } else {
          left_out_ = true;
        }
      }
    }
    return next;
  }

  void add_layer(std::vector<Entry> pending) {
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
    layers_.emplace_back(arena_.copy(pending));
    entries_ += pending.size();
  }

  bool closes_cycle(uint64_t depth) {
    uint64_t hash = 0;
    for (const Entry& entry : layer(depth)) hash = mix(hash, entry.state->hash);
    const uint64_t earlier = depths_.try_emplace(hash, depth).first->second;
    if (earlier == depth ||
        !std::ranges::equal(layer(earlier), layer(depth), {}, &Entry::state, &Entry::state)) {
      return false;
    }
    cycle_start_ = earlier;
    period_ = depth - earlier;
    return true;
  }

  Outcome go_round(uint64_t reached) {
    const uint64_t first = std::max(reached, goal_.window.min);
    for (uint64_t depth = first; depth < first + period_ && depth <= goal_.window.max; ++depth) {
      if (auto outcome = try_ending(depth)) return std::move(*outcome);
    }
    return {.left_out = left_out_};
  }

  std::optional<Outcome> try_ending(uint64_t depth) {
    const Entry* best = nullptr;
    uint64_t shortest = kNoLimit;
    for (const Entry& entry : layer(depth)) {
      poll();
      const uint64_t ending =
          ending_length(derivatives_, entry.state, goal_.window.after(depth), goal_.repertoire);
      if (ending < shortest ||
          (ending == shortest && best != nullptr && entry.worst < best->worst)) {
        best = &entry;
        shortest = ending;
      }
    }
    if (best == nullptr) return std::nullopt;
    const uint64_t length = saturating_add(depth, shortest);
    if (length > goal_.longest) return Outcome{Outcome::Is::Found, length};
    std::u32string path;
    for (const Entry* entry = best; depth > 0; entry = &layer(--depth)[entry->parent]) {
      poll();
      path += point_of(entry->by);
    }
    return found_string(path, best->state, shortest);
  }

  Derivatives& derivatives_;
  const Goal& goal_;
  Arena arena_;
  std::vector<Layer> layers_;
  size_t entries_ = 0;
  size_t steps_ = 0;
  tsl::robin_set<const Term*, MixHash> states_;
  tsl::robin_map<uint64_t, uint64_t, MixHash> depths_;  // by the hash of a layer
  uint64_t cycle_start_ = 0;
  uint64_t period_ = 0;
  bool left_out_ = false;
};

}  // namespace

Outcome search_by_layers(Derivatives& derivatives, const Term* start, const Goal& goal,
                         size_t most_steps) {
  return Layers(derivatives, goal).run(start, most_steps);
}

}  // namespace jsw::regex
