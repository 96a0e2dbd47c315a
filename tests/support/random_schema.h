// Seeded random schemas over every keyword, with negation and recursion, and a small universe of
// documents made of the same few names and values, so that the schemas can tell them apart.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <initializer_list>
#include <iostream>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"

namespace jsw::testing {

// How many cases a property test tries, and from which seed. JSW_SCALE multiplies the first, and
// JSW_SEED sets the second.
inline uint64_t scaled(uint64_t cases) {
  const char* scale = std::getenv("JSW_SCALE");
  return scale != nullptr ? cases * std::stoull(scale) : cases;
}
inline uint64_t first_seed() {
  const char* seed = std::getenv("JSW_SEED");
  return seed != nullptr ? std::stoull(seed) : 1;
}

// Calls check(seed) for each case, up to the first that fails. The problem is exponential, so a
// long run may give up on one case in 20,000, by the work done. A run of the default size may not.
template <class Check>
void for_each_seed(uint64_t cases, Check check) {
  const uint64_t first = first_seed();
  uint64_t spare = scaled(cases) / 20'000;
  for (uint64_t seed = first; seed < first + scaled(cases); ++seed) {
    SCOPED_TRACE("JSW_SEED=" + std::to_string(seed));
    static int polls_left = 0;
    polls_left = 50'000;
    const BudgetScope budget({.interrupted = [] { return --polls_left < 0; }});
    try {
      check(seed);
    } catch (const Error& error) {
      ASSERT_TRUE(error.fault == Fault::Interrupted && spare-- > 0) << error.what();
      std::cout << "gave up on JSW_SEED=" << seed << std::endl;
    }
    if (::testing::Test::HasFailure()) return;
  }
}

// What random schemas may hold beyond the keywords of 2020-12.
struct Extras {
  bool drafts = false;   // a named draft, with its own spellings
  bool formats = false;  // `format`, asserted by RandomSchemas::options
  bool unions = false;   // unions wide enough to be factored and indexed
  bool dialects =
      false;  // a dialect, its keywords, a direction and a flavour of patterns, all as options
};
inline constexpr Extras kAllExtras{true, true, true};  // of plain JSON Schema

// Every choice is drawn in a statement of its own, so that all compilers give the same schemas.
class RandomSchemas {
 public:
  // With `change` above zero, that one of the choices falls otherwise: a near copy of the schema.
  explicit RandomSchemas(uint64_t seed, int change = 0, Extras extras = {})
      : random_(seed), change_(change), extras_(extras) {}

  // The text of a valid schema. Unless it names a draft, older spellings occur in it too.
  std::string schema() {
    theme_ = static_cast<Theme>(below(5));
    definitions_ = below(2) == 0 ? 0 : 1 + below(3);
    if (extras_.drafts && below(2) == 0) draft_ = pick({"04", "06", "07", "2019-09"});
    if (extras_.dialects) choose_dialect();
    unions_left_ = extras_.unions && below(3) == 0 ? 2 : 0;
    const std::string anchor =
        draft_.empty() ? R"("$dynamicAnchor":"node",)" : R"("$recursiveAnchor":true,)";
    std::string text = "{" + meta_schema() + R"("$id":"urn:root",)" + anchor + R"("$defs":{)";
    for (int at = 0; at < definitions_; ++at) {
      text += (at > 0 ? ",\"d" : "\"d") + std::to_string(at) + "\":";
      text += subschema(2, at);
    }
    // The dynamic scope turns this resource's reference back to the root.
    text += definitions_ > 0 ? "," : "";
    text += R"("tree":{"$id":"urn:tree",)" + anchor + R"("items":{)" + dynamic_reference() +
            R"(},"properties":{"a":{)" + dynamic_reference() + "}}}},";
    if (unions_left_ > 0) text += wide_union(definitions_) + ",";
    return text + keywords(3, definitions_, 2 + below(3)) + "}";
  }

  // A schema that is little more than a wide union or two.
  std::string union_schema() {
    theme_ = static_cast<Theme>(below(5));
    if (extras_.dialects) choose_dialect();
    definitions_ = -1;  // so that nothing is referred to
    const std::string first = wide_union(0);
    return below(2) == 0 ? "{" + first + "}" : "{" + first + R"(,"not":{)" + wide_union(0) + "}}";
  }

