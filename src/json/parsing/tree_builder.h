// Builds a value from the events of either reader, without recursion, and applies the rules that
// they share: the limit of depth, repeated keys, and what jsonb cannot hold. Offsets are those of
// the text, for messages.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/warning.h"
#include "json/value.h"

namespace jsw::json {

class TreeBuilder {
 public:
  TreeBuilder(std::string_view text, Arena& arena) : text_(text), arena_(arena) {}

  // These two make a value and do not add it. The number is in JSON's grammar.
  Value string(std::string_view text) { return Value::of_string(arena_.copy_text(text)); }
  Value number(std::string_view text, size_t offset);

  void open(Type container, size_t offset);
  Value close();
  // `height` is the number of containers that are nested in the value.
  void add(Value value, size_t offset = 0, size_t height = 0);
  void add_key(std::string_view name, size_t offset);
  // YAML's `<<`: the next value is an object, or an array of them, whose members are defaults.
  void add_merge_key(size_t offset);

  size_t depth() const { return open_.size(); }
  bool is_in(Type container) const { return !open_.empty() && open_.back().type == container; }
  bool wants_key() const { return is_in(Type::Object) && !open_.back().has_key; }

  // The one document, or an array of several.
  Value finish(Warnings* warnings);

  [[noreturn]] void fail(Error error, size_t offset) const;
  [[noreturn]] void refuse_zero(size_t offset) const;

 private:
  struct Container {
    Type type;
    size_t start;  // in `entries_`
    bool has_key = false;
  };
  struct Entry {
    Member member;
    size_t offset = 0;
    bool is_merge = false;
  };

  void check_depth(size_t height, size_t offset) const;
  Value array_of(std::span<const Entry> entries);
  Value object_of(std::span<Entry> entries);
  void merge(const Entry& entry, std::vector<Member>& members) const;

  std::string_view text_;
  Arena& arena_;
  std::vector<Container> open_;
  std::vector<Entry> entries_;
  std::optional<Entry> first_repeat_;
  size_t repeats_ = 0;
};

}  // namespace jsw::json
