// Partial evaluation of a schema on an array or an object that meets it. With all else held fixed,
// what remains is a schema for one part, or for members that are yet to be added. Under
// {"anyOf": [{"required": ["b"]}, {"properties": {"a": S}}]}, the residual for "a" is S in {"a": 1}
// and `true` in {"a": 1, "b": 2}.
#pragma once

#include <tsl/robin_map.h>

#include <functional>
#include <vector>

#include "witness/search/evaluator.h"

namespace jsw::questions {

class Residuals {
 public:
  using Term = algebra::Term;

  // The values and the arena must outlive the evaluator.
  Residuals(algebra::Terms& terms, witness::Evaluator& evaluator, Term schema,
            json::Value container, Arena& arena);

  // An object that meets this can be merged into the container, which must be an object.
  Term of_new_members();
  Term of_part(size_t index);
  // Takes a value of the residual that was asked for last, unless it would break the schema.
  void replace(size_t index, json::Value part);
  json::Value container() const;

 private:
  using OfAtom = std::function<Term(Term atom)>;

  Term substitute(Term formula, const OfAtom& of_atom);
  Term as_it_is(Term atom);
  Term atom_for_part(Term atom, size_t index);
  bool is_hit(const algebra::Node& atom, size_t index);
  uint64_t hits(Term atom);
  void count(size_t index, int sign);
  void set(size_t index, json::Value part);
  json::Value view() const;

  algebra::Terms& terms_;
  witness::Evaluator& evaluator_;
  Arena& arena_;
  Term schema_;
  json::Type type_;
  std::vector<json::Value> items_;
  std::vector<json::Member> members_;
  tsl::robin_map<uint32_t, Term> substituted_;
  // For Contains, the items that it counts; for Members, those that break it.
  tsl::robin_map<uint32_t, int64_t> hits_;
  bool is_exact_ = true;  // false if the last residual takes an atom to stay as it is
};

}  // namespace jsw::questions
