#include "documents/reading/messages.h"

#include "documents/reading/media_types.h"
#include "documents/reading/problem.h"
#include "schema/wording.h"

namespace jsw::documents {
namespace {

constexpr std::string_view kUrlEncoded = "application/x-www-form-urlencoded";
constexpr std::string_view kMultipart = "multipart/form-data";

std::string key_of(const Parameter& parameter) {
  return parameter.location + ' ' + parameter.member;
}

void add_body(std::string_view type, Body body, Message& message) {
  const std::string normal = normal_media_type(type);
  const std::string plain = without_utf8(normal);
  message.bodies.emplace(message.bodies.contains(plain) ? normal : plain, std::move(body));
}

}  // namespace

PathTemplate::PathTemplate(std::string_view path) {
  for (size_t position = 0;; ++position) {
    poll();
    const size_t open = path.find('{');
    const size_t close = path.find('}', open);
    if (close == std::string_view::npos) break;
    positions.emplace(path.substr(open + 1, close - open - 1), position);
    (anonymous += path.substr(0, open)) += "{}";
    path.remove_prefix(close + 1);
  }
  anonymous += path;
}

MessageReader::MessageReader(Files& files, EntryPoints& entries)
    : files_(files),
      entries_(entries),
      is_swagger_(files.root().value->find("swagger") != nullptr) {
  entries.add_shapes();
}

Message MessageReader::request(const std::vector<Spot>& item, const Spot& operation,
                               const PathTemplate& path, Flow flow) {
  Message message{operation.pointer(), flow};
  note_problem(message.problem, [&] {
    read_parameters(item, operation, path, message);
    if (const auto body = operation.find("requestBody")) {
      const Spot resolved = files_.resolved(*body);
      // Out of place, as in a response, but not to be passed over.
      if (resolved.find("schema")) add_swagger_body(operation, "consumes", resolved, message);
      read_content(resolved, message);
      message.needs_body = resolved.flag("required") && !message.bodies.empty();
    }
  });
  return message;
}

Message MessageReader::response(const Spot& operation, const Spot& response, Flow flow) {
  Message message{response.pointer(), flow};
  if (response.value->is(json::Type::Null)) return message;
  note_problem(message.problem, [&] {
    const Spot resolved = files_.resolved(response);
    for (const Spot& header : files_.members(resolved, "headers")) {
      const Parameter read = parameter(files_.resolved(header), "header", header.name, flow);
      if (read.member != "content-type") message.parameters.emplace(key_of(read), read);
    }
    // A `schema` here is out of place in OpenAPI 3, but is not to be passed over.
    if (resolved.find("schema")) add_swagger_body(operation, "produces", resolved, message);
    read_content(resolved, message);
    message.needs_body = !message.bodies.empty();
  });
  return message;
}

void MessageReader::read_parameters(const std::vector<Spot>& item, const Spot& operation,
                                    const PathTemplate& path, Message& message) {
  // The operation's own come first, and override the others.
  std::vector<Spot> listed = files_.items(operation, "parameters");
  for (const Spot& link : item)
    std::ranges::move(files_.items(link, "parameters"), back_inserter(listed));
  std::vector<Spot> form;
  for (Spot& spot : listed) {
    spot = files_.resolved(std::move(spot));
    const std::string_view location = spot.text("in");
    if (location == "body") {
      if (!message.bodies.empty()) continue;
      add_swagger_body(operation, "consumes", spot, message);
      message.needs_body = spot.flag("required");
      continue;
    }
    if (!spot.find("name") || location.empty()) spot.fail("a parameter needs \"name\" and \"in\"");
    if (location == "formData") {
      form.push_back(spot);
      continue;
    }
    Parameter read = parameter(spot, location, spot.text("name"), message.flow);
    std::string key = key_of(read);
    // OpenAPI 3 describes these elsewhere, and says to ignore them here.
    if (!is_swagger_ &&
        (key == "header accept" || key == "header content-type" || key == "header authorization")) {
      continue;
    }
    if (const auto at = path.positions.find(read.name);
        location == "path" && at != path.positions.end()) {
      key = "path#" + std::to_string(at->second);
    }
    message.parameters.emplace(std::move(key), std::move(read));
  }
  for (const auto& [name, position] : path.positions) {
    message.parameters.try_emplace("path#" + std::to_string(position),
                                   Parameter{"path",
                                             std::string(name),
                                             std::string(name),
                                             true,
                                             EntryPoints::of_shape(message.flow, Shape::Text),
                                             {},
                                             message.pointer});
  }
  if (!form.empty()) read_swagger_form(operation, form, message);
}

Parameter MessageReader::parameter(const Spot& spot, std::string_view location,
                                   std::string_view name, Flow flow) {
  static constexpr std::array<std::string_view, 5> kLocations{"path", "query", "header", "cookie",
                                                              "querystring"};
  if (std::ranges::count(kLocations, location) == 0) {
    spot.fail("a parameter cannot be in " + schema::shown(location));
  }
  Parameter read{.location = std::string(location),
                 .name = std::string(name),
                 .member = location == "header" ? lower_case(name) : std::string(name),
                 .is_required = location == "path" || spot.flag("required"),
                 .pointer = spot.pointer()};
  if (const auto content = files_.members(spot, "content"); !content.empty()) {
    if (content.size() > 1) spot.fail("a parameter has one media type at most");
    read.schema = schema_in(files_.resolved(content[0]), flow);
    read.serialization = content_serialization(without_utf8(normal_media_type(content[0].name)));
    return read;
  }
  // In Swagger a parameter is its own schema.
  const bool is_own_schema = !spot.find("schema") && (is_swagger_ || spot.find("type"));
  read.schema = is_own_schema ? entries_.add(flow, spot) : schema_in(spot, flow);
  read.serialization =
      is_swagger_ ? swagger_serialization(spot) : openapi_serialization(spot, location);
  return read;
}

Entry MessageReader::schema_in(const Spot& holder, Flow flow) {
  if (holder.value->is(json::Type::Null)) return EntryPoints::of_shape(flow, Shape::Any);
  const auto schema = holder.find("schema");
  const Entry whole =
      schema ? entries_.add(flow, *schema) : EntryPoints::of_shape(flow, Shape::Any);
  // OpenAPI 3.2 reads a stream as an array.
  const auto item = holder.find("itemSchema");
  if (!item) return whole;
  const json::Value stream =
      entries_.object({{"type", entries_.string("array")},
                       {"items", entries_.reference_to(entries_.add(flow, *item))},
                       {"allOf", entries_.array({entries_.reference_to(whole)})}});
  return entries_.add(flow, stream, holder.pointer());
}

void MessageReader::read_content(const Spot& holder, Message& message) {
  for (const Spot& written : files_.members(holder, "content")) {
    const Spot media = files_.resolved(written);
    Body body{.schema = schema_in(media, message.flow), .pointer = written.pointer()};
    if (media.value->find("encoding") != nullptr) {
      for (const Spot& encoding : files_.members(media, "encoding")) {
        body.fields.emplace(encoding.name, field(encoding.name, field_serialization(encoding),
                                                 encoding, message.flow));
      }
    }
    add_body(written.name, std::move(body), message);
    message.body_pointer = holder.pointer();
  }
}

Field MessageReader::field(std::string_view name, Serialization serialization, const Spot& spot,
                           Flow flow) {
  Field read{.serialization = std::move(serialization), .pointer = spot.pointer()};
  for (size_t i = 0; i < kSerializedShapes.size(); ++i) {
    const Entry shape = EntryPoints::of_shape(flow, kSerializedShapes.at(i));
    const json::Value body =
        entries_.object({{"type", entries_.string("object")},
                         {"required", entries_.array({entries_.string(name)})},
                         {"properties", entries_.object({{name, entries_.reference_to(shape)}})}});
    read.bodies.at(i) = entries_.add(flow, body, read.pointer);
  }
  return read;
}

std::vector<std::string_view> MessageReader::swagger_types(const Spot& operation,
                                                           std::string_view key) {
  std::vector<std::string_view> types;
  for (const Spot& type : files_.items(operation.find(key) ? operation : files_.root(), key)) {
    types.push_back(type.text());
  }
  return types;
}

void MessageReader::add_swagger_body(const Spot& operation, std::string_view key,
                                     const Spot& holder, Message& message) {
  std::vector<std::string_view> types = swagger_types(operation, key);
  if (types.empty()) types = {"application/json"};
  const Body body{.schema = schema_in(holder, message.flow), .pointer = holder.pointer()};
  for (const std::string_view type : types) add_body(type, body, message);
  message.body_pointer = body.pointer;
}

// The form parameters become one object, as OpenAPI 3 would write them.
void MessageReader::read_swagger_form(const Spot& operation, const std::vector<Spot>& fields,
                                      Message& message) {
  if (!message.bodies.empty()) fields[0].fail("a request cannot have both a body and a form");
  Body body{.pointer = operation.pointer()};
  std::vector<json::Member> properties;
  std::vector<json::Value> required;
  bool has_file = false;
  for (const Spot& spot : fields) {
    const std::string_view name = spot.text("name");
    if (body.fields.contains(std::string(name))) continue;
    body.fields.emplace(name, field(name, swagger_serialization(spot), spot, message.flow));
    const Entry schema = entries_.add(message.flow, spot.find("schema").value_or(spot));
    properties.push_back({name, entries_.reference_to(schema)});
    if (spot.flag("required")) required.push_back(entries_.string(name));
    has_file = has_file || spot.text("type") == "file";
  }
  const json::Value form = entries_.object({{"type", entries_.string("object")},
                                            {"properties", entries_.object(properties)},
                                            {"required", entries_.array(required)}});
  body.schema = entries_.add(message.flow, form, body.pointer);
  std::vector<std::string_view> types = swagger_types(operation, "consumes");
  std::erase_if(types, [](std::string_view type) {
    const std::string normal = normal_media_type(type);
    return !normal.starts_with(kUrlEncoded) && !normal.starts_with("multipart/");
  });
  if (types.empty()) types = {has_file ? kMultipart : kUrlEncoded};
  for (const std::string_view type : types) add_body(type, body, message);
  message.needs_body = !required.empty();
  message.body_pointer = body.pointer;
}

}  // namespace jsw::documents
