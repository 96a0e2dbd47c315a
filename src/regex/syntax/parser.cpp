// Recursive descent over the grammar of ECMA-262, section 22.2.1, and its Annex B.1.2.
#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "base/error.h"
#include "base/stack.h"
#include "regex/syntax/lexer.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {
namespace {

class Parser {
 public:
  Parser(std::string_view source, Grammar grammar) : lexer_(source, grammar) {
    constexpr size_t kMostReserved = 4096;
    syntax_.nodes.reserve(std::min(source.size() * 3 / 4 + 4, kMostReserved));
    disjunction();
    if (!lexer_.at_end()) lexer_.fail("a parenthesis closes no group");
    resolve_names();
  }

  const Lexer& lexer() const { return lexer_; }
  Syntax take_syntax() { return std::move(syntax_); }

 private:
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

  NodeId disjunction() {
    if (stack_is_low()) return on_spare_stack([&] { return disjunction(); });
    Node choice{.op = Op::Choice};
    append(choice, alternative());
    while (lexer_.take('|')) append(choice, alternative());
    return add_list(choice);
  }

  NodeId alternative() {
    poll();
    Node sequence{.op = Op::Sequence};
    while (!lexer_.at_end() && lexer_.peek() != '|' && lexer_.peek() != ')') {
      poll();
      append(sequence, term());
    }
    return add_list(sequence);
  }

  NodeId term() {
    if (lexer_.take('^')) return add({.op = Op::Begin});
    if (lexer_.take('$')) return add({.op = Op::End});
    const uint32_t groups_before = syntax_.groups;
    if (lexer_.peek() == '\\') {
      if (lexer_.take("\\b")) return add({.op = Op::WordBoundary});
      if (lexer_.take("\\B")) return add({.op = Op::WordBoundary, .negated = true});
    } else if (lexer_.peek() == '(') {
      if (lexer_.take("(?<=")) return group({.op = Op::Lookbehind});
      if (lexer_.take("(?<!")) return group({.op = Op::Lookbehind, .negated = true});
      if (const bool negated = lexer_.take("(?!"); negated || lexer_.take("(?=")) {
        const NodeId lookahead = group({.op = Op::Lookahead, .negated = negated});
        return lexer_.lenient() ? quantified(lookahead, groups_before) : lookahead;
      }
    }
    return quantified(atom(), groups_before);
  }

  NodeId quantified(NodeId body, uint32_t groups_before) {
    const auto counts = lexer_.quantifier();
    if (!counts) return body;
    return wrap({.op = Op::Repeat,
                 .lazy = lexer_.take('?'),
                 .number = syntax_.repeats++,
                 .from = groups_before,
                 .to = syntax_.groups,
                 .min = counts->min,
                 .max = counts->max},
                body);
  }

  NodeId atom() {
    if (lexer_.take('(')) return lexer_.take("?:") ? group_body() : capturing_group();
    if (const auto number = lexer_.numbered_reference()) return back_reference(*number);
    if (auto name = lexer_.named_reference()) {
      return references_.emplace_back(back_reference(0), std::move(*name)).first;
    }
    set_.clear();
    if (lexer_.quantifier()) {
      lexer_.fail("a quantifier has nothing to repeat");
    } else {
      lexer_.characters(set_);
    }
    const auto from = static_cast<uint32_t>(syntax_.ranges.size());
    syntax_.ranges.insert(syntax_.ranges.end(), set_.ranges.begin(), set_.ranges.end());
    const auto to = static_cast<uint32_t>(syntax_.ranges.size());
    return add({.op = Op::Chars, .from = from, .to = to, .ascii = set_.ascii});
  }

  NodeId back_reference(uint32_t number) {
    syntax_.has_back_reference = true;
    return add({.op = Op::BackReference, .number = number});
  }

  NodeId capturing_group() {
    const uint32_t number = syntax_.groups++;
    if (lexer_.take("?<")) {
      if (!names_.emplace(lexer_.group_name(), number).second) {
        lexer_.fail("two groups have the same name");
      }
    } else if (lexer_.peek() == '?') {
      lexer_.fail("ECMA-262 has no such kind of group");
    }
    return group({.op = Op::Group, .number = number});
  }

  NodeId group(const Node& node) { return wrap(node, group_body()); }

  NodeId group_body() {
    const NodeId body = disjunction();
    if (!lexer_.take(')')) lexer_.fail("a group is not closed");
    return body;
  }

  void resolve_names() {
    for (const auto& [node, name] : references_) {
      poll();
      const auto found = names_.find(name);
      if (found == names_.end()) return lexer_.fail("a back-reference names no group");
      syntax_.nodes[node].number = found->second;
    }
  }

  Lexer lexer_;
  Syntax syntax_;
  CharSet set_;  // kept for its capacity
  std::map<std::string, uint32_t> names_;
  std::vector<std::pair<NodeId, std::string>> references_;
};

Parser read_by_either_grammar(std::string_view source) {
  if (Parser parser(source, Grammar::Unicode); parser.lexer().fault() == nullptr) return parser;
  return {source, Grammar::Lenient};
}

}  // namespace

Syntax parse(std::string_view source) {
  Parser parser = read_by_either_grammar(source);
  if (const char* fault = parser.lexer().fault()) {
    throw Error(Fault::Invalid, std::string("invalid pattern: ") + fault,
                "A pattern is an ECMA-262 regular expression, with no delimiters and no flags.");
  }
  if (parser.lexer().met_huge_count()) {
    throw Error(Fault::TooLarge, "a pattern has a repeat count of 2^62 or more",
                "Leave the upper count out, as in {1,}.");
  }
  return parser.take_syntax();
}

bool is_pattern(std::string_view source) {
  return read_by_either_grammar(source).lexer().fault() == nullptr;
}

}  // namespace jsw::regex
