#include "regex/languages/sampler.h"

#include <algorithm>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/languages/finder.h"
#include "regex/syntax/scanner.h"

namespace jsw::regex {
namespace {

// A step can make a new state, so the search writes what lies beyond.
constexpr uint64_t kLongestWalk = 4096;
constexpr uint64_t kLongestDetour = 256;
constexpr uint64_t kLongestDrawn = uint64_t{1} << 24;
constexpr uint64_t kRarely = 4;
constexpr size_t kBroadClass = 64;

// A loop over letters is taken a few times for each time that a single character ends it.
uint64_t weight_of(size_t characters) {
  constexpr size_t kLetters = 26;
  return 1 + std::min(characters, kLetters) / 4;
}

std::vector<Range> beyond_printable(const CharSet& members) {
  // Accented Latin, Greek, Cyrillic, kana, ideographs and emoji.
  static const CharSet not_common =
      ~set_of(U"\xc0\xff\u03b1\u03c9\u0410\u044f\u3041\u3093\u4e00\u9fa5\U0001f600\U0001f64f");
  if (CharSet common = members - not_common; !common.empty()) return std::move(common.ranges);
  CharSet storable = members;
  storable.remove(CharSet{ascii_range(' ', '~').set(0), {kSurrogates}});
  for (char32_t point = 0; point < kAsciiSize; ++point) {
    if (storable.ascii[point]) storable.ranges.push_back({point, point});
  }
  return std::move(storable.ranges);
}

}  // namespace

const std::vector<Sampler::Option>& Sampler::options_of(const Term* state) {
  if (const auto known = options_.find(state); known != options_.end()) return known->second;
  std::vector<Option> options;
  for (const Edge& edge : derivatives_.edges(state)) {
    poll(kAsciiSize);
    if (edge.best >= kStorable) continue;
    Option option{.target = edge.target,
                  .others = beyond_printable(derivatives_.terms().alphabet().members(edge.chars))};
    for (char c = ' '; c <= '~'; ++c) {
      if (edge.chars.ascii[static_cast<size_t>(c)]) option.printable += c;
    }
    option.usual = option.printable;
    if (option.usual.size() > kBroadClass)
      std::erase_if(option.usual, [](char c) { return !is_letter(c) && !is_digit(c); });
    option.weight = weight_of(option.printable.size());
    options.push_back(std::move(option));
  }
  return options_.emplace(state, std::move(options)).first->second;
}

char32_t Sampler::character_of(const Option& option, const Request& request) {
  const auto& below = request.below;
  if (option.printable.empty() || (request.wide && !option.others.empty() && below(kRarely) == 0)) {
    const Range range = option.others[below(option.others.size())];
    return range.first + static_cast<char32_t>(below(range.last - range.first + 1));
  }
  const std::string& choices = request.wide ? option.printable : option.usual;
  return static_cast<char32_t>(choices[below(choices.size())]);
}

const Sampler::Option* Sampler::choose(const Term* state, uint64_t depth, const Request& request) {
  const Window rest = request.window.after(depth);
  const Lengths& lengths = state->lengths;
  const bool may_end = rest.min == 0 && derivatives_.accepts(state);
  const bool hurries =
      saturating_add(depth, state->estimate) >= request.length && request.below(kRarely) != 0;
  // If the wanted length is out of reach, each length that is left gets an even chance.
  const bool falls_short = saturating_add(depth, lengths.max) < request.length;
  const uint64_t lengths_left = lengths.max / std::max<uint64_t>(lengths.stride, 1) + 1;
  if (rest.max == 0 || (may_end && (hurries || (falls_short && request.below(lengths_left) == 0))))
    return nullptr;

  // Of the options with the least penalty, each is drawn by its weight.
  const auto penalty_of = [&](const Option& option) {
    return (option.printable.empty() && !request.wide ? 2 : 0) +
           (hurries && option.target->estimate >= state->estimate ? 1 : 0);
  };
  const Option* chosen = nullptr;
  int least = may_end ? 1 : 3;
  uint64_t total = 0;
  for (const Option& option : options_of(state)) {
    poll();
    const int penalty = penalty_of(option);
    if (penalty > least || !option.target->lengths.meets(rest.after(1))) continue;
    total = (penalty < least ? 0 : total) + option.weight;
    least = penalty;
    if (total == option.weight || request.below(total) < option.weight) chosen = &option;
  }
  return chosen;
}

std::optional<std::string> Sampler::draw(const Term* suffix, const Request& request) {
  struct Step {
    const Term* state;
    size_t bytes;
  };
  std::vector<Step> path{{derivatives_.start(suffix), 0}};
  std::string text;
  const uint64_t least = std::max({request.length, request.window.min, suffix->lengths.min});
  while (path.size() <= std::min(least, kLongestWalk) + kLongestDetour) {
    const Option* option = choose(path.back().state, path.size() - 1, request);
    if (option == nullptr) break;
    append_code_point(text, character_of(*option, request));
    path.push_back({option->target, text.size()});
  }
  if (path.size() > request.window.min && derivatives_.accepts(path.back().state)) return text;
  for (size_t back = 1;; back *= 2) {
    const size_t depth = path.size() - std::min(back, path.size());
    const Outcome ending = probe(derivatives_, path[depth].state,
                                 {request.window.after(depth), kStorable, kLongestDrawn});
    if (ending.status == Outcome::Status::Found && ending.length <= kLongestDrawn)
      return text.substr(0, path[depth].bytes) + ending.text;
    if (depth == 0) return std::nullopt;
  }
}

}  // namespace jsw::regex
