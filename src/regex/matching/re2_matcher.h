// RE2, for a pattern that is matched often or that makes the backtracker slow.
//
// It gets a pattern printed from our parse, in which every character is a class of bytes, and only
// ASCII texts. That keeps its programs small, and keeps clear of its own ideas about UTF-8: it
// finds \B inside a character. RE2 cannot be interrupted, so it is given only work of a bounded
// size.
#pragma once

#include <memory>
#include <string_view>

#include "base/truth.h"
#include "regex/syntax/syntax.h"

namespace re2 {
class RE2;
}

namespace jsw::regex {

class Re2Matcher {
 public:
  explicit Re2Matcher(const Syntax& syntax);
  ~Re2Matcher();
  Re2Matcher(const Re2Matcher&) = delete;
  Re2Matcher& operator=(const Re2Matcher&) = delete;

  // Unknown if the pattern or the text is not one for RE2.
  Truth match(std::string_view text) const;

  // The most that RE2 will hold, with its caches full.
  size_t bytes() const { return bytes_; }

 private:
  std::unique_ptr<re2::RE2> program_;
  size_t bytes_ = 0;
};

}  // namespace jsw::regex