  std::string options() const {
    return "{" + options_ + (extras_.formats ? R"("formats":true})" : R"("formats":false})");
  }
  int choices() const { return choices_; }

 private:
  enum class Theme : uint8_t { Mixed, Scalars, Arrays, Objects, Containers };
  using Words = std::initializer_list<const char*>;

  int below(int limit) {
    const uint64_t drawn = random_() + (++choices_ == change_ ? 1 : 0);
    return static_cast<int>(drawn % limit);
  }
  std::string pick(Words words) { return words.begin()[below(static_cast<int>(words.size()))]; }
  std::string name() { return pick({R"("a")", R"("a")", R"("b")", R"("b")", R"("ab")", R"("c")"}); }
  std::string count() { return pick({"0", "1", "1", "2", "2", "3"}); }
  std::string number() { return pick({"-1", "0", "0.5", "1", "2", "3"}); }
  std::string pattern() {
    if (flavour_ != "ecma" && (flavour_ == "re2" || below(2) == 0)) {
      return pick({R"("\\Aa")", R"("b\\z")", R"("b$")", R"p("(?i)^A")p", R"("^[[:alpha:]]+$")",
                   R"("^\\Qab\\E")", R"p("(?m)^b$")p", R"("^\\pL?$")"});
    }
    return pick({R"("a")", R"("^a")", R"("b$")", R"("^[ab]$")", R"("^(ab)*$")", R"("^a+$")",
                 R"p("^(?!a)")p", R"p("(?<=a)b")p", R"("\\bb")", R"("^.?$")", R"("^[a-c]{2}$")"});
  }
  std::string value() {
    return pick({"null", "true", "false", "0", "1", "1.0", "2", "0.5", R"("")", R"("a")", R"("b")",
                 R"("ab")", "[]", "[0]", "[0,1]", "[[]]", "{}", R"({"a":0})",
                 R"({"a":1,"b":"a"})"});
  }
  template <class Make>
  std::string list(int most, Make make) {
    std::string text = make();
    for (int more = below(most); more > 0; --more) text += "," + make();
    return text;
  }

  // Only definitions below `in_place` may be named without descending, which keeps recursion
  // guarded.
  std::string subschema(int depth, int in_place) {
    // Each subschema has a stream of its own, so that one changed choice leaves its siblings alone.
    const uint64_t seed = random_();
    const auto outer = std::exchange(random_, std::minstd_rand(seed * 2654435761U + 1));
    random_.discard(2);
    std::string text;
    if (below(9) == 0) {
      text = draft_ == "04" ? pick({"{}", R"({"not":{}})"}) : pick({"true", "false"});
    } else if (in_place > 0 && below(5) == 0) {
      text = "{" + reference(in_place) + "}";
    } else {
      text = "{" + keywords(depth, in_place, 1 + below(depth > 0 ? 3 : 2)) + "}";
    }
    random_ = outer;
    return text;
  }
  std::string guarded(int depth) { return subschema(depth - 1, definitions_ + 1); }

