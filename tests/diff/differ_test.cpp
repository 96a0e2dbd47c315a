// Many pairs at once, and terms that are wide.
#include "base/hash.h"
#include "base/shortcuts.h"
#include "diff/checked.h"
#include "support/random_schema.h"

namespace jsw::diff {
namespace {

using Basis = Difference::Basis;

// Two files of definitions, compared name by name.
struct Files {
  Files(std::string_view old_text, std::string_view new_text)
      : before(old_text, "{}", schema::Reach::Definitions),
        after(new_text, "{}", schema::Reach::Definitions) {
    for (const json::Member& entry : before.schema.document().find("$defs")->members()) {
      pairs.push_back(pair(std::string(entry.name)));
    }
    differ.emplace(before.schema, after.schema, pairs, arena);
  }

  Pair pair(const std::string& name) const {
    const auto is_named = [&](const schema::Node* node) {
      return schema::Schema::pointer(*node) == "/$defs/" + name;
    };
    return {*std::ranges::find_if(before.schema.nodes(), is_named),
            *std::ranges::find_if(after.schema.nodes(), is_named)};
  }

  // A letter for the basis, and the two paths.
  Rows narrowed(const std::string& name) {
    Rows rows;
    for (const Difference& row : differ->rows(pair(name), Change::Narrowed)) {
      const char* letter =
          row.basis == Basis::Declared ? "d " : (row.basis == Basis::Undeclared ? "u " : "? ");
      rows.push_back(letter + row.instance_path + ' ' + row.schema_path);
    }
    return rows;
  }

  Arena arena;
  Prepared before;
  Prepared after;
  std::vector<Pair> pairs;
  std::optional<Differ> differ;
};

TEST(Differ, GivesAnEditToEachPairThatReachesIt) {
  const auto file = [](const std::string& size) {
    return R"({"$defs": {"size": )" + size +
           R"(, "box": {"properties": {"w": {"$ref": "#/$defs/size"}}},
      "boxes": {"items": {"$ref": "#/$defs/box"}}, "name": {"type": "string"}}})";
  };
  Files files(file(R"({"maximum": 9})"), file(R"({"maximum": 5})"));
  EXPECT_EQ(files.narrowed("boxes"), Rows{"d /0/w /$defs/size/maximum"});
  EXPECT_EQ(files.narrowed("box"), Rows{"d /w /$defs/size/maximum"});
  EXPECT_EQ(files.narrowed("size"), Rows{"d  /$defs/size/maximum"});
  EXPECT_EQ(files.narrowed("name"), Rows{});
  EXPECT_TRUE(files.differ->rows(files.pair("box"), Change::Widened).empty());
}

TEST(Differ, LooksForARouteWithOnlyDeclaredMembers) {
  // Only `far` has the new member declared around it.
  const auto file = [](const std::string& more) {
    return R"({"$defs": {"part": {"properties": {"a": {})" + more + R"(}}, "whole": {"properties": {
      "near": {"$ref": "#/$defs/part"},
      "far": {"properties": {"p": {"$ref": "#/$defs/part"}}, "patternProperties": {"^p": {"properties": {"b": {}}}}}}}}})";
  };
  Files files(file(""), file(R"(, "b": {"type": "null"})"));
  EXPECT_EQ(files.narrowed("part"), Rows{"u /b /$defs/part/properties/b"});
  EXPECT_EQ(files.narrowed("whole"), Rows{"d /far/p/b /$defs/part/properties/b"});
}

TEST(Differ, LetsOnePairBeUndecidedByItself) {
  Files files(
      R"({"$defs": {"a": {"type": "string", "pattern": "^(a+)b\\1$"}, "b": {"minimum": 1}}})",
      R"({"$defs": {"a": {"type": "string", "pattern": "^(a*)b\\1$"}, "b": {"minimum": 2}}})");
  EXPECT_EQ(files.narrowed("a"), Rows{"?  /$defs/a/pattern"});
  EXPECT_EQ(files.narrowed("b"), Rows{"d  /$defs/b/minimum"});
}

