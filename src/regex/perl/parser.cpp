// Recursive descent over the syntax of RE2, and over what PCRE2 adds to it.
#include "regex/perl/parser.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/stack.h"
#include "regex/perl/lexer.h"
#include "regex/perl/lowering.h"

namespace jsw::regex::perl {
namespace {

// RE2's limit on a count, and on nested counts multiplied.
constexpr uint64_t kMostRe2Rounds = 1000;

bool has_rounds_within(const Expression* part, uint64_t most) {
  if (stack_is_low()) return on_spare_stack([&] { return has_rounds_within(part, most); });
  poll();
  most /= std::max<uint64_t>(part->max == kNoLimit ? part->min : part->max, 1);
  return most > 0 &&
         std::ranges::all_of(part->items, [&](auto item) { return has_rounds_within(item, most); });
}

class Parser {
 public:
  Parser(std::string_view source, Flavor flavor) : lexer_(source, flavor) {}

  Syntax run() {
    while (lexer_.is_pcre() && leading_option()) poll();
    const Expression* root = make_.choice(alternatives());
    if (!lexer_.at_end()) lexer_.fail("a parenthesis closes no group");
    if (!lexer_.is_pcre() && !has_rounds_within(root, kMostRe2Rounds))
      lexer_.fail("RE2 repeats nothing more than 1000 times");
    const std::vector<Target> targets = resolve_references();
    lexer_.check(lexer_.is_pcre() ? "The pattern is read as PCRE2 reads it, with no delimiters."
                                  : "The pattern is read as RE2 and Go read it. The option "
                                    "\"regex\" chooses the engine.");
    make_.limit_growth(root);
    if (!targets.empty()) root = settle_captures(make_, inline_calls(make_, root, targets));
    if (has_atomic_group_) root = remove_atomic_groups(make_, root);
    Syntax syntax = to_tree(root);
    syntax.remarks = std::move(lexer_.remarks);
    syntax.remarks.is_plain = false;
    return syntax;
  }

 private:
  struct Reference {
    uint64_t number;
    std::string_view name;  // in its place
  };

  bool take_any(std::initializer_list<std::string_view> texts) {
    return std::ranges::any_of(texts, [&](std::string_view text) { return lexer_.take(text); });
  }

  void expect(char closing, const char* fault) {
    if (!lexer_.take(closing)) lexer_.fail(fault);
  }

  const Expression* failed(const char* fault) {
    lexer_.fail(fault);
    return make_.empty();
  }

  bool leading_option() {
    if (lexer_.take("(*UCP)")) return lexer_.unicode_classes = true;
    if (const bool any = lexer_.take("(*BSR_UNICODE)"); any || lexer_.take("(*BSR_ANYCRLF)")) {
      any_line_break_ = any;
      return true;
    }
    // These change nothing, or only how hard PCRE2 tries.
    if (take_any({"(*LIMIT_HEAP=", "(*LIMIT_MATCH=", "(*LIMIT_DEPTH=", "(*LIMIT_RECURSION="})) {
      if (lexer_.digits().empty() || !lexer_.take(')')) lexer_.fail("a limit is malformed");
      return true;
    }
    return take_any({"(*UTF)", "(*UTF8)", "(*LF)", "(*NO_AUTO_POSSESS)", "(*NO_START_OPT)",
                     "(*NO_DOTSTAR_ANCHOR)", "(*NO_JIT)"});
  }

  // With `share_numbers`, each alternative numbers its groups from the same start.
  ExpressionList alternatives(bool share_numbers = false) {
    if (stack_is_low()) return on_spare_stack([&] { return alternatives(share_numbers); });
    const uint32_t groups_before = opened_;
    uint32_t most_groups = opened_;
    ExpressionList items;
    do {
      if (share_numbers) opened_ = groups_before;
      items.push_back(alternative());
      most_groups = std::max(most_groups, opened_);
    } while (lexer_.take('|'));
    opened_ = most_groups;
    return items;
  }

