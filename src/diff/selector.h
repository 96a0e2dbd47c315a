// Selects a value or a part of it, and carries terms between the two. Unlike a step of a schema, it
// can single out any name, set of names or position.
#pragma once

#include <optional>
#include <string>

#include "witness/solver.h"

namespace jsw::diff {

using algebra::Term;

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
  Term project(witness::Solver& solver, Term whole) const;

  // Such a part that meets `local`, whose token is added to the pointer. Without a value, it is
  // only the token, and only where the selector says which. False if the part is not known.
  bool follow(witness::Solver& solver, Term local, std::optional<json::Value>& value,
              std::string& pointer) const;

  To to = To::Itself;
  uint32_t key = 0;  // a name or a position
  Term names;
};

}  // namespace jsw::diff
