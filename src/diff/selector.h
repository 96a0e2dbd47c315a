// Selects a value or a part of it, and carries terms between the two. Unlike a step of a schema, it
// can single out any name, set of names or position.
#pragma once

#include <optional>
#include <string>

#include "witness/solver.h"

namespace jsw::diff {

class WideTerms;

struct Selector {
  enum class To : uint8_t { Itself, Member, SomeMember, SomeName, Item, SomeItem };

  static Selector member(algebra::Literal name) { return {To::Member, name}; }
  static Selector some_member(Term names) { return {To::SomeMember, 0, names}; }
  static Selector some_name() { return {To::SomeName}; }
  static Selector item(size_t position) { return {To::Item, static_cast<uint32_t>(position)}; }
  static Selector some_item(size_t first) { return {To::SomeItem, static_cast<uint32_t>(first)}; }

  // The values that have such a part, and in which it meets `local`.
  Term reach(algebra::Terms& terms, Term local) const;

  // What such a part of a value that meets `whole` is certain to meet. It may say too little.
  Term project(WideTerms& wide, Term whole) const;

  struct Part {
    const json::Value* value;
    size_t index;  // among the items or the members
    Truth is_selected = Truth::Yes;
  };
  // The members or items of a container that may be selected.
  std::vector<Part> parts(witness::Solver& solver, json::Value container) const;

  // Moves to such a part that meets `local`, and adds its token to the pointer. Without a value,
  // it is only the token, and only where the selector has a name or a position. False if not.
  bool follow(WideTerms& wide, Term local, std::optional<json::Value>& value,
              std::string& pointer) const;

  To to = To::Itself;
  uint32_t key = 0;  // a name or a position
  Term names;
};

// An atom that says "every such part meets a schema", or "some such part does".
struct Quantifier {
  static std::optional<Quantifier> of(const algebra::Terms& terms, algebra::Formula atom);

  // The same about another schema, as a term.
  Term with(algebra::Terms& terms, Term other) const {
    return is_some ? selector.reach(terms, other) : !selector.reach(terms, !other);
  }

  Selector selector;
  bool is_some = false;
  Term schema;
};

}  // namespace jsw::diff
