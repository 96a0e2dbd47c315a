#include "diff/diff.h"

#include "base/limits.h"
#include "diff/rows.h"

namespace jsw::diff {

std::vector<Difference> diff(const schema::Schema& old_schema, const schema::Schema& new_schema,
                             Arena& arena, Warnings* warnings) {
  const Pair roots{&old_schema.root(), &new_schema.root()};
  Versions versions({&old_schema, &new_schema}, {&roots, 1}, arena, std::nullopt);
  const Members members = old_schema.options().declared_members ? Members::Declared : Members::Any;
  std::vector<Difference> all;
  std::optional<Error> doubt;
  for (const Change change : {Change::Narrowed, Change::Widened}) {
    Rows found =
        find_rows(versions, roots, change, {.readings = {&members, 1}, .advises = true}, warnings);
    std::ranges::move(found.rows, std::back_inserter(all));
    if (!doubt) doubt = std::move(found.doubt);
  }
  const auto is_undecided = [](const Difference& row) {
    return row.basis == Difference::Basis::Undecided;
  };
  if (!doubt || !std::ranges::all_of(all, is_undecided)) return all;
  doubt->hint += (doubt->hint.empty() ? "" : " ");
  doubt->hint += "schema_changes lists the changes that are undecided.";
  throw std::move(*doubt);
}

// If the pairs cannot be translated together, each is tried alone, so that one fails by itself.
Differ::Differ(const schema::Schema& old_schema, const schema::Schema& new_schema,
               std::span<const Pair> pairs, Arena& arena)
    : schemas_{&old_schema, &new_schema}, arena_(arena) {
  is_shared_ = !refusal_of([&] {
    versions_ = std::make_unique<Versions>(schemas_, pairs, arena, limits::kChangeExampleBytes);
  });
}

Differ::~Differ() = default;

Versions& Differ::versions_for(Pair pair) {
  if (!is_shared_)
    versions_ = std::make_unique<Versions>(schemas_, std::span(&pair, 1), arena_,
                                           limits::kChangeExampleBytes);
  return *versions_;
}

std::vector<Difference> Differ::rows(Pair pair, Change change, Warnings* warnings,
                                     const Wanted& wanted) {
  constexpr std::array kBoth{Members::Declared, Members::Any};
  const Request request{.readings = std::span(kBoth).last(wanted.tells_declared ? 2 : 1),
                        .is_known = wanted.is_known};
  std::vector<Difference> rows;
  const auto refusal = refusal_of(
      [&] { rows = find_rows(versions_for(pair), pair, change, request, warnings).rows; });
  if (refusal) rows = {undecided_row(pair, change, *refusal)};
  return rows;
}

std::optional<json::Value> Differ::example(std::span<const Demand> demands) {
  Versions& versions = versions_for({});
  std::optional<json::Value> example;
  const auto look_for = [&](Members members) {
    const Term goal = versions.goal_of(demands, members);
    if (versions.documents.exists({&goal, 1})) example = versions.example(demands, goal, goal);
  };
  refusal_of([&] { look_for(Members::Declared); });
  if (!example) look_for(Members::Any);
  return example;
}

}  // namespace jsw::diff
