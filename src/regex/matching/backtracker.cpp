#include "regex/matching/backtracker.h"

#include <algorithm>
#include <vector>

#include "base/limits.h"
#include "base/stack.h"
#include "regex/syntax/text_position.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex {
namespace {

constexpr size_t kUnset = SIZE_MAX;

// An entry of the trail: a way that is still to be tried, or a write that is to be undone.
struct Entry {
  enum class Kind : uint8_t {
    Enter,     // the next alternative of a choice
    Leave,     // a greedy repeat stops here
    Iterate,   // a lazy repeat goes on
    GiveBack,  // a greedy run of characters is shortened, down to `value`
    Undo,      // register `index` had `value`
  };
  Kind kind;
  uint32_t index;
  size_t at;
  size_t value;
};

// What to do next, and at which node.
struct Action {
  enum class Kind : uint8_t { Enter, Leave, Fail };
  Kind kind;
  NodeId node;
};

constexpr Action kFail{Action::Kind::Fail, kNoNode};
Action enter(NodeId node) { return {Action::Kind::Enter, node}; }
Action leave(NodeId node) { return {Action::Kind::Leave, node}; }
Action leave_if(bool condition, NodeId node) { return condition ? leave(node) : kFail; }

class Backtracker {
 public:
  Backtracker(const Syntax& syntax, std::string_view text, int64_t steps)
      : syntax_(syntax), text_(text), steps_left_(steps) {}

  int64_t steps_left() const { return steps_left_; }

  Truth search() {
    const Node& root = syntax_[syntax_.root()];
    const bool anchored = root.op == Op::Sequence && root.first_child != kNoNode &&
                          syntax_[root.first_child].op == Op::Begin;
    for (size_t start = 0;; read_code_point(text_, start)) {
      if (!anchored) start = next_start(start);
      at_ = start;
      const bool found = run(syntax_.root());
      if (steps_left_ < 0) return Truth::Unknown;
      if (found) return Truth::Yes;
      if (anchored || start == text_.size()) return Truth::No;
    }
  }

 private:
  // Passes over the ASCII characters with which no match can begin.
  size_t next_start(size_t from) {
    const Node* first = &syntax_[syntax_.root()];
    if (first->op == Op::Sequence && first->first_child != kNoNode)
      first = &syntax_[first->first_child];
    if (first->op != Op::Chars) return from;
    constexpr size_t kBytesPerStep = 8;
    constexpr size_t kLongestSkip = 4096;
    const size_t end = std::min(text_.size(), from + kLongestSkip);
    size_t at = from;
    for (; at < end; ++at) {
      const auto byte = static_cast<unsigned char>(text_[at]);
      if (byte >= kAsciiSize || first->ascii[byte]) break;
    }
    spend((at - from) / kBytesPerStep);
    return at;
  }

  // A repeat has two registers, and a group three.
  static uint32_t count_of(const Node& repeat) { return 2 * repeat.number; }
  static uint32_t start_of(const Node& repeat) { return 2 * repeat.number + 1; }
  uint32_t entry_of(uint32_t group) const { return 2 * syntax_.repeats + 3 * group; }
  uint32_t begin_of(uint32_t group) const { return entry_of(group) + 1; }
  uint32_t end_of(uint32_t group) const { return entry_of(group) + 2; }

  void spend(size_t steps) {
    steps_left_ -= static_cast<int64_t>(steps);
    poll(static_cast<int64_t>(steps));
  }

  void push(Entry::Kind kind, uint32_t index, size_t value = 0) {
    constexpr size_t kFirstCapacity = 32;
    if (trail_.capacity() == 0) trail_.reserve(kFirstCapacity);
    if (trail_.size() == limits::kBacktrackEntries - 1) steps_left_ = -1;
    trail_.push_back({kind, index, at_, value});
  }

  size_t read(uint32_t index) const { return registers_.empty() ? kUnset : registers_[index]; }

