#include "regex/matching/re2_matcher.h"

#include <re2/re2.h>

#include <algorithm>
#include <optional>
#include <string>

#include "base/budget.h"
#include "base/error.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kMostCopies = 1000;  // RE2's own limit, on nested counts multiplied
constexpr uint64_t kMostNodes = 2000;   // with repeats written out; compiling takes milliseconds
constexpr int kMostDepth = 40;          // parts of RE2 recurse with no check of the stack
// When its DFA runs out of memory, RE2 spends some 10 ns on each instruction for each byte.
constexpr size_t kMostWork = size_t{2} << 20;
constexpr size_t kLeastBytes = size_t{48} << 10;
constexpr size_t kBytesPerNode = size_t{1} << 10;

class Printer {
 public:
  explicit Printer(const Syntax& syntax) : syntax_(syntax) {}

  // False if RE2 lacks an operator, or the pattern is too large.
  bool print(NodeId id, uint64_t copies, int depth) {
    nodes_ += copies;
    if (nodes_ > kMostNodes || depth > kMostDepth) return false;
    const Node& node = syntax_[id];
    switch (node.op) {
      case Op::Chars:
        print_class(node.ascii);
        return true;
      case Op::Sequence:
      case Op::Choice:
      case Op::Group:
        return print_children(node, copies, depth);
      case Op::Repeat:
        return print_repeat(node, copies, depth);
      case Op::Begin:
      case Op::End:
        text_ += node.op == Op::Begin ? "\\A" : "\\z";
        return true;
      case Op::WordBoundary:
        text_ += node.negated ? "\\B" : "\\b";
        return true;
      case Op::BackReference:
      case Op::Lookahead:
      case Op::Lookbehind:
        break;
    }
    return false;
  }

  const std::string& text() const { return text_; }
  size_t nodes() const { return nodes_; }

 private:
  bool print_children(const Node& node, uint64_t copies, int depth) {
    text_ += "(?:";
    for (NodeId child = node.first_child; child != kNoNode; child = syntax_[child].next) {
      if (node.op == Op::Choice && child != node.first_child) text_ += '|';
      if (!print(child, copies, depth + 1)) return false;
    }
    text_ += ')';
    return true;
  }

  bool print_repeat(const Node& node, uint64_t copies, int depth) {
    const bool bounded = node.max != kNoLimit;
    const uint64_t count = std::max<uint64_t>(bounded ? node.max : node.min, 1);
    if (count > kMostCopies / copies || !print_children(node, copies * count, depth)) return false;
    text_ += '{' + std::to_string(node.min) + ',' + (bounded ? std::to_string(node.max) : "") + '}';
    return true;
  }

  // Every class also gets a byte that no text has. So none is empty, and none is [Aa], which RE2
  // turns into a case-blind literal and then merges wrongly with other alternatives.
  void print_class(const AsciiSet& set) {
    text_ += "[\\x80";
    for (size_t first = 0; first < kAsciiSize; ++first) {
      if (!set[first]) continue;
      print_byte(first);
      while (first + 1 < kAsciiSize && set[first + 1]) ++first;
      text_ += '-';
      print_byte(first);
    }
    text_ += ']';
  }

  void print_byte(size_t byte) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    text_ += {'\\', 'x', kDigits[byte / kDigits.size()], kDigits[byte % kDigits.size()]};
  }

  const Syntax& syntax_;
  std::string text_;
  uint64_t nodes_ = 0;
};

bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char byte : text) bits |= static_cast<unsigned char>(byte);
  return bits < kAsciiSize;
}

}  // namespace

Re2Matcher::Re2Matcher(const Syntax& syntax) {
  Printer printer(syntax);
  if (!printer.print(syntax.root(), 1, 0)) return;
  constexpr int64_t kTicksPerNode = 64;
  poll(static_cast<int64_t>(printer.nodes()) * kTicksPerNode);
  const size_t cap = kLeastBytes + printer.nodes() * kBytesPerNode;
  // The cap covers programs and DFA caches. The parse and the other engines' scratch are extra.
  const size_t bytes = cap + cap / 2;
  std::optional<MemoryCharge> charge;
  try {
    charge.emplace(bytes);
  } catch (const Error& error) {
    if (error.fault != Fault::OutOfMemory) throw;
    return;  // whether a pattern is hot must not decide whether a call fails
  }
  RE2::Options options;
  options.set_encoding(RE2::Options::EncodingLatin1);
  options.set_log_errors(false);
  options.set_max_mem(static_cast<int64_t>(cap));
  auto program = std::make_unique<RE2>(printer.text(), options);
  if (!program->ok()) return;
  program_ = std::move(program);
  bytes_ = bytes;
}

Re2Matcher::~Re2Matcher() = default;

Truth Re2Matcher::match(std::string_view text) const {
  if (!program_) return Truth::Unknown;
  const size_t work = text.size() * static_cast<size_t>(program_->ProgramSize());
  if (work > kMostWork || !is_ascii(text)) return Truth::Unknown;
  poll(static_cast<int64_t>(work));
  const re2::StringPiece piece(text.empty() ? "" : text.data(), text.size());
  return program_->Match(piece, 0, piece.size(), RE2::UNANCHORED, nullptr, 0) ? Truth::Yes
                                                                              : Truth::No;
}

}  // namespace jsw::regex
