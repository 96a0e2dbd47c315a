// The algebra, in both of the paper's forms at once. A term is a node of a shared graph and a sign.
// With the sign read as ¬, this is the algebra with negation. Read through the right-hand column
// below, it is the not-eliminated algebra. Not-completion is therefore free: every variable has its
// complement, and S ∧ ¬S is seen by comparing two integers.
//
// Terms come at two levels. A *schema* speaks of all values, and is kept canonical: one typed group
// for each of the six types. A *formula* speaks of the values of one type, so that its operators
// need no "if the value is an object" and its complement needs no type.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>

namespace jsw::algebra {

class Term {
 public:
  constexpr Term() = default;  // true
  static constexpr Term of_node(uint32_t index) { return Term(index << 1); }

  constexpr uint32_t index() const { return bits_ >> 1; }
  constexpr uint32_t bits() const { return bits_; }
  constexpr bool negated() const { return (bits_ & 1) != 0; }
  constexpr Term positive() const { return Term(bits_ & ~1U); }
  constexpr Term operator!() const { return Term(bits_ ^ 1); }
  constexpr Term negated_if(bool flip) const { return flip ? !*this : *this; }

  friend constexpr auto operator<=>(Term, Term) = default;

 private:
  explicit constexpr Term(uint32_t bits) : bits_(bits) {}
  uint32_t bits_ = 0;
};

using Formula = Term;

inline constexpr Term kTrue;
inline constexpr Term kFalse = !kTrue;

// A number or a string that the terms mention, by its place in their table.
using Literal = uint32_t;

// Counts from here on are beyond anything that can be built. Node::count stops at this value, and
// the exact count is the node's literal.
inline constexpr uint64_t kHugeCount = uint64_t{1} << 62;

// clang-format off
enum class Op : uint8_t {
  //                 what it says                                 its complement
  True,           //                                              false
  // Schemas
  Typed,          // args[type] holds                             the same, of the complements
  Variable,       // its definition holds                         the paper's not_x
  Deferred,       // all args hold, some of them variables        or
  // Formulas of any type
  And,            // all args hold                                or
  OneOf,          // exactly one of args holds                    none, or two
  // Atoms
  Rule,           // of any type: opaque rule `key` holds         it does not
  IsTrue,         // the boolean is true                          it is false
  In,             // the number or string is in set `key`         it is not
  AtLeast,        // ≥ literal `key`                              <
  Above,          // > literal `key`                              ≤
  MultipleOf,     // of literal `key`                             notMulOf
  MinLength,      // `count` code points or more                  fewer
  Pattern,        // matches pattern `key`                        notPattern
  MinItems,       // `count` items or more                        fewer
  Item,           // an item at `position` meets args[0]          there is one, and it does not
  Contains,       // `count` or more items from `position` on     fewer do; for a count of one,
                  //   meet args[0]                                 `items` with a tail
  Unique,         // all items differ                             repeatedItems
  MinProperties,  // `count` members or more                      fewer
  Property,       // a member named `key` meets args[0]           there is one, and it does not
  Members,        // members whose name meets args[1] meet args[0]  pattReq: one of them does not
};
// clang-format on

struct Node {
  Op op = Op::True;
  bool recursive = false;  // a variable occurs in it
  bool has_rule = false;   // it is a Rule, or an And or OneOf with one below it in place
  uint32_t key = 0;
  uint32_t position = 0;
  // A guess at the size of a witness of the node, and of its complement. It only orders choices.
  std::array<uint16_t, 2> weight{};
  uint64_t count = 0;
  std::span<const Term> args;
};

}  // namespace jsw::algebra

// Every layer above speaks of these.
namespace jsw {
using algebra::Formula;
using algebra::kFalse;
using algebra::kTrue;
using algebra::Term;
}  // namespace jsw
