// The schemas that one document is asked about. All are named first, and then prepared together:
// once for each flow, and again where formats are asserted. Requests and responses are prepared as
// one unless `readOnly` or `writeOnly` can tell them apart.
//
// Some are not written in the document, such as the object that Swagger's form parameters make up.
// These are kept in a file of our own, which is added to `refs`.
#pragma once

#include <array>
#include <memory>

#include "documents/reading/spot.h"
#include "schema/schema.h"

namespace jsw::documents {

// Schemas that are prepared together. For the first two, `readOnly` and `writeOnly` are left to the
// option `direction`.
enum class Flow : uint8_t { Root, Definitions, ToServer, ToClient };
inline constexpr size_t kFlowCount = 4;

struct Entry {
  Flow flow = Flow::Root;
  size_t index = 0;
};

// Values that are written differently in a URL, and any value at all.
enum class Shape : uint8_t { Any, Text, Scalar, List, Record };

class EntryPoints {
 public:
  EntryPoints(Files& files, json::Value document, const schema::Options& options);

  Entry add(Flow flow, const Spot& schema) { return add(flow, files_.reference_to(schema)); }
  // A schema of 2020-12 that stands for the part of the document at `origin`.
  Entry add(Flow flow, json::Value schema, std::string origin);
  // The shapes must be the first entries of the two flows of messages.
  void add_shapes();
  static Entry of_shape(Flow flow, Shape shape) { return {flow, static_cast<size_t>(shape)}; }

  // For writing such schemas.
  json::Value reference_to(Entry entry);
  json::Value object(std::vector<json::Member> members);
  json::Value array(const std::vector<json::Value>& items);
  json::Value string(std::string_view text);

  // Nothing may be added once one of these has been called.
  const schema::Schema& prepared(Flow flow, bool formats);
  // Null if the schema has no meaning, and then problem_of() says why.
  const schema::Node* node_of(Entry entry, bool formats);
  const Error& problem_of(Entry entry, bool formats);
  // A pointer of a prepared schema, as one into the user's files.
  std::string as_written(std::string pointer) const;
  void report_warnings(Warnings* warnings, int argument) const;

 private:
  struct Group {
    std::vector<std::string> references;
    std::array<std::unique_ptr<schema::Schema>, 2> prepared;  // without and with formats
  };

  Entry add(Flow flow, std::string reference);
  Group& of(Flow flow) { return groups_.at(static_cast<size_t>(flow)); }
  const Group& of(Flow flow) const { return groups_.at(static_cast<size_t>(flow)); }
  void add_own_file();
  void complete();
  // Where the entry is in its prepared schema.
  Entry position(Entry entry) const;

  Files& files_;
  json::Value document_;
  schema::Options options_;
  Arena arena_;
  std::vector<json::Value> own_schemas_;
  std::vector<std::string> origins_;
  bool is_complete_ = false;
  std::optional<size_t> first_to_client_;  // once those entries follow the ones to the server
  std::array<Group, kFlowCount> groups_;
};

}  // namespace jsw::documents
