// The tree of a pattern, in one flat vector. A node comes after its children, so a forward loop
// works bottom-up, and the links lead every way, so a matcher can walk the tree with no stack.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "regex/syntax/char_set.h"

namespace jsw::regex {

using NodeId = uint32_t;
inline constexpr NodeId kNoNode = UINT32_MAX;

// The upper bound of `*`. Every other count is below kCountLimit.
inline constexpr uint64_t kNoLimit = UINT64_MAX;
inline constexpr uint64_t kCountLimit = uint64_t{1} << 62;

enum class Op : uint8_t {
  Chars,
  Sequence,
  Choice,
  Repeat,
  Group,  // a capturing one; the others leave no node
  BackReference,
  Begin,
  End,
  WordBoundary,
  Lookahead,
  Lookbehind,
};

struct Node {
  Op op;
  bool negated = false;      // WordBoundary, Lookahead, Lookbehind
  bool lazy = false;         // Repeat
  bool ignore_case = false;  // BackReference; the Chars are folded already
  NodeId parent = kNoNode;
  NodeId first_child = kNoNode;
  NodeId last_child = kNoNode;
  NodeId previous = kNoNode;
  NodeId next = kNoNode;
  uint32_t number = 0;  // of the group, from 0, in Group and BackReference; of the Repeat
  uint32_t from = 0;    // Chars: its part of Syntax::ranges; Repeat: the groups inside it
  uint32_t to = 0;
  uint64_t min = 0;  // Repeat
  uint64_t max = 0;
  AsciiSet ascii{};  // Chars
};

// What the tree does not say about the source.
struct Remarks {
  bool is_plain = true;  // any engine for ECMA-262 reads the source as we do
  std::string foreign;   // the first part that is plain letters here, and syntax in other engines
  std::vector<std::string> properties;  // the names in \p{…}, with which classes can be printed
};

struct Syntax {
  const Node& operator[](NodeId id) const { return nodes[id]; }
  NodeId root() const { return static_cast<NodeId>(nodes.size() - 1); }

  std::span<const Range> ranges_of(const Node& chars) const {
    return std::span(ranges).subspan(chars.from, chars.to - chars.from);
  }

  std::vector<Node> nodes;
  std::vector<Range> ranges;
  uint32_t groups = 0;
  uint32_t repeats = 0;
  bool has_back_reference = false;
  Remarks remarks;
};

// Reads ECMA-262, and beyond it leading flags, (?P<name>…), and \p{…} in the lenient grammar.
// Throws Fault::Invalid, or Fault::TooLarge for a count of kCountLimit or more.
Syntax parse(std::string_view source);

// The tree, if the source is a pattern by ECMA-262 alone.
std::optional<Syntax> parse_standard(std::string_view source);

}  // namespace jsw::regex
