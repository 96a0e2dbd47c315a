// How the messages of one version can fail the other. A message is a product of its parameters and
// its body, so each part is compared alone, and an example is completed with the other parts that
// its own version requires.
#pragma once

#include "documents/comparing/schemas.h"
#include "documents/reading/contents.h"

namespace jsw::documents {

class MessageFailures {
 public:
  // `sent` is of side `from`, and `received` of the other. Neither may have a problem.
  MessageFailures(SchemaComparer& schemas, Arena& arena, int from, const Message& sent,
                  const Message& received)
      : schemas_(schemas), arena_(arena), from_(from), sent_(sent), received_(received) {}

  // Of the values and their presence.
  std::vector<Change> in_values();
  // Media types that are sent and not received. `or_narrowed` counts a range that is received in
  // part.
  std::vector<Change> in_media_types(bool or_narrowed);
  // Values that both versions accept, and write differently.
  std::vector<Change> in_serialization();

  // A smallest message that is sent.
  std::optional<json::Value> example() { return example({}, {}); }

 private:
  // A parameter, or the body in one media type, or neither.
  struct Part {
    const Parameter* parameter = nullptr;
    std::string media_type;

    std::string path() const;
  };
  struct BodyPair {
    Part part;
    const Body* sent;
    const Body* received;
  };

  std::vector<BodyPair> body_pairs() const;
  void compare_parameter(const Parameter* sent, const Parameter& received);
  void compare_spread_objects();
  void compare_body_presence();
  void compare_schemas(const Part& part, Entry sent, Entry received, const std::string& subject);
  void add_undeclared(const Part& part, Entry received, Change change);
  void compare_serialization(const Part& part, std::array<Entry, 2> schemas,
                             std::array<const Serialization*, 2> ways, Change change,
                             std::span<const Demand> shapes);
  void add(Change change, const Part& part);
  std::optional<json::Value> example(const Part& part, std::optional<json::Value> value,
                                     bool formats = false);
  // The first word if the receiver is the new version, and else the second.
  const char* either(const char* to_new, const char* to_old) const {
    return from_ == 0 ? to_new : to_old;
  }

  SchemaComparer& schemas_;
  Arena& arena_;
  int from_;
  const Message& sent_;
  const Message& received_;
  std::vector<Change> changes_;
};

}  // namespace jsw::documents
