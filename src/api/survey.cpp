#include "api/survey.h"

#include <string>

#include "api/failure.h"

namespace jsw::api {
namespace {

std::string reason(const Error& error) {
  return error.fault == Fault::Interrupted ? "the timeout has passed" : error.message;
}

// Adds the one cell of the table that find() returns. A verdict stands though its evidence is too
// large or too slow to find; then the cell is null, and `message` says why.
template <class Find>
void add_evidence(Table& row, std::string_view name, std::string& message, Find find) {
  try {
    row.add_cell(find()->cells().front());
  } catch (const Error& error) {
    if (error.fault == Fault::Internal) throw;
    row.add_null();
    if (!message.empty()) message += "; ";
    message += std::string(name) + " cannot be shown: " + reason(error);
  }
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
    add_evidence(*row, "a witness", message, [&] { return call.document(Wanted::Valid); });
  } else {
    row->add_text("empty");
    row->add_null();
  }
  row->add_text_or_null(message);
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
  const auto add_document = [&](bool exists, Wanted wanted, std::string_view name) {
    if (!exists) return row->add_null();
    add_evidence(*row, name, message, [&] { return call.document(wanted); });
  };
  add_document(loses, Wanted::OnlyFirst, "a lost document");
  add_document(gains, Wanted::OnlySecond, "a gained document");
  row->add_text_or_null(message);
  return row;
}

std::shared_ptr<const Table> failed_survey(const Error& error, const JswRequest& request) {
  auto row = std::make_shared<Table>();
  row->add_text(failure_status(error.fault));
  row->add_null();
  if (request.function == JSW_COMPARE) row->add_null();
  const std::string place = error.fault == Fault::Interrupted ? "" : place_of(error, request);
  row->add_text(reason(error) + (place.empty() ? "" : " (in " + place + ")"));
  return row;
}

}  // namespace jsw::api