  std::string reference(int in_place) {
    const int target = below(in_place);
    if (target < definitions_) return R"("$ref":"#/$defs/d)" + std::to_string(target) + "\"";
    const int roll = below(4);
    if (roll < 2) return R"("$ref":"#")";
    if (roll == 2) return dynamic_reference();
    return draft_.size() == 2 ? R"("$ref":"#/$defs/tree")" : R"("$ref":"urn:tree")";
  }
  std::string dynamic_reference() const {
    return draft_.empty() ? R"("$dynamicRef":"#node")" : R"("$recursiveRef":"#")";
  }
  std::string meta_schema() const {
    if (draft_.empty() || !dialect_.empty()) return "";
    return R"("$schema":"http)" +
           (draft_.size() == 2 ? "://json-schema.org/draft-"
                               : std::string("s://json-schema.org/draft/")) +
           draft_ + R"(/schema",)";
  }

  std::string keywords(int depth, int in_place, int how_many) {
    std::string text = keyword(depth, in_place);
    while (--how_many > 0) text += "," + keyword(depth, in_place);
    return text;
  }

  std::string keyword(int depth, int in_place) {
    if (!dialect_.empty() && below(5) == 0) return dialect_keyword();
    const int roll = below(10);
    if (roll < 2) return any_type_keyword();
    if (depth > 0 && roll < 5) return logic_keyword(depth, in_place);
    Theme theme = theme_;
    if (theme == Theme::Mixed) theme = static_cast<Theme>(1 + below(3));
    if (theme == Theme::Containers) theme = static_cast<Theme>(2 + below(2));
    if (theme == Theme::Scalars || (depth == 0 && roll < 5)) return scalar_keyword();
    return theme == Theme::Arrays ? array_keyword(depth) : object_keyword(depth);
  }

  void choose_dialect() {
    dialect_ = pick({"swagger-2.0", "openapi-3.0", "openapi-3.1", "kubernetes"});
    draft_ = dialect_ == "openapi-3.1" ? "" : "04";
    options_ = R"("draft":")" + dialect_ + "\",";
    options_ += pick({"", R"("direction":"request",)", R"("direction":"response",)"});
    flavour_ = pick({"ecma", "re2", "pcre"});
    options_ += R"("regex":")" + flavour_ + "\",";
  }
  std::string dialect_keyword() {
    return pick({R"("type":"string","nullable":true)", R"("type":"object","nullable":true)",
                 R"("nullable":true)", R"("type":"integer","x-nullable":true)",
                 R"("x-kubernetes-int-or-string":true)",
                 R"("x-kubernetes-int-or-string":true,"nullable":true)",
                 R"("x-kubernetes-list-type":"set")",
                 R"("required":["a"],"properties":{"a":{"readOnly":true}})",
                 R"("required":["a","b"],"properties":{"b":{"writeOnly":true}})",
                 R"("readOnly":true)", R"("format":"int32")",
                 R"("format":"int64","minimum":2147483647)", R"("format":"byte")"});
  }

  std::string any_type_keyword() {
    const int roll = below(6);
    if (roll == 0) return R"("const":)" + value();
    if (roll == 1) return R"("enum":[)" + list(4, [&] { return value(); }) + "]";
    if (roll < 4 && theme_ == Theme::Arrays) return R"("type":"array")";
    if (roll < 4 && theme_ == Theme::Objects) return R"("type":"object")";
    return R"("type":)" + pick({R"("null")", R"("boolean")", R"("integer")", R"("number")",
                                R"("string")", R"("array")", R"("object")", R"(["array","object"])",
                                R"(["boolean","null"])", R"(["integer","string"])"});
  }

  std::string logic_keyword(int depth, int in_place) {
    const auto branch = [&] { return subschema(depth - 1, in_place); };
    if (unions_left_ > 0 && below(4) == 0) return wide_union(in_place);
    const int roll = below(8);
    if (roll < 2) return R"("not":)" + branch();
    if (roll == 2 && in_place > 0) return reference(in_place);
    if (roll == 3) {
      std::string text = R"("if":)" + branch();
      if (below(4) > 0) text += R"(,"then":)" + branch();
      return below(2) == 0 ? text : text + R"(,"else":)" + branch();
    }
    if (roll == 4 && theme_ != Theme::Arrays && theme_ != Theme::Scalars) {
      const std::string head = pick({R"("dependentSchemas":{)", R"("dependencies":{)"});
      const std::string key = name();
      return head + key + ":" + branch() + "}";
    }
    const std::string head = pick({R"("allOf":[)", R"("anyOf":[)", R"("oneOf":[)"});
    const std::string first = branch();
    return head + first + "," + list(3, branch) + "]";
  }

  // Arms that are told apart in one way at one place, but for a few that overlap or differ.
  std::string wide_union(int in_place) {
    --unions_left_;
    const std::string head = pick({"anyOf", "oneOf", "oneOf", "allOf"});
    const int tag = below(kTagKinds);
    const int place = below(kPlaces);
    const std::string common = below(2) == 0 ? keyword(0, 0) + "," : "";
    std::string text = "\"" + head + "\":[";
    for (int at = 16 + below(6); at-- > 0;) {
      const int odd = below(24);
      const int number = odd == 0 ? below(4) : at;
      const int own_tag = odd == 1 ? below(kTagKinds) : tag;
      const int own_place = odd == 2 ? below(kPlaces) : place;
      std::string arm = common + placed(own_place, odd != 3, tagged(own_tag, number));
      if (odd > 19) arm += R"(,"allOf":[)" + subschema(1, in_place) + "]";
      if (head == "allOf") arm = R"("if":{)" + arm + R"(},"then":)" + subschema(1, in_place);
      text += "{" + arm + (at > 0 ? "}," : "}]");
    }
    return text;
  }
  static constexpr int kTagKinds = 10;
  static std::string tagged(int kind, int number) {
    const std::string n = std::to_string(number);
    const std::string word = std::string(number / 2, 'a') + (number % 2 == 0 ? "" : "b");
    const std::string kinds[kTagKinds] = {
        R"("enum":[)" + n + "]",
        R"("enum":[")" + word + R"(",)" + n + "]",
        R"("type":"integer","minimum":)" + n + R"(,"maximum":)" + n,
        R"("type":"number","minimum":)" + n + R"(,"not":{"minimum":)" + std::to_string(number + 1) +
            "}",
        R"("type":"string","minLength":)" + n + R"(,"maxLength":)" + n,
        R"("type":"string","pattern":"^)" + std::string(number, 'a') + R"(b")",
        R"("type":"string","pattern":"(^|c)a{)" + n + R"(}b$")",
        R"("type":"array","minItems":)" + n + R"(,"maxItems":)" + n,
        R"("type":"object","required":[")" + word + R"("],"properties":{")" + word +
            R"(":{}},"additionalProperties":false)",
        R"("type":"object","required":["a","b"],"properties":{"a":{"enum":[)" +
            std::to_string(number % 4) + R"(]},"b":{"enum":[)" + std::to_string(number / 4) +
            "]}}"};
    return kinds[kind];
  }
  // Puts keywords on the value itself, on `a`, on the first item, or on `a` inside `a`.
  static constexpr int kPlaces = 4;
  std::string placed(int place, bool required, const std::string& inner) const {
    if (place == 0) return inner;
    if (place == 2) {
      return std::string(required ? R"("type":"array","minItems":1,)" : "") + tuple() + "{" +
             inner + "}]";
    }
    return std::string(required ? R"("type":"object","required":["a"],)" : "") +
           R"("properties":{"a":{)" + (place == 3 ? placed(1, true, inner) : inner) + "}}";
  }
  const char* tuple() const { return draft_.empty() ? R"("prefixItems":[)" : R"("items":[)"; }

  std::string scalar_keyword() {
    if (extras_.formats && below(12) == 0) {
      return R"("format":)" + pick({R"("date")", R"("ipv4")", R"("uuid")", R"("json-pointer")"});
    }
    const int roll = below(8);
    if (roll < 3 && draft_ == "04") {
      const std::string head =
          pick({R"("exclusiveMinimum":true,"minimum":)", R"("exclusiveMaximum":true,"maximum":)"});
      return head + number();
    }
    if (roll < 3) {
      const std::string head = pick(
          {R"("minimum":)", R"("maximum":)", R"("exclusiveMinimum":)", R"("exclusiveMaximum":)"});
      return head + number();
    }
    if (roll == 3) return R"("multipleOf":)" + pick({"0.5", "1", "1.5", "2", "3"});
    if (roll < 6) return R"("pattern":)" + pattern();
    const std::string head = pick({R"("minLength":)", R"("maxLength":)"});
    return head + count();
  }

  std::string array_keyword(int depth) {
    const int roll = below(depth > 0 ? 10 : 3);
    if (roll == 0) return R"("uniqueItems":true)";
    if (roll < 3) {
      const std::string head = pick({R"("minItems":)", R"("maxItems":)"});
      return head + count();
    }
    if (roll < 5) {
      const std::string text = tuple() + list(3, [&] { return guarded(depth); }) + "]";
      return draft_.empty() || below(2) == 0 ? text
                                             : text + R"(,"additionalItems":)" + guarded(depth);
    }
    if (roll < 7) return R"("items":)" + guarded(depth);
    if (roll == 7) return R"("unevaluatedItems":)" + guarded(depth);
    std::string text = R"("contains":)" + guarded(depth);
    if (below(3) == 0) text += R"(,"minContains":)" + count();
    return below(3) > 0 ? text : text + R"(,"maxContains":)" + count();
  }

  std::string object_keyword(int depth) {
    const auto names = [&] { return "[" + list(2, [&] { return name(); }) + "]"; };
    const auto entry = [&](const std::string& key) { return key + ":" + guarded(depth); };
    const int roll = below(depth > 0 ? 13 : 5);
    if (roll < 2) return R"("required":)" + names();
    if (roll < 4) {
      const std::string head = pick({R"("minProperties":)", R"("maxProperties":)"});
      return head + count();
    }
    if (roll == 4) {
      const std::string key = name();
      return R"("dependentRequired":{)" + key + ":" + names() + "}";
    }
    if (roll < 8) return R"("properties":{)" + list(3, [&] { return entry(name()); }) + "}";
    if (roll < 10)
      return R"("patternProperties":{)" + list(2, [&] { return entry(pattern()); }) + "}";
    if (roll == 10)
      return R"("propertyNames":)" +
             (below(2) == 0 ? guarded(depth) : "{" + scalar_keyword() + "}");
    return entry(pick({R"("additionalProperties")", R"("unevaluatedProperties")"}));
  }

  std::minstd_rand random_;
  int change_;
  Extras extras_;
  std::string draft_;  // as `$schema` spells it; empty for none
  std::string dialect_;
  std::string flavour_ = "ecma";
  std::string options_;  // members, each with its comma
  int unions_left_ = 0;
  int choices_ = 0;
  Theme theme_ = Theme::Mixed;
  int definitions_ = 0;
};

