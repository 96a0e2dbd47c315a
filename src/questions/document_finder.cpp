#include "questions/document_finder.h"

#include "base/error.h"

namespace jsw::questions {
namespace {

using witness::Existence;

Error refusal_of(const regex::Pattern* pattern) {
  if (pattern == nullptr || pattern->format().empty()) {
    return {Fault::Unsupported, "the answer depends on a pattern with a back-reference",
            "Write the pattern without the back-reference."};
  }
  return {Fault::Unsupported,
          "the answer depends on the format \"" + std::string(pattern->format()) +
              "\", which is not a regular language",
          "Leave out the option \"formats\", or use a pattern instead."};
}

// The refusal for the first keyword that has the rule or the pattern that left the solver in doubt.
// If the solver names neither, any that could have done so serves.
std::optional<Error> refusal_in(const schema::Schema& schema, const witness::Solver& solver) {
  const std::optional<schema::Rule> rule = solver.undecided_rule();
  const auto is_cause = [&](const regex::Pattern* pattern) {
    return !rule && pattern != nullptr && !pattern->is_regular() &&
           (solver.undecided_pattern() == nullptr || pattern == solver.undecided_pattern());
  };
  for (const schema::Node* node : schema.nodes()) {
    for (const schema::Keyword& keyword : node->keywords) {
      poll();
      std::optional<Error> error;
      if (keyword.kind == schema::Kind::Rule && keyword.rule() == rule.value_or(keyword.rule()) &&
          solver.undecided_pattern() == nullptr)
        error = keyword.rule().refusal();
      if (is_cause(keyword.pattern)) error = refusal_of(keyword.pattern);
      if (std::ranges::any_of(keyword.edges, is_cause, &schema::Edge::pattern))
        error = refusal_of(nullptr);
      if (!error) continue;
      error->pointer = schema::Schema::pointer(*node, keyword);
      return error;
    }
  }
  return std::nullopt;
}

}  // namespace

bool DocumentFinder::exists(Conjuncts goal) {
  const witness::Goal& solved = exact_.solve(goal);
  if (!solved.populated()) return false;
  if (solved.witness.existence <= Existence::Unbuilt || solve_strictly(goal).populated())
    return true;
  refuse(solved.witness.existence);
}

std::optional<json::Value> DocumentFinder::at_hand(Conjuncts goal) {
  const witness::Goal& solved = exact_.solve(goal);
  if (!solved.populated() || solved.witness.existence != Existence::Built) return {};
  return solved.witness.value;
}

json::Value DocumentFinder::storable(Conjuncts goal) {
  if (const auto document = at_hand(goal)) return *document;
  const witness::Goal& strict = solve_strictly(goal);
  if (!strict.populated()) refuse(exact_.solve(goal).witness.existence);
  return strict.witness.value;
}

const witness::Goal& DocumentFinder::solve_strictly(Conjuncts goal) {
  constexpr uint64_t kLargestJsonb = (uint64_t{1} << 28) - 1;
  if (!strict_) strict_.emplace(exact_.terms(), witness::Standard{kLargestJsonb, true});
  return strict_->solve(goal);
}

void DocumentFinder::refuse(Existence existence) const {
  const std::string verdict_hint = "The functions that return a boolean still answer.";
  if (existence == Existence::Unstorable) {
    throw Error(Fault::TooLarge,
                "the document needs U+0000, a lone surrogate or a number that jsonb cannot hold",
                verdict_hint);
  }
  if (existence == Existence::Uncounted) {
    throw Error(Fault::TooLarge,
                "the answer depends on counts or lengths that are too large to check",
                "Lower the minimum number of items, properties or characters.");
  }
  if (existence != Existence::Undecided) {
    throw Error(Fault::TooLarge, "the document is too large to build as jsonb", verdict_hint);
  }
  for (int side = 0; side < 2 && schemas_.at(side) != nullptr; ++side) {
    if (std::optional<Error> error = refusal_in(*schemas_.at(side), exact_)) {
      error->argument = side;
      throw std::move(*error);
    }
  }
  throw refusal_of(exact_.undecided_pattern());
}

}  // namespace jsw::questions
