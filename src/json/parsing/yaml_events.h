// libyaml's events, for YAML 1.2 and within the call's budget.
//
// libyaml scans characters as YAML 1.1 does: it breaks lines at U+0085, U+2028 and U+2029,
// takes the `?` of [?x] for an indicator, and refuses C1 controls and escaped surrogate pairs. It
// is given a private-use character in place of each of these, and the scalars that come back are
// restored.
#pragma once

#include <yaml.h>

#include <exception>
#include <string>
#include <string_view>

#include "json/parsing/tree_builder.h"

namespace jsw::json {

class YamlEvents {
 public:
  // The tree is there to report errors.
  YamlEvents(std::string_view text, const TreeBuilder& tree);
  ~YamlEvents();
  YamlEvents(const YamlEvents&) = delete;
  YamlEvents& operator=(const YamlEvents&) = delete;

  // The event lasts until the next call.
  const yaml_event_t& next();
  // Where it begins in the text.
  size_t offset() { return offset_of(event_.start_mark.index); }
  // The text of a scalar event.
  std::string_view scalar();
  // The name of the event's anchor, which must have one.
  std::string_view anchor(const yaml_char_t* name);

 private:
  static int supply(void* self, unsigned char* buffer, size_t size, size_t* written) noexcept;
  std::string next_chunk(size_t size);
  bool is_skipped(size_t offset) const;
  char32_t stand_in(char32_t point, size_t offset);
  size_t offset_of(size_t index);
  size_t offset_of_zero();
  [[noreturn]] void fail();

  std::string_view text_;
  const TreeBuilder& tree_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  std::exception_ptr failure_;  // may not be thrown through libyaml
  size_t supplied_ = 0;
  size_t charged_ = 0;
  bool is_escaped_ = false;  // the next character follows an odd number of backslashes
  size_t pair_end_ = 0;      // of the last escaped surrogate pair
  bool has_stand_ins_ = false;
  size_t cursor_index_ = 0;  // libyaml counts characters; this one is at the next offset
  size_t cursor_offset_ = 0;
  std::string restored_;
};

}  // namespace jsw::json
