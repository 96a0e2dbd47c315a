// The searches for one string of a state, and what they share.
//
// They follow the alternatives of a state one by one, as an NFA would, and determinise only what is
// negated. Each is complete, and each may give up at a limit on its work. The limits count steps of
// the search, never derivatives made, so an answer does not depend on what was asked before.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "regex/automata/derivatives.h"

namespace jsw::regex {

struct Query {
  Window window;
  Repertoire repertoire;
  uint64_t longest;  // a longer string is found, but not built
};

struct Outcome {
  enum class Status : uint8_t { Found, None, GaveUp };

  Status status = Status::None;
  uint64_t length = 0;
  std::string text{};
  // With None: some edge was left out for lying beyond the repertoire.
  bool skipped_edges = false;
};

// A state, with the characters that must still be read from it.
struct StateAndLength {
  struct Hash {
    size_t operator()(const StateAndLength& key) const { return mix(key.length, key.state->hash); }
  };
  bool operator==(const StateAndLength&) const = default;

  const Term* state;
  uint64_t length;
};

// Best first. Its work grows with the least length asked for.
Outcome search_best_first(Derivatives& derivatives, const Term* start, const Query& query,
                          size_t most_steps);

// The same, but it follows one way to its end before the next, and so may find a long string soon.
Outcome search_depth_first(Derivatives& derivatives, const Term* start, const Query& query,
                           size_t most_steps);

// Through the sets of states after 0, 1, 2... characters, until they repeat. Its work grows with
// the automaton, whatever the length.
Outcome search_breadth_first(Derivatives& derivatives, const Term* start, const Query& query,
                             size_t most_steps);

// The steps that a state counts as: more than one if it has many parts.
size_t cost_of(const Term* state);

// States whose union is the given one, or none if it is better not split.
std::vector<const Term*> split(Terms& terms, const Term* state);

// The same, only by De Morgan's law, for a state that excludes an intersection.
std::vector<const Term*> split_negation(Terms& terms, const Term* state);

// The least length, in the window, of a string with which the state can end at once or that
// construct_string() can give; otherwise kNoLimit.
uint64_t ending_length(Derivatives& derivatives, const Term* state, Window window,
                       Repertoire repertoire);

// The outcome for a path, given from its last character to its first, and the ending of its state.
Outcome found_string(const std::u32string& reversed_path, const Term* state, uint64_t ending);

}  // namespace jsw::regex
