// A prepared schema: read in its draft, checked and resolved once, and read-only from then on.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "base/warning.h"
#include "json/value.h"
#include "schema/dialects/dialect.h"
#include "schema/node.h"
#include "schema/options.h"

namespace jsw::schema {

// Which subschemas get nodes.
enum class Reach : uint8_t {
  Root,         // those that the root reaches
  Definitions,  // also the document's unused `definitions` and `$defs`, except broken ones
  // Also the schemas inside an API document or a CRD. A reference that does not resolve is a Rule.
  Everything,
};

class Schema {
 public:
  // What `document` and `options.refs` point to must outlive the schema. Throws Fault::Invalid,
  // with a pointer, if a reachable keyword has no meaning or recursion is not guarded.
  Schema(json::Value document, const Options& options, Reach reach = Reach::Root);
  // Many schemas of one document at once, each named by a reference such as "#/$defs/a". One that
  // has no meaning spoils only itself. The root is not read, and asserts nothing.
  Schema(json::Value document, const Options& options, std::span<const std::string> entries);
  ~Schema();
  Schema(const Schema&) = delete;
  Schema& operator=(const Schema&) = delete;

  const Node& root() const { return *nodes().front(); }
  // Every node within the reach.
  std::span<const Node* const> nodes() const;

  // For each entry, exactly one of its node and its error is null.
  std::span<const Node* const> entries() const;
  const Node* entry(size_t index) const;
  const Error* entry_error(size_t index) const;

  // At most one of each kind, whatever the option `strict` says.
  const Warnings& warnings() const;
  // For Reach::Everything, what each reference that does not resolve would have raised.
  std::span<const Error> unresolved() const;
  // Why each definition that was left out is broken. Several may have one cause.
  std::vector<Error> broken() const;

  json::Value document() const;
  const Options& options() const;
  // Whether anything was taken from the `refs` option.
  bool uses_refs() const;

  // The JSON Pointer of a subschema or of one of its keywords; `uri#/pointer` in another document.
  static std::string pointer(const Node& node);
  static std::string pointer(const Node& node, const Keyword& keyword);

  // The draft and the keywords that a subschema is read with.
  static const Dialect& dialect(const Node& node);
  // False for a subschema of a document from `refs`, or of a standard meta-schema.
  static bool is_in_document(const Node& node);

  // For a search of values, names or branches. Null until it has been searched a few times.
  const KeywordIndex* index(const Keyword& keyword) const {
    return keyword.index != nullptr ? keyword.index : count_search(keyword);
  }

  // The memory that it holds now.
  size_t bytes() const;

 private:
  const KeywordIndex* count_search(const Keyword& keyword) const;

  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// "nullable" or "x-nullable" if that is what lets the node's type be null, or else empty.
std::string_view nullable_word(const Node& node);

}  // namespace jsw::schema
