// Results, as text or as JSON.
#pragma once

#include <cstdint>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "belvedere/v1/service.pb.h"

namespace belvedere::command {

class Printer {
 public:
  virtual ~Printer() = default;

  virtual void Values(const std::vector<std::string>& values) = 0;
  // The same, but in text as a table of one column, with a header.
  virtual void Column(const std::vector<std::string>& values) = 0;

  // `why` explains a case that is undefined. EndCases follows the last case.
  virtual void Case(const v1::Case& found, const std::string& why) = 0;
  virtual void EndCases(const v1::Statistics& statistics) = 0;
  virtual void Files(const std::vector<std::string>& towers) = 0;
  virtual void Fields(const v1::FactorResponse& factorization) = 0;
  virtual void Factors(const v1::PolynomialFactors& found) = 0;
  virtual void SplittingField(const v1::SplittingField& found) = 0;

  // `tower` is the session's, of which only the outline is needed.
  virtual void Primitive(const v1::Tower& tower, const v1::PresentResponse& presentation) = 0;
  virtual void Accelerated(const v1::Tower& tower, const v1::PresentResponse& presentation) = 0;
  virtual void Plan(const v1::Tower& tower, const v1::ExplainResponse& report) = 0;

  virtual void ContactValues(const std::vector<v1::ContactElement>& values) = 0;
  virtual void ContactInfo(const v1::DescribeContactResponse& report) = 0;
  virtual void Curve(const v1::AnalyzeCurveResponse& branch) = 0;

  virtual void CreatedSession(const v1::Session& session) = 0;
  // With the text of its levels, or of its coordinates.
  virtual void Session(const v1::Session& session) = 0;
  virtual void Sessions(const std::vector<v1::Session>& sessions) = 0;
  virtual void StoredValues(const std::vector<v1::StoredValue>& values) = 0;
  virtual void Deleted(const std::vector<std::string>& names) = 0;
};

// Prints each case as it comes.
std::unique_ptr<Printer> MakeTextPrinter(std::ostream& out);
// Prints one object on one line, and nothing until it is whole.
std::unique_ptr<Printer> MakeJsonPrinter(std::ostream& out);

// As the language writes it.
std::string Text(const v1::Value& value);

// Helpers of both printers.

// The last segment, such as "work" for "sessions/work".
std::string IdOf(const std::string& resource_name);
std::string FieldName(const v1::Tower& tower);
std::string PlanName(v1::Plan plan);
std::string RetentionName(v1::Retention retention);
std::vector<std::string> Roots(const v1::Tower& tower);
std::vector<std::string> Roots(const v1::Tower& tower, const v1::Block& block);
// The roots that are shown, from the lowest: the chosen ones come first, and implicit levels are
// left out. The result refers to the arguments.
using Levels = google::protobuf::RepeatedPtrField<v1::Level>;
std::vector<const v1::Level*> ShownLevels(const v1::Tower& tower, const Levels& chosen_roots = {});
// The degree of the levels that are not chosen.
std::uint64_t CountSolutions(const v1::Tower& tower);
// The centre, such as "1.5 - 2.5*I".
std::string PointOf(const v1::Choice& choice);
// The text of each point's coordinates.
std::vector<std::vector<std::string>> Rows(const v1::PointSet& points);
std::string TypeName(v1::FlatteningType type);
// From a tower with the text of its polynomials.
std::string ContactFile(const v1::ContactTower& tower);
double Seconds(const google::protobuf::Duration& duration);
// In RFC 3339, to the second.
std::string TimeText(const google::protobuf::Timestamp& time);

// For a value of a kind that only a later release knows.
[[noreturn]] void ThrowUnknownValue();

}  // namespace belvedere::command
