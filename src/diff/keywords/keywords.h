// Compares the keywords of a site's rejecting subschemas with what the other version accepts. One
// that is implied is passed over, however the two are spelled. Any other is reported, or leads to
// further sites.
#pragma once

#include "diff/comparison.h"

namespace jsw::diff {

void compare_keywords(Comparison& at);

// `outside` holds for the values that the keyword rejects for their type.
void report_type(Comparison& at, KeywordAt own, Term outside);
void compare_assertion(Comparison& at, KeywordAt own, Term condition = {});
void compare_rule(Comparison& at, KeywordAt own);
void compare_required(Comparison& at, KeywordAt own);
void compare_dependent_required(Comparison& at, KeywordAt own);

void compare_property(Comparison& at, const Edge& edge);
void compare_pattern_property(Comparison& at, const Edge& edge);
void compare_other_members(Comparison& at, KeywordAt own);
void compare_property_names(Comparison& at, KeywordAt own);

void compare_items(Comparison& at, KeywordAt own);
void compare_contains(Comparison& at, KeywordAt own);

void compare_not(Comparison& at, KeywordAt own);
void compare_consequence(Comparison& at, KeywordAt own);
void compare_dependent_schema(Comparison& at, const Edge& edge);

void compare_union(Comparison& at, KeywordAt choice);
// For a site that is one branch of a union in the other version. False if it is not.
bool compare_with_branches(Comparison& at);
// A branch that stops matching also stops evaluating members, even if another branch still matches.
// Returns the values for which no branch stops.
Term compare_evaluating_branches(Comparison& at, KeywordAt choice, Term condition);

}  // namespace jsw::diff