  const Expression* alternative() {
    ExpressionList items;
    bool can_repeat = false;
    for (;;) {
      poll();
      // RE2 takes a quantifier after anything that is not a quantifier itself.
      if (lexer_.skip_ignored() && !lexer_.is_pcre()) can_repeat = !items.empty();
      if (lexer_.at_end() || (!lexer_.is_quoting() && is_one_of(lexer_.peek(), "|)"))) break;
      if (const auto counts = lexer_.repeat_counts()) {
        if (!std::exchange(can_repeat, false)) return failed("a quantifier has nothing to repeat");
        items.back() = quantified(items.back(), *counts);
        continue;
      }
      const Expression* anchor = lexer_.is_quoting() ? nullptr : assertion();
      const Expression* item = anchor != nullptr ? anchor : atom(items);
      if (item != nullptr) items.push_back(item);
      can_repeat = lexer_.is_pcre() ? item != nullptr && anchor == nullptr : !items.empty();
    }
    return make_.sequence(items);
  }

  const Expression* quantified(const Expression* body, Quantifier counts) {
    if (lexer_.is_pcre()) lexer_.skip_ignored();
    const bool has_suffix = !lexer_.is_quoting();
    if (has_suffix && lexer_.is_pcre() && lexer_.take('+'))
      return atomic(make_.repeat(body, counts.min, counts.max));
    const bool lazy = (has_suffix && lexer_.take('?')) != lexer_.flags.ungreedy;
    return make_.repeat(body, counts.min, counts.max, lazy);
  }

  const Expression* atomic(const Expression* body) {
    has_atomic_group_ = true;
    return make_.make({.form = Form::Atomic, .items = {body}});
  }

  const Expression* plain(Form form) { return make_.make({.form = form}); }
  const Expression* line_feed() { return make_.chars(set_of(U"\n\n")); }
  const Expression* within_line() { return make_.chars(~set_of(U"\n\n")); }

  const Expression* boundary(bool negated) {
    return make_.make(
        {.form = Form::WordBoundary, .set = lexer_.class_escape('w'), .negated = negated});
  }

  // For PCRE2, no line starts after a line feed that ends the string.
  const Expression* line_start() {
    if (!lexer_.is_pcre()) return make_.look(Form::Lookbehind, true, within_line());
    const Expression* inside = make_.sequence(
        {make_.look(Form::Lookbehind, false, line_feed()), make_.not_before(plain(Form::End))});
    return make_.choice({plain(Form::Begin), inside});
  }

  // Null if none follows.
  const Expression* assertion() {
    if (lexer_.take('^')) return lexer_.flags.multiline ? line_start() : plain(Form::Begin);
    if (lexer_.take('$')) {
      if (lexer_.flags.multiline) return make_.not_before(within_line());
      return plain(lexer_.is_pcre() ? Form::EndOfLastLine : Form::End);
    }
    if (lexer_.peek() != '\\') return nullptr;
    if (lexer_.take("\\A")) return plain(Form::Begin);
    if (lexer_.take("\\z")) return plain(Form::End);
    if (lexer_.take("\\b")) return boundary(false);
    if (lexer_.take("\\B")) return boundary(true);
    if (!lexer_.is_pcre()) return nullptr;
    if (lexer_.take("\\G")) return plain(Form::Begin);
    if (lexer_.take("\\Z")) return plain(Form::EndOfLastLine);
    return lexer_.take("\\K") ? make_.empty() : nullptr;
  }

  // Null for flags that stand alone.
  const Expression* atom(ExpressionList& before) {
    if (!lexer_.is_quoting()) {
      if (lexer_.take('(')) return parenthesized();
      if (const Expression* special = lexer_.is_pcre() ? pcre_atom(before) : nullptr)
        return special;
    }
    return make_.chars(lexer_.characters());
  }

  const Expression* pcre_atom(ExpressionList& before) {
    if (const bool start = lexer_.take("[[:<:]]"); start || lexer_.take("[[:>:]]")) {
      // PCRE2 takes these for \b(?=\w) and \b(?<=\w), so a quantifier repeats only the last part.
      before.push_back(boundary(false));
      return make_.look(start ? Form::Lookahead : Form::Lookbehind, false,
                        make_.chars(lexer_.class_escape('w')));
    }
    if (lexer_.peek() != '\\') return nullptr;
    if (lexer_.take("\\R")) return line_break();
    if (lexer_.take("\\X")) refuse("\\X, a grapheme cluster");
    if (!lexer_.looks_at("\\N{U+") && lexer_.take("\\N")) {
      if (lexer_.peek() == '{' && !is_digit(lexer_.peek(1)))
        refuse("\\N{…}, a character by its name");
      return within_line();
    }
    if (const auto number = lexer_.numbered_reference(opened_))
      return refer(Form::BackReference, {*number});
    if (lexer_.take("\\k<")) return refer(Form::BackReference, {0, lexer_.group_name('>')});
    if (lexer_.take("\\k'")) return refer(Form::BackReference, {0, lexer_.group_name('\'')});
    if (lexer_.take("\\k{")) return refer(Form::BackReference, {0, lexer_.group_name('}')});
    if (lexer_.take("\\g{")) return refer(Form::BackReference, reference('}'));
    if (lexer_.take("\\g<")) return refer(Form::Call, reference('>'));
    if (lexer_.take("\\g'")) return refer(Form::Call, reference('\''));
    return lexer_.take("\\g") ? refer(Form::BackReference, {group_number()}) : nullptr;
  }

