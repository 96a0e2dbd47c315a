// The first string comes from one search. The rest come a repertoire at a time, printable ASCII
// first: a search finds a length that has strings, and a walk of the deterministic automaton, which
// has one path for each string, lists them.
#include "regex/languages/enumeration.h"

#include <algorithm>
#include <deque>
#include <optional>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/languages/finder.h"

namespace jsw::regex {
namespace {

// Lists the strings of a given length, depth first, and remembers where there are none.
class FixedLengthLister {
 public:
  FixedLengthLister(Derivatives& derivatives, const Term* suffix, Repertoire repertoire)
      : derivatives_(derivatives), start_(derivatives.start(suffix)), repertoire_(repertoire) {}

  // False if the visitor stopped it.
  template <class Visit>
  bool run(uint64_t length, Visit visit) {
    std::string text;
    for (std::deque<Frame> path{{start_, 0}}; !path.empty();) {
      poll();
      Frame& frame = path.back();
      const uint64_t left = length - (path.size() - 1);
      text.resize(frame.bytes);
      if (left == 0) {
        frame.has_string = derivatives_.accepts(frame.state);
        if (frame.has_string && !visit(text)) return false;
      } else if (const Term* next = advance(frame, left - 1)) {
        append_code_point(text, point_of(frame.next - 1));
        path.push_back({next, text.size()});
        continue;
      }
      const bool has_string = frame.has_string;
      if (!has_string) dead_ends_.table_for({frame.state, left}).insert({frame.state, left});
      path.pop_back();
      if (!path.empty()) path.back().has_string |= has_string;
    }
    return true;
  }

 private:
  struct Frame {
    const Term* state;
    size_t bytes;   // of the text that leads here
    Rank next = 0;  // characters before it have been tried
    bool has_string = false;
  };

  // Takes the best character not tried yet, and gives its target, or null.
  const Term* advance(Frame& frame, uint64_t left) {
    const Term* target = nullptr;
    Rank best = repertoire_;
    for (const Edge& edge : derivatives_.edges(frame.state)) {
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
  const Term* start_;
  Repertoire repertoire_;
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
  const Term* beyond(Repertoire repertoire) {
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
  return Enumeration(derivatives, suffix, query, visit).run();
}

}  // namespace jsw::regex
