// OpenAPI's `discriminator` changes no verdict, so nothing else notices when it names a property or
// a schema that is not there.
#include <set>

#include "base/budget.h"
#include "json/pointer.h"
#include "lint/inspection.h"
#include "schema/applicable.h"
#include "schema/references/uri.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using json::Type, json::Value;
using schema::Kind, schema::Node, schema::Schema, schema::shown;

// Whether one of the subschemas declares or requires the property, or is unknown and may.
bool mentions(schema::NodeSpan nodes, Value name) {
  return std::ranges::any_of(nodes, [&](const Node* node) {
    poll();
    const schema::Keyword* required = node->find(Kind::Required);
    const schema::Keyword* rule = node->find(Kind::Rule);
    return schema::declared_property(*node, name.string()) != nullptr ||
           (required != nullptr && std::ranges::count(required->value.items(), name) > 0) ||
           (rule != nullptr && rule->form == schema::Rule::Form::Unresolved);
  });
}

class Discriminator {
 public:
  Discriminator(Inspection& inspection, const Node& node)
      : inspection_(inspection), node_(node), pointer_(pointer_to_member(node, "discriminator")) {
    for (const Kind kind : {Kind::OneOf, Kind::AnyOf}) {
      const schema::Keyword* choice = node.find(kind);
      if (choice == nullptr) continue;
      for (const schema::Edge& edge : choice->edges) branches_.push_back(edge.schema);
    }
  }

  void check(Value discriminator) {
    // Swagger 2.0 has only the name.
    if (discriminator.is(Type::String)) return check_property(discriminator, pointer_);
    const Value* name = discriminator.find("propertyName");
    if (name == nullptr || !name->is(Type::String))
      return report(pointer_, "has no \"propertyName\"");
    check_property(*name, pointer_ + "/propertyName");
    const Value* mapping = discriminator.find("mapping");
    if (mapping != nullptr && mapping->is(Type::Object)) check_mapping(*mapping);
  }

 private:
  void report(std::string pointer, const std::string& what) {
    inspection_.report(node_,
                       {"broken_discriminator", std::move(pointer), "the discriminator " + what});
  }

  void check_property(Value name, const std::string& pointer) {
    if (mentions(schema::with_in_place(std::array{&node_}), name)) return;
    std::vector<std::string> lacking;
    for (size_t at = 0; at < branches_.size(); ++at) {
      const schema::NodeList nodes = schema::in_place_closure({&branches_[at], 1});
      const bool takes_objects = (branches_[at]->types & schema::type_bit(Type::Object)) != 0;
      if (takes_objects && !mentions(nodes, name)) lacking.push_back(std::to_string(at));
    }
    const std::string names = "names the property " + shown(name) + ", which ";
    if (lacking.size() == branches_.size()) return report(pointer, names + "is not declared");
    if (lacking.empty()) return;
    constexpr size_t kMostListed = 6;
    report(pointer, names + (lacking.size() == 1 ? "branch " : "branches ") +
                        schema::listed(lacking, "and", kMostListed) +
                        (lacking.size() == 1 ? " does" : " do") + " not declare");
  }

  // A target is the name of a component, or a reference. Those into other documents are let be.
  void check_mapping(Value mapping) {
    std::set<std::string> reached;
    for (const Node* node : schema::in_place_closure(branches_))
      reached.insert(Schema::pointer(*node));
    const Value document = inspection_.schema.document();
    for (const auto& [tag, target] : mapping.members()) {
      poll();
      if (!target.is(Type::String)) continue;
      std::vector<std::string> places;
      if (target.string().starts_with("#/")) {
        places = {schema::percent_decoded(target.string().substr(1))};
      } else if (target.string().find_first_of("/#:") == std::string_view::npos) {
        places = {"/components/schemas", "/$defs", "/definitions"};
        for (std::string& place : places) json::append_token(place, target.string());
      }
      const auto found = std::ranges::find_if(places, [&](const std::string& place) {
        return json::follow(document, place) != nullptr;
      });
      const bool may_be_file =
          !target.string().starts_with('#') && target.string().find('.') != std::string_view::npos;
      if (found == places.end() ? places.empty() || may_be_file
                                : branches_.empty() || reached.contains(*found))
        continue;
      std::string pointer = pointer_ + "/mapping";
      json::append_token(pointer, tag);
      report(std::move(pointer),
             "maps " + shown(tag) + " to " + shown(target) +
                 (found == places.end() ? ", which does not exist"
                                        : ", which is not one of the branches"));
    }
  }

  Inspection& inspection_;
  const Node& node_;
  std::string pointer_;
  schema::NodeList branches_;
};

}  // namespace

void find_broken_discriminators(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    const Value* written = node->source->find("discriminator");
    if (written == nullptr || ignores_siblings(*node)) continue;
    // Outside OpenAPI, only its own form of the member is taken for one.
    if (Schema::dialect(*node).has(schema::Word::Discriminator) ||
        written->find("propertyName") != nullptr) {
      Discriminator(inspection, *node).check(*written);
    }
  }
}

}  // namespace jsw::lint
