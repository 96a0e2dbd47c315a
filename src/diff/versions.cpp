#include "diff/versions.h"

#include "questions/confirm.h"
#include "questions/hints/hints.h"
#include "schema/validation/validator.h"

namespace jsw::diff {
namespace {

std::array<schema::NodeList, 2> nodes_of(std::span<const Pair> pairs) {
  std::array<schema::NodeList, 2> nodes;
  for (const Pair& pair : pairs) {
    poll();
    if (pair.old_node != nullptr) nodes[0].push_back(pair.old_node);
    if (pair.new_node != nullptr) nodes[1].push_back(pair.new_node);
  }
  return nodes;
}

}  // namespace

Versions::Versions(std::array<const schema::Schema*, 2> schemas, std::span<const Pair> pairs,
                   Arena& arena, std::optional<uint64_t> largest_example)
    : schemas(schemas),
      translation(*schemas[0], *schemas[1], nodes_of(pairs)),
      documents(translation.terms(), schemas[0], schemas[1]),
      wide(documents.solver()),
      arena_(arena),
      largest_example_(largest_example),
      walks_{Walk(*this, 0), Walk(*this, 1)} {}

Term Versions::outline(int side, const schema::Node& node, Members members) {
  const schema::Schema& schema = *schemas.at(side);
  const bool closes = members == Members::Declared;
  if (!closes && !schema.options().direction) return algebra::kTrue;
  return outlines_.try_emplace({side, members}, translation.terms(), schema, closes)
      .first->second.term(node);
}

Term Versions::goal_of(std::span<const Demand> demands, Members members) {
  std::vector<Term> all{outline(demands[0].side, *demands[0].node, members)};
  for (const Demand& each : demands) {
    all.push_back(translation.term(each.side, *each.node).negated_if(!each.valid));
  }
  return translation.terms().all_of(all);
}

Verdict Versions::decide(Term goal) {
  Verdict verdict{Truth::Unknown};
  verdict.doubt = refusal_of([&] { verdict.exists = truth_of(documents.exists({&goal, 1})); });
  return verdict;
}

json::Value Versions::example(std::span<const Demand> demands, Term goal, Term stand_in) {
  const auto is_as_demanded = [&](json::Value document) {
    return std::ranges::all_of(demands, [&](const Demand& each) {
      return schema::validates(*schemas.at(each.side), *each.node, document) == each.valid;
    });
  };
  const witness::Witness& first = documents.solver().solve({&stand_in, 1}).witness;
  if (largest_example_ &&
      (first.existence == witness::Existence::Unbuilt || first.size > *largest_example_)) {
    throw Error(Fault::TooLarge, "the example is too large to show");
  }
  const json::Value draft = documents.storable({&stand_in, 1});
  questions::confirm(is_as_demanded(draft));
  const auto still_good = [&](json::Value document) {
    return wide.holds(goal, document) && is_as_demanded(document);
  };
  const json::Value hinted = questions::apply_hints(*schemas.at(demands[0].side), *demands[0].node,
                                                    draft, still_good, translation.terms().arena());
  return json::deep_copy(hinted, arena_);
}

}  // namespace jsw::diff
