// Walks the parts of a document that are not schemas, through references into other files.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "schema/references/resolver.h"

namespace jsw::documents {

// A value and where it stands. The methods throw Fault::Invalid, with the pointer, on a wrong type.
// A member that is null counts as absent, since YAML makes one of `parameters:`.
struct Spot {
  const json::Value* value = nullptr;
  schema::Resource* file = nullptr;
  std::string path;       // a JSON Pointer within the file
  std::string_view name;  // its key in the object that holds it

  // `uri#/pointer` outside the main document.
  std::string pointer() const;
  std::optional<Spot> find(std::string_view key) const;
  std::vector<Spot> members() const;
  std::vector<Spot> items() const;
  std::string_view text() const;
  std::string_view text(std::string_view key, std::string_view otherwise = {}) const;
  bool flag(std::string_view key, bool otherwise = false) const;

  [[noreturn]] void fail(std::string message) const;

 private:
  void expect(json::Type type) const;
  Spot child(const json::Value& member, std::string_view key) const;
};

class Files {
 public:
  // The arguments must stay where they are.
  Files(const json::Value& document, const schema::Options& options)
      : resources_(document, options, arena_), resolver_(resources_, arena_) {}

  Spot root() { return {resources_.main().root->value, &resources_.main()}; }
  // The spot, what its `$ref` names, and so on.
  std::vector<Spot> chain(Spot spot);
  Spot resolved(Spot spot) { return chain(std::move(spot)).back(); }
  // The members or items of a member, if it is there, with references to that container followed.
  std::vector<Spot> members(const Spot& parent, std::string_view key);
  std::vector<Spot> items(const Spot& parent, std::string_view key);
  // A reference that names the spot from any file.
  std::string reference_to(const Spot& spot);

 private:
  Arena arena_;
  schema::Resources resources_;
  schema::Resolver resolver_;
};

}  // namespace jsw::documents
