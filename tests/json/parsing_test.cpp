#include "json/parsing/parsing.h"

#include <gtest/gtest.h>

#include "json/text.h"
#include "support/fault.h"

namespace jsw::json {
namespace {

using namespace std::string_view_literals;

// The value as JSON text, or the message of the error.
std::string parsed(std::string_view bytes) {
  Arena arena;
  try {
    return to_text(parse_bytes(bytes, arena));
  } catch (const Error& error) {
    return error.message;
  }
}

std::optional<Fault> parse_fault(std::string_view bytes) {
  Arena arena;
  return fault_of([&] { parse_bytes(bytes, arena); });
}

std::string repeated(std::string_view part, size_t count) {
  std::string text;
  while (count-- > 0) text += part;
  return text;
}

TEST(Parsing, ReadsJsonWithCommentsAndTrailingCommas) {
  EXPECT_EQ(parsed("/*a*//*b*/ // c\r{\"u\": \"x//y/*\", \"n\": [1/**/,2// d\n,],}// e"),
            R"({"n":[1,2],"u":"x//y/*"})");
  EXPECT_EQ(parsed(R"([1e5000, -0.10000000000000000000001, "\ud83d\ude00\/\n", {}, [[]], null])"),
            "[1e5000,-0.10000000000000000000001,\"😀/\\n\",{},[[]],null]");
  EXPECT_EQ(parsed("// only\n7"), "7");
}

TEST(Parsing, DoesNotRereadBrokenJsonAsYaml) {
  for (const char* text : {R"({"a": tru})",
                           R"({"a": 1, "b"})",
                           "[1 2]",
                           R"(["a" "b"])",
                           R"({"a": 01})",
                           R"({"a": })",
                           R"({"a": 'b'})",
                           "{\"a\": \"b\nc\"}",
                           R"({"a": "\d"})",
                           R"({"a": NaN})",
                           "[1,,2]",
                           "[,]",
                           R"({"a": 1}})",
                           R"({"a": 1} {"b": 2})",
                           "{a:1}",
                           "{a: 1 // note\n}",
                           "[1] /* open",
                           "[1, 2",
                           R"(["\ud83d"])",
                           R"({"a": [1})",
                           "",
                           "# nothing\n",
                           "// nothing"}) {
    EXPECT_EQ(parse_fault(text), Fault::BadSyntax) << text << " gave " << parsed(text);
  }
  EXPECT_EQ(parsed("{\r\n\"é\": 1\r\n \"é\"}"),
            R"(invalid JSON: expected "," or "}" at line 3, column 2)");
}

TEST(Parsing, ReadsYamlThatBeginsLikeJson) {
  EXPECT_EQ(parsed(R"({a: "b", c: [1, two]})"), R"({"a":"b","c":[1,"two"]})");
  EXPECT_EQ(parsed("[1, 1.2.3, 2 cats]"), R"([1,"1.2.3","2 cats"])");
  EXPECT_EQ(parsed("\"a\": 1\n\"b\": x"), R"({"a":1,"b":"x"})");
  EXPECT_EQ(parsed("{\"a\": 1} # note\n"), R"({"a":1})");
  EXPECT_EQ(parsed("{\"a\": 1}\n---\n{\"b\": 2}"), R"([{"a":1},{"b":2}])");
  EXPECT_EQ(parsed("---\n{\"a\": yes}"), R"({"a":"yes"})");
}

TEST(Parsing, ResolvesScalarsByTheCoreSchema) {
  EXPECT_EQ(parsed("- [yes, No, 2024-01-01, 1_000, 12:30, 0b1, '1', 0x, ., +, 1e]\n"
                   "- [~, Null, TRUE, False, 010, 0o10, 0xfF, +1., -.5, 1E3]\n"
                   "- [!!str 1, !!int '2', ! 3, !!float 4, !!binary aGk=]\n-"),
            R"([["yes","No","2024-01-01","1_000","12:30","0b1","1","0x",".","+","1e"],)"
            R"([null,null,true,false,10,8,255,1,-0.5,1000],["1",2,"3",4,"aGk="],null])");
  EXPECT_EQ(parsed("1.10: a\ntrue: b\n~: c\n.inf: d"),
            R"({"~":"c",".inf":"d","1.10":"a","true":"b"})");
  for (const char* text : {"a: .inf", "a: .NaN", "a: !Ref b", "a: !!int 1.5", "[a]: b", "a: *b",
                           "a: &b [*b]", "a: &b 1\n---\nc: *b", "<<: 1", "a: \x01"}) {
    EXPECT_EQ(parse_fault(text), Fault::BadSyntax) << text;
  }
  EXPECT_EQ(parse_fault("a: 1e999999999999"), Fault::TooLarge);
}

TEST(Parsing, ReadsCharactersAsYaml12Does) {
  EXPECT_EQ(parsed("a: |\n  x\u2028y\nb: 'x\u0085\u0092y'"),
            "{\"a\":\"x\u2028y\\n\",\"b\":\"x\u0085\u0092y\"}");
  EXPECT_EQ(parsed(R"(a: ["\ud83d\uDE00!", '\ud83d\ude00', "\\ud83d\\ude00"])"),
            R"({"a":["😀!","\\ud83d\\ude00","\\ud83d\\ude00"]})");
  EXPECT_EQ(parse_fault(R"(a: "\ud83d")"), Fault::BadSyntax);
  EXPECT_EQ(parsed("? a\n: [?x, y?z]"), R"({"a":["?x","y?z"]})");
  EXPECT_EQ(parse_fault("a: &b:c d"), Fault::Unsupported);
  EXPECT_EQ(parse_fault("a: \U0010A085\u0085"), Fault::Unsupported);
  EXPECT_EQ(parsed("\uFEFFa: 1\n\uFEFF---\nb: 2"), R"([{"a":1},{"b":2}])");
  EXPECT_EQ(parsed("é: 1\r\nb: 😀: c"),
            "invalid YAML: mapping values are not allowed in this context at line 2, column 5");
}

TEST(Parsing, HintsAtBlanksThatCannotBeSeen) {
  const auto hint = [](std::string_view text) {
    Arena arena;
    try {
      return to_text(parse_text(text, arena));
    } catch (const Error& error) {
      return error.hint;
    }
  };
  EXPECT_EQ(hint("a:\n\tb: 1"), "There is a tab here, and YAML is indented with spaces.");
  EXPECT_EQ(hint("a:\u00a01\nb: 2"), "There is a no-break space at line 1, column 3.");
}

TEST(Parsing, MergesKeysAndFollowsAliases) {
  EXPECT_EQ(parsed("- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {x: 3, <<: [*a, *b], '<<': 4}\n"
                   "- &k 1.0\n- *k : *k"),
            R"([{"x":1,"y":1},{"y":2,"z":2},{"x":3,"y":1,"z":2,"<<":4},1,{"1.0":1}])");
  EXPECT_EQ(parsed("- &a [&a 1]\n- *a"), "[[1],1]");
}

TEST(Parsing, WarnsOfTheFirstRepeatedKey) {
  const auto warning_for = [](std::string_view text) {
    Arena arena;
    Warnings warnings;
    EXPECT_EQ(to_text(*parse_text(text, arena, &warnings).find("a")), "2");
    return warnings.empty() ? "" : warnings[0].report.message;
  };
  EXPECT_EQ(warning_for("{\"a\": 1,\n\"a\": 2}"), "key \"a\" is repeated at line 2, column 1");
  EXPECT_EQ(warning_for("a: 1\na: 2\nb: {1: x, '1': y}"),
            "key \"a\" is repeated at line 2, column 1, the first of 2 repeats");
  EXPECT_EQ(warning_for("<<: {a: 1}\na: 2"), "");
}

TEST(Parsing, TellsTheEncodingOrNamesTheBadByte) {
  for (const std::string_view bytes :
       {"\xEF\xBB\xBF[😀]"sv, "\xFF\xFE[\0\x3D\xD8\0\xDE]\0"sv, "[\0\x3D\xD8\0\xDE]\0"sv,
        "\xFE\xFF\0[\xD8\x3D\xDE\0\0]"sv, "\0[\xD8\x3D\xDE\0\0]"sv,
        "\xFF\xFE\0\0[\0\0\0\0\xF6\1\0]\0\0\0"sv}) {
    EXPECT_EQ(parsed(bytes), "[\"😀\"]");
  }
  EXPECT_EQ(parsed("a: 1\nb: caf\xE9\n"), "invalid UTF-8 at line 2, column 7");
  for (const auto bytes : {"\xFF\xFEx\0y"sv, "\xFF\xFE\x3D\xD8x\0"sv, "a: \xED\xA0\x80"sv}) {
    EXPECT_EQ(parse_fault(bytes), Fault::BadEncoding);
  }
}

TEST(Parsing, NamesTheLineOfAZero) {
  for (const auto text :
       {"{\n\"a\\u0000\": 1}"sv, "[1,\n\"a\0\"]"sv, "a: \"\\\\0\n b\\0\""sv, "a: 1\nb:\0"sv}) {
    EXPECT_EQ(parsed(text), "jsonb cannot hold the U+0000 at line 2, column 3");
  }
}

TEST(Parsing, RefusesDepthAndAliasBombs) {
  const std::string deepest = repeated("[", 1000) + repeated("]", 1000);
  EXPECT_EQ(parsed(deepest), deepest);
  EXPECT_EQ(parse_fault(repeated("[", 100'000)), Fault::TooDeep);
  EXPECT_EQ(parse_fault("a: " + repeated("{a: ", 100'000)), Fault::TooDeep);
  EXPECT_EQ(parse_fault(repeated("- ", 100'000)), Fault::TooDeep);
  EXPECT_EQ(parse_fault("- &a " + repeated("[", 999) + repeated("]", 999) + "\n- [*a]"),
            Fault::TooDeep);
  std::string bomb = "- &a x\n";
  for (char name = 'b'; name <= 'z'; ++name) {
    bomb += std::string("- &") + name + " [" + repeated(std::string{'*', char(name - 1), ','}, 9) +
            "]\n";
  }
  EXPECT_EQ(parse_fault(bomb), Fault::TooLarge);
}

TEST(Parsing, ObeysTheBudgetInsideOneYamlToken) {
  const std::string text = "a: " + std::string(1 << 20, 'x');
  Arena arena;
  const int64_t before = memory_in_use();
  {
    const BudgetScope budget({.interrupted = [] { return true; }});
    EXPECT_EQ(fault_of([&] { parse_text(text, arena); }), Fault::Interrupted);
  }
  {
    const BudgetScope budget({.memory = 1 << 20});
    EXPECT_EQ(fault_of([&] { parse_text(text, arena); }), Fault::OutOfMemory);
  }
  EXPECT_EQ(memory_in_use(), before);
}

}  // namespace
}  // namespace jsw::json
