// A schema with some of its assertions left out, so that it can only accept more. Leaving a keyword
// out under `not`, `if` or `oneOf` could make it accept less, so a `not` or an `if` stays or goes
// as a whole, and a `oneOf` is read as an `anyOf` and the assertion that no two branches match.
#pragma once

#include <tsl/robin_map.h>

#include <functional>

#include "questions/context.h"

namespace jsw::questions {

// A keyword that can be left out. Those that only lead to subschemas are not among them, except for
// a reference that closes a cycle.
struct Assertion {
  const schema::Node* node = nullptr;
  const schema::Keyword* keyword = nullptr;

  uint64_t key() const { return key_of(*node, *keyword); }
  std::string pointer() const;
};

struct Selection {
  std::function<bool(const schema::Node&)> enters;  // if not, the subschema is read as `true`
  std::function<bool(const Assertion&)> keeps;
};

// Translates on demand, so the selection is asked only about what the search reaches. Its terms
// must not be solved after it is gone.
class Relaxation final : private algebra::Definer {
 public:
  using Term = algebra::Term;

  Relaxation(Context& context, const std::vector<bool>& on_cycle, Selection selection)
      : context_(context), on_cycle_(on_cycle), selection_(std::move(selection)) {}
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;

  Term term(const schema::Node& node);
  // Context::reach, where a condition that is left out asks nothing.
  Term reach(const Step& step, Term local);
  // The subschemas that have been translated.
  const std::vector<const schema::Node*>& entered() const { return entered_; }

 private:
  Term define(uint32_t key) override { return term(*deferred_[key]); }
  Term guarded(const schema::Node& node);
  Term term(const schema::Node& node, const schema::Keyword& keyword);
  Term everywhere(const schema::Node& node, const schema::Keyword& keyword);
  Term choice(const schema::Node& node, const schema::Keyword& keyword);
  bool keeps(const schema::Node& node, const schema::Keyword& keyword) const {
    return selection_.keeps({&node, &keyword});
  }

  Context& context_;
  const std::vector<bool>& on_cycle_;
  Selection selection_;
  tsl::robin_map<uint64_t, Term, MixHash> terms_;  // by node, as is the next
  tsl::robin_map<uint64_t, Term, MixHash> variables_;
  std::vector<const schema::Node*> deferred_;
  std::vector<const schema::Node*> entered_;
};

// The values that match two or more branches of a `oneOf`.
algebra::Term two_of(algebra::Terms& terms, std::span<const algebra::Term> branches);

}  // namespace jsw::questions