// About 700 documents: scalars, and containers of up to four children and three levels.
inline std::vector<json::Value> small_universe(Arena& arena) {
  using Texts = std::vector<std::string>;
  Texts texts{"null",      "true",      "false",   "-2",     "-1",      "-0.5",     "0",
              "0.25",      "0.5",       "1",       "1.5",    "2",       "2.5",      "3",
              "4",         "6",         R"("")",   R"("a")", R"("b")",  R"("c")",   R"("aa")",
              R"("ab")",   R"("ba")",   R"("bb")", R"("-")", R"("cc")", R"("aab")", R"("a b")",
              R"("aaaa")", R"("abab")", "[]",      "{}"};
  const Texts children{"null",  "true", "0",  "1",   "0.5",       R"("a")",
                       R"("")", "[]",   "{}", "[0]", R"({"a":0})"};
  const Texts nested{"false",
                     "2",
                     "3",
                     "-1",
                     R"("b")",
                     R"("ab")",
                     "[[]]",
                     "[0,0]",
                     "[0,1]",
                     "[{}]",
                     "[[[]]]",
                     R"({"b":0})",
                     R"({"a":{}})",
                     R"({"a":0,"b":0})",
                     R"({"a":{"a":null}})"};
  const Texts few{"null", "0", "1", R"("a")", "[]"};
  const auto add = [&](std::initializer_list<std::string_view> parts) {
    std::string& text = texts.emplace_back();
    for (const std::string_view part : parts) text += part;
  };
  for (const Texts* group : {&children, &nested}) {
    for (const std::string& x : *group) {
      add({"[", x, "]"});
      for (const char* key : {"a", "b", "ab", "c", ""}) add({"{\"", key, "\":", x, "}"});
    }
  }
  for (const std::string& x : children) {
    for (const std::string& y : children) {
      add({"[", x, ",", y, "]"});
      add({R"({"a":)", x, R"(,"b":)", y, "}"});
    }
  }
  for (const std::string& x : few) {
    for (const std::string& y : few) {
      add({R"({"a":)", x, R"(,"ab":)", y, "}"});
      add({R"({"c":)", x, R"(,"ba":)", y, "}"});
      add({R"({"a":)", x, R"(,"b":)", y, R"(,"c":0})"});
      add({R"({"a":0,"b":)", x, R"(,"ab":)", y, R"(,"c":0})"});
      add({"[", x, ",", y, ",2,{}]"});
      for (const std::string& z : few) add({"[", x, ",", y, ",", z, "]"});
    }
  }
  std::vector<json::Value> documents;
  documents.reserve(texts.size());
  for (const std::string& text : texts) documents.push_back(json::parse(text, arena));
  return documents;
}

}  // namespace jsw::testing
