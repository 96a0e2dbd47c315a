#include "regex/matching/dfa_matcher.h"

#include <algorithm>
#include <unordered_set>

#include "base/utf8.h"
#include "regex/automata/translation.h"

namespace jsw::regex {
namespace {

constexpr size_t kLeastBytes = size_t{256} << 10;
constexpr size_t kBytesPerNode = 512;
constexpr size_t kBytesPerStep = 4;  // the time to derive a state goes with its size
constexpr size_t kBytesBetweenPolls = 4096;

}  // namespace

bool DfaMatcher::can_take(const Syntax& syntax) {
  std::vector<bool> has_assertion(syntax.nodes.size());  // among its descendants
  for (NodeId id = 0; id <= syntax.root(); ++id) {
    poll();
    const Node& node = syntax[id];
    const bool looks =
        node.op == Op::Lookahead || node.op == Op::Lookbehind || node.op == Op::WordBoundary;
    if (looks && has_assertion[id]) return false;
    if (node.parent != kNoNode && (looks || has_assertion[id])) has_assertion[node.parent] = true;
  }
  return !syntax.has_back_reference;
}

DfaMatcher::DfaMatcher(const Syntax& syntax)
    : most_bytes_(kLeastBytes + kBytesPerNode * syntax.nodes.size()), table_(kFirstRow) {
  for (size_t byte = 0; byte < columns_.size(); ++byte) {
    const Column wide = is_continuation_byte(static_cast<char>(byte)) ? ContinuationByte : LeadByte;
    columns_[byte] = byte < kAsciiSize ? FirstClass : wide;
  }
  std::unordered_set<AsciiSet> seen;
  for (const Node& node : syntax.nodes) {
    poll();
    const AsciiSet set = node.op == Op::WordBoundary ? word_characters() : node.ascii;
    if (seen.insert(set).second) split_columns(set);
    if (node.op == Op::Chars && node.from != node.to)
      has_one_wide_class_ &= syntax.ranges[node.from] == kBeyondAscii;
  }
  start_ = state_of(derivatives_.start(translate(terms_, syntax, Bound::Upper)));
}

// Gives different columns to the bytes in the set and to those outside it.
void DfaMatcher::split_columns(const AsciiSet& set) {
  poll(kAsciiSize / 4);
  std::array<std::array<uint8_t, 2>, FirstClass + kAsciiSize> parts{};
  width_ = FirstClass;
  for (size_t byte = 0; byte < kAsciiSize; ++byte) {
    uint8_t& part = parts[columns_[byte]][set[byte] ? 1 : 0];
    if (part == 0) part = static_cast<uint8_t>(width_++);
    columns_[byte] = part;
  }
}

DfaMatcher::State DfaMatcher::state_of(const Term* term) {
  if (term == terms_.nothing()) return kRejecting;
  if (term == terms_.anything()) return kAccepting;
  if (const auto known = states_.find(term); known != states_.end()) return known->second;
  const bool may_end = derivatives_.accepts(term);
  const auto state = static_cast<State>(table_.size());
  terms_by_number_.push_back(term);
  table_.resize(state + width_, kMissing);
  table_[state + Number] = static_cast<State>(terms_by_number_.size() - 1);
  table_[state + MayEnd] = may_end ? 1 : 0;
  table_[state + ContinuationByte] = state;
  states_.emplace(term, state);
  return state;
}

DfaMatcher::State DfaMatcher::derive(State from, std::string_view text, size_t at,
                                     int64_t& credit) {
  poll();
  const Term* term = terms_by_number_[table_[from + Number]];
  const size_t bytes_before = terms_.arena().bytes();
  if (term->edges == nullptr && (credit <= 0 || bytes() > most_bytes_)) return kMissing;
  const uint8_t column = columns_[static_cast<unsigned char>(text[at])];
  const State to =
      state_of(derivatives_.follow(derivatives_.edges(term), read_code_point(text, at)));
  if (column != LeadByte || has_one_wide_class_) table_[from + column] = to;
  credit -= static_cast<int64_t>((terms_.arena().bytes() - bytes_before) / kBytesPerStep);
  return to;
}

Truth DfaMatcher::match(std::string_view text, int64_t& credit) {
  State state = start_;
  for (size_t at = 0; state >= kFirstRow;) {
    if (at == text.size()) return truth_of(table_[state + MayEnd] != 0);
    const size_t end = std::min(text.size(), at + kBytesBetweenPolls);
    poll(1 + static_cast<int64_t>((end - at) / 16));
    for (; at < end && state >= kFirstRow; ++at) {
      const State next = table_[state + columns_[static_cast<unsigned char>(text[at])]];
      state = next != kMissing ? next : derive(state, text, at, credit);
    }
  }
  return state == kMissing ? Truth::Unknown : truth_of(state == kAccepting);
}

size_t DfaMatcher::bytes() const {
  // The hash tables take about half as much as the terms in them.
  return sizeof(*this) + terms_.arena().bytes() * 3 / 2 + table_.capacity() * sizeof(State);
}

}  // namespace jsw::regex
