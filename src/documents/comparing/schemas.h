// Compares the schemas of two versions of a document, each pair once, and says what each difference
// would do to the side that receives the documents.
#pragma once

#include <map>
#include <memory>

#include "diff/diff.h"
#include "documents/documents.h"
#include "documents/reading/entry_points.h"

namespace jsw::documents {

// Side 0 is the old version, and side 1 the new.
struct Demand {
  int side;
  Entry schema;
  bool is_valid = true;
};

// What goes to the server was written for the old version, and what comes from it for the new.
constexpr int sender_of(Flow flow) { return flow == Flow::ToClient ? 1 : 0; }

class SchemaComparer {
 public:
  SchemaComparer(std::array<EntryPoints*, 2> versions, bool asserts_formats, Arena& arena,
                 Warnings* warnings)
      : versions_(versions),
        asserts_formats_(asserts_formats),
        arena_(arena),
        warnings_(warnings) {}

  // How documents of side `from` can fail the other side's schema. The changes have no name yet,
  // and none is called safe.
  const std::vector<Change>& failures(int from, Entry sent, Entry received);

  // A value that meets the demands, of which the first is to be valid. None if there is none.
  // Throws if that cannot be told, or if a schema cannot be read.
  std::optional<json::Value> example(std::initializer_list<Demand> demands);
  // A value of the schema, if one can be had. `formats` asks for one that has its formats.
  std::optional<json::Value> any_example(int side, Entry schema, bool formats);

  // The row for an error in the document of that side.
  Change unknown(int side, const Error& error) const;

 private:
  const schema::Node& node(int side, Entry entry, bool formats);
  bool reaches_format(int side, Entry entry);
  diff::Differ& differ(Flow flow, bool formats);
  std::optional<json::Value> example(std::initializer_list<Demand> demands, bool formats);
  std::vector<diff::Difference> differences(int from, Entry sent, Entry received, bool formats,
                                            diff::Wanted wanted = {});
  std::vector<Change> classify(int from, Entry sent, Entry received);

  std::array<EntryPoints*, 2> versions_;
  bool asserts_formats_;
  Arena& arena_;
  Warnings* warnings_;
  std::map<const schema::Schema*, std::vector<bool>> reaches_format_;  // by node
  std::map<std::array<const schema::Schema*, 2>, std::unique_ptr<diff::Differ>> differs_;
  std::map<std::tuple<int, Flow, size_t, size_t>, std::vector<Change>> failures_;
  std::map<std::tuple<int, Flow, size_t, bool>, std::optional<json::Value>> examples_;
};

}  // namespace jsw::documents
