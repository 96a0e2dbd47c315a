// Symbolic derivatives (Brzozowski 1964; Owens, Reppy and Turon 2009): the edges of a term split
// the alphabet into classes, and say for each what the rest of the string must match.
//
// A lookahead becomes a conjunct of what follows it. A lookbehind needs the past, so a context runs
// beside the term and derives `anything·body·Mark` for each one. The lookbehind holds where that
// has reached the Mark, provided that the lookaheads which it met on the way come true.
#pragma once

#include <tsl/robin_map.h>

#include <vector>

#include "regex/automata/terms.h"

namespace jsw::regex {

class Derivatives {
 public:
  explicit Derivatives(Terms& terms) : terms_(terms) {}

  Terms& terms() const { return terms_; }

  // The state of a suffix at the start of the string. A state is a term that needs no context.
  const Term* start(const Term* suffix);

  // Disjoint, in the order of their best characters, and with none that leads to nothing.
  Edges edges(const Term* term, const Term* context = nullptr);
  const Term* follow(Edges edges, char32_t point) const;

  // Whether the string may end here.
  bool accepts(const Term* term, const Term* context = nullptr);

  // What the rest of the string must match for the infix to match the empty string here.
  const Term* when_empty(const Term* infix, const Term* context);

 private:
  using Transitions = std::vector<Edge>;  // like edges, but they may overlap

  const Term* when_behind(const Term* behind, const Term* context);
  const Term* when_marked(const Term* tracker, const Term* context);

  Edges derive(const Term* term, const Term* context);
  Transitions transitions_of(Items terms, const Term* context);
  void consume(const Term* infix, const Term* then, const Term* guard, const Term* context,
               Transitions& transitions);
  Edges derive_context(const Term* context);
  Edges derive_state(const Term* state);

  template <class Target>
  Edges by_minterms(const Transitions& transitions, Target target_of);
  template <class Combine>
  Edges combine(const Transitions& transitions, Combine combined);
  Edges keep(Transitions& edges);

  Terms& terms_;
  Sharded<tsl::robin_map<TermPair, Edges, TermPairHash>> in_context_;
};

}  // namespace jsw::regex
