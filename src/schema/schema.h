// A prepared schema: read in its draft, checked and resolved once, and read-only from then on.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "json/value.h"
#include "schema/node.h"
#include "schema/options.h"

namespace jsw::schema {

class Schema {
 public:
  // What `document` and `options.refs` point to must outlive the schema. Throws Fault::Invalid,
  // with a pointer, if a reachable keyword has no meaning or recursion is not guarded.
  Schema(json::Value document, const Options& options);
  ~Schema();
  Schema(const Schema&) = delete;
  Schema& operator=(const Schema&) = delete;

  const Node& root() const { return *nodes().front(); }
  // Every node that the root reaches.
  std::span<const Node* const> nodes() const;

  json::Value document() const;
  const Options& options() const;

  // The JSON Pointer of a subschema or of one of its keywords; `uri#/pointer` in another document.
  std::string pointer(const Node& node) const;
  std::string pointer(const Node& node, const Keyword& keyword) const;

  // The memory that it holds now.
  size_t bytes() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace jsw::schema
