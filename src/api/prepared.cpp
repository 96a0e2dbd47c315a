#include "api/prepared.h"

#include <cstring>
#include <utility>

#include "api/site.h"
#include "api/table.h"
#include "base/bytes.h"
#include "base/error.h"
#include "json/jsonb.h"
#include "json/jsonb_layout.h"

namespace jsw::api {
namespace {

uint64_t last_serial = 0;

bool is_empty_object(std::string_view jsonb) {
  return jsonb.size() == json::jsonb::kWordBytes &&
         std::memcmp(jsonb.data(), &json::jsonb::kObjectFlag, json::jsonb::kWordBytes) == 0;
}

template <class T>
std::shared_ptr<T> find_source(const Key& key, std::string_view jsonb, const Cache& cache) {
  auto found = cache.find<T>(key);
  return found != nullptr && found->has_bytes(jsonb) ? found : nullptr;
}

// These are kept out of line, since most calls find at their site all that they need.
[[gnu::noinline]] void look_up_options(std::string_view jsonb, JswSite& site, const Cache& cache) {
  const Key key{Topic::Options, hash_bytes(jsonb)};
  site.options = find_source<PreparedOptions>(key, jsonb, cache);
  if (site.options == nullptr) site.options = std::make_shared<PreparedOptions>(key, jsonb);
}

[[gnu::noinline]] bool look_up_schema(std::string_view jsonb, int index, JswSite& site,
                                      const Cache& cache) {
  auto& held = site.schemas[index];
  held = nullptr;
  const Key key{Topic::Schema, hash_bytes(jsonb), site.options ? site.options->serial() : 0};
  held = find_source<PreparedSchema>(key, jsonb, cache);
  if (held != nullptr) return true;
  held = std::make_shared<PreparedSchema>(key, jsonb, site.options);
  return false;
}

[[gnu::noinline]] void start_afresh(JswSite& site, const Cache& cache) {
  site = {.generation = cache.generation()};
}

void prepare_options(const JswArgument& argument, JswSite& site, const Cache& cache) {
  const std::string_view jsonb = view(argument.jsonb);
  auto& held = site.options;
  if (held != nullptr && (argument.constant || held->has_bytes(jsonb))) return;
  held = nullptr;
  if (!jsonb.empty() && !is_empty_object(jsonb)) look_up_options(jsonb, site, cache);
}

// Returns whether the schema was prepared already.
bool prepare_schema(const JswArgument& argument, int index, JswSite& site, const Cache& cache) {
  const std::string_view jsonb = view(argument.jsonb);
  auto& held = site.schemas[index];
  // Equal arguments are one object whatever the cache holds, so the engine cannot tell.
  if (index == 1 && site.schemas[0]->has_bytes(jsonb)) {
    held = site.schemas[0];
    return true;
  }
  if (held != nullptr && held->options() == site.options.get() &&
      (argument.constant || (cache.is_on() && held->has_bytes(jsonb)))) {
    return true;
  }
  return look_up_schema(jsonb, index, site, cache);
}

// Options are counted once, as an entry of their own. That is right only while they are in the
// cache for as long as any of their schemas, so they are always the more recently used.
void keep_schema(int index, const JswSite& site, Cache& cache) {
  if (site.options != nullptr && !cache.keep(site.options)) return;
  cache.keep(site.schemas[index]);
  if (site.options != nullptr) cache.keep(site.options);
}

}  // namespace

Source::Source(const Key& key, std::string_view jsonb)
    : Entry(key),
      serial_(++last_serial),
      copy_(std::make_unique_for_overwrite<char[]>(jsonb.size())),
      jsonb_(copy_bytes(jsonb, copy_.get())),
      value_(json::read_jsonb(jsonb_, arena_)) {}

bool Source::has_bytes(std::string_view jsonb) const { return same_bytes(jsonb_, jsonb); }

PreparedOptions::PreparedOptions(const Key& key, std::string_view jsonb)
    : Source(key, jsonb), options_(schema::read_options(value())) {}

PreparedSchema::PreparedSchema(const Key& key, std::string_view jsonb,
                               std::shared_ptr<PreparedOptions> options)
    : Source(key, jsonb), options_(std::move(options)) {}

void PreparedSchema::read_root() {
  if (!schema_) schema_.emplace(value(), options_of(options()));
}

size_t PreparedSchema::bytes() const {
  return sizeof *this + source_bytes() + (schema_ ? schema_->bytes() : 0);
}

const schema::Options& options_of(const PreparedOptions* options) {
  static const schema::Options none{};
  return options != nullptr ? options->options() : none;
}

void prepare(const JswRequest& request, ReadAs read_as, JswSite& site, Cache& cache) {
  if (site.generation != cache.generation()) start_afresh(site, cache);
  int argument = kOptionsArgument;
  try {
    prepare_options(request.options, site, cache);
    for (argument = 0; argument < 2 && request.schemas[argument].jsonb.data != nullptr;
         ++argument) {
      const bool was_known = prepare_schema(request.schemas[argument], argument, site, cache);
      if (read_as == ReadAs::Schema) site.schemas[argument]->read_root();
      cache.count_lookup(was_known);
      keep_schema(argument, site, cache);
    }
  } catch (Error& error) {
    error.argument = argument;
    throw;
  }
}

}  // namespace jsw::api
