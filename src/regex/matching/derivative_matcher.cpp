#include "regex/matching/derivative_matcher.h"

#include <memory>
#include <vector>

#include "base/stack.h"
#include "regex/automata/derivatives.h"
#include "regex/automata/term_map.h"
#include "regex/syntax/text_position.h"

namespace jsw::regex {
namespace {

using Positions = std::vector<bool>;

// Terms, with all that has been derived from them.
struct Cache {
  explicit Cache(Alphabet& alphabet) : terms(alphabet), derivatives(terms) {}

  Terms terms;
  Derivatives derivatives;
};

struct Input {
  const Syntax& syntax;
  std::string_view text;
  size_t cache_bytes;
};

class Pass {
 public:
  // `widen` is whether the pass may find too much, rather than too little, at a back-reference.
  Pass(const Input& input, bool backward, bool widen)
      : input_(input), backward_(backward), widen_(widen) {}

  // Calls `found` with each position where a match of the node ends, until it returns false.
  template <class Found>
  void run(NodeId id, Found found) {
    state_ = terms().concat(terms().anything(), translate(id, terms().empty()));
    size_t at = backward_ ? input_.text.size() : 0;
    for (const size_t end = input_.text.size() - at;;) {
      poll();
      Derivatives& derivatives = cache_->derivatives;
      const Term* context = context_at(at);
      if (derivatives.when_empty(state_, context) == terms().anything() && !found(at)) return;
      if (at == end) return;
      state_ =
          derivatives.follow(derivatives.edges(state_, context), step(input_.text, at, backward_));
      if (terms().arena().bytes() > 2 * kept_bytes_ + input_.cache_bytes) forget();
    }
  }

 private:
  struct Assertion {
    const Node* node;
    Positions matches;  // of the body of a lookaround
  };

  Terms& terms() { return cache_->terms; }

  const Term* translate(NodeId id, const Term* then) {
    if (stack_is_low()) return on_spare_stack([&] { return translate(id, then); });
    poll();
    const Node& node = input_.syntax[id];
    switch (node.op) {
      case Op::Chars:
        return terms().concat(
            terms().chars(alphabet_.make(node.ascii, input_.syntax.ranges_of(node))), then);
      case Op::Sequence:
      case Op::Group:
        for (NodeId item = backward_ ? node.first_child : node.last_child; item != kNoNode;
             item = backward_ ? input_.syntax[item].next : input_.syntax[item].previous) {
          then = translate(item, then);
        }
        return then;
      case Op::Choice:
        return terms().concat(translate_choice(node), then);
      case Op::Repeat:
        return terms().concat(
            terms().repeat(translate(node.first_child, terms().empty()), node.min, node.max), then);
      case Op::BackReference:
        return terms().concat(widen_ ? terms().anything() : terms().nothing(), then);
      case Op::Begin:
      case Op::End:
      case Op::WordBoundary:
      case Op::Lookahead:
      case Op::Lookbehind:
        break;
    }
    return terms().concat(add_assertion(node), then);
  }

  const Term* translate_choice(const Node& choice) {
    std::vector<const Term*> alternatives;
    for (NodeId item = choice.first_child; item != kNoNode; item = input_.syntax[item].next) {
      alternatives.push_back(translate(item, terms().empty()));
    }
    return terms().any_of(alternatives);
  }

  const Term* add_assertion(const Node& node) {
    Positions matches;
    if (node.first_child != kNoNode) {
      matches.resize(input_.text.size() + 1);
      Pass inner(input_, node.op == Op::Lookahead, widen_ != node.negated);
      inner.run(node.first_child, [&](size_t at) { return matches[at] = true; });
    }
    assertions_.push_back({&node, std::move(matches)});
    return terms().external(assertions_.size() - 1);
  }

  const Term* context_at(size_t at) {
    for (size_t i = pairs_.size() / 2; i < assertions_.size(); ++i) {
      pairs_.insert(pairs_.end(), {terms().external(i), nullptr});
    }
    poll(static_cast<int64_t>(assertions_.size()));
    bool changed = false;
    for (size_t i = 0; i < assertions_.size(); ++i) {
      const auto& [node, matches] = assertions_[i];
      const bool holds =
          matches.empty() ? anchor_holds(*node, input_.text, at) : matches[at] != node->negated;
      const Term* truth = holds ? terms().anything() : terms().nothing();
      changed |= std::exchange(pairs_[2 * i + 1], truth) != truth;
    }
    if (changed) context_ = terms().context(pairs_);
    return context_;
  }

  // Keeps the state, and drops the derivatives that led to it.
  void forget() {
    auto fresh = std::make_unique<Cache>(alphabet_);
    state_ = TermMap(fresh->terms, [&](TermMap&, const Term* term) {
      return term->kind == Kind::Behind ? fresh->terms.external(term->min) : nullptr;
    })(state_);
    cache_ = std::move(fresh);
    kept_bytes_ = terms().arena().bytes();
    pairs_.clear();
  }

  const Input& input_;
  bool backward_;
  bool widen_;
  Alphabet alphabet_;
  std::unique_ptr<Cache> cache_ = std::make_unique<Cache>(alphabet_);
  size_t kept_bytes_ = 0;
  const Term* state_ = nullptr;
  std::vector<Assertion> assertions_;
  std::vector<const Term*> pairs_;  // of the context
  const Term* context_ = nullptr;
};

}  // namespace

bool match_by_derivatives(const Syntax& syntax, std::string_view text, size_t cache_bytes) {
  const Input input{syntax, text, cache_bytes};
  bool matched = false;
  Pass(input, false, true).run(syntax.root(), [&](size_t) {
    matched = true;
    return false;
  });
  return matched;
}

}  // namespace jsw::regex
