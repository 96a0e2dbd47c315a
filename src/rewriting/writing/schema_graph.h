// The one writer of schemas. Callers build a graph of 2020-12 subschemas, which may have cycles.
// Writing it puts the named ones in `$defs`, and each of the others wherever it is used.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "json/value.h"
#include "schema/dialects/drafts.h"

namespace jsw::rewriting {

using SubschemaId = uint32_t;

// Every graph begins with the schemas `true` and `false`.
inline constexpr SubschemaId kAnything = 0;
inline constexpr SubschemaId kNothing = 1;

// A keyword with its value.
struct Entry {
  enum class Holds : uint8_t { Data, Schema, Array, Object };
  struct Child {
    SubschemaId id;
    std::string_view name;  // in an Object
  };

  std::string_view keyword;
  Holds holds = Holds::Data;
  json::Value data;
  std::vector<Child> children;
};

inline Entry data_entry(std::string_view keyword, json::Value data) {
  return {keyword, Entry::Holds::Data, data};
}
inline Entry schema_entry(std::string_view keyword, SubschemaId id) {
  return {keyword, Entry::Holds::Schema, {}, {{id}}};
}
Entry list_entry(std::string_view keyword, const std::vector<SubschemaId>& ids);

struct Subschema {
  std::vector<Entry> entries;
  // Must hold too. Each is written as a `$ref` or in the same object, or else in `allOf`.
  std::vector<SubschemaId> conjuncts;
  std::optional<bool> boolean;  // for `true` and `false`, which have nothing else

  bool has(std::string_view keyword) const {
    return std::ranges::find(entries, keyword, &Entry::keyword) != entries.end();
  }
};

// A name like the one wished for, that needs no escapes in a JSON Pointer.
std::string plain_name(std::string_view wish);

class SchemaGraph {
 public:
  SubschemaId add(Subschema subschema = {});
  Subschema& operator[](SubschemaId id) { return subschemas_[id]; }  // stays where it is
  Arena& arena() { return arena_; }                                  // for what entries point to

  // Gives a subschema an entry in `$defs`, under its plain_name if that is still free.
  void define(SubschemaId id, std::string_view wish);
  bool is_defined(SubschemaId id) const { return names_.contains(id); }
  // Defines those that close a cycle, lie very deep, or are shared and have more characters than
  // `largest_repeated`.
  void define_shared(SubschemaId root, size_t largest_repeated,
                     const std::function<std::string(SubschemaId)>& wish);

  // Every cycle must pass the root or a definition. The result points only into `arena`.
  json::Value write(SubschemaId root, Arena& arena,
                    schema::Draft draft = schema::Draft::D2020) const;

 private:
  class Output;

  Arena arena_;
  std::deque<Subschema> subschemas_{{.boolean = true}, {.boolean = false}};
  std::map<SubschemaId, std::string> names_;
  std::map<std::string, size_t> uses_of_name_;
};

}  // namespace jsw::rewriting
