#include <gtest/gtest.h>

#include <cstdlib>

#include "ask.h"
#include "random_api.h"

namespace jsw::documents {
namespace {

uint64_t case_count() {
  const char* scale = std::getenv("JSW_SCALE");
  return 60 * (scale != nullptr ? std::strtoull(scale, nullptr, 10) : 1);
}

std::string options_for(const ApiWriter& old_one, const ApiWriter& new_one) {
  Arena arena;
  const auto text = [&](const ApiWriter& writer) {
    return json::to_text(json::parse_text(writer.shared(), arena));
  };
  return R"({"refs": {"old.yaml": )" + text(old_one) + R"(, "new.yaml": )" + text(new_one) + "}}";
}

TEST(ChangesProperty, ARefactoringIsNoChange) {
  for (uint64_t seed = 0; seed < case_count(); ++seed) {
    Dice dice(seed);
    const RandomApi api(dice);
    const ApiWriter old_one(api, dice, "old.yaml");
    const ApiWriter new_one(api, dice, "new.yaml");
    ASSERT_EQ(Versions(old_one.text(), new_one.text(), options_for(old_one, new_one)).impacts(),
              Lines{})
        << "seed " << seed << '\n'
        << old_one.text() << new_one.text();
  }
}

// Narrows or widens one leaf, and knows which messages hold it.
struct Edit {
  Edit(RandomApi& api, Dice& dice)
      : definition(dice.below(api.definitions.size())),
        operation(dice.below(api.operations.size())) {
    RandomApi::Operation& chosen = api.operations[operation];
    const std::array leaves{&chosen.query, &chosen.header, &chosen.response_header};
    is_shared = dice.flip();
    Leaf& leaf = is_shared ? api.definitions[definition].leaf : *leaves.at(dice.below(3));
    is_in_response = &leaf == &chosen.response_header;
    if (dice.flip()) {
      narrows = leaf.is_required = !leaf.is_required;
    } else {
      narrows = dice.flip();
      leaf.maximum += narrows ? -3 : 3;
    }
  }

  bool touches(const RandomApi& api, size_t index, bool in_response, bool goes_to_server) const {
    if (!is_shared) return index == operation && in_response == is_in_response;
    const RandomApi::Operation& at = api.operations[index];
    return api.reaches(in_response ? at.response : at.body, definition, goes_to_server);
  }

  size_t definition, operation;
  bool is_shared, is_in_response, narrows;
};

TEST(ChangesProperty, APlantedEditShowsWhereItReachesWithItsImpact) {
  size_t breaking = 0;
  for (uint64_t seed = 0; seed < case_count(); ++seed) {
    Dice dice(seed);
    const RandomApi api(dice);
    RandomApi edited = api;
    const Edit edit(edited, dice);
    const ApiWriter old_one(api, dice, "old.yaml");
    const ApiWriter new_one(edited, dice, "new.yaml");
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + old_one.text() + new_one.text());

    Lines expected;
    for (size_t i = 0; i < api.operations.size(); ++i) {
      for (const bool in_response : {false, true}) {
        const bool goes_to_server = in_response == api.operations[i].is_webhook;
        if (!edit.touches(api, i, in_response, goes_to_server)) continue;
        expected.push_back("PUT " + new_one.route(i) + (in_response ? " 200: " : ": ") +
                           (edit.narrows == goes_to_server ? "breaking" : "safe"));
      }
    }
    std::ranges::sort(expected);
    Versions versions(old_one.text(), new_one.text(), options_for(old_one, new_one));
    // An edited definition that was also inlined is edited in several places.
    Lines found = versions.impacts();
    found.erase(std::unique(found.begin(), found.end()), found.end());
    ASSERT_EQ(found, expected);

    for (const Change& row : versions.rows) {
      breaking += row.impact == Impact::Breaking ? 1 : 0;
      const bool is_renamed =
          old_one.text().find(row.name.substr(4, row.name.find(' ', 4) - 4)) == std::string::npos;
      if (is_renamed) continue;
      EXPECT_EQ(versions.accepts(0, row), edit.narrows) << row.message;
      EXPECT_EQ(versions.accepts(1, row), !edit.narrows) << row.message;
    }
  }
  EXPECT_GT(breaking, case_count() / 4);
}

}  // namespace
}  // namespace jsw::documents