  // Whether a repeat's register will be restored anyway, since no way back has been added after its
  // last write. That keeps the trail short for (ab){1000000}.
  bool is_saved(uint32_t index) const {
    if (index >= entry_of(0) || trail_.size() < 2) return false;
    const Entry& last = trail_.back();
    const Entry& before = trail_[trail_.size() - 2];
    return last.kind == Entry::Kind::Undo && before.kind == Entry::Kind::Undo &&
           (last.index == index || before.index == index);
  }

  void write(uint32_t index, size_t value) {
    if (registers_.empty()) registers_.assign(entry_of(syntax_.groups), kUnset);
    if (registers_[index] == value) return;
    if (!is_saved(index)) push(Entry::Kind::Undo, index, registers_[index]);
    registers_[index] = value;
  }

  bool run(NodeId top) {
    const size_t base = trail_.size();
    for (Action action = enter(top); steps_left_ >= 0; spend(1)) {
      if (action.kind == Action::Kind::Enter) {
        action = on_enter(action.node);
      } else if (action.kind == Action::Kind::Leave) {
        if (action.node == top) return true;
        action = on_leave(syntax_[action.node]);
      } else {
        if (trail_.size() == base) return false;
        action = retry();
      }
    }
    return false;
  }

  Action on_enter(NodeId id) {
    const Node& node = syntax_[id];
    switch (node.op) {
      case Op::Chars:
        return leave_if(consume(node), id);
      case Op::Sequence:
        return go_on(backward_ ? node.last_child : node.first_child, id);
      case Op::Choice:
        return try_alternative(node.first_child);
      case Op::Repeat:
        if (!node.lazy && syntax_[node.first_child].op == Op::Chars) return take_run(id);
        write(count_of(node), 0);
        return decide(id);
      case Op::Group:
        if (syntax_.has_back_reference) write(entry_of(node.number), at_);
        return enter(node.first_child);
      case Op::BackReference:
        return leave_if(consume_capture(node), id);
      case Op::Begin:
      case Op::End:
      case Op::WordBoundary:
        return leave_if(anchor_holds(node, text_, at_), id);
      case Op::Lookahead:
      case Op::Lookbehind:
        return leave_if(look(node) != node.negated, id);
    }
    return kFail;
  }

  Action on_leave(const Node& child) {
    const Node& node = syntax_[child.parent];
    if (node.op == Op::Sequence)
      return go_on(backward_ ? child.previous : child.next, child.parent);
    if (node.op == Op::Repeat) {
      const size_t count = read(count_of(node));
      if (count >= node.min && at_ == read(start_of(node))) return kFail;
      write(count_of(node), count + 1);
      return decide(child.parent);
    }
    if (node.op == Op::Group && syntax_.has_back_reference) {
      const size_t entry = read(entry_of(node.number));
      write(begin_of(node.number), std::min(entry, at_));
      write(end_of(node.number), std::max(entry, at_));
    }
    return leave(child.parent);
  }

  Action retry() {
    const Entry entry = trail_.back();
    trail_.pop_back();
    at_ = entry.at;
    switch (entry.kind) {
      case Entry::Kind::Enter:
        return try_alternative(entry.index);
      case Entry::Kind::Leave:
        return leave(entry.index);
      case Entry::Kind::Iterate:
        return iterate(syntax_[entry.index]);
      case Entry::Kind::GiveBack:
        step(text_, at_, !backward_);
        if (at_ != entry.value) push(Entry::Kind::GiveBack, entry.index, entry.value);
        return leave(entry.index);
      case Entry::Kind::Undo:
        registers_[entry.index] = entry.value;
    }
    return kFail;
  }

  // Goes on in a sequence from `item`. Plain characters, the usual case, take no action each.
  Action go_on(NodeId item, NodeId sequence) {
    for (; item != kNoNode; item = backward_ ? syntax_[item].previous : syntax_[item].next) {
      if (syntax_[item].op != Op::Chars) return enter(item);
      spend(1);
      if (!consume(syntax_[item])) return kFail;
    }
    return leave(sequence);
  }

  Action try_alternative(NodeId alternative) {
    if (const NodeId next = syntax_[alternative].next; next != kNoNode)
      push(Entry::Kind::Enter, next);
    return enter(alternative);
  }

