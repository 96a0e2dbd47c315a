#include "api/survey.h"

#include <string>

#include "api/failure.h"
#include "questions/clash.h"
#include "questions/closing/outline.h"

namespace jsw::api {
namespace {

std::string reason(const Error& error) {
  return error.fault == Fault::Interrupted ? "the timeout has passed" : error.message;
}

void append(std::string& message, const std::string& more) {
  if (!message.empty()) message += message.ends_with('.') ? " " : "; ";
  message += more;
}

std::string located(const Error& error, const JswRequest& request) {
  const std::string place = error.fault == Fault::Interrupted ? "" : place_of(error, request);
  return reason(error) + (place.empty() ? "" : " (in " + place + ")");
}

// The last cell of a row, which takes the call's warnings too.
void add_message(Table& row, std::string message, const Call& call) {
  for (const auto& [kind, report] : call.warnings()) {
    append(message, "warning: " + located(report, call.request()) +
                        (report.hint.empty() ? "" : ". " + report.hint));
  }
  row.add_text_or_null(message);
}

// The table that find() returns. A verdict stands though its evidence is too large or too slow to
// find; then there is no table, and `message` says why.
template <class Find>
std::shared_ptr<const Table> evidence(std::string_view name, std::string& message, Find find) {
  try {
    return find();
  } catch (const Error& error) {
    if (error.fault == Fault::Internal) throw;
    append(message, std::string(name) + " cannot be shown: " + reason(error));
    return nullptr;
  }
}

void add_document(Table& row, Call& call, Wanted wanted, std::string_view name,
                  std::string& message) {
  const auto document = evidence(name, message, [&] { return call.document(wanted); });
  document ? row.add_cell(document->cells().front()) : row.add_null();
}

std::shared_ptr<const Table> clash(Call& call) {
  return call.table(Topic::Clash, [&](Table& table) {
    Arena arena;
    const bool is_for_its_members = questions::has_outline(call.options()) &&
                                    questions::decide({&call.schema()}, arena).populated;
    table.add_text(is_for_its_members
                       ? "every valid document has a member that the options leave out"
                       : questions::explain_emptiness(call.schema()));
  });
}

std::string_view failure_status(Fault fault) {
  switch (fault) {
    case Fault::Invalid:
      return "invalid";
    case Fault::Unsupported:
      return "unsupported";
    case Fault::Interrupted:
      return "timeout";
    default:
      return "too_large";
  }
}

}  // namespace

std::shared_ptr<const Table> analyze(Call& call) {
  auto row = std::make_shared<Table>();
  std::string message;
  if (call.exists(Wanted::Valid)) {
    row->add_text("satisfiable");
    add_document(*row, call, Wanted::Valid, "a witness", message);
  } else {
    row->add_text("empty");
    row->add_null();
    const auto words = evidence("the keywords that clash", message, [&] { return clash(call); });
    if (words) message = view(words->cells().front());
  }
  add_message(*row, message, call);
  return row;
}

std::shared_ptr<const Table> compare(Call& call) {
  constexpr std::string_view kStatuses[2][2] = {{"equivalent", "widened"},
                                                {"narrowed", "incomparable"}};
  const bool loses = call.exists(Wanted::OnlyFirst);
  const bool gains = call.exists(Wanted::OnlySecond);
  auto row = std::make_shared<Table>();
  row->add_text(kStatuses[loses][gains]);
  std::string message;
  loses ? add_document(*row, call, Wanted::OnlyFirst, "a lost document", message) : row->add_null();
  gains ? add_document(*row, call, Wanted::OnlySecond, "a gained document", message)
        : row->add_null();
  add_message(*row, message, call);
  return row;
}

std::shared_ptr<const Table> failed_survey(const Error& error, const Call& call) {
  auto row = std::make_shared<Table>();
  row->add_text(failure_status(error.fault));
  row->add_null();
  if (call.request().function == JSW_COMPARE) row->add_null();
  add_message(*row, located(error, call.request()), call);
  return row;
}

}  // namespace jsw::api