TEST(Differ, LeavesOutWhatIsNotWanted) {
  Files files(R"({"$defs": {"a": {"minimum": 1}}})",
              R"({"$defs": {"a": {"minimum": 2, "maxLength": 2000000}}})");
  const auto is_known = [](std::string_view path, std::string_view) {
    return path.ends_with("/minimum");
  };
  const auto rows =
      files.differ->rows(files.pair("a"), Change::Narrowed, nullptr, {.is_known = is_known});
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].basis, Basis::Declared);
  EXPECT_FALSE(rows[0].example);
}

TEST(Differ, FindsExamplesOnDemand) {
  const char* text =
      R"({"$defs": {"a": {"type": "integer", "minimum": 3, "examples": [7]}, "b": {"type": "number"}}})";
  Files files(text, text);
  const Demand a{0, files.pair("a").old_node};
  EXPECT_EQ(json::to_text(files.differ->example({&a, 1}).value()), "7");
  EXPECT_FALSE(files.differ->example(std::array{a, Demand{1, files.pair("b").new_node, false}}));
}

TEST(Differ, WarnsWhereItStopsListing) {
  // Each level doubles the terms that the accepting side can have for the next.
  std::string before = R"({"$ref": "#/$defs/s0", "allOf": [)";
  std::string definitions;
  constexpr int kLevels = 12;
  for (int level = 0; level < kLevels; ++level) {
    const std::string next = R"({"$ref": "#/$defs/s)" + std::to_string(level + 1) + R"("})";
    const auto both = [](const std::string& schema) {
      return R"({"properties": {"a": )" + schema + R"(, "b": )" + schema + "}}";
    };
    definitions += "\"s" + std::to_string(level) + "\": " + both(next) + ',';
    std::string deep = R"({"not": {"const": )" + std::to_string(level) + "}}";
    for (int at = kLevels - 1; at >= 0; --at) {
      deep = at == level ? R"({"properties": {"a": )" + deep + "}}"
                         : R"({"additionalProperties": )" + deep + '}';
    }
    before += (level == 0 ? "" : ",") + deep;
  }
  const std::string last = R"("$defs": {)" + definitions + "\"s" + std::to_string(kLevels) + "\": ";
  const Prepared old_version(before + "]," + last + "{}}}");
  const Prepared new_version(R"({"$ref": "#/$defs/s0",)" + last + R"({"maxLength": 1}}})");
  Arena arena;
  Warnings warnings;
  const Pair roots{&old_version.schema.root(), &new_version.schema.root()};
  Differ differ(old_version.schema, new_version.schema, {&roots, 1}, arena);
  EXPECT_FALSE(differ.rows(roots, Change::Narrowed, &warnings).empty());
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_EQ(warnings[0].kind, Warning::Kind::CutShort);
}

// The worst basis among the rows is what inclusion says, with and without undeclared members.
TEST(Differ, AgreesWithInclusionOnRandomSchemas) {
  std::map<Basis, int> seen;
  const uint64_t first = testing::first_seed();
  for (uint64_t seed = first; seed < first + testing::scaled(250) && !HasFailure(); ++seed) {
    testing::RandomSchemas original(seed, 0, testing::kAllExtras);
    const std::string old_text = original.schema();
    const auto change = static_cast<int>(3 + mix(seed, 2) % original.choices());
    const std::string new_text = testing::RandomSchemas(seed, change, testing::kAllExtras).schema();
    const std::string options = original.options();
    SCOPED_TRACE(old_text + "\n" + new_text + "\n" + options);
    const Prepared before(old_text, options);
    const Prepared after(new_text, options);
    schema::Options declared = before.schema.options();
    declared.declared_members = true;
    const schema::Schema closed(before.schema.document(), declared);
    Arena arena;
    const Pair roots{&before.schema.root(), &after.schema.root()};
    const auto rows =
        Differ(before.schema, after.schema, {&roots, 1}, arena).rows(roots, Change::Narrowed);
    const auto has = [&](Basis basis) {
      return std::ranges::count(rows, basis, &Difference::basis) > 0;
    };
    const questions::Question question{
        .first = &closed, .second = &after.schema, .is_produced = true};
    refusal_of(
        [&] { EXPECT_EQ(questions::decide(question, arena).populated, has(Basis::Declared)); });
    refusal_of([&] {
      EXPECT_EQ(questions::decide({&before.schema, &after.schema}, arena).populated, !rows.empty());
    });
    for (const Difference& row : rows) {
      ++seen[row.basis];
      if (!row.example) continue;
      EXPECT_EQ(questions::answers(question, *row.example), row.basis == Basis::Declared)
          << row.message;
      EXPECT_NE(json::follow(*row.example, row.instance_path), nullptr);
    }
  }
  EXPECT_GT(seen[Basis::Declared], 0);
  EXPECT_GT(seen[Basis::Undeclared], 0);
}

// The schema, among so many properties that its term is wide.
std::string widened(const std::string& schema, bool is_nested) {
  std::string text = R"({"properties": {)";
  for (size_t at = 0; at <= WideTerms::kWide; ++at)
    text += "\"w" + std::to_string(at) + R"(": {"type": "null"},)";
  const std::string inner = R"({"$ref": "#/$defs/inner"})";
  return text + (is_nested ? R"("a": )" + inner + "}," : R"("w": {}}, "allOf": [)" + inner + "],") +
         R"("$defs": {"inner": {"$id": "urn:inner", )" + schema.substr(1) + "}}";
}

