#include "schema/references/resources.h"

#include "base/limits.h"
#include "base/stack.h"
#include "json/text.h"
#include "schema/dialects/holders.h"
#include "schema/references/meta_schemas.h"
#include "schema/references/uri.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

std::string_view text_of(Value object, std::string_view name) {
  const Value* value = object.find(name);
  return value != nullptr && value->is(Type::String) ? value->string() : std::string_view();
}

// The address in a document's id, in either spelling, for when its draft is not yet known.
std::string_view own_address(Value document) {
  return UriReference(id_of(document, dialect_of(std::nullopt), true)).address;
}

}  // namespace

std::string_view id_of(Value schema, const Dialect& dialect, bool is_document) {
  if (!is_document && dialect.has(Trait::IgnoresRefSiblings) && schema.find("$ref") != nullptr)
    return {};
  const std::string_view id = text_of(schema, dialect.has(Word::OldId) ? "id" : "$id");
  return id.empty() && is_document && dialect.is_unnamed ? text_of(schema, "id") : id;
}

Resources::Resources(const Value& document, const Options& options, Arena& arena)
    : options_(options),
      arena_(arena),
      document_(document),
      default_dialect_(dialect_of(options.draft)) {
  main_ = &make_document(document, options.base);
  main_->is_main = true;
  // Without the option, a document that names no draft has the draft of the schema that uses it.
  if (!options.draft && !main_->dialect.is_unnamed) {
    default_dialect_ = dialect_of(main_->dialect.draft);
  }
}

Resource& Resources::make(Resource resource, const Place* parent, const Value& value) {
  Resource* made = arena_.make(resource);
  made->root = arena_.make(Place{&value, parent, made});
  made->document = made->parent != nullptr ? made->parent->document : made;
  return *made;
}

std::optional<Dialect> Resources::document_dialect(Value document) {
  if (auto declared = declared_dialect(document, limits::kMetaSchemaChain)) return declared;
  const std::optional<Draft> named = dialect_named_by(document);
  if (!named) return std::nullopt;
  const std::string_view uri =
      named == Draft::OpenApi31 ? text_of(document, "jsonSchemaDialect") : "";
  return dialect_at(uri, limits::kMetaSchemaChain).value_or(dialect_of(named));
}

// A document that names no dialect has that of its owner, or else the default.
Resource& Resources::make_document(const Value& value, std::string_view key,
                                   const Resource* owner) {
  const std::optional<Dialect> own = document_dialect(value);
  const Dialect& dialect = own ? *own : (owner != nullptr ? owner->dialect : default_dialect_);
  const bool is_named = own || (owner != nullptr && owner->names_dialect);
  const std::string_view id = UriReference(id_of(value, dialect, true)).address;
  return make({.dialect = dialect, .names_dialect = is_named, .id = id, .key = key}, nullptr,
              value);
}

Resource* Resources::resource_at(const Place& parent, const Value& value) {
  Resource* outer = parent.resource;
  const std::optional<Dialect> own = declared_dialect(value, limits::kMetaSchemaChain);
  const Dialect& dialect = own ? *own : outer->dialect;
  UriReference id(id_of(value, dialect, false));
  // A bundler writes the id as the enclosing draft spells it.
  if (id.address.empty() && dialect.draft != outer->dialect.draft) {
    id = UriReference(id_of(value, outer->dialect, false));
  }
  if (id.address.empty()) return outer;
  // An id such as `this-document#/properties/a` only names a part of the enclosing resource.
  if (!id.fragment.empty() && id.address == outer->id && id.address.starts_with("http"))
    return outer;
  Resource*& known = resources_[{&value, outer}];
  if (known != nullptr) return known;
  if (!id.fragment.empty() && resolve_uri(uri_of(*outer), id.address) == uri_of(*outer)) {
    return known = outer;
  }
  const Place* kept = arena_.make(parent);
  return known = &make({.parent = outer,
                        .dialect = dialect,
                        .names_dialect = own || outer->names_dialect,
                        .id = id.address},
                       kept, value);
}

std::optional<Dialect> Resources::declared_dialect(Value schema, int hops_left) {
  return dialect_at(text_of(schema, "$schema"), hops_left);
}

