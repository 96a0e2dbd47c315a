#include "regex/syntax/printer.h"

#include <array>
#include <charconv>
#include <set>

#include "base/stack.h"
#include "regex/syntax/scanner.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex {
namespace {

std::string escaped(char32_t point, std::string_view special) {
  if (point >= ' ' && point <= '~') {
    const auto c = static_cast<char>(point);
    return is_one_of(c, special) ? std::string{'\\', c} : std::string{c};
  }
  if (point >= '\t' && point <= '\r') return {'\\', "tnvfr"[point - '\t']};
  constexpr int kBase = 16;
  std::array<char, sizeof "10ffff"> buffer{};
  char* end = std::to_chars(buffer.begin(), buffer.end(), uint32_t{point}, kBase).ptr;
  const std::string digits(buffer.data(), end);
  // In braces, a surrogate does not pair up with its neighbour.
  if (point >= kFirstAstral || contains(kSurrogates, point)) return "\\u{" + digits + "}";
  return "\\u" + std::string(4 - digits.size(), '0') + digits;
}

std::vector<Range> all_ranges(const CharSet& set) {
  std::vector<Range> ranges;
  const auto add = [&](Range range) {
    poll();
    if (ranges.empty() || ranges.back().last + 1 < range.first) ranges.push_back(range);
    ranges.back().last = range.last;
  };
  for (char32_t point = 0; point < kAsciiSize; ++point) {
    if (set.ascii[point]) add({point, point});
  }
  for (const Range range : set.ranges) add(range);
  return ranges;
}

std::string quantifier_of(const Node& repeat) {
  if (repeat.min == 0 && repeat.max == 1) return "?";
  if (repeat.min <= 1 && repeat.max == kNoLimit) return repeat.min == 0 ? "*" : "+";
  const std::string text = "{" + std::to_string(repeat.min);
  if (repeat.min == repeat.max) return text + "}";
  return text + "," + (repeat.max == kNoLimit ? "" : std::to_string(repeat.max)) + "}";
}

class EcmaPrinter {
 public:
  explicit EcmaPrinter(const Syntax& syntax) : syntax_(syntax) {
    escapes_.push_back({escape_set('s'), "\\s"});
    const std::vector<std::string>& names = syntax.remarks.properties;
    for (const std::string& name : std::set(names.begin(), names.end())) {
      if (const auto set = property_set(name)) {
        escapes_.insert(escapes_.end(),
                        {{*set, "\\p{" + name + "}"}, {~*set, "\\P{" + name + "}"}});
      }
    }
  }

  std::string run() {
    print(syntax_.root(), Place::Alone);
    return std::move(text_);
  }

 private:
  enum class Place : uint8_t { Alone, InSequence, UnderQuantifier };

  void print(NodeId id, Place place) {
    if (stack_is_low()) return on_spare_stack([&] { print(id, place); });
    poll();
    const Node& node = syntax_[id];
    if (node.op == Op::Group && !syntax_.has_back_reference) return print(node.first_child, place);
    const bool is_atom = node.op == Op::Chars || node.op == Op::Group;
    const bool bracketed = place == Place::UnderQuantifier
                               ? !is_atom
                               : place == Place::InSequence && node.op == Op::Choice;
    if (bracketed) text_ += "(?:";
    print_bare(node);
    if (bracketed) text_ += ')';
  }

  void print_bare(const Node& node) {
    switch (node.op) {
      case Op::Chars:
        return print_chars(node);
      case Op::Sequence:
      case Op::Choice:
        for (NodeId child = node.first_child; child != kNoNode; child = syntax_[child].next) {
          if (node.op == Op::Choice && child != node.first_child) text_ += '|';
          print(child, node.op == Op::Choice ? Place::Alone : Place::InSequence);
        }
        return;
      case Op::Repeat:
        print(node.first_child, Place::UnderQuantifier);
        text_ += quantifier_of(node) + (node.lazy ? "?" : "");
        return;
      case Op::Group:
        return print_group("(", node);
      case Op::BackReference:
        text_ += (node.ignore_case ? "(?i:\\" : "\\") + std::to_string(node.number + 1);
        if (node.ignore_case) text_ += ')';
        if (!node.ignore_case) end_of_number_ = text_.size();
        return;
      case Op::Begin:
      case Op::End:
        text_ += node.op == Op::Begin ? '^' : '$';
        return;
      case Op::WordBoundary:
        text_ += node.negated ? "\\B" : "\\b";
        return;
      case Op::Lookahead:
        return print_group(node.negated ? "(?!" : "(?=", node);
      case Op::Lookbehind:
        return print_group(node.negated ? "(?<!" : "(?<=", node);
    }
  }

  void print_group(const char* opening, const Node& node) {
    text_ += opening;
    print(node.first_child, Place::Alone);
    text_ += ')';
  }

  void print_chars(const Node& node) {
    const auto beyond_ascii = syntax_.ranges_of(node);
    const CharSet set{node.ascii, {beyond_ascii.begin(), beyond_ascii.end()}};
    const std::vector<Range> ranges = all_ranges(set);
    // A digit right after a back-reference would be read as part of its number.
    if (ranges.size() == 1 && ranges[0].first == ranges[0].last &&
        !(text_.size() == end_of_number_ && contains({'0', '9'}, ranges[0].first))) {
      text_ += escaped(ranges[0].first, "^$\\.*+?()[]{}|");
    } else if (set == dot_) {
      text_ += '.';
    } else if (const CharSet others = ~set; set.empty() || others.empty()) {
      text_ += set.empty() ? "[^\\s\\S]" : "[\\s\\S]";
    } else {
      const std::string listed = members(set);
      const std::string negated = "^" + members(others);
      text_ += "[" + (negated.size() < listed.size() ? negated : listed) + "]";
    }
  }

  std::string members(const CharSet& set) const {
    std::string text;
    CharSet rest = set;
    for (const auto& [part, escape] : escapes_) {
      if (!(part - set).empty()) continue;
      CharSet fewer = rest - part;
      if (fewer != rest) text += escape;
      rest = std::move(fewer);
    }
    constexpr std::string_view kSpecial = "^\\[]-";
    for (const auto [first, last] : all_ranges(rest)) {
      text += escaped(first, kSpecial);
      if (last > first) text += (last > first + 1 ? "-" : "") + escaped(last, kSpecial);
    }
    return text;
  }

  const Syntax& syntax_;
  const CharSet dot_ = dot_set();
  std::vector<NamedSet> escapes_;
  std::string text_;
  size_t end_of_number_ = SIZE_MAX;
};

}  // namespace

std::string print(const Syntax& syntax) { return EcmaPrinter(syntax).run(); }

}  // namespace jsw::regex
