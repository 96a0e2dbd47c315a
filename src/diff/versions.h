// Two versions of a schema in one table of terms, with the solver that all questions about them
// share.
#pragma once

#include "diff/diff.h"
#include "diff/walk.h"
#include "diff/wide_terms.h"
#include "questions/closing/outline.h"
#include "questions/document_finder.h"

namespace jsw::diff {

// Which members the documents of the accepting version may have.
enum class Members : uint8_t { Declared, Any };

// Runs the action. Returns its error if that is one which the arguments alone decide.
template <class Action>
std::optional<Error> refusal_of(Action action) {
  try {
    action();
    return {};
  } catch (const Error& error) {
    if (!error.is_refusal()) throw;
    return error;
  }
}

struct Verdict {
  Truth exists = Truth::No;
  std::optional<Error> doubt;  // why it is Unknown
};

class Versions {
 public:
  Versions(std::array<const schema::Schema*, 2> schemas, std::span<const Pair> pairs, Arena& arena,
           std::optional<uint64_t> largest_example);

  // The documents that a subschema's producer may send, as far as their members go.
  Term outline(int side, const schema::Node& node, Members members);
  // What the demands ask, within the outline of the first.
  Term goal_of(std::span<const Demand> demands, Members members);
  Verdict decide(Term goal);
  // A witness of the goal, found through its stand-in, checked by the validator and made readable.
  // Throws if jsonb can hold none, or if it is larger than allowed.
  json::Value example(std::span<const Demand> demands, Term goal, Term stand_in);
  // The one that looks for what the version of that side rejects.
  Walk& walk(int side) { return walks_.at(side); }

  const std::array<const schema::Schema*, 2> schemas;
  algebra::Translation translation;
  questions::DocumentFinder documents;
  WideTerms wide;

 private:
  Arena& arena_;
  std::optional<uint64_t> largest_example_;
  std::array<Walk, 2> walks_;
  std::map<std::pair<int, Members>, questions::Outline> outlines_;
};

}  // namespace jsw::diff