  const Expression* line_break() {
    const Expression* single =
        make_.chars(any_line_break_ ? lexer_.class_escape('v') : set_of(U"\n\n\r\r"));
    return atomic(
        make_.choice({make_.sequence({make_.chars(set_of(U"\r\r")), line_feed()}), single}));
  }

  // With a sign, it counts from the last group that was opened.
  uint64_t group_number() {
    const bool back = lexer_.take('-');
    const bool ahead = !back && lexer_.take('+');
    const uint64_t count = count_of(lexer_.digits());
    if (!back && !ahead) return count;
    if (count == 0 || (back && count > opened_)) return kCountLimit;
    return back ? opened_ + 1 - count : opened_ + count;
  }

  bool number_follows() const {
    return is_digit(lexer_.peek(is_one_of(lexer_.peek(), "+-") ? 1 : 0));
  }

  Reference reference(char closing) {
    if (!number_follows()) return {0, lexer_.group_name(closing)};
    const uint64_t number = group_number();
    expect(closing, "a reference to a group is malformed");
    return {number};
  }

  const Expression* refer(Form form, Reference to, ExpressionList items = {}) {
    if (form == Form::Call && to.number == 0 && to.name.empty() && lexer_.fault() == nullptr)
      refuse("recursion");
    references_.push_back(to);
    return make_.make({.form = form,
                       .items = std::move(items),
                       .target = static_cast<uint32_t>(references_.size() - 1),
                       .ignore_case = lexer_.flags.ignore_case});
  }

  // After the parenthesis.
  const Expression* parenthesized() {
    if (const Expression* look = lookaround()) return look;
    if (const Expression* special = lexer_.is_pcre() ? pcre_group() : nullptr) return special;
    if (take_any({"?P<", "?<"})) return capture(lexer_.group_name('>'));
    if (!lexer_.take('?')) return lexer_.flags.no_captures ? group_body() : capture({});
    const Flags outer = lexer_.flags;
    lexer_.modifiers();
    if (!lexer_.take(':')) {
      lexer_.take(')');
      return nullptr;
    }
    const Expression* body = group_body();
    lexer_.flags = outer;
    return body;
  }

  const Expression* lookaround() {
    if (!is_one_of(lexer_.peek(), "?*")) return nullptr;
    const auto look = [&](Form form, bool negated) {
      return lexer_.is_pcre() ? make_.look(form, negated, group_body())
                              : failed("RE2 has no lookaround");
    };
    if (take_any({"?=", "*pla:", "*positive_lookahead:"})) return look(Form::Lookahead, false);
    if (take_any({"?!", "*nla:", "*negative_lookahead:"})) return look(Form::Lookahead, true);
    if (take_any({"?<=", "*plb:", "*positive_lookbehind:"})) return look(Form::Lookbehind, false);
    if (take_any({"?<!", "*nlb:", "*negative_lookbehind:"})) return look(Form::Lookbehind, true);
    return nullptr;
  }

