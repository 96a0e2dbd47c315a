// Reads the requests and responses of Swagger 2.0 and OpenAPI 3.
#pragma once

#include "documents/reading/contents.h"

namespace jsw::documents {

// The names in the braces of a path, and the path with its braces emptied.
struct PathTemplate {
  explicit PathTemplate(std::string_view path);

  std::map<std::string_view, size_t> positions;
  std::string anonymous;
};

// A message that is malformed, or whose references do not resolve, comes back with its problem.
class MessageReader {
 public:
  MessageReader(Files& files, EntryPoints& entries);

  // `item` is the path item, with those that it refers to.
  Message request(const std::vector<Spot>& item, const Spot& operation, const PathTemplate& path,
                  Flow flow);
  Message response(const Spot& operation, const Spot& response, Flow flow);

 private:
  void read_parameters(const std::vector<Spot>& item, const Spot& operation,
                       const PathTemplate& path, Message& message);
  Parameter parameter(const Spot& spot, std::string_view location, std::string_view name,
                      Flow flow);
  Entry schema_in(const Spot& holder, Flow flow);
  void read_content(const Spot& holder, Message& message);
  void read_swagger_form(const Spot& operation, const std::vector<Spot>& fields, Message& message);
  std::vector<std::string_view> swagger_types(const Spot& operation, std::string_view key);
  void add_swagger_body(const Spot& operation, std::string_view key, const Spot& holder,
                        Message& message);
  Field field(std::string_view name, Serialization serialization, const Spot& spot, Flow flow);

  Files& files_;
  EntryPoints& entries_;
  bool is_swagger_;
};

}  // namespace jsw::documents
