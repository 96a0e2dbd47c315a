// The last step of lowering: shared parts are copied, and groups are numbered afresh.
#include <map>

#include "base/error.h"
#include "base/stack.h"
#include "regex/perl/lowering.h"
#include "regex/syntax/tree_builder.h"

namespace jsw::regex::perl {
namespace {

class TreeWriter : TreeBuilder {
 public:
  Syntax run(const Expression* root) {
    syntax_.nodes.reserve(root->size);
    write(root, true);
    return std::move(syntax_);
  }

 private:
  // `is_last` is whether the match ends with this part.
  NodeId write(const Expression* part, bool is_last) {
    if (stack_is_low()) return on_spare_stack([&] { return write(part, is_last); });
    poll();
    switch (part->form) {
      case Form::Chars:
        return add_chars(part->set);
      case Form::Sequence:
      case Form::Choice: {
        Node list{.op = part->form == Form::Choice ? Op::Choice : Op::Sequence};
        for (const Expression* const& item : part->items) {
          append(list,
                 write(item, is_last && (list.op == Op::Choice || &item == &part->items.back())));
        }
        return add_list(list);
      }
      case Form::Repeat: {
        const uint32_t groups_before = syntax_.groups;
        return add_repeat(write(part->body(), false), part->min, part->max, part->lazy,
                          groups_before);
      }
      case Form::Group: {
        const uint32_t number = numbers_[part->target] = syntax_.groups++;
        return wrap({.op = Op::Group, .number = number}, write(part->body(), is_last));
      }
      case Form::BackReference:
        return add_back_reference(numbers_.at(part->target), part->ignore_case);
      case Form::Begin:
      case Form::End:
        return add({.op = part->form == Form::Begin ? Op::Begin : Op::End});
      case Form::WordBoundary:
        if (!part->set.ranges.empty()) return add_boundary(part->set, part->negated);
        return add({.op = Op::WordBoundary, .negated = part->negated});
      case Form::Lookahead:
      case Form::Lookbehind: {
        const Op op = part->form == Form::Lookahead ? Op::Lookahead : Op::Lookbehind;
        return wrap({.op = op, .negated = part->negated}, write(part->body(), false));
      }
      case Form::EndOfLastLine:
        return end_of_last_line(is_last);
      case Form::Atomic:
      case Form::Call:
      case Form::IfCaptured:
        break;
    }
    throw Error(Fault::Internal, "a pattern was not lowered");
  }

  // At the end of the match it may as well read the line feed, and patterns with no lookahead are
  // far cheaper to match and to compare.
  NodeId end_of_last_line(bool is_last) {
    const NodeId feed = add_repeat(add_chars(set_of(U"\n\n")), 0, 1, false, syntax_.groups);
    const NodeId end = add_list(Op::Sequence, {feed, add({.op = Op::End})});
    return is_last ? end : wrap({.op = Op::Lookahead}, end);
  }

  std::map<uint32_t, uint32_t> numbers_;  // of the latest copy of each group
};

}  // namespace

Syntax to_tree(const Expression* root) { return TreeWriter().run(root); }

}  // namespace jsw::regex::perl
