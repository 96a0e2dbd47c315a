#include "documents/reading/entry_points.h"

#include "base/invariant.h"
#include "base/stack.h"
#include "json/text.h"

namespace jsw::documents {
namespace {

constexpr std::string_view kOwnFile = "urn:jsonschema-witness:messages";
constexpr std::string_view kOwnPrefix = "urn:jsonschema-witness:messages#/allOf/";

// In the order of Shape. A list of one item is written like the item.
constexpr std::string_view kShapes = R"([
    true, {"type": "string"}, {"type": ["boolean", "number", "string"]},
    {"type": "array", "minItems": 2}, {"type": "object", "minProperties": 1}])";

// Whether it has `readOnly` or `writeOnly` set anywhere, in a schema or not.
bool may_withhold(json::Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return may_withhold(value); });
  poll();
  if (value.is(json::Type::Array)) return std::ranges::any_of(value.items(), may_withhold);
  return value.is(json::Type::Object) &&
         std::ranges::any_of(value.members(), [](const json::Member& member) {
           if (!member.value.is(json::Type::Boolean)) return may_withhold(member.value);
           return member.value.boolean() &&
                  (member.name == "readOnly" || member.name == "writeOnly");
         });
}

}  // namespace

EntryPoints::EntryPoints(Files& files, json::Value document, const schema::Options& options)
    : files_(files), document_(document), options_(options) {}

void EntryPoints::add_shapes() {
  const json::Value shapes = json::parse(kShapes, arena_);
  for (const Flow flow : {Flow::ToServer, Flow::ToClient}) {
    JSW_ASSERT(of(flow).references.empty());
    for (const json::Value shape : shapes.items()) add(flow, shape, {});
  }
}

Entry EntryPoints::add(Flow flow, std::string reference) {
  JSW_ASSERT(!is_complete_);
  of(flow).references.push_back(std::move(reference));
  return {flow, of(flow).references.size() - 1};
}

Entry EntryPoints::add(Flow flow, json::Value schema, std::string origin) {
  own_schemas_.push_back(schema);
  origins_.push_back(std::move(origin));
  return add(flow, std::string(kOwnPrefix) + std::to_string(own_schemas_.size() - 1));
}

json::Value EntryPoints::reference_to(Entry entry) {
  return object({{"$ref", string(of(entry.flow).references[entry.index])}});
}

json::Value EntryPoints::object(std::vector<json::Member> members) {
  for (json::Member& member : members) member.name = arena_.copy_text(member.name);
  return json::Value::of_members(arena_.copy(members));
}

json::Value EntryPoints::array(const std::vector<json::Value>& items) {
  return json::Value::of_array(arena_.copy(items));
}

json::Value EntryPoints::string(std::string_view text) {
  return json::Value::of_string(arena_.copy_text(text));
}

void EntryPoints::add_own_file() {
  std::vector<json::Member> refs;
  if (options_.refs.is(json::Type::Object)) {
    refs.assign(options_.refs.members().begin(), options_.refs.members().end());
  }
  refs.push_back(
      {kOwnFile, object({{"$schema", string("https://json-schema.org/draft/2020-12/schema")},
                         {"allOf", array(own_schemas_)}})});
  options_.refs = object(std::move(refs));
}

void EntryPoints::complete() {
  if (std::exchange(is_complete_, true)) return;
  if (!own_schemas_.empty()) add_own_file();
  std::vector<std::string>& to_server = of(Flow::ToServer).references;
  if (to_server.empty() || may_withhold(document_) || may_withhold(options_.refs)) return;
  first_to_client_ = to_server.size();
  std::ranges::move(of(Flow::ToClient).references, std::back_inserter(to_server));
}

Entry EntryPoints::position(Entry entry) const {
  if (entry.flow != Flow::ToClient || !first_to_client_) return entry;
  return {Flow::ToServer, *first_to_client_ + entry.index};
}

const schema::Schema& EntryPoints::prepared(Flow flow, bool formats) {
  complete();
  flow = position({flow}).flow;
  std::unique_ptr<schema::Schema>& schema = of(flow).prepared.at(formats ? 1 : 0);
  if (schema != nullptr) return *schema;
  schema::Options options = options_;
  options.formats = formats;
  if (flow == Flow::ToServer) options.direction = schema::Direction::Request;
  if (flow == Flow::ToClient) options.direction = schema::Direction::Response;
  if (flow == Flow::ToServer && first_to_client_) options.direction.reset();
  schema = std::make_unique<schema::Schema>(document_, options, of(flow).references);
  return *schema;
}

const schema::Node* EntryPoints::node_of(Entry entry, bool formats) {
  const schema::Schema& schema = prepared(entry.flow, formats);
  return schema.entry(position(entry).index);
}

const Error& EntryPoints::problem_of(Entry entry, bool formats) {
  const schema::Schema& schema = prepared(entry.flow, formats);
  return *schema.entry_error(position(entry).index);
}

std::string EntryPoints::as_written(std::string pointer) const {
  if (!pointer.starts_with(kOwnPrefix)) return pointer;
  return origins_.at(std::stoul(pointer.substr(kOwnPrefix.size())));
}

void EntryPoints::report_warnings(Warnings* warnings, int argument) const {
  if (warnings == nullptr) return;
  for (const Group& group : groups_) {
    const auto& schema = group.prepared[0] != nullptr ? group.prepared[0] : group.prepared[1];
    if (schema == nullptr) continue;
    for (Warning warning : schema->warnings()) {
      warning.report.argument = argument;
      warnings->push_back(std::move(warning));
    }
  }
}

}  // namespace jsw::documents
