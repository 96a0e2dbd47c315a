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

// Each pass settles at least one more link of a chain of conditions. Real schemas take a few.
constexpr int kMostSimplifyingPasses = 64;

// A root that asserts nothing is there for its definitions.
schema::Reach reach_for(const Schema& schema) {
  return schema.root().keywords.empty() ? schema::Reach::Definitions : schema::Reach::Root;
}

bool is_plain_2020_12(const Schema& schema) {
  return stands_alone(schema) && std::ranges::all_of(schema.nodes(), [](const schema::Node* node) {
           const schema::Dialect& dialect = Schema::dialect(*node);
           return dialect.draft == schema::Draft::D2020 && !dialect.is_unnamed;
         });
}

json::Value one_pass(const Schema& schema, Pass::Settings settings, Arena& arena) {
  for (const bool opens_references : {true, false}) {
    settings.opens_references = opens_references;
    if (const auto result = Pass(schema, settings).run(arena)) return *result;
  }
  throw Error(Fault::TooLarge, "merging the subschemas of \"allOf\" gives too many combinations",
              "Move the subschemas to \"$defs\", and refer to them.");
}

void check_equivalence(const Schema& given, bool is_closed, const Schema& result) {
  algebra::Translation translation(given, &result, algebra::Pace::AtOnce);
  std::optional<questions::Outline> outline;
  algebra::Term meant = translation.root(0);
  if (is_closed) {
    outline.emplace(translation.terms(), given, true);
    meant = translation.terms().all_of(std::array{meant, outline->term(given.root())});
  }
  questions::DocumentFinder documents(translation.terms(), &given, &result);
  if (documents.exists(std::array{meant, !translation.root(1)}) ||
      documents.exists(std::array{!meant, translation.root(1)})) {
    throw Error(Fault::Internal, "the simplified schema does not mean what the schema means",
                "This is a bug in jsonschema_witness. Please report it with the schema.");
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

}  // namespace

json::Value simplify(const Schema& schema, Arena& arena) {
  const schema::Reach reach = reach_for(schema);
  const bool is_declared = schema.options().declared_members;
  const bool closes = is_declared && closing_matters(schema);
  auto scratch = std::make_unique<Arena>();
  auto current = std::make_unique<Schema>(schema.document(), schema.options(), reach);
  if (closes || !is_plain_2020_12(*current)) {
    const json::Value plain = closes ? close(schema, *scratch) : in_2020_12(*current, *scratch);
    current = std::make_unique<Schema>(plain, schema::Options{}, reach);
  }
  Pass::Settings settings{.keeps_open_objects = is_declared};
  if (closes) settings.outline = current->root().find(schema::Kind::AllOf)->edges[1].schema;
  for (int pass = 0; pass < kMostSimplifyingPasses; ++pass) {
    auto next = std::make_unique<Arena>();
    const json::Value document = one_pass(*current, settings, *next);
    if (document == current->document()) break;
    current = std::make_unique<Schema>(document, schema::Options{}, reach);
    scratch = std::move(next);
    settings.outline = nullptr;
  }
  check_equivalence(schema, closes, *current);
  return deep_copy(current->document(), arena);
}

}  // namespace jsw::rewriting
