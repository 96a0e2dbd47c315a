// From the bytes of an argument to a prepared schema, by the cheapest way that is open: a constant
// is what its call site saw last; other bytes are compared with those, then looked up by their
// hash and compared again; and only then are they copied and read.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "api/api.h"
#include "api/cache.h"
#include "base/arena.h"
#include "schema/schema.h"

namespace jsw::api {

// An argument with its own copy of the bytes, which its values point into.
class Source : public Entry {
 public:
  Source(const Key& key, std::string_view jsonb);

  bool has_bytes(std::string_view jsonb) const;
  // Never used again, so it can stand for the content in the keys of other entries.
  uint64_t serial() const { return serial_; }

  json::Value value() const { return value_; }

 protected:
  size_t source_bytes() const { return jsonb_.size() + arena_.bytes(); }

 private:
  uint64_t serial_;
  std::unique_ptr<char[]> copy_;
  std::string_view jsonb_;
  Arena arena_;
  json::Value value_;
};

// Shared by all the schemas that are read with it, since `refs` can be far larger than they are.
class PreparedOptions : public Source {
 public:
  PreparedOptions(const Key& key, std::string_view jsonb);

  const schema::Options& options() const { return options_; }
  size_t bytes() const override { return sizeof *this + source_bytes(); }

 private:
  schema::Options options_;
};

// Some functions take it as a whole document, whose root need not be a schema.
class PreparedSchema : public Source {
 public:
  PreparedSchema(const Key& key, std::string_view jsonb, std::shared_ptr<PreparedOptions> options);

  void read_root();
  const schema::Schema& schema() const { return schema_.value(); }
  const PreparedOptions* options() const { return options_.get(); }
  size_t bytes() const override;

  // How many questions about pairs the solver has been asked with it.
  uint32_t pairs_solved = 0;

 private:
  std::shared_ptr<PreparedOptions> options_;  // null for `{}`
  std::optional<schema::Schema> schema_;
};

const schema::Options& options_of(const PreparedOptions* options);

// Error::argument of a fault in the options.
inline constexpr int kOptionsArgument = 2;

enum class ReadAs : uint8_t { Schema, Document };

// Leaves the request's options and schemas in the site.
void prepare(const JswRequest& request, ReadAs read_as, JswSite& site, Cache& cache);

}  // namespace jsw::api
