// Adds nodes to a tree, children first, for the parsers of all flavours.
#pragma once

#include <initializer_list>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

class TreeBuilder {
 protected:
  NodeId add(const Node& node) {
    syntax_.nodes.push_back(node);
    const NodeId id = syntax_.root();
    for (NodeId child = node.first_child; child != kNoNode; child = syntax_[child].next) {
      syntax_.nodes[child].parent = id;
    }
    return id;
  }

  void append(Node& parent, NodeId child) {
    syntax_.nodes[child].previous = parent.last_child;
    (parent.last_child == kNoNode ? parent.first_child : syntax_.nodes[parent.last_child].next) =
        child;
    parent.last_child = child;
  }

  NodeId wrap(Node parent, NodeId child) {
    append(parent, child);
    return add(parent);
  }

  NodeId add_list(const Node& list) {
    const bool single = list.first_child != kNoNode && list.first_child == list.last_child;
    return single ? list.first_child : add(list);
  }

  NodeId add_list(Op op, std::initializer_list<NodeId> children) {
    Node list{.op = op};
    for (const NodeId child : children) append(list, child);
    return add_list(list);
  }

  // The set must be tidy.
  NodeId add_chars(const CharSet& set) {
    const auto from = static_cast<uint32_t>(syntax_.ranges.size());
    syntax_.ranges.insert(syntax_.ranges.end(), set.ranges.begin(), set.ranges.end());
    const auto to = static_cast<uint32_t>(syntax_.ranges.size());
    return add({.op = Op::Chars, .from = from, .to = to, .ascii = set.ascii});
  }

  NodeId add_repeat(NodeId body, uint64_t min, uint64_t max, bool lazy, uint32_t groups_before) {
    return wrap({.op = Op::Repeat,
                 .lazy = lazy,
                 .number = syntax_.repeats++,
                 .from = groups_before,
                 .to = syntax_.groups,
                 .min = min,
                 .max = max},
                body);
  }

  NodeId add_back_reference(uint32_t number, bool ignore_case) {
    syntax_.has_back_reference = true;
    return add({.op = Op::BackReference, .ignore_case = ignore_case, .number = number});
  }

  // A lookaround at one character.
  NodeId add_look(Op op, bool negated, const CharSet& set) {
    return wrap({.op = op, .negated = negated}, add_chars(set));
  }

  // \b or \B, where the word characters go beyond ASCII.
  NodeId add_boundary(const CharSet& word, bool negated) {
    const auto side = [&](bool after_word) {
      return add_list(Op::Sequence, {add_look(Op::Lookbehind, !after_word, word),
                                     add_look(Op::Lookahead, after_word != negated, word)});
    };
    return add_list(Op::Choice, {side(true), side(false)});
  }

  Syntax syntax_;
};

}  // namespace jsw::regex