std::optional<Dialect> Resources::dialect_at(std::string_view uri, int hops_left) {
  if (uri.empty()) return std::nullopt;
  if (auto standard = standard_dialect(uri)) return standard;
  if (refs().empty() || hops_left == 0) return std::nullopt;
  const json::Member* meta = find_in_refs(resolve_uri(kNoBase, UriReference(uri).address));
  if (meta == nullptr) return std::nullopt;
  has_used_refs_ = true;
  const std::optional<Dialect> own = declared_dialect(meta->value, hops_left - 1);
  const Value* vocabularies = meta->value.find("$vocabulary");
  if (vocabularies == nullptr) return own;
  return with_vocabularies(own.value_or(default_dialect_), *vocabularies);
}

std::string_view Resources::uri_of(Resource& resource) {
  if (!resource.uri.empty()) return resource.uri;
  if (stack_is_low()) return on_spare_stack([&] { return uri_of(resource); });
  std::string base(resource.parent != nullptr ? uri_of(*resource.parent) : kNoBase);
  if (!resource.key.empty()) base = resolve_uri(base, UriReference(resource.key).address);
  return resource.uri = arena_.copy_text(resolve_uri(base, resource.id));
}

std::span<const json::Member> Resources::refs() const {
  return options_.refs.is(Type::Object) ? options_.refs.members() : std::span<const json::Member>();
}

// Keys come before ids. A relative key, such as a file name, also counts from the main document,
// unless `base` places that among the keys.
void Resources::index_refs() {
  const std::string base_uri = resolve_uri(kNoBase, UriReference(options_.base).address);
  const std::string main_uri = resolve_uri(base_uri, own_address(document_));

  const auto add = [&](const json::Member& entry, std::string_view base, bool by_id) {
    std::string uri = resolve_uri(base, UriReference(entry.name).address);
    if (by_id) uri = resolve_uri(uri, own_address(entry.value));
    const auto [known, is_new] = refs_by_uri_.try_emplace(std::move(uri), &entry);
    const json::Member*& holder = known->second;
    // Which of two documents an id means is not for us to guess. A key outranks an id.
    if (by_id && !is_new && holder != nullptr && holder != &entry && holder->value != entry.value &&
        known->first != resolve_uri(kNoBase, UriReference(holder->name).address)) {
      holder = nullptr;
    }
  };
  for (const json::Member& entry : refs()) add(entry, kNoBase, false);
  for (const json::Member& entry : refs()) add(entry, kNoBase, true);
  if (!options_.base.empty() && is_relative(main_uri)) return;
  for (const json::Member& entry : refs()) add(entry, main_uri, false);
}

const json::Member* Resources::find_in_refs(const std::string& uri) {
  const auto all = refs();
  const auto exact = std::ranges::lower_bound(all, uri, json::name_before, &json::Member::name);
  if (exact != all.end() && exact->name == uri) return &*exact;
  if (refs_by_uri_.empty() && !all.empty()) index_refs();
  const auto found = refs_by_uri_.find(uri);
  if (found == refs_by_uri_.end()) return nullptr;
  if (found->second != nullptr) return found->second;
  throw Error(Fault::Invalid, "different documents in \"refs\" have the id " + shown(uri),
              "Refer to one of them by its key, or leave the others out.");
}

Resource& Resources::open(const json::Member& entry_of_refs, const Resource& referrer) {
  has_used_refs_ = true;
  const bool is_part = referrer.dialect.has(Trait::Api) && !document_dialect(entry_of_refs.value);
  Resource*& known =
      opened_[{&entry_of_refs, is_part ? std::optional(referrer.dialect.draft) : std::nullopt}];
  if (known == nullptr)
    known = &make_document(entry_of_refs.value, entry_of_refs.name, is_part ? &referrer : nullptr);
  return *known;
}

Resource* Resources::find_document(const std::string& uri, const Resource& referrer) {
  if (const json::Member* entry = find_in_refs(uri)) return &open(*entry, referrer);
  const std::string text = meta_schema_text(standard_path(uri).value_or(""));
  if (text.empty()) return nullptr;
  const std::string_view key = arena_.copy_text(uri);
  Resource*& known = meta_schemas_[standard_path(key).value_or("")];
  if (known == nullptr) known = &make_document(*arena_.make(json::parse(text, arena_)), key);
  return known;
}

}  // namespace jsw::schema