  Action decide(NodeId id) {
    const Node& repeat = syntax_[id];
    const size_t count = read(count_of(repeat));
    if (count == repeat.max) return leave(id);
    if (count < repeat.min) return iterate(repeat);
    push(repeat.lazy ? Entry::Kind::Iterate : Entry::Kind::Leave, id);
    return repeat.lazy ? leave(id) : iterate(repeat);
  }

  Action iterate(const Node& repeat) {
    write(start_of(repeat), at_);
    if (syntax_.has_back_reference) {
      spend(repeat.to - repeat.from);
      for (uint32_t group = repeat.from; group < repeat.to; ++group) write(begin_of(group), kUnset);
    }
    return enter(repeat.first_child);
  }

  Action take_run(NodeId id) {
    const Node& repeat = syntax_[id];
    const Node& chars = syntax_[repeat.first_child];
    size_t shortest = at_;
    uint64_t count = 0;
    while (count < repeat.max && consume(chars)) {
      spend(1);
      if (++count == repeat.min) shortest = at_;
    }
    if (count > repeat.min) push(Entry::Kind::GiveBack, id, shortest);
    return leave_if(count >= repeat.min, id);
  }

  // A lookaround is never entered again, but its captures must still be undone.
  bool look(const Node& node) {
    if (stack_is_low()) return on_spare_stack([&] { return look(node); });
    const size_t at = at_;
    const auto base = static_cast<ptrdiff_t>(trail_.size());
    const bool backward = std::exchange(backward_, node.op == Op::Lookbehind);
    const bool found = run(node.first_child);
    spend(trail_.size() - static_cast<size_t>(base));
    const auto is_choice = [](const Entry& entry) { return entry.kind != Entry::Kind::Undo; };
    trail_.erase(std::remove_if(trail_.begin() + base, trail_.end(), is_choice), trail_.end());
    at_ = at;
    backward_ = backward;
    return found;
  }

  bool consume(const Node& chars) {
    if (at_ == (backward_ ? 0 : text_.size())) return false;
    size_t at = at_;
    const char32_t point = step(text_, at, backward_);
    if (!(point < kAsciiSize ? chars.ascii[point] : contains(syntax_.ranges_of(chars), point))) {
      return false;
    }
    at_ = at;
    return true;
  }

  bool consume_in_any_case(std::string_view capture) {
    spend(capture.size());
    const auto end_of = [&](std::string_view text) { return backward_ ? 0 : text.size(); };
    for (size_t at = capture.size() - end_of(capture); at != end_of(capture);) {
      if (at_ == end_of(text_)) return false;
      if (fold_case(step(capture, at, backward_)) != fold_case(step(text_, at_, backward_)))
        return false;
    }
    return true;
  }

  bool consume_capture(const Node& reference) {
    const uint32_t group = reference.number;
    constexpr size_t kBytesPerStep = 64;
    const size_t begin = read(begin_of(group));
    if (begin == kUnset) return true;
    const std::string_view capture = text_.substr(begin, read(end_of(group)) - begin);
    if (reference.ignore_case) return consume_in_any_case(capture);
    const std::string_view rest = backward_ ? text_.substr(0, at_) : text_.substr(at_);
    if (capture.size() > rest.size()) return false;
    spend(capture.size() / kBytesPerStep);
    if (!(backward_ ? rest.ends_with(capture) : rest.starts_with(capture))) return false;
    at_ = backward_ ? at_ - capture.size() : at_ + capture.size();
    return true;
  }

  const Syntax& syntax_;
  std::string_view text_;
  int64_t steps_left_;
  size_t at_ = 0;
  bool backward_ = false;  // inside a lookbehind
  std::vector<Entry> trail_;
  std::vector<size_t> registers_;
};

}  // namespace

Truth backtrack(const Syntax& syntax, std::string_view text, int64_t& steps_left) {
  Backtracker backtracker(syntax, text, steps_left);
  const Truth match = backtracker.search();
  steps_left = backtracker.steps_left();
  return match;
}

}  // namespace jsw::regex
