// From a reference to the place that it names. `#/pointer` is followed directly; a document is
// searched for ids and anchors only when a reference needs one.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "schema/references/resources.h"

namespace jsw::schema {

class Resolver {
 public:
  Resolver(Resources& resources, Arena& arena) : resources_(resources), arena_(arena) {}

  // Throws Fault::Invalid, with no pointer, if the reference names nothing. If it may look outward,
  // a `#/pointer` that names nothing in `from` is tried in the resources around that.
  Place resolve(Resource& from, std::string_view reference, bool may_look_outward);
  // The part of a resource that a decoded fragment names.
  std::optional<Place> find_fragment(Resource& resource, std::string_view fragment);

  // The subschema of the resource with this `$dynamicAnchor`, or null.
  const Place* dynamic_anchor(Resource& resource, std::string_view name);

 private:
  // What an id or an anchor names. One under an unknown keyword counts only if there is no other.
  struct Named {
    const Place* place = nullptr;
    bool is_stray = false;
    bool is_ambiguous = false;

    void offer(const Place& candidate, bool stray);
  };
  using Names = std::map<std::pair<const Resource*, std::string_view>, Named>;

  Resource& resource_named(Resource& from, std::string_view address);
  Resource* find_resource(Resource& from, const std::string& uri);
  Resource* find_embedded(Resource& document, std::string_view uri);
  const Place* find(const Names& names, Resource& scope, std::string_view name);

  void index(const Place& place, bool stray);
  void index_below(const Place& parent, const json::Value& value, bool stray);
  void index_names(const Place& place, bool stray);

  Resources& resources_;
  Arena& arena_;
  Names ids_;      // by document and URI
  Names anchors_;  // by resource and name, as is the next
  Names dynamic_anchors_;
  std::map<std::pair<const Resource*, std::string_view>, Resource*> addresses_;
};

}  // namespace jsw::schema
