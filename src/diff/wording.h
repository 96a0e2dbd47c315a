// The messages of a diff. Each tells what happened from the old version to the new, so one keyword
// has two: for when the new version has it and is the stricter, and for when the old one is.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "diff/pairing.h"
#include "schema/applicable.h"

namespace jsw::diff {

// A keyword and the subschema that holds it, or else a whole subschema.
struct KeywordAt {
  explicit operator bool() const { return node != nullptr; }
  const schema::Node* node = nullptr;
  const schema::Keyword* keyword = nullptr;
};

class Wording {
 public:
  // As in Keyword::types.
  struct Types {
    uint8_t accepted;  // by the laxer version
    uint8_t allowed;   // by the stricter one
    uint8_t lost;
  };

  explicit Wording(bool new_is_stricter) : is_stricter_(new_is_stricter) {}

  // `own` is of the stricter version, and `others` are the subschemas of the laxer one.
  std::string type(Types types, KeywordAt own, schema::NodeSpan others) const;
  // The laxer version has no such keyword, or has `its`.
  std::string added(KeywordAt own, schema::NodeSpan others) const;
  std::string changed(KeywordAt own, KeywordAt its, std::span<const json::Value> lost_values) const;
  std::string rule(const schema::Keyword& keyword) const;

  std::string required(std::string_view name) const;
  std::string dependency(std::string_view name, std::string_view needed) const;
  std::string forbidden_property(std::string_view name) const;
  std::string declared_property(std::string_view name, bool on_open_object) const;
  std::string undeclared_property(std::string_view name) const;
  std::string unconditional_property(std::string_view name) const;
  std::string pattern_property(std::string_view pattern, bool on_open_object) const;
  std::string undeclared_pattern(std::string_view pattern, bool forbids) const;
  std::string closed(const schema::Keyword& keyword) const;
  std::string unevaluated(const schema::Keyword& keyword) const;
  std::string items_from(size_t position) const;

  std::string exclusion(const schema::Node& excluded) const;
  std::string consequence(const schema::Keyword& keyword, const schema::Node& test) const;
  std::string lost_branch(const schema::Keyword& keyword, const Branch& branch) const;
  std::string new_union(const schema::Keyword& keyword) const;
  std::string overlap(bool was_any_of) const;
  std::string overlapping_branch(const Branch& branch) const;

  std::string_view condition_suffix() const;
  std::string_view overlap_suffix() const;
  static std::string dependency_suffix(std::string_view name);

  // A few words by which to know a branch.
  static std::string label(const Branch& branch);
  // Whether a subschema says too much to be listed keyword by keyword.
  static bool is_long(const schema::Node& node);

 private:
  std::string either(std::string_view stricter, std::string_view laxer) const {
    return std::string(is_stricter_ ? stricter : laxer);
  }
  std::string now() const { return either("now", "no longer"); }
  std::string no_longer() const { return either("no longer", "now"); }
  std::string was_added() const { return either(" was added", " was removed"); }
  std::string was_removed() const { return either(" was removed", " was added"); }
  std::string nothing_allowed() const;
  std::string types_lost(Types types) const;
  std::string from_to(const std::string& laxer, const std::string& stricter) const;

  bool is_stricter_;
};

}  // namespace jsw::diff
