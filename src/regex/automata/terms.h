// Regular expressions with intersection, complement and lookaround, interned and simplified as they
// are made, so that equal languages are often one pointer and derivatives are finitely many.
//
// A term is read in one of two ways. As an infix it matches some part of the string, and its
// assertions see what lies around. As a suffix it matches all the rest of the string. And and Not
// are only ever suffixes, and enter an infix through Ahead: `(?!a)b` is Ahead(Not(a·anything))·b.
#pragma once

#include <tsl/robin_set.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/arena.h"
#include "base/invariant.h"
#include "regex/automata/alphabet.h"
#include "regex/automata/lengths.h"
#include "regex/automata/sharded.h"

namespace jsw::regex {

enum class Kind : uint8_t {
  Nothing,
  Empty,    // the empty string
  Chars,    // chars
  Concat,   // left, right
  Repeat,   // left, min, max
  Or,       // items
  And,      // items, of which only the last may be a Not
  Not,      // left
  Ahead,    // holds where the rest of the string is in left
  Behind,   // holds where left, begun at the start of the string, has reached its Mark
  Mark,     // ends the body of a lookbehind
  Context,  // items: each Behind, followed by what has become of its left
  State,    // the suffix left, in the Context right
};

struct Term;
using Items = std::span<const Term* const>;

struct Edge {
  CharClass chars;
  const Term* target;
  Rank best = 0;
};
using Edges = std::span<const Edge>;

struct Term {
  Kind kind;
  bool nullable = false;      // matches the empty string wherever it stands
  bool looks_back = false;    // has a Behind, and so needs a context
  bool marked = false;        // ends in a Mark
  bool is_rigid = false;      // a fixed row of classes, with no choice and no assertion
  bool is_printable = false;  // its strings surely have only printable ASCII
  Rank worst_rank = 0;        // of the characters that construct_string() may use
  const Term* left = nullptr;
  const Term* right = nullptr;
  Items items{};
  uint64_t min = 0;
  uint64_t max = 0;
  CharClass chars{};
  Lengths lengths{};
  uint64_t estimate = 0;  // of the characters needed; it may be too high
  uint64_t hash = 0;      // of the structure: terms are ordered by it, never by address or age
  uint64_t shape = 0;     // the same, without the counts along a chain of Concats
  mutable const Edges* edges = nullptr;  // once derived, if the term needs no context
};

// A chain, which is a list of Concats, seen as body{min,max}·tail.
// The empty string is its own head and tail.
struct Link {
  Link(const Term* chain, const Term* empty)
      : head(chain->kind == Kind::Concat ? chain->left : chain),
        tail(chain->kind == Kind::Concat ? chain->right : empty),
        body(head->kind == Kind::Repeat ? head->left : head),
        min(head->kind == Kind::Repeat ? head->min : 1),
        max(head->kind == Kind::Repeat ? head->max : 1) {}

  const Term* head;
  const Term* tail;
  const Term* body;
  uint64_t min;
  uint64_t max;
};

using TermPair = std::pair<const Term*, const Term*>;
struct TermPairHash {
  size_t operator()(const TermPair& pair) const { return mix(pair.first->hash, pair.second->hash); }
};

class Terms {
 public:
  explicit Terms(Alphabet& alphabet);

  const Term* nothing() const { return nothing_; }
  const Term* empty() const { return empty_; }
  const Term* anything() const { return anything_; }

  const Term* chars(const CharClass& chars);
  const Term* concat(const Term* left, const Term* right);
  const Term* repeat(const Term* body, uint64_t min, uint64_t max);
  const Term* any_of(Items alternatives);
  const Term* all_of(Items suffixes);
  const Term* either(const Term* a, const Term* b);
  const Term* both(const Term* a, const Term* b);
  const Term* negate(const Term* suffix);
  // The strings in which the infix matches somewhere.
  const Term* containing(const Term* infix) { return concat(anything_, concat(infix, anything_)); }

  const Term* ahead(const Term* suffix);
  const Term* mark() { return intern({.kind = Kind::Mark}); }
  const Term* behind(const Term* marked) { return intern({.kind = Kind::Behind, .left = marked}); }
  // An assertion whose truth the caller puts into the context.
  const Term* external(uint64_t number);
  const Term* context(Items pairs) { return intern({.kind = Kind::Context, .items = pairs}); }
  const Term* state(const Term* suffix, const Term* context);

  // True only if `large` matches wherever `small` does. It is quick, and sees little.
  bool covers(const Term* large, const Term* small);

  Alphabet& alphabet() const { return alphabet_; }
  Arena& arena() { return arena_; }
  const Arena& arena() const { return arena_; }

 private:
  struct Hash {
    size_t operator()(const Term* term) const { return term->hash; }
  };
  struct Equal {
    bool operator()(const Term* a, const Term* b) const;
  };
  using List = std::vector<const Term*>;

  const Term* intern(Term term);
  const Term* list(Kind kind, const List& items);

  const Term* join(const Term* a, const Term* b, int depth);
  const Term* distribute(List conjuncts, size_t choice);
  bool contradicts(const List& conjuncts, const Term* excluded);

  Alphabet& alphabet_;
  Arena arena_;
  Sharded<tsl::robin_set<const Term*, Hash, Equal, std::allocator<const Term*>, true>> table_;
  const Term* nothing_;
  const Term* empty_;
  const Term* anything_ = nullptr;
};

inline const Term* suffix_of(const Term* state) {
  return state->kind == Kind::State ? state->left : state;
}

// The heads along a chain, and back.
std::vector<const Term*> links_of(const Term* chain);
const Term* chain_of(Terms& terms, Items links, const Term* then = nullptr);

// The items of the term if it is of that kind, and otherwise the term alone.
inline Items items_of(Kind kind, const Term* const& term) {
  return term->kind == kind ? term->items : Items(&term, 1);
}

}  // namespace jsw::regex
