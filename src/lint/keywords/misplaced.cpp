// Members on the wrong side of `properties`: a property's schema among the keywords, and a keyword
// among the properties.
#include <tsl/robin_set.h>

#include "base/budget.h"
#include "json/pointer.h"
#include "lint/inspection.h"
#include "lint/keywords/shapes.h"
#include "schema/place.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using json::Type, json::Value;
using schema::Node, schema::shown, schema::Word;

// The values that are read as subschemas, or that hold one. Looked up, never listed.
using Values = tsl::robin_set<const void*, MixHash>;

Values values_in_use(const schema::Schema& schema) {
  Values used;
  for (const Node* node : schema.nodes()) {
    const schema::Place* place = node->place;
    for (; place != nullptr && used.insert(place->value).second; place = place->parent) poll();
  }
  return used;
}

// The text keywords are also common names of properties. A schema with `$schema` is a document.
bool may_be_property(const json::Member& member) {
  const Word word = schema::word_named(member.name);
  const bool is_text = word == Word::Title || word == Word::Description || word == Word::OldId;
  return (word == Word::Unknown || is_text) && !is_marked_as_foreign(member.name) &&
         !member.name.starts_with('$') && looks_like_schema(member.value) &&
         member.value.find("$schema") == nullptr;
}

void check_keywords(Inspection& inspection, const Node& node, const Values& used) {
  if ((node.types & schema::type_bit(Type::Object)) == 0) return;
  const auto is_stray = [&](const json::Member& member) {
    poll();
    return may_be_property(member) && !used.contains(&member.value);
  };
  // A root that asserts nothing is more often an envelope around a schema.
  if (node.id == 0 && node.keywords.empty() && !std::ranges::all_of(members_of(node), is_stray))
    return;
  for (const json::Member& member : members_of(node)) {
    if (!is_stray(member)) continue;
    inspection.report(node,
                      {"misplaced_keyword", pointer_to_member(node, member.name),
                       shown(member.name) + " is ignored: it holds a schema, but is no keyword. "
                                            "Does it belong inside \"properties\"?"},
                      "stray in " + schema::Schema::pointer(node));
  }
}

// Whether a member of `properties` makes more sense as the keyword of that name.
bool is_keyword(const json::Member& member, bool describes_schemas) {
  const Word word = schema::word_named(member.name);
  if (word == Word::Unknown || member.value.is(Type::Object)) return false;
  if (!member.value.is(Type::Boolean)) return true;
  constexpr schema::WordSet kClosing = {Word::AdditionalProperties, Word::UnevaluatedProperties};
  return kClosing.has(word) && !describes_schemas;
}

void check_properties(Inspection& inspection, const Node& node) {
  if (!node.has(schema::Kind::Properties)) return;
  const Value& properties = *node.source->find("properties");
  const bool describes_schemas =
      properties.find("properties") != nullptr || properties.find("$ref") != nullptr;
  for (const json::Member& member : properties.members()) {
    poll();
    if (!is_keyword(member, describes_schemas)) continue;
    std::string pointer = pointer_to_member(node, "properties");
    json::append_token(pointer, member.name);
    const std::string message = shown(member.name) +
                                " stands inside \"properties\", where it names a property. Does it "
                                "belong beside \"properties\"?";
    inspection.report(node, {"misplaced_keyword", std::move(pointer), message}, message);
  }
}

}  // namespace

void find_misplaced_members(Inspection& inspection) {
  const Values used = values_in_use(inspection.schema);
  for (const Node* node : inspection.own_nodes) {
    check_keywords(inspection, *node, used);
    check_properties(inspection, *node);
  }
}

}  // namespace jsw::lint
