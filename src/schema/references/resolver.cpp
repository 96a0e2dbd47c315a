#include "schema/references/resolver.h"

#include "base/stack.h"
#include "json/pointer.h"
#include "schema/references/uri.h"
#include "schema/wording.h"

namespace jsw::schema {

Place Resolver::resolve(Resource& from, std::string_view reference, bool may_look_outward) {
  const UriReference parts(reference);
  Resource& named = parts.address.empty() ? from : resource_named(from, parts.address);
  const bool is_encoded = parts.fragment.find('%') != std::string_view::npos;
  const bool looks_outward = may_look_outward && reference.starts_with("#/");
  for (Resource* resource = &named; resource != nullptr; resource = resource->parent) {
    // A subschema that repeats the id of a resource around it shares that resource's parts.
    if (resource != &named && !looks_outward &&
        resources_.uri_of(*resource) != resources_.uri_of(named)) {
      break;
    }
    std::optional<Place> found;
    if (is_encoded) found = find_fragment(*resource, percent_decoded(parts.fragment));
    if (!found) found = find_fragment(*resource, parts.fragment);
    if (found) return *found;
  }
  std::string hint;
  if (from.parent != nullptr && parts.address.empty() && !looks_outward) {
    hint = "It is resolved inside the subschema with the id " + shown(from.id) + ".";
  }
  throw Error(Fault::Invalid, "reference " + shown(reference) + " does not resolve", hint);
}

Resource& Resolver::resource_named(Resource& from, std::string_view address) {
  Resource*& known = addresses_[{&from, address}];
  if (known != nullptr) return *known;
  const std::string uri = resolve_uri(resources_.uri_of(from), address);
  known = find_resource(from, uri);
  if (known != nullptr) return *known;
  throw Error(Fault::Invalid,
              "reference to " + shown(is_relative(uri) ? address : uri) + " does not resolve",
              "Nothing is fetched from a network or a file. Pass that document in the \"refs\" "
              "option, an object from URI to schema.");
}

Resource* Resolver::find_resource(Resource& from, const std::string& uri) {
  for (Resource* around = &from; around != nullptr; around = around->parent) {
    poll();
    if (resources_.uri_of(*around) == uri) return around;
  }
  // Searching a large document for ids is dear, and none of them is in our own namespace.
  if (uri.starts_with("urn:jsonschema-witness:")) return resources_.find_document(uri, from);
  if (Resource* found = find_embedded(*from.document, uri)) return found;
  if (Resource* found = find_embedded(resources_.main(), uri)) return found;
  if (Resource* found = resources_.find_document(uri, from)) return found;
  for (const json::Member& entry : resources_.refs()) {
    poll();
    if (Resource* found = find_embedded(resources_.open(entry, from), uri)) return found;
  }
  return nullptr;
}

Resource* Resolver::find_embedded(Resource& document, std::string_view uri) {
  if (resources_.uri_of(document) == uri) return &document;
  const Place* found = find(ids_, document, uri);
  return found != nullptr ? found->resource : nullptr;
}

std::optional<Place> Resolver::find_fragment(Resource& resource, std::string_view fragment) {
  if (!fragment.empty() && fragment[0] != '/') {
    const Place* anchor = find(anchors_, resource, fragment);
    return anchor != nullptr ? std::optional(*anchor) : std::nullopt;
  }
  // A place may skip a step, so the usual `#/definitions/name` allocates nothing.
  Place place = *resource.root;
  const Place* parent = resource.root;
  bool may_skip = true;
  while (!fragment.empty()) {
    const Value* next = json::follow_token(*place.value, fragment);
    if (next == nullptr) return std::nullopt;
    const bool is_under_object = parent->value->is(Type::Object);
    place = resources_.below(*parent, *next);
    if (fragment.empty()) break;
    may_skip = !(may_skip && is_under_object && place.resource == parent->resource);
    if (may_skip) parent = arena_.make(place);
  }
  return place;
}

const Place* Resolver::dynamic_anchor(Resource& resource, std::string_view name) {
  return find(dynamic_anchors_, resource, name);
}

const Place* Resolver::find(const Names& names, Resource& scope, std::string_view name) {
  if (!std::exchange(scope.document->is_indexed, true)) index(*scope.document->root, false);
  const auto found = names.find({&scope, name});
  if (found == names.end()) return nullptr;
  if (found->second.is_ambiguous) {
    const std::string_view written = &names == &ids_ ? found->second.place->resource->id : name;
    throw Error(Fault::Invalid, "different subschemas are named " + shown(written),
                "Give each its own id or anchor, or refer to one by a JSON Pointer.");
  }
  return found->second.place;
}

void Resolver::Named::offer(const Place& candidate, bool stray) {
  if (place == nullptr || (is_stray && !stray)) {
    *this = {&candidate, stray, false};
  } else if (is_stray == stray && place->value != candidate.value) {
    is_ambiguous = is_ambiguous || *place->value != *candidate.value;
  }
}

void Resolver::index(const Place& place, bool stray) {
  if (!place.value->is(Type::Object)) return;
  index_names(place, stray);
  for (const json::Member& member : place.value->members()) {
    poll();
    if (member.value.type() < Type::Array) continue;
    const Word word = word_named(member.name);
    if (word == Word::Unknown) {
      index_below(place, member.value, true);
    } else if (info(word).holds == Holds::Schemas) {
      index_below(place, member.value, stray || !place.resource->dialect.has(word));
    } else if (info(word).holds == Holds::NamedSchemas && member.value.is(Type::Object)) {
      for (const json::Member& entry : member.value.members()) {
        index_below(place, entry.value, stray || !place.resource->dialect.has(word));
      }
    }
  }
}

void Resolver::index_below(const Place& parent, const Value& value, bool stray) {
  if (stack_is_low()) return on_spare_stack([&] { index_below(parent, value, stray); });
  poll();
  if (value.type() < Type::Array) return;
  const Place& place = *arena_.make(resources_.below(parent, value));
  if (value.is(Type::Object)) return index(place, stray);
  for (const Value& item : value.items()) index_below(place, item, stray);
}

void Resolver::index_names(const Place& place, bool stray) {
  Resource& resource = *place.resource;
  if (resource.root->value == place.value && resource.parent != nullptr) {
    ids_[{resource.document, resources_.uri_of(resource)}].offer(place, stray);
  }
  const UriReference id(id_of(*place.value, resource.dialect, place.parent == nullptr));
  if (!id.fragment.empty()) anchors_[{&resource, id.fragment}].offer(place, stray);
  for (const Word word : {Word::Anchor, Word::DynamicAnchor}) {
    const Value* name = resource.dialect.has(word) ? place.value->find(info(word).name) : nullptr;
    if (name == nullptr || !name->is(Type::String)) continue;
    anchors_[{&resource, name->string()}].offer(place, stray);
    if (word == Word::DynamicAnchor && !stray) {
      dynamic_anchors_[{&resource, name->string()}].offer(place, false);
    }
  }
}

}  // namespace jsw::schema
