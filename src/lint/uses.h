// The use paths of each subschema: the chains of keywords through which it is applied. A part of a
// subschema is dead only if it is dead on all of them. A path that is cut short can only make a
// part seem alive, so paths are kept short and few.
#pragma once

#include <array>
#include <vector>

#include "questions/context.h"

namespace jsw::lint {

// From a subschema upwards. On the empty path nothing else is known of its value.
using UsePath = std::vector<questions::Step>;

class Uses {
 public:
  explicit Uses(const schema::Schema& schema);

  std::span<const questions::Step> of(const schema::Node& node) const { return uses_[node.id]; }
  // False if the subschema stands only under `not` or `if`, where failing is what it is for.
  bool is_asserted(const schema::Node& node) const { return is_asserted_[node.id]; }

  // At least one. Those in place keep to the subschema's value; the others go up to its parents.
  const std::vector<UsePath>& paths(const schema::Node& node) { return paths(node, kMostDescents); }
  const std::vector<UsePath>& paths_in_place(const schema::Node& node) { return paths(node, 0); }

  // They end at the enclosing definition, whose users may each want just a part of it.
  std::vector<UsePath> paths_within_definition(const schema::Node& node);

  // Children before their parents, except around a cycle.
  const std::vector<const schema::Node*>& bottom_up() const { return bottom_up_; }

 private:
  static constexpr size_t kMostDescents = 2;

  void order(const schema::Node& node, std::vector<bool>& seen);
  void assert_from(const schema::Node& top);
  const std::vector<UsePath>& paths(const schema::Node& node, size_t descents);
  std::vector<UsePath> find_paths(const schema::Node& node, size_t descents);

  std::vector<std::vector<questions::Step>> uses_;
  std::vector<bool> is_top_;  // the root, or a definition that nothing before it uses
  std::vector<bool> is_asserted_;
  std::vector<const schema::Node*> bottom_up_;
  std::vector<std::array<std::vector<UsePath>, kMostDescents + 1>> paths_;
};

}  // namespace jsw::lint