TEST(WideTerms, FindEachChangeOfAWideUnion) {
  constexpr size_t kArms = WideTerms::kWide + 6;
  for (const std::string keyword : {"anyOf", "oneOf", "allOf"}) {
    const auto schema = [&](int limit) {
      // The first arm has no tag, and takes in what the arm for "t1" loses.
      std::string text = R"({"type": "object", "required": ["k"], ")" + keyword + R"(": [)" +
                         (keyword == "anyOf"   ? R"({"properties": {"k": {"pattern": "^t1$"}}})"
                          : keyword == "oneOf" ? "false"
                                               : "true");
      for (size_t at = 0; at < kArms; ++at) {
        const std::string tag = R"("k": {"const": "t)" + std::to_string(at) + R"("})";
        const std::string body = R"("a": {"maximum": )" + std::to_string(limit) + '}';
        text += keyword == "allOf" ? R"(,{"if": {"properties": {)" + tag +
                                         R"(}}, "then": {"properties": {)" + body + "}}}"
                                   : R"(,{"properties": {)" + tag + ',' + body + "}}";
      }
      return text + "]}";
    };
    EXPECT_EQ(rows_of(schema(9), schema(5)).size(), keyword == "anyOf" ? kArms - 1 : kArms)
        << keyword;
  }
}

// Refinement may change an example, but never which changes are found.
TEST(WideTerms, FindTheRowsThatThePlainSearchFinds) {
  size_t rows = 0;
  const uint64_t first = testing::first_seed();
  for (uint64_t seed = first; seed < first + testing::scaled(250) && !HasFailure(); ++seed) {
    testing::RandomSchemas original(seed);
    const std::string before = original.schema();
    const std::string after =
        testing::RandomSchemas(seed, static_cast<int>(3 + mix(seed, 1) % original.choices()))
            .schema();
    if (!before.starts_with("{\"") || !after.starts_with("{\"")) continue;
    SCOPED_TRACE(before + "\n" + after);
    const auto changes = [&](bool refines) {
      is_switched_off = [&](std::string_view name) {
        return !refines && name == "relaxed wide terms";
      };
      const Checked checked(widened(before, seed % 2 == 0), widened(after, seed % 2 == 0),
                            seed % 3 == 0 ? R"({"members": "declared"})" : "{}");
      is_switched_off = {};
      Rows found;
      for (const Difference& row : checked.rows) {
        EXPECT_TRUE(row.example);
        if (!row.message.starts_with("the ")) found.push_back(row.message);
      }
      return found;
    };
    const Rows refined = changes(true);
    EXPECT_EQ(refined, changes(false));
    rows += refined.size();
  }
  EXPECT_GT(rows, 50);
}

}  // namespace
}  // namespace jsw::diff
