// Passes (simplifying/pass.h) are repeated until one changes nothing, which makes the result its
// own simplification. The solver then checks the result against the schema as it was given.
#include "rewriting/simplify.h"

#include "base/error.h"
#include "base/limits.h"
#include "questions/closing/outline.h"
#include "questions/document_finder.h"
#include "rewriting/bundle.h"
#include "rewriting/close.h"
#include "rewriting/simplifying/pass.h"

namespace jsw::rewriting {
namespace {

using schema::Schema;

// A root that asserts nothing is there for its definitions.
schema::Reach reach_for(const Schema& schema) {
  return schema.root().keywords.empty() ? schema::Reach::Definitions : schema::Reach::Root;
}

// Whether a pass can take the schema as it is, as it can every result.
bool is_plain_2020_12(const Schema& schema) {
  const auto is_2020_12 = [](const schema::Node* node) {
    const schema::Dialect& dialect = Schema::dialect(*node);
    return dialect.draft == schema::Draft::D2020 && !dialect.is_unnamed;
  };
  const json::Value* named = schema.document().find("$schema");
  const auto keeps_its_name = [](const auto& kept) { return plain_name(kept.first) == kept.first; };
  return stands_alone(schema) && named != nullptr &&
         *named == json::Value::of_string(meta_schema_uri(schema::Draft::D2020)) &&
         std::ranges::all_of(schema.nodes(), is_2020_12) &&
         schema.document().find("definitions") == nullptr &&
         std::ranges::all_of(kept_definitions(schema), keeps_its_name);
}

// A schema, with the memory of its document.
struct Version {
  Version(schema::Reach reach, const std::function<json::Value(Arena&)>& write)
      : schema(write(arena), {}, reach) {}

  Arena arena;
  Schema schema;
};

// Null if the passes outgrow their limits.
std::shared_ptr<Version> fixpoint(std::shared_ptr<Version> version, schema::Reach reach,
                                  Pass::Settings settings) {
  settings.most_merges =
      limits::kFewestMerges + limits::kMergesPerNode * std::ssize(version->schema.nodes());
  for (int pass = 0; pass < limits::kSimplifyingPasses; ++pass) {
    Arena scratch;
    const std::optional<json::Value> next = Pass(version->schema, settings).run(scratch);
    if (!next) return nullptr;
    if (*next == version->schema.document()) return version;
    version = std::make_shared<Version>(reach, [&](Arena& own) { return deep_copy(*next, own); });
    settings.outline = nullptr;
  }
  return settings.opens_references ? nullptr : version;
}

void check_equivalence(questions::DocumentFinder& documents, algebra::Term a, algebra::Term b) {
  if (!documents.exists(std::array{a, !b}) && !documents.exists(std::array{!a, b})) return;
  throw Error(Fault::Internal, "the simplified schema does not mean what the schema means",
              "This is a bug in jsonschema_witness. Please report it with the schema.");
}

void check_roots(const Schema& given, bool is_closed, const Schema& result) {
  algebra::Translation translation(given, &result, algebra::Pace::AtOnce);
  std::optional<questions::Outline> outline;
  algebra::Term meant = translation.root(0);
  if (is_closed) {
    outline.emplace(translation.terms(), given, true);
    meant = translation.terms().all_of(std::array{meant, outline->term(given.root())});
  }
  questions::DocumentFinder documents(translation.terms(), &given, &result);
  check_equivalence(documents, meant, translation.root(1));
}

void check_definitions(const Schema& plain, const Schema& result) {
  std::array<schema::NodeList, 2> pairs;
  const auto simplified = kept_definitions(result);
  for (const auto& [name, node] : kept_definitions(plain)) {
    pairs[0].push_back(node);
    pairs[1].push_back(simplified.at(name));
  }
  if (pairs[0].empty()) return;
  algebra::Translation translation(plain, result, pairs);
  questions::DocumentFinder documents(translation.terms(), &plain, &result);
  for (size_t at = 0; at < pairs[0].size(); ++at) {
    check_equivalence(documents, translation.term(0, *pairs[0][at]),
                      translation.term(1, *pairs[1][at]));
  }
}

// Whether the schema has a document that its outline rejects.
bool closing_matters(const Schema& schema) {
  algebra::Translation translation(schema, nullptr, algebra::Pace::OnDemand);
  questions::Outline outline(translation.terms(), schema, true);
  questions::BoundedSolver solver(translation.terms(),
                                  {limits::kBoundedWork, limits::kBoundedWork});
  return !solver.is_empty(
      translation.terms().deferred_and(translation.root(0), !outline.term(schema.root())));
}

std::shared_ptr<Version> simplified(const Schema& schema, bool closes, Pass::Settings settings) {
  const schema::Reach reach = reach_for(schema);
  const auto plain = std::make_shared<Version>(reach, [&](Arena& own) {
    if (closes) return close(schema, own);
    const Schema whole(schema.document(), schema.options(), reach);
    return is_plain_2020_12(whole) ? schema.document() : in_2020_12(whole, own);
  });
  if (closes) settings.outline = plain->schema.root().find(schema::Kind::AllOf)->edges[1].schema;
  std::shared_ptr<Version> result = fixpoint(plain, reach, settings);
  settings.opens_references = false;
  if (!result) result = fixpoint(plain, reach, settings);
  if (!result) {
    throw Error(Fault::TooLarge, "merging the subschemas of \"allOf\" gives too many combinations",
                "Move the subschemas to \"$defs\", and refer to them.");
  }
  check_roots(schema, closes, result->schema);
  check_definitions(plain->schema, result->schema);
  return result;
}

}  // namespace

json::Value simplify(const Schema& schema, Arena& arena) {
  const bool is_declared = schema.options().declared_members;
  auto result = simplified(schema, is_declared && closing_matters(schema),
                           {.keeps_open_objects = is_declared});
  // An object may have been open for the sake of a branch that is now gone. Its outline says so.
  if (is_declared && closing_matters(result->schema)) {
    result = simplified(schema, true, {.keeps_open_objects = true, .keeps_implied_outlines = true});
  }
  return deep_copy(result->schema.document(), arena);
}

}  // namespace jsw::rewriting
