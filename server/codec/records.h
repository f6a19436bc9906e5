// The bytes that a Store holds. Each record is a SHA-256 digest followed by the message that it is
// the digest of, since a database does not notice a changed bit, and a wrong value must not be
// served.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/codec/subject.h"

namespace belvedere::server {

using Results = google::protobuf::RepeatedPtrField<v1::Element>;

std::string Digest(std::string_view bytes);
// Equal for equal requests of one type, whatever the order of their maps.
std::string RequestDigest(const google::protobuf::Message& request);

std::string SummaryRecord(const v1::Session& summary);
std::string SubjectRecord(const v1::Session& summary, const Subject& subject);
// In triangular coordinates, which no change to the planner can outdate.
std::string ValueRecord(const Element& value);
// Of those results of a batch that were not kept. Empty if there are none, or it would be too
// large.
std::string ResultsRecord(const Results& results, std::size_t most_bytes);

// Each gives nothing for a damaged record.
std::optional<v1::Session> ReadSummary(std::string_view record);
std::optional<Subject> ReadSubject(std::string_view record, const v1::Session& summary);
std::optional<Element> ReadValue(std::string_view record, const Tower& tower);
Results ReadResults(std::string_view record);

}  // namespace belvedere::server
