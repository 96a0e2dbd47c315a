#include "regex/matching/derivative_matcher.h"

#include <memory>
#include <vector>

#include "base/stack.h"
#include "regex/automata/derivatives.h"
#include "regex/syntax/text_position.h"

namespace jsw::regex {
namespace {

using Positions = std::vector<bool>;

// Terms, with all that has been derived from them.
struct Store {
  explicit Store(Alphabet& alphabet) : terms(alphabet), derivatives(terms) {}

  Terms terms;
  Derivatives derivatives;
};

// Moves a piece to a new store, leaving the rest behind.
class Copier {
 public:
  explicit Copier(Terms& terms) : terms_(terms) {}

  const Term* copy(const Term* piece) {
    if (stack_is_low()) return on_spare_stack([&] { return copy(piece); });
    if (const auto found = copies_.find(piece); found != copies_.end()) return found->second;
    const Term* made = remake(piece);
    copies_.emplace(piece, made);
    return made;
  }

 private:
  const Term* remake(const Term* piece) {
    if (piece->kind == Kind::Empty) return terms_.empty();
    if (piece->kind == Kind::Chars) return terms_.chars(piece->chars);
    if (piece->kind == Kind::Behind) return terms_.fact(piece->min);
    if (piece->kind == Kind::Concat) return terms_.concat(copy(piece->left), copy(piece->right));
    if (piece->kind == Kind::Repeat)
      return terms_.repeat(copy(piece->left), piece->min, piece->max);
    std::vector<const Term*> items;
    for (const Term* item : piece->items) items.push_back(copy(item));
    return terms_.any_of(items);
  }

  Terms& terms_;
  tsl::robin_map<const Term*, const Term*, MixHash> copies_;
};

struct Job {
  const Syntax& syntax;
  std::string_view text;
  size_t cache_bytes;
};

class Pass {
 public:
  // `widen` is whether the pass may find too much, rather than too little, at a back-reference.
  Pass(const Job& job, bool backward, bool widen) : job_(job), backward_(backward), widen_(widen) {}

  // Calls `found` with each position where a match of the node ends, until it returns false.
  template <class Found>
  void run(NodeId id, Found found) {
    state_ = terms().concat(terms().anything(), translate(id, terms().empty()));
    size_t at = backward_ ? job_.text.size() : 0;
    for (const size_t end = job_.text.size() - at;;) {
      poll();
      Derivatives& derivatives = store_->derivatives;
      const Term* context = context_at(at);
      if (derivatives.when_empty(state_, context) == terms().anything() && !found(at)) return;
      if (at == end) return;
      state_ =
          derivatives.follow(derivatives.edges(state_, context), step(job_.text, at, backward_));
      if (terms().arena().bytes() > 2 * kept_bytes_ + job_.cache_bytes) forget();
    }
  }

 private:
  struct Fact {
    const Node* node;
    Positions matches;  // of the body of a lookaround
  };

  Terms& terms() { return store_->terms; }

  const Term* translate(NodeId id, const Term* then) {
    if (stack_is_low()) return on_spare_stack([&] { return translate(id, then); });
    poll();
    const Node& node = job_.syntax[id];
    switch (node.op) {
      case Op::Chars:
        return terms().concat(
            terms().chars(alphabet_.make(node.ascii, job_.syntax.ranges_of(node))), then);
      case Op::Sequence:
      case Op::Group:
        for (NodeId item = backward_ ? node.first_child : node.last_child; item != kNoNode;
             item = backward_ ? job_.syntax[item].next : job_.syntax[item].previous) {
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
      default:
        return terms().concat(add_fact(node), then);
    }
  }

  const Term* translate_choice(const Node& choice) {
    std::vector<const Term*> alternatives;
    for (NodeId item = choice.first_child; item != kNoNode; item = job_.syntax[item].next) {
      alternatives.push_back(translate(item, terms().empty()));
    }
    return terms().any_of(alternatives);
  }

  const Term* add_fact(const Node& node) {
    Positions matches;
    if (node.first_child != kNoNode) {
      matches.resize(job_.text.size() + 1);
      Pass inner(job_, node.op == Op::Lookahead, widen_ != node.negated);
      inner.run(node.first_child, [&](size_t at) { return matches[at] = true; });
    }
    facts_.push_back({&node, std::move(matches)});
    return terms().fact(facts_.size() - 1);
  }

  const Term* context_at(size_t at) {
    for (size_t i = pairs_.size() / 2; i < facts_.size(); ++i) {
      pairs_.insert(pairs_.end(), {terms().fact(i), nullptr});
    }
    poll(static_cast<int64_t>(facts_.size()));
    bool changed = false;
    for (size_t i = 0; i < facts_.size(); ++i) {
      const auto& [node, matches] = facts_[i];
      const bool holds =
          matches.empty() ? anchor_holds(*node, job_.text, at) : matches[at] != node->negated;
      const Term* truth = holds ? terms().anything() : terms().nothing();
      changed |= std::exchange(pairs_[2 * i + 1], truth) != truth;
    }
    if (changed) context_ = terms().context(pairs_);
    return context_;
  }

  void forget() {
    auto fresh = std::make_unique<Store>(alphabet_);
    state_ = Copier(fresh->terms).copy(state_);
    store_ = std::move(fresh);
    kept_bytes_ = terms().arena().bytes();
    pairs_.clear();
  }

  const Job& job_;
  bool backward_;
  bool widen_;
  Alphabet alphabet_;
  std::unique_ptr<Store> store_ = std::make_unique<Store>(alphabet_);
  size_t kept_bytes_ = 0;
  const Term* state_ = nullptr;
  std::vector<Fact> facts_;
  std::vector<const Term*> pairs_;  // of the context
  const Term* context_ = nullptr;
};

}  // namespace

bool sweep(const Syntax& syntax, std::string_view text, size_t cache_bytes) {
  const Job job{syntax, text, cache_bytes};
  bool matched = false;
  Pass(job, false, true).run(syntax.root(), [&](size_t) {
    matched = true;
    return false;
  });
  return matched;
}

}  // namespace jsw::regex
