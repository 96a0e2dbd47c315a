#include "json/parsing/yaml_events.h"

#include <charconv>
#include <new>

#include "base/utf8.h"
#include "json/parsing/decoding.h"
#include "json/parsing/position.h"

namespace jsw::json {
namespace {

// A code point below 0x4000 has the stand-in kStandIns + it.
constexpr char32_t kStandIns = 0x10A000;
constexpr size_t kPairBytes = 12;  // \ud83d\ude00
constexpr size_t kHalfBytes = 5;   // ud83d
constexpr size_t kNearby = 200;    // bytes before an error
constexpr size_t kChunkBytes = 4096;
// libyaml allocates out of our sight. A scalar has up to three buffers, which grow by doubling.
constexpr size_t kHiddenBytesPerByte = 4;

bool is_misread(char32_t point) {
  return (point >= 0x7F && point <= 0x9F) || point == 0x2028 || point == 0x2029;
}

bool is_stand_in(char32_t point) {
  return point == kStandIns + '\\' || point == kStandIns + '?' ||
         (point > kStandIns && is_misread(point - kStandIns));
}

}  // namespace

YamlEvents::YamlEvents(std::string_view text, const TreeBuilder& tree) : text_(text), tree_(tree) {
  if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
  yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
  yaml_parser_set_input(&parser_, supply, this);
}

YamlEvents::~YamlEvents() {
  yaml_event_delete(&event_);
  yaml_parser_delete(&parser_);
  release_memory(charged_);
}

const yaml_event_t& YamlEvents::next() {
  yaml_event_delete(&event_);
  release_memory(std::exchange(charged_, 0));
  // For each token, libyaml looks at every flow collection that is open.
  poll(1 + static_cast<int64_t>(tree_.depth() / 8));
  if (yaml_parser_parse(&parser_, &event_) == 0) fail();
  return event_;
}

int YamlEvents::supply(void* self, unsigned char* buffer, size_t size, size_t* written) noexcept {
  auto& events = *static_cast<YamlEvents*>(self);
  try {
    const std::string chunk = events.next_chunk(std::min(size, kChunkBytes));
    charge_memory(kHiddenBytesPerByte * chunk.size());
    events.charged_ += kHiddenBytesPerByte * chunk.size();
    std::ranges::copy(chunk, buffer);
    *written = chunk.size();
    return 1;
  } catch (...) {
    events.failure_ = std::current_exception();
    return 0;
  }
}

std::string YamlEvents::next_chunk(size_t size) {
  std::string chunk;
  while (supplied_ < text_.size() && chunk.size() + sizeof(char32_t) <= size) {
    poll();
    const size_t offset = supplied_;
    const char32_t point = read_code_point(text_, supplied_);
    if (point == 0) tree_.refuse_zero(offset);
    if ((point < ' ' && point != '\t' && point != '\n' && point != '\r') || point == 0xFFFE ||
        point == 0xFFFF) {
      tree_.fail(Error(Fault::BadSyntax, "invalid YAML: a control character"), offset);
    }
    if (!is_skipped(offset)) append_code_point(chunk, stand_in(point, offset));
  }
  return chunk;
}

// Files that were joined end to end can each begin with a byte-order mark.
bool YamlEvents::is_skipped(size_t offset) const {
  return offset > 0 && text_[offset - 1] == '\n' &&
         text_.substr(offset).starts_with(kByteOrderMark);
}

char32_t YamlEvents::stand_in(char32_t point, size_t offset) {
  is_escaped_ = point == '\\' && !is_escaped_;
  if (point < 0x7F && point != '?' && !is_escaped_) return point;
  const std::string_view rest = text_.substr(offset);
  if (const auto escape = unicode_escape(rest); escape && escape->length == kPairBytes) {
    pair_end_ = offset + kPairBytes;
  }
  const bool is_plain_mark = point == '?' && rest.size() > 1 && static_cast<uint8_t>(rest[1]) > ' ';
  const bool needs_one = is_misread(point) || is_plain_mark || (is_escaped_ && offset < pair_end_);
  has_stand_ins_ = has_stand_ins_ || needs_one;
  uint32_t spelled = point;
  if (rest.starts_with("\\U") && rest.size() >= 10)
    std::from_chars(&rest[2], rest.data() + 10, spelled, 16);
  if (is_stand_in(spelled)) {
    tree_.fail(Error(Fault::Unsupported, "the YAML reader reserves the private-use character",
                     "In double quotes it may be written as two \\u escapes."),
               offset);
  }
  return needs_one ? kStandIns + point : point;
}

std::string_view YamlEvents::scalar() {
  const std::string_view text(reinterpret_cast<const char*>(event_.data.scalar.value),
                              event_.data.scalar.length);
  if (text.find('\0') != std::string_view::npos) tree_.refuse_zero(offset_of_zero());
  if (!has_stand_ins_) return text;
  const bool has_escapes = event_.data.scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE;
  restored_.clear();
  for (size_t at = 0; at < text.size();) {
    poll();
    const char32_t point = read_code_point(text, at);
    append_code_point(restored_, is_stand_in(point) ? point - kStandIns : point);
    if (point != kStandIns + '\\' || !has_escapes) continue;
    restored_.pop_back();
    std::string pair = '\\' + std::string(text.substr(at, kHalfBytes));
    at += kHalfBytes;
    read_code_point(text, at);
    pair += '\\' + std::string(text.substr(at, kHalfBytes));
    at += kHalfBytes;
    append_code_point(restored_, unicode_escape(pair).value_or(Escape{}).point);
  }
  return restored_;
}

// Only an escape can have put U+0000 into a scalar.
size_t YamlEvents::offset_of_zero() {
  for (size_t at = offset(); at < text_.size(); ++at) {
    poll();
    if (text_[at] != '\\') continue;
    for (const std::string_view zero : {"\\0", "\\x00", "\\u0000", "\\U00000000"}) {
      if (text_.substr(at).starts_with(zero)) return at;
    }
    ++at;
  }
  return offset();
}

std::string_view YamlEvents::anchor(const yaml_char_t* name) {
  const std::string_view anchor = reinterpret_cast<const char*>(name);
  // libyaml ends an anchor's name at a colon, and would take the rest for the value.
  const std::string_view written = text_.substr(offset());
  if (written.starts_with('&') && written.substr(1 + anchor.size()).starts_with(':')) {
    tree_.fail(Error(Fault::Unsupported, "a colon in the name of the YAML anchor"), offset());
  }
  return anchor;
}

size_t YamlEvents::offset_of(size_t index) {
  if (index < cursor_index_) cursor_index_ = cursor_offset_ = 0;
  while (cursor_index_ < index && cursor_offset_ < text_.size()) {
    poll();
    if (!is_skipped(cursor_offset_)) ++cursor_index_;
    read_code_point(text_, cursor_offset_);
  }
  return cursor_offset_;
}

void YamlEvents::fail() {
  if (failure_) std::rethrow_exception(failure_);
  if (parser_.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
  Error error(Fault::BadSyntax, std::string("invalid YAML: ") + parser_.problem);
  if (parser_.context != nullptr) {
    error.hint = std::string("That was ") + parser_.context + " from " +
                 position_in(text_, offset_of(parser_.context_mark.index)) + ".";
  }
  // Two causes that cannot be seen in an editor.
  const size_t offset = offset_of(parser_.problem_mark.index);
  if (text_.substr(offset).starts_with('\t')) {
    error.hint = "There is a tab here, and YAML is indented with spaces.";
  } else if (const size_t at =
                 text_.substr(0, offset + 2).find("\xC2\xA0", offset - std::min(offset, kNearby));
             at != std::string_view::npos) {
    error.hint = "There is a no-break space at " + position_in(text_, at) + ".";
  }
  tree_.fail(std::move(error), offset);
}

}  // namespace jsw::json
