#include "questions/document_finder.h"

#include "base/error.h"

namespace jsw::questions {
namespace {

using witness::Existence;

// Points the error at the first use of a pattern in the schema. Any pattern that is not regular
// serves if `wanted` is null.
void locate(const regex::Pattern* wanted, const schema::Schema& schema, Error& error) {
  for (const schema::Node* node : schema.nodes()) {
    for (const schema::Keyword& keyword : node->keywords) {
      const auto consider = [&](const regex::Pattern* pattern) {
        if (error.pointer || pattern == nullptr || pattern->is_regular()) return;
        if (wanted != nullptr && pattern != wanted) return;
        error.pointer = schema.pointer(*node, keyword);
        if (pattern->format().empty()) return;
        error.message = "the answer depends on the format \"" + std::string(pattern->format()) +
                        "\", which is not a regular language";
        error.hint = "Leave out the option \"formats\", or use a pattern instead.";
      };
      consider(keyword.pattern);
      for (const schema::Edge& edge : keyword.edges) consider(edge.pattern);
    }
  }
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
  Error error(Fault::Unsupported, "the answer depends on a pattern with a back-reference",
              "Write the pattern without the back-reference.");
  for (int side = 0; side < 2 && !error.pointer; ++side) {
    if (schemas_.at(side) != nullptr) locate(exact_.undecided_pattern(), *schemas_.at(side), error);
    if (error.pointer) error.argument = side;
  }
  throw std::move(error);
}

}  // namespace jsw::questions
