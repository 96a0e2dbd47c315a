#include "json/parsing/tree_builder.h"

#include <algorithm>

#include "base/limits.h"
#include "json/parsing/position.h"
#include "json/text.h"

namespace jsw::json {

void TreeBuilder::fail(Error error, size_t offset) const {
  throw located(std::move(error), text_, offset);
}

void TreeBuilder::refuse_zero(size_t offset) const {
  fail(Error(Fault::Untranslatable, "jsonb cannot hold the U+0000",
             R"(In a pattern, write it as the regular expression's escape, "\\u0000".)"),
       offset);
}

Value TreeBuilder::number(std::string_view text, size_t offset) {
  try {
    if (std::ssize(text) <= limits::kDigitsInCalculation) {
      const Number number = Number::parse(text, arena_);
      if (number.fits_numeric()) return Value::of_number(number);
    }
  } catch (const Error& error) {
    if (error.fault != Fault::TooLarge) throw;
  }
  fail(Error(Fault::TooLarge, "jsonb cannot hold the number", "Quote it if it is a string."),
       offset);
}

void TreeBuilder::check_depth(size_t height, size_t offset) const {
  if (depth() + height <= limits::kParsedDepth) return;
  fail(Error(Fault::TooDeep,
             "nesting is deeper than " + std::to_string(limits::kParsedDepth) + " levels"),
       offset);
}

void TreeBuilder::open(Type container, size_t offset) {
  check_depth(1, offset);
  open_.push_back({container, entries_.size()});
}

Value TreeBuilder::close() {
  const Container container = open_.back();
  const auto entries = std::span(entries_).subspan(container.start);
  const Value value = container.type == Type::Array ? array_of(entries) : object_of(entries);
  entries_.resize(container.start);
  open_.pop_back();
  add(value);
  return value;
}

void TreeBuilder::add(Value value, size_t offset, size_t height) {
  poll();
  check_depth(height, offset);
  if (!is_in(Type::Object)) entries_.emplace_back();
  if (!open_.empty()) open_.back().has_key = false;
  entries_.back().member.value = value;
}

void TreeBuilder::add_key(std::string_view name, size_t offset) {
  entries_.push_back({{arena_.copy_text(name), {}}, offset});
  open_.back().has_key = true;
}

void TreeBuilder::add_merge_key(size_t offset) {
  add_key({}, offset);
  entries_.back().is_merge = true;
}

Value TreeBuilder::array_of(std::span<const Entry> entries) {
  const auto items = arena_.allocate<Value>(entries.size());
  for (size_t i = 0; i < items.size(); ++i) {
    poll();
    items[i] = entries[i].member.value;
  }
  return Value::of_array(items);
}

// Of two members with one name the later stays, so merged ones go first, and the first of those
// last.
Value TreeBuilder::object_of(std::span<Entry> entries) {
  std::ranges::sort(entries, [](const Entry& a, const Entry& b) {
    poll();
    if (a.is_merge != b.is_merge) return a.is_merge;
    if (a.member.name != b.member.name) return name_before(a.member.name, b.member.name);
    return a.offset < b.offset;
  });
  std::vector<Member> members;
  members.reserve(entries.size());
  const Entry* previous = nullptr;
  for (const Entry& entry : entries) {
    poll();
    if (entry.is_merge) {
      merge(entry, members);
      continue;
    }
    if (previous != nullptr && previous->member.name == entry.member.name) {
      if (!first_repeat_ || entry.offset < first_repeat_->offset) first_repeat_ = entry;
      ++repeats_;
    }
    members.push_back(entry.member);
    previous = &entry;
  }
  return Value::of_members(arena_.copy(members));
}

void TreeBuilder::merge(const Entry& entry, std::vector<Member>& members) const {
  const Value& value = entry.member.value;
  const auto sources = value.is(Type::Array) ? value.items() : std::span(&value, 1);
  for (auto source = sources.rbegin(); source != sources.rend(); ++source) {
    if (!source->is(Type::Object)) {
      fail(Error(Fault::BadSyntax, "invalid YAML: \"<<\" takes a mapping or a list of mappings",
                 "Quote the key if it is meant as a name."),
           entry.offset);
    }
    poll(std::ssize(source->members()) + 1);
    members.insert(members.end(), source->members().begin(), source->members().end());
  }
}

Value TreeBuilder::finish(Warnings* warnings) {
  if (entries_.empty()) fail(Error(Fault::BadSyntax, "the text ends with no value"), text_.size());
  if (warnings != nullptr && first_repeat_) {
    constexpr size_t kLongestShown = 200;
    const std::string_view name = first_repeat_->member.name;
    const std::string key = name.size() <= kLongestShown ? "key " + quoted(name) : "a key";
    Error report = located(Error(Fault::Invalid, key + " is repeated", "The last value is kept."),
                           text_, first_repeat_->offset);
    if (repeats_ > 1) report.message += ", the first of " + std::to_string(repeats_) + " repeats";
    warnings->push_back({Warning::Kind::RepeatedKey, std::move(report)});
  }
  return entries_.size() == 1 ? entries_[0].member.value : array_of(entries_);
}

}  // namespace jsw::json
