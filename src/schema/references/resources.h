// The documents that a schema can reach and the resources inside them. Most schemas never need a
// URI, so none is computed, and `refs` is not looked at, until a reference or a `$schema` asks.
#pragma once

#include <tsl/robin_map.h>

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "base/arena.h"
#include "base/hash.h"
#include "schema/options.h"
#include "schema/place.h"

namespace jsw::schema {

// A subschema's address is not its identity, because values may share parts.
struct PlaceKey {
  const json::Value* value = nullptr;
  const Resource* resource = nullptr;
  bool operator==(const PlaceKey&) const = default;
};

struct PlaceKeyHash {
  size_t operator()(const PlaceKey& key) const { return MixHash{}(key.value); }
};

// The `$id` or `id` that has an effect in a subschema of this dialect, or empty.
std::string_view id_of(json::Value schema, const Dialect& dialect, bool is_document);

class Resources {
 public:
  // `document` must stay where it is.
  Resources(const json::Value& document, const Options& options, Arena& arena);

  Resource& main() const { return *main_; }

  // The place of a value that is one or two steps below `parent`.
  Place below(const Place& parent, const json::Value& value) {
    return {&value, &parent, may_have_id(value) ? resource_at(parent, value) : parent.resource};
  }

  std::string_view uri_of(Resource& resource);

  // The document from `refs`, by key or by id, or else the standard meta-schema; or null.
  Resource* find_document(const std::string& uri, const Resource& referrer);
  Resource& open(const json::Member& entry_of_refs, const Resource& referrer);
  std::span<const json::Member> refs() const;
  bool has_used_refs() const { return has_used_refs_; }

 private:
  // Members are sorted by length, so an id is among the first few.
  static bool may_have_id(json::Value value) {
    if (!value.is(json::Type::Object)) return false;
    for (const json::Member& member : value.members()) {
      if (member.name.size() > 3) break;
      if (member.name.ends_with("id")) return true;
    }
    return false;
  }

  Resource* resource_at(const Place& parent, const json::Value& value);
  Resource& make_document(const json::Value& value, std::string_view key,
                          const Resource* owner = nullptr);
  std::optional<Dialect> document_dialect(json::Value document);
  Resource& make(Resource resource, const Place* parent, const json::Value& value);
  std::optional<Dialect> declared_dialect(json::Value schema, int hops_left);
  std::optional<Dialect> dialect_at(std::string_view uri, int hops_left);
  const json::Member* find_in_refs(const std::string& uri);
  void index_refs();

  const Options& options_;
  Arena& arena_;
  const json::Value& document_;
  Dialect default_dialect_;
  Resource* main_ = nullptr;
  bool has_used_refs_ = false;
  tsl::robin_map<PlaceKey, Resource*, PlaceKeyHash> resources_;  // by root and parent
  std::map<std::string, const json::Member*> refs_by_uri_;       // null where it is ambiguous
  std::map<std::string_view, Resource*> meta_schemas_;
  // By entry, and the dialect of the API document that it is a part of.
  std::map<std::pair<const json::Member*, std::optional<Draft>>, Resource*> opened_;
};

}  // namespace jsw::schema
