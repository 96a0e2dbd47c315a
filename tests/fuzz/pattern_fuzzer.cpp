// Reads its input as lines: a pattern, a pattern to avoid, and strings. Nothing may crash, the
// matchers must agree with each other, and Languages with them. The size of the input picks the
// flavours, and the plain source of the first pattern must match as the pattern does.
#include <array>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "../regex/cross_check.h"
#include "base/budget.h"
#include "base/error.h"

namespace jsw::regex {
namespace {

// Hard inputs are legal, so each gets a fixed amount of work.
constexpr int kPollsPerInput = 150;
int polls_left = 0;

// Any byte stands for a code point, some of them beyond ASCII.
std::string decoded(std::string_view bytes) {
  constexpr std::u32string_view kOthers = U"\néΩ\u2028\u00a0😀😎\xdc00";
  std::string text;
  for (const char byte : bytes) {
    const auto value = static_cast<unsigned char>(byte);
    append_code_point(text, value < kAsciiSize ? value : kOthers[value % kOthers.size()]);
  }
  return text;
}

void require_none(const std::string& fault) {
  if (fault.empty()) return;
  std::cerr << "fault: " << fault << '\n';
  std::abort();
}

void check(const Strings& lines, size_t choice) {
  constexpr std::array kFlavors{Flavor::Ecma, Flavor::Re2, Flavor::Pcre};
  const Pattern pattern(lines[0], kFlavors[choice % kFlavors.size()]);
  if (!parse_standard(pattern.source())) require_none("the source is not ECMA-262");
  const Pattern plain(pattern.source());
  Matchers matchers(pattern);
  Strings texts = list({{&pattern}}, 3, 200).strings;
  texts.insert(texts.end(), lines.begin(), lines.end());
  for (const std::string& text : texts) {
    const Truth match = pattern.match(text);
    if (match == Truth::Unknown) continue;
    require_none(matchers.dissenter(text, match == Truth::Yes));
    if (plain.match(text) == !match) require_none("the source has another language");
    if (match == Truth::Yes && !text.starts_with(pattern.literal_prefix()))
      require_none("the prefix is wrong");
  }
  require_none(fault_in_listing({{&pattern}, {}, count_code_points(lines.back())}, 3, texts));
  if (lines.size() < 2) return;
  const Pattern other(lines[1], kFlavors[choice / kFlavors.size() % kFlavors.size()]);
  require_none(fault_in_listing({{&pattern}, {&other}}, 3, texts));
  require_none(fault_in_listing({{&pattern, &other}, {}, 0, lines.back().size()}, 3, texts));
}

}  // namespace
}  // namespace jsw::regex

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace jsw::regex;
  Strings lines;
  std::istringstream input(std::string(data, data + size));
  for (std::string line; std::getline(input, line);) lines.push_back(decoded(line));
  if (lines.empty()) return 0;
  polls_left = kPollsPerInput;
  const jsw::BudgetScope budget({.interrupted = [] { return --polls_left < 0; }});
  try {
    check(lines, size);
  } catch (const jsw::Error& error) {
    if (error.fault == jsw::Fault::Internal) require_none(error.message);
  }
  return 0;
}
