#include "client/command/output/printer.h"

#include <absl/strings/ascii.h>
#include <google/protobuf/util/time_util.h>

#include "client/cli/failure.h"

namespace belvedere::command {
namespace {

// "auto" for "PLAN_AUTO".
std::string LastWord(const std::string& constant) {
  return absl::AsciiStrToLower(constant.substr(constant.rfind('_') + 1));
}

}  // namespace

std::string IdOf(const std::string& resource_name) {
  return resource_name.substr(resource_name.rfind('/') + 1);
}

std::string FieldName(const v1::Tower& tower) {
  return tower.characteristic() == "0" ? "QQ" : "GF(" + tower.characteristic() + ")";
}

std::string PlanName(v1::Plan plan) { return LastWord(v1::Plan_Name(plan)); }

std::string RetentionName(v1::Retention retention) {
  return LastWord(v1::Retention_Name(retention));
}

std::vector<std::string> Roots(const v1::Tower& tower) {
  std::vector<std::string> roots;
  for (const v1::Level& level : tower.levels()) roots.push_back(level.root());
  return roots;
}

std::vector<std::string> Roots(const v1::Tower& tower, const v1::Block& block) {
  const std::vector<std::string> all = Roots(tower);
  std::vector<std::string> roots;
  roots.reserve(all.size());
  for (std::uint64_t i = 0; i < block.level_count(); ++i) {
    roots.push_back(all.at(block.first_level() + i));
  }
  return roots;
}

std::vector<const v1::Level*> ShownLevels(const v1::Tower& tower, const Levels& chosen_roots) {
  std::vector<const v1::Level*> shown;
  for (const v1::Level& level : tower.levels()) {
    if (level.has_choice() && !level.choice().implicit()) shown.push_back(&level);
  }
  for (const v1::Level& level : chosen_roots) shown.push_back(&level);
  for (const v1::Level& level : tower.levels()) {
    if (!level.has_choice()) shown.push_back(&level);
  }
  return shown;
}

std::uint64_t CountSolutions(const v1::Tower& tower) {
  std::uint64_t count = 1;
  for (const v1::Level& level : tower.levels()) count *= level.has_choice() ? 1 : level.degree();
  return count;
}

std::string PointOf(const v1::Choice& choice) {
  const std::string& imaginary = choice.imaginary();
  if (imaginary == "0") return choice.real();
  if (choice.real() == "0") return imaginary + "*I";
  const bool is_negative = imaginary.starts_with('-');
  return choice.real() + (is_negative ? " - " : " + ") + imaginary.substr(is_negative ? 1 : 0) +
         "*I";
}

std::vector<std::vector<std::string>> Rows(const v1::PointSet& points) {
  std::vector<std::vector<std::string>> rows;
  for (const v1::Scalars& run : points.coordinates()) {
    for (int i = 0; i < run.text_size(); ++i)
      (i % points.variables_size() == 0 ? rows.emplace_back() : rows.back()).push_back(run.text(i));
  }
  return rows;
}

std::string TypeName(v1::FlatteningType type) { return LastWord(v1::FlatteningType_Name(type)); }

std::string ContactFile(const v1::ContactTower& tower) {
  std::string file = "field " + tower.field() + "\nseries " + tower.series() + '\n';
  for (const v1::ContactLevel& level : tower.levels()) {
    file += "contact " + level.coordinate() + " slope " + level.slope();
    file += level.has_polynomial() ? ": " + level.polynomial().text().at(0) + '\n' : "\n";
  }
  return file;
}

double Seconds(const google::protobuf::Duration& duration) {
  return static_cast<double>(duration.seconds()) + duration.nanos() / 1e9;
}

std::string TimeText(const google::protobuf::Timestamp& time) {
  using google::protobuf::util::TimeUtil;
  return TimeUtil::ToString(TimeUtil::SecondsToTimestamp(time.seconds()));
}

void ThrowUnknownValue() {
  throw cli::Failure(
      cli::ExitStatus::kServerFailed,
      "the server sent a kind of value that this release of the command cannot print");
}

}  // namespace belvedere::command
