// The first string comes from one search. The rest come a repertoire at a time, printable ASCII
// first: a search finds a length that has strings, and a walk of the deterministic automaton, which
// has one path for each string, lists them.
#include "regex/languages/enumeration.h"

#include <algorithm>
#include <deque>
#include <optional>
#include <set>

#include "base/budget.h"
#include "base/shortcuts.h"
#include "base/utf8.h"
#include "regex/languages/construction.h"
#include "regex/languages/finder.h"
#include "regex/languages/large_repeats.h"
#include "regex/languages/substrings.h"

namespace jsw::regex {
namespace {

// Lists the strings of a given length, depth first, and remembers where there are none.
class FixedLengthLister {
 public:
  FixedLengthLister(Derivatives& derivatives, const Term* suffix, Repertoire repertoire)
      : derivatives_(derivatives), suffix_(suffix), repertoire_(repertoire) {
    if (suffix->kind == Kind::And) counts_.emplace(derivatives.terms(), suffix);
  }

  // False if the visitor stopped it.
  template <class Visit>
  bool run(uint64_t length, Visit visit) {
    std::string text;
    Window window{length, length};
    const Term* start = derivatives_.start(counts_ ? counts_->term_in(window) : suffix_);
    if (!start->lengths.meets(window)) return true;
    for (std::deque<Frame> path{enter({start, length}, text)}; !path.empty();) {
      poll();
      Frame& frame = path.back();
      text.resize(frame.bytes);
      if (frame.at.length == 0) {
        frame.has_string = derivatives_.accepts(frame.at.state);
        if (frame.has_string && !visit(text)) return false;
      } else if (const Term* next = advance(frame, frame.at.length - 1)) {
        append_code_point(text, point_of(frame.next - 1));
        path.push_back(enter({next, frame.at.length - 1}, text));
        continue;
      }
      const bool has_string = frame.has_string;
      if (!has_string) dead_ends_.table_for(frame.at).insert(frame.at);
      path.pop_back();
      if (!path.empty()) path.back().has_string |= has_string;
    }
    return true;
  }

 private:
  struct Frame {
    StateAndLength at;
    size_t bytes;   // of the text that leads here
    Rank next = 0;  // characters before it have been tried
    bool has_string = false;
  };

  // Writes the first rounds of a long run at once, with no state for each. Either they can be
  // written in only one way, or the rounds that are left give more strings than can ever be listed.
  Frame enter(StateAndLength at, std::string& text) {
    constexpr uint64_t kRoundsLeft = 64;
    Terms& terms = derivatives_.terms();
    const Link run(at.state, terms.empty());
    if (!run.body->is_rigid || run.max <= kRoundsLeft) return {at, text.size()};
    const Lengths& tail = run.tail->lengths;
    const uint64_t least =
        tail.is_fixed() ? (at.length - tail.min) / run.body->lengths.min : run.min;
    if (least <= kRoundsLeft || run.body->worst_rank >= repertoire_ || !may_use("long run"))
      return {at, text.size()};
    const uint64_t rounds = least - kRoundsLeft;
    const Term* written = terms.repeat(run.body, rounds, rounds);
    construct_string(written, written->lengths.min, text);
    const Term* rest = terms.repeat(run.body, run.min - std::min(run.min, rounds),
                                    run.max == kNoLimit ? run.max : run.max - rounds);
    return {{terms.concat(rest, run.tail), at.length - written->lengths.min}, text.size()};
  }

  // Takes the best character not tried yet, and gives its target, or null.
  const Term* advance(Frame& frame, uint64_t left) {
    const Term* target = nullptr;
    Rank best = repertoire_;
    for (const Edge& edge : derivatives_.edges(frame.at.state)) {
      poll();
      if (edge.best >= best) break;
      const StateAndLength key{edge.target, left};
      if (!edge.target->lengths.meets({left, left}) || dead_ends_.table_for(key).contains(key))
        continue;
      const Rank rank = edge.best >= frame.next
                            ? edge.best
                            : derivatives_.terms().alphabet().best(edge.chars, frame.next);
      if (rank >= best) continue;
      best = rank;
      target = edge.target;
    }
    frame.next = best + 1;
    return target;
  }

  Derivatives& derivatives_;
  const Term* suffix_;
  Repertoire repertoire_;
  std::optional<RepeatsAsLengths> counts_;
  Sharded<tsl::robin_set<StateAndLength, StateAndLength::Hash>> dead_ends_;
};

class Enumeration {
 public:
  Enumeration(Derivatives& derivatives, const Term* suffix, const Query& query,
              const Visitor& visit)
      : derivatives_(derivatives),
        terms_(derivatives.terms()),
        suffix_(suffix),
        query_(query),
        visit_(visit) {}

