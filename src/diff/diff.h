// Where and how two versions of a schema differ in meaning, each with a document that shows it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/arena.h"
#include "base/warning.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::diff {

enum class Change : uint8_t { Narrowed, Widened };

struct Difference {
  using Change = diff::Change;
  // Which documents show the change.
  enum class Basis : uint8_t {
    Declared,    // one with only declared members does, and `example` is such a one
    Undeclared,  // only those with a member that their schema does not declare can
    Undecided,   // that depends on a rule, a back-reference or a limit, as the message says
  };

  Change change = Change::Narrowed;
  Basis basis = Basis::Declared;
  std::string instance_path;  // a JSON Pointer into the example
  // A pointer into the schema that rejects the example: the new one if narrowed, else the old one.
  std::string schema_path;
  std::string message;
  // Valid only under the old schema if narrowed, else only under the new. None if the change is
  // undecided, or if jsonb cannot hold any such document.
  std::optional<json::Value> example;
  const schema::Node* node = nullptr;  // the subschema that schema_path lies in
};

// Narrowed ones first. There is one whenever some document is valid only under the old schema, and
// none if there provably is no such document; likewise for the widened ones. Throws if there are
// rows and all are undecided. Only with the option `members` does it tell Declared from Undeclared,
// and it then leaves out the latter. Examples point only into `arena`.
std::vector<Difference> diff(const schema::Schema& old_schema, const schema::Schema& new_schema,
                             Arena& arena, Warnings* warnings = nullptr);

// Two subschemas to compare. A null one stands for a subschema that only Differ::example needs.
struct Pair {
  const schema::Node* old_node = nullptr;
  const schema::Node* new_node = nullptr;
};

struct Demand {
  int side = 0;  // 0 for the old schema and 1 for the new
  const schema::Node* node = nullptr;
  bool valid = true;
};

// Which rows a caller can do without.
struct Wanted {
  // Otherwise every row that is decided is Undeclared, and its example may have any members.
  bool tells_declared = true;
  // A change for which this is true gets no row. The message is the start of the row's.
  std::function<bool(std::string_view schema_path, std::string_view message)> is_known;
};

class Versions;

// Compares many pairs of subschemas. They are translated once and share one solver, and a
// definition that several of them reach is compared once.
class Differ {
 public:
  Differ(const schema::Schema& old_schema, const schema::Schema& new_schema,
         std::span<const Pair> pairs, Arena& arena);
  ~Differ();
  Differ(const Differ&) = delete;
  Differ& operator=(const Differ&) = delete;

  // None exactly when it is proved that nothing changed in that direction. A refusal or a limit of
  // size gives an Undecided row. An example of more than a megabyte is left out.
  std::vector<Difference> rows(Pair pair, Change change, Warnings* warnings = nullptr,
                               const Wanted& wanted = {});

  // A document that meets the demands, the first of which is for a valid one and gives the hints.
  // It has only declared members if it can. None if there is no such document; throws if that is
  // undecided or the document is too large.
  std::optional<json::Value> example(std::span<const Demand> demands);

 private:
  Versions& versions_for(Pair pair);

  std::array<const schema::Schema*, 2> schemas_;
  Arena& arena_;
  std::unique_ptr<Versions> versions_;
  bool is_shared_ = false;
};

}  // namespace jsw::diff
