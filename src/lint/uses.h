// The ways in which each subschema comes to be applied. A part of a subschema is dead only if it is
// dead on all of them. Looking less far up a way can only make it seem alive, so ways are kept
// short and few.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "questions/context.h"

namespace jsw::lint {

// From a subschema upwards. On the empty way nothing else is known of its value.
using Way = std::vector<questions::Step>;

class Uses {
 public:
  explicit Uses(const schema::Schema& schema);

  std::span<const questions::Step> of(const schema::Node& node) const { return uses_[node.id]; }
  // False if the subschema stands only under `not` or `if`, where failing is what it is for.
  bool is_asserted(const schema::Node& node) const { return is_asserted_[node.id]; }

  // At least one. They leave the subschema's value for the values around it, or they do not.
  const std::vector<Way>& ways(const schema::Node& node) { return ways(node, kMostDescents); }
  const std::vector<Way>& ways_in_place(const schema::Node& node) { return ways(node, 0); }

  // They end at the definition that holds the subschema, since its users may want just a part of
  // it.
  std::vector<Way> ways_within_definition(const schema::Node& node);

  // Children before their parents, except around a cycle.
  const std::vector<const schema::Node*>& bottom_up() const { return bottom_up_; }

 private:
  static constexpr size_t kMostDescents = 2;

  void order(const schema::Node& node, std::vector<bool>& seen);
  void assert_from(const schema::Node& top);
  const std::vector<Way>& ways(const schema::Node& node, size_t descents);
  std::vector<Way> find_ways(const schema::Node& node, size_t descents);

  std::vector<std::vector<questions::Step>> uses_;
  std::vector<bool> is_top_;  // the root, or a definition that nothing before it uses
  std::vector<bool> is_asserted_;
  std::vector<const schema::Node*> bottom_up_;
  std::vector<std::array<std::vector<Way>, kMostDescents + 1>> ways_;
};

}  // namespace jsw::lint
