// The bytes that a Store holds. Each record is a SHA-256 digest followed by the message that it is
// the digest of, since a database does not notice a changed bit, and a wrong value must not be
// served.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/subject.h"

namespace belvedere::server {

std::string Digest(std::string_view bytes);

std::string SummaryRecord(const v1::Session& summary);
std::string SubjectRecord(const v1::Session& summary, const Subject& subject);
// In triangular coordinates, which no change to the planner can outdate.
std::string ValueRecord(const Element& value);

// Each gives nothing for a damaged record.
std::optional<v1::Session> ReadSummary(std::string_view record);
std::optional<Subject> ReadSubject(std::string_view record, const v1::Session& summary);
std::optional<Element> ReadValue(std::string_view record, const Tower& tower);

}  // namespace belvedere::server
