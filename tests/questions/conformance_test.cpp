// The official test suite, as Debian packages it. The validator must give each label, and so must
// the solver when it is asked whether the schema includes just that document.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "questions/decide.h"
#include "support/prepared.h"

namespace jsw::questions {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSuite = "/usr/share/json-schema-test-suite";

json::Value read_file(const fs::path& path, Arena& arena) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return json::parse(arena.copy_text(text.str()), arena);
}

// The suite expects these documents to be served at this address. We pass them as `refs`.
json::Value remote_documents(Arena& arena) {
  const fs::path folder = fs::path(kSuite) / "remotes";
  std::vector<json::Member> documents;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".json") continue;
    const std::string uri = "http://localhost:1234/" + fs::relative(entry, folder).string();
    documents.push_back({arena.copy_text(uri), read_file(entry, arena)});
  }
  return json::Value::of_members(arena.copy(documents));
}

void expect_labels(json::Value group, const schema::Options& options) {
  const schema::Schema schema(*group.find("schema"), options);
  for (const json::Value test : group.find("tests")->items()) {
    SCOPED_TRACE(json::to_text(*group.find("description")) + json::to_text(test));
    const bool valid = test.find("valid")->boolean();
    const json::Member constant{"const", *test.find("data")};
    const schema::Schema pinned(json::Value::of_sorted_members({&constant, 1}), {});
    Arena arena;
    EXPECT_EQ(validates(schema, constant.value), valid);
    EXPECT_EQ(decide({&pinned, &schema}, arena).populated, !valid);
  }
}

TEST(Conformance, PassesTheRequiredTestsOfEachPackagedDraft) {
  Arena arena;
  const json::Value refs = remote_documents(arena);
  size_t groups = 0;
  for (const schema::DraftInfo& draft : schema::kDrafts) {
    const fs::path folder = fs::path(kSuite) / "tests" / ("draft" + std::string(draft.name));
    if (!fs::exists(folder)) continue;
    for (const auto& file : fs::directory_iterator(folder)) {
      if (file.path().extension() != ".json") continue;
      SCOPED_TRACE(file.path());
      const json::Value contents = read_file(file, arena);
      for (const json::Value group : contents.items()) {
        expect_labels(group, {.draft = draft.draft, .refs = refs});
        ++groups;
      }
    }
  }
  EXPECT_GT(groups, 250U);
}

}  // namespace
}  // namespace jsw::questions
