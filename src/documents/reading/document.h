// One document, read for what it offers.
#pragma once

#include "documents/reading/contents.h"

namespace jsw::documents {

class Document {
 public:
  // What the arguments point to must outlive it. Throws Fault::Invalid if its outline is malformed.
  // {"$ref": "v2/api.yaml"} stands for that file of `refs`, so two versions can each have a base.
  Document(json::Value value, const schema::Options& options);

  json::Value value() const { return value_; }
  const Contents& contents() const { return contents_; }
  EntryPoints& entries() { return entries_; }
  // This prepares the schemas, and throws if the root is a malformed one.
  bool root_asserts();
  // For an envelope, which has no components and yet holds schemas.
  std::optional<Warning> hidden_schemas();

 private:
  const schema::Node* root_node();

  json::Value value_;
  schema::Options options_;
  Files files_;
  EntryPoints entries_;
  Contents contents_;
};

}  // namespace jsw::documents