  End run() {
    Outcome first = find_short(suffix_, kStorable);
    if (first.status == Outcome::Status::Found) {
      if (first.text.ends_with('\n')) first = rather_printable(std::move(first));
      if (!visit_first(std::move(first)) || !visit_rest(suffix_, kPrintable) ||
          !visit_rest(beyond(kPrintable), kStorable)) {
        return End::Stopped;
      }
    } else if (!first.skipped_edges && !too_long_) {
      return End::Exhausted;
    }
    if (!too_long_ && query_.repertoire == kEveryCharacter) {
      const Term* unstorable = terms_.both(beyond(kStorable), without_surrogate_pairs());
      first = find_short(unstorable, kEveryCharacter);
      if (first.status == Outcome::Status::Found &&
          (!visit_first(std::move(first)) || !visit_rest(unstorable, kEveryCharacter))) {
        return End::Stopped;
      }
    }
    return too_long_ ? End::TooLong : End::Exhausted;
  }

 private:
  // PCRE's $ lets a final line feed make up a length, which no one expects of a first string.
  Outcome rather_printable(Outcome found) {
    Outcome other = probe(derivatives_, derivatives_.start(suffix_),
                          {short_part(query_.window), kPrintable, query_.longest});
    return other.status == Outcome::Status::Found ? std::move(other) : std::move(found);
  }

  const Term* beyond(Repertoire repertoire) {
    if (suffix_->is_printable && may_use("printable only")) return terms_.nothing();
    return terms_.both(suffix_,
                       terms_.containing(terms_.chars(~terms_.alphabet().make(repertoire))));
  }

  // In JSON text, a high surrogate and a low one after it are one character.
  const Term* without_surrogate_pairs() {
    const auto one_of = [&](Range range) { return terms_.chars(terms_.alphabet().make(range)); };
    return terms_.negate(
        terms_.containing(terms_.concat(one_of(kHighSurrogates), one_of(kLowSurrogates))));
  }

  Outcome find_short(const Term* suffix, Repertoire repertoire) {
    Outcome outcome = find(derivatives_, suffix, {query_.window, repertoire, query_.longest});
    if (outcome.length <= query_.longest) return outcome;
    too_long_ = true;
    return find(derivatives_, suffix, {short_part(query_.window), repertoire, query_.longest});
  }

  Window short_part(Window window) const {
    return {window.min, std::min(window.max, query_.longest)};
  }

  bool visit_first(Outcome first) {
    first_ = std::move(first.text);
    return visit_(first_);
  }

  bool visit_rest(const Term* suffix, Repertoire repertoire) {
    FixedLengthLister lister(derivatives_, suffix, repertoire);
    const auto visit_if_new = [&](std::string_view text) { return text == first_ || visit_(text); };
    for (Window window = query_.window;;) {
      const auto length = least_length(suffix, repertoire, window);
      if (!length) return true;
      if (!lister.run(*length, visit_if_new)) return false;
      window.min = *length + 1;
    }
  }

  // A search need not find a shortest string, so it is asked again for a shorter one.
  std::optional<uint64_t> least_length(const Term* suffix, Repertoire repertoire, Window window) {
    std::optional<uint64_t> least;
    if (too_long_) window = short_part(window);
    while (window.min <= window.max) {
      const Outcome outcome = find(derivatives_, suffix, {window, repertoire, 0});
      if (outcome.status != Outcome::Status::Found) break;
      if (outcome.length > query_.longest) {
        too_long_ = true;
      } else {
        least = outcome.length;
      }
      if (outcome.length == window.min) break;
      window = short_part({window.min, outcome.length - 1});
    }
    return least;
  }

  Derivatives& derivatives_;
  Terms& terms_;
  const Term* suffix_;
  const Query& query_;
  const Visitor& visit_;
  std::string first_;
  bool too_long_ = false;
};

}  // namespace

End enumerate_strings(Derivatives& derivatives, const Term* suffix, const Query& query,
                      const Visitor& visit) {
  const RequiredSubstrings substrings(derivatives.terms(), suffix);
  if (substrings.are_few()) return Enumeration(derivatives, suffix, query, visit).run();
  if (substrings.are_impossible(derivatives, query)) return End::Exhausted;
  std::set<std::string, std::less<>> visited;
  const Visitor visit_once = [&](std::string_view text) {
    return !visited.emplace(text).second || visit(text);
  };
  // The second order is for a pattern that forbids one substring after another.
  const Query storable{query.window, kStorable, query.longest};
  End end = End::Exhausted;
  for (const bool reversed : {false, true}) {
    if (end == End::Exhausted)
      end = Enumeration(derivatives, substrings.in_one_order(reversed), storable, visit_once).run();
  }
  if (end == End::Stopped) return end;
  Query rest = query;
  if (end == End::TooLong) rest.window.max = std::min(query.window.max, query.longest);
  const End last = Enumeration(derivatives, suffix, rest, visit_once).run();
  return last == End::Exhausted ? end : last;
}

}  // namespace jsw::regex
