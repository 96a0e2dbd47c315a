// Recursive descent over the grammar of ECMA-262, section 22.2.1, and its Annex B.1.2.
// Modifiers leave no node: they change the sets and the assertions that are read under them.
#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "base/stack.h"
#include "regex/syntax/lexer.h"
#include "regex/syntax/tree_builder.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex {
namespace {

class Parser : TreeBuilder {
 public:
  Parser(std::string_view source, Grammar grammar, bool standard)
      : lexer_(source, grammar, standard) {
    constexpr size_t kMostReserved = 4096;
    syntax_.nodes.reserve(std::min(source.size() * 3 / 4 + 4, kMostReserved));
    if (!standard) {
      while (lexer_.modifiers(')')) poll();
    }
    disjunction();
    if (!lexer_.at_end()) lexer_.fail("a parenthesis closes no group");
    resolve_names();
  }

  const Lexer& lexer() const { return lexer_; }
  Syntax take_syntax() {
    syntax_.remarks = std::move(lexer_.remarks);
    return std::move(syntax_);
  }

 private:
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

  NodeId begin() {
    const NodeId anchor =
        lexer_.flags.multiline ? add_look(Op::Lookbehind, true, dot_set()) : add({.op = Op::Begin});
    if (lexer_.position() == 1 && !lexer_.standard()) lexer_.modifiers(')');
    return anchor;
  }

  NodeId end() {
    return lexer_.flags.multiline ? add_look(Op::Lookahead, true, dot_set()) : add({.op = Op::End});
  }

  NodeId boundary(bool negated) {
    if (lexer_.flags.ignore_case) return add_boundary(case_closure(escape_set('w')), negated);
    return add({.op = Op::WordBoundary, .negated = negated});
  }

  NodeId term() {
    if (lexer_.take('^')) return begin();
    if (lexer_.take('$')) return end();
    const uint32_t groups_before = syntax_.groups;
    if (lexer_.peek() == '\\') {
      if (lexer_.take("\\b")) return boundary(false);
      if (lexer_.take("\\B")) return boundary(true);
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
    return add_repeat(body, counts->min, counts->max, lexer_.take('?'), groups_before);
  }

  NodeId atom() {
    if (lexer_.peek() == '(') return parenthesized();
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
    return add_chars(set_);
  }

  NodeId back_reference(uint32_t number) {
    return add_back_reference(number, lexer_.flags.ignore_case);
  }

  NodeId parenthesized() {
    const Flags outer = lexer_.flags;
    if (!lexer_.take("(?:") && !lexer_.modifiers(':')) return capturing_group();
    const NodeId body = group_body();
    lexer_.flags = outer;
    return body;
  }

  NodeId capturing_group() {
    const uint32_t number = syntax_.groups++;
    lexer_.take('(');
    const bool as_in_python = !lexer_.standard() && lexer_.take("?P<");
    lexer_.remarks.is_plain &= !as_in_python;
    if (as_in_python || lexer_.take("?<")) {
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
  CharSet set_;  // kept for its capacity
  std::map<std::string, uint32_t> names_;
  std::vector<std::pair<NodeId, std::string>> references_;
};

Parser read_by_either_grammar(std::string_view source, bool standard) {
  Parser parser(source, Grammar::Unicode, standard);
  if (parser.lexer().fault() == nullptr) return parser;
  return {source, Grammar::Lenient, standard};
}

}  // namespace

Syntax parse(std::string_view source) {
  Parser parser = read_by_either_grammar(source, false);
  parser.lexer().check(
      "A pattern is an ECMA-262 regular expression, with no delimiters and no flags. For another "
      "engine's syntax, set the option \"regex\" to \"pcre\" or \"re2\".");
  return parser.take_syntax();
}

std::optional<Syntax> parse_standard(std::string_view source) {
  Parser parser = read_by_either_grammar(source, true);
  if (parser.lexer().fault() != nullptr) return std::nullopt;
  return parser.take_syntax();
}

}  // namespace jsw::regex
