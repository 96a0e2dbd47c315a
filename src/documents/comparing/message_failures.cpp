#include "documents/comparing/message_failures.h"

#include <set>

#include "documents/envelope.h"
#include "documents/reading/media_types.h"
#include "documents/reading/problem.h"
#include "json/pointer.h"
#include "schema/wording.h"

namespace jsw::documents {
namespace {

std::string subject_of(const Parameter& parameter) {
  const bool is_plain = parameter.location == "header" || parameter.location == "cookie";
  return parameter.location + (is_plain ? " " : " parameter ") + schema::shown(parameter.name);
}

template <class T>
const T* found_in(const std::map<std::string, T>& map, const std::string& key) {
  poll();
  const auto found = map.find(key);
  return found != map.end() ? &found->second : nullptr;
}

}  // namespace

std::string MessageFailures::Part::path() const {
  std::string pointer;
  json::append_token(pointer, parameter != nullptr ? parameter->location : kBody);
  if (parameter != nullptr) json::append_token(pointer, parameter->member);
  return pointer;
}

// The part has the value, or is left out if there is none.
std::optional<Value> MessageFailures::example(const Part& part, std::optional<Value> value,
                                              bool formats) {
  std::map<std::string_view, std::vector<json::Member>> locations;
  const auto put = [&](const Parameter& parameter, Value given) {
    locations[parameter.location].push_back({arena_.copy_text(parameter.member), given});
  };
  for (const auto& [key, parameter] : sent_.parameters) {
    poll();
    if (!parameter.is_required || &parameter == part.parameter) continue;
    const auto filler = schemas_.any_example(from_, parameter.schema, formats);
    if (!filler) return {};
    put(parameter, *filler);
  }
  if (part.parameter != nullptr && value) put(*part.parameter, *value);

  std::string type = part.media_type;
  std::optional<Value> body = type.empty() ? std::nullopt : value;
  if (!body && sent_.needs_body) {
    // One that is still received, if there is one, so that the example shows a single change.
    auto chosen = std::ranges::find_if(sent_.bodies, [&](const auto& entry) {
      return covering(received_.bodies, media_ranges(entry.first)) != nullptr;
    });
    if (chosen == sent_.bodies.end()) chosen = sent_.bodies.begin();
    type = sample_media_type(chosen->first, sent_, received_);
    body = schemas_.any_example(from_, chosen->second.schema, formats);
    if (!body) return {};
  }
  std::vector<json::Member> members;
  if (body) members = {{kContentType, Value::of_string(arena_.copy_text(type))}, {kBody, *body}};
  for (const auto& [location, values] : locations) {
    members.push_back({arena_.copy_text(location), Value::of_members(arena_.copy(values))});
  }
  return Value::of_members(arena_.copy(members));
}

// The change comes with the path and the example of the part alone.
void MessageFailures::add(Change change, const Part& part) {
  change.instance_path.insert(0, part.path());
  if (change.example)
    change.example = example(part, change.example, change.impact == Impact::Format);
  changes_.push_back(std::move(change));
}

std::vector<MessageFailures::BodyPair> MessageFailures::body_pairs() const {
  std::vector<BodyPair> pairs;
  std::set<std::pair<const void*, const void*>> seen;
  for (const Message* message : {&sent_, &received_}) {
    for (const auto& [key, body] : message->bodies) {
      const auto* sent = covering(sent_.bodies, media_ranges(key));
      const auto* received = covering(received_.bodies, media_ranges(key));
      if (sent == nullptr || received == nullptr || !seen.emplace(sent, received).second) continue;
      // A key that is no range stands for its variants with parameters too.
      const std::string type =
          sample_media_type(is_range(sent->first) ? key : sent->first, sent_, received_);
      pairs.push_back({{nullptr, type}, &sent->second, &received->second});
    }
  }
  return pairs;
}

std::vector<Change> MessageFailures::in_values() {
  for (const auto& [key, parameter] : received_.parameters) {
    compare_parameter(found_in(sent_.parameters, key), parameter);
  }
  compare_spread_objects();
  compare_body_presence();
  for (const BodyPair& pair : body_pairs()) {
    compare_schemas(pair.part, pair.sent->schema, pair.received->schema, "");
  }
  return std::exchange(changes_, {});
}

void MessageFailures::compare_parameter(const Parameter* sent, const Parameter& received) {
  const std::string subject = subject_of(received);
  const std::string came = either(" was added", " was removed");
  if (received.is_required && (sent == nullptr || !sent->is_required)) {
    changes_.push_back(
        {.impact = Impact::Breaking,
         .schema_path = received.pointer,
         .message = sent != nullptr ? subject + either(" is now required", " is no longer required")
                                    : "required " + subject + came,
         .example = example()});
  }
  if (sent != nullptr) {
    compare_schemas({sent}, sent->schema, received.schema, subject + ": ");
  } else if (!received.is_required) {
    add_undeclared({&received}, received.schema,
                   {.schema_path = received.pointer, .message = subject + came});
  }
}

// In ?a=1&b=2 nothing tells two parameters from one object. So where such an object comes or goes,
// a parameter that seems to be removed may be one that seems to be added.
void MessageFailures::compare_spread_objects() {
  std::array<std::vector<const Parameter*>, 2> unpaired;  // by side
  for (const int side : {0, 1}) {
    for (const auto& [key, parameter] : (side == from_ ? sent_ : received_).parameters) {
      const bool is_paired =
          found_in((side == from_ ? received_ : sent_).parameters, key) != nullptr;
      if (parameter.location == "query" && !is_paired) unpaired.at(side).push_back(&parameter);
    }
    if (unpaired.at(side).empty()) return;
  }
  for (const int side : {0, 1}) {
    for (const Parameter* parameter : unpaired.at(side)) {
      if (parameter->serialization.layouts.back() != kSpread) continue;
      std::optional<Error> problem;
      bool may_be_object = true;
      note_problem(problem, [&] {
        const Entry object = EntryPoints::of_shape(sent_.flow, Shape::Record);
        may_be_object = schemas_.example({{side, parameter->schema}, {side, object}}).has_value();
      });
      if (!may_be_object) continue;
      changes_.push_back(
          {.impact = Impact::Unknown,
           .schema_path = parameter->pointer,
           .message = "the members of " + subject_of(*parameter) +
                      " cannot be compared with the parameters of the other version"});
    }
  }
}

void MessageFailures::compare_body_presence() {
  const std::string came = either("a body was added", "the body was removed");
  if (received_.needs_body && !sent_.needs_body) {
    changes_.push_back({.impact = Impact::Breaking,
                        .schema_path = received_.body_pointer,
                        .message = sent_.bodies.empty() ? came
                                                        : either("the body is now required",
                                                                 "the body is no longer required"),
                        .example = example()});
  } else if (sent_.bodies.empty() && !received_.bodies.empty()) {
    const auto& [key, body] = *received_.bodies.begin();
    add_undeclared({nullptr, sample_media_type(key, received_, sent_)}, body.schema,
                   {.schema_path = received_.body_pointer, .message = came});
  }
}

void MessageFailures::compare_schemas(const Part& part, Entry sent, Entry received,
                                      const std::string& subject) {
  for (Change change : schemas_.failures(from_, sent, received)) {
    change.message.insert(0, subject);
    // A path parameter that is not declared has no schema to point at.
    if (change.schema_path.empty()) change.schema_path = received_.pointer;
    add(std::move(change), part);
  }
}

// What the sender does not declare may have any value. A string makes the best example.
void MessageFailures::add_undeclared(const Part& part, Entry received, Change change) {
  std::optional<Error> problem;
  note_problem(problem, [&] {
    for (const Shape shape : {Shape::Text, Shape::Any}) {
      if (change.example) break;
      change.example = schemas_.example(
          {{from_, EntryPoints::of_shape(sent_.flow, shape)}, {1 - from_, received, false}});
    }
  });
  change.impact = Impact::Undeclared;
  if (change.example || problem) add(std::move(change), part);
}

std::vector<Change> MessageFailures::in_media_types(bool or_narrowed) {
  if (received_.bodies.empty()) return {};
  for (const auto& [key, body] : sent_.bodies) {
    if (covering(received_.bodies, media_ranges(key)) != nullptr) continue;
    const auto is_within = [&range = key](const auto& entry) {
      return std::ranges::count(media_ranges(entry.first), range) > 0;
    };
    if (!or_narrowed && std::ranges::any_of(received_.bodies, is_within)) continue;
    const auto value = schemas_.any_example(from_, body.schema, false);
    changes_.push_back(
        {.impact = Impact::Breaking,
         .instance_path = '/' + std::string(kContentType),
         .schema_path = body.pointer,
         .message = "media type " + schema::shown(key) + either(" was removed", " was added"),
         .example =
             value ? example({nullptr, sample_media_type(key, sent_, received_)}, value) : value});
  }
  return std::exchange(changes_, {});
}

std::vector<Change> MessageFailures::in_serialization() {
  for (const auto& [key, received] : received_.parameters) {
    const Parameter* sent = found_in(sent_.parameters, key);
    if (sent == nullptr) continue;
    std::vector<Demand> shapes;
    shapes.reserve(kSerializedShapes.size());
    for (const Shape shape : kSerializedShapes)
      shapes.push_back({from_, EntryPoints::of_shape(sent_.flow, shape)});
    compare_serialization(
        {sent}, {sent->schema, received.schema}, {&sent->serialization, &received.serialization},
        {.schema_path = received.pointer, .message = subject_of(received)}, shapes);
  }
  const Serialization by_default{};
  for (const BodyPair& pair : body_pairs()) {
    std::map<std::string_view, std::array<const Field*, 2>> fields;
    for (const auto& [name, field] : pair.sent->fields) fields[name][0] = &field;
    for (const auto& [name, field] : pair.received->fields) fields[name][1] = &field;
    for (const auto& [name, both] : fields) {
      const auto& [sent, received] = both;
      const Field& known = received != nullptr ? *received : *sent;
      std::vector<Demand> shapes;
      for (const Entry body : known.bodies)
        shapes.push_back({received != nullptr ? 1 - from_ : from_, body});
      Change change{.schema_path = known.pointer, .message = "form field " + schema::shown(name)};
      json::append_token(change.instance_path, name);
      compare_serialization(pair.part, {pair.sent->schema, pair.received->schema},
                            {sent != nullptr ? &sent->serialization : &by_default,
                             received != nullptr ? &received->serialization : &by_default},
                            std::move(change), shapes);
    }
  }
  return std::exchange(changes_, {});
}

// The pairs are of the sender and the receiver, and the change's message is so far its subject.
void MessageFailures::compare_serialization(const Part& part, std::array<Entry, 2> schemas,
                                            std::array<const Serialization*, 2> ways, Change change,
                                            std::span<const Demand> shapes) {
  const Serialization& sent = *ways[0];
  const Serialization& received = *ways[1];
  std::optional<Error> problem;
  for (size_t i = 0; i < shapes.size() && !change.example; ++i) {
    if (sent.layouts.at(i) == received.layouts.at(i)) continue;
    note_problem(problem, [&] {
      change.example = schemas_.example({{from_, schemas[0]}, {1 - from_, schemas[1]}, shapes[i]});
    });
  }
  if (change.example || problem) {
    change.impact = change.example ? Impact::Breaking : Impact::Unknown;
    change.message += ": serialization changed from " + ways.at(from_)->description + " to " +
                      ways.at(1 - from_)->description;
    return add(std::move(change), part);
  }
  std::vector<std::string> causes;
  std::ranges::set_difference(sent.liberties, received.liberties, back_inserter(causes));
  if (sent.part_types.empty() != received.part_types.empty() ||
      !std::ranges::includes(received.part_types, sent.part_types)) {
    causes.emplace_back("contentType");
  }
  if (sent.part_headers != received.part_headers) causes.emplace_back("headers");
  if (causes.empty()) return;
  change.message += ": " + schema::listed(causes, "and") + " changed, which no schema describes";
  add(std::move(change), part);
}

}  // namespace jsw::documents