  const Expression* pcre_group() {
    if (take_any({"?>", "*atomic:"})) return atomic(group_body());
    if (take_any({"*F)", "*FAIL)"})) return make_.failure();
    if (lexer_.take("?|")) return make_.choice(group_alternatives(true));
    if (lexer_.take("?'")) return capture(lexer_.group_name('\''));
    if (lexer_.take("?P=")) return refer(Form::BackReference, {0, lexer_.group_name(')')});
    if (take_any({"?P>", "?&"})) return refer(Form::Call, {0, lexer_.group_name(')')});
    if (lexer_.take("?(")) return conditional();
    if (lexer_.take("?R)")) refuse("recursion");
    if (lexer_.take("?C")) refuse("a callout");
    if (take_any({"?*", "?<*"})) refuse("a non-atomic lookaround");
    if (lexer_.peek() == '*' && (is_letter(lexer_.peek(1)) || lexer_.peek(1) == ':')) {
      refuse("the verb or option (" + std::string(lexer_.verb()) + ")");
    }
    if (lexer_.peek() != '?' || !is_digit(lexer_.peek(is_one_of(lexer_.peek(1), "+-") ? 2 : 1)))
      return nullptr;
    lexer_.take('?');
    return refer(Form::Call, reference(')'));
  }

  // After `(?(`.
  const Expression* conditional() {
    if (lexer_.take("DEFINE)")) {
      if (group_alternatives().size() > 1) lexer_.fail("a DEFINE group has alternatives");
      return make_.empty();
    }
    if (take_any({"R)", "R&"}) || (lexer_.peek() == 'R' && is_digit(lexer_.peek(1))))
      refuse("a condition on recursion");
    if (take_any({"VERSION=", "VERSION>=", "?C"}))
      refuse("a condition on the version, or a callout");
    const Expression* look = lookaround();
    Reference group{};
    if (look == nullptr) {
      const bool angled = lexer_.take('<');
      const bool quoted = angled || lexer_.take('\'');
      group = quoted ? Reference{0, lexer_.group_name(angled ? '>' : '\'')} : reference(')');
      if (quoted) expect(')', "a condition is not closed");
    }
    ExpressionList branches = group_alternatives();
    if (branches.size() > 2) return failed("a condition has more than two branches");
    if (branches.size() == 1) branches.push_back(make_.empty());
    if (look == nullptr) return refer(Form::IfCaptured, group, std::move(branches));
    // The lookaround is there twice, and so are its groups.
    mark_as_repeated(look);
    const Expression* opposite = make_.look(look->form, !look->negated, look->body());
    return make_.choice(
        {make_.sequence({look, branches[0]}), make_.sequence({opposite, branches[1]})});
  }

  void mark_as_repeated(const Expression* part) {
    if (stack_is_low()) return on_spare_stack([&] { mark_as_repeated(part); });
    poll();
    if (part->form == Form::Group) groups_.at(part->target).is_unique = false;
    for (const Expression* item : part->items) mark_as_repeated(item);
  }

  const Expression* capture(std::string_view name) {
    const uint32_t number = ++opened_;
    if (!name.empty()) {
      std::set<uint32_t>& numbers = names_[name];
      numbers.insert(number);
      if (numbers.size() > 1 && lexer_.is_pcre() && !lexer_.flags.duplicate_names)
        lexer_.fail("two groups have the same name");
    }
    const Expression* group =
        make_.make({.form = Form::Group, .items = {group_body()}, .target = number});
    const auto [known, fresh] = groups_.emplace(number, Target{number, group, true});
    known->second.is_unique &= fresh;
    return group;
  }

  const Expression* group_body() { return make_.choice(group_alternatives()); }

  ExpressionList group_alternatives(bool share_numbers = false) {
    const Flags outer = lexer_.flags;
    ExpressionList items = alternatives(share_numbers);
    expect(')', "a group is not closed");
    lexer_.flags = outer;
    return items;
  }

  std::vector<Target> resolve_references() {
    std::vector<Target> targets;
    for (const auto& [number, name] : references_) {
      poll();
      const auto named = names_.find(name);
      const auto found = groups_.find(named == names_.end() ? number : *named->second.begin());
      if (found == groups_.end()) {
        lexer_.fail("a reference names no group");
        break;
      }
      targets.push_back(found->second);
      targets.back().is_unique &= named == names_.end() || named->second.size() == 1;
    }
    return targets;
  }

  Lexer lexer_;
  Expressions make_;
  uint32_t opened_ = 0;  // the number of the last group
  std::map<uint64_t, Target> groups_;
  std::map<std::string_view, std::set<uint32_t>> names_;
  std::vector<Reference> references_;
  bool any_line_break_ = true;  // whether \R takes more than CR and LF
  bool has_atomic_group_ = false;
};

}  // namespace

Syntax parse(std::string_view source, Flavor flavor) { return Parser(source, flavor).run(); }

}  // namespace jsw::regex::perl
