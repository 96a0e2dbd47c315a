// Why a goal is empty: a minimal set of keywords that cannot hold together. The candidates are the
// keywords that the search reaches. Halving them (Junker's QuickXplain) finds k among n with about
// 2k log(n/k) questions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "questions/bounded_solver.h"
#include "questions/relaxation.h"

namespace jsw::questions {

struct Clash {
  std::vector<Assertion> assertions;
  bool is_minimal = true;  // false if the allowance of work ran out; it is a clash all the same

  // The JSON Pointers, quoted: `"/type", "/minimum" and "/maximum"`.
  std::string listing() const;
  // A clause that says why nothing is valid.
  std::string explanation() const;
};

class Clashes {
 public:
  // A term over relaxed subschemas, which grows when they do.
  using RelaxedTerm = std::function<algebra::Term(Relaxation&)>;

  Clashes(const schema::Schema& schema, Context& context, BoundedSolver& solver);

  // Nothing unless what `among` selects is proved to make the goal empty.
  std::optional<Clash> find(const RelaxedTerm& goal, const Selection& among);

 private:
  class Search;

  Context& context_;
  BoundedSolver& solver_;
  std::vector<bool> on_cycle_;
};

// The message for a schema that no document satisfies.
std::string explain_emptiness(const schema::Schema& schema);

}  // namespace jsw::questions
