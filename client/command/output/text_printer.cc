// The results as text. Cases and tower files are also read back, by core/import.
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "client/command/output/printer.h"

namespace belvedere::command {
namespace {

std::string Duration(const google::protobuf::Duration& duration) {
  const double seconds = Seconds(duration);
  if (seconds < 1e-3) return absl::StrFormat("%.2f us", seconds * 1e6);
  if (seconds < 1) return absl::StrFormat("%.2f ms", seconds * 1e3);
  return absl::StrFormat("%.2f s", seconds);
}

std::string Size(std::uint64_t bytes) {
  const double kibibytes = static_cast<double>(bytes) / 1024;
  return kibibytes < 1024 ? absl::StrFormat("%.1f KiB", kibibytes)
                          : absl::StrFormat("%.1f MiB", kibibytes / 1024);
}

std::string Summary(const v1::Session& session) {
  if (const v1::PointSet& points = session.point_set(); session.has_point_set()) {
    return absl::StrFormat("%s: %d points over %s, expires %s", IdOf(session.name()), points.size(),
                           points.field(), TimeText(session.expire_time()));
  }
  if (const v1::ContactTower& tower = session.contact_tower(); session.has_contact_tower()) {
    return absl::StrFormat("%s: contact tower of degree %d over %s, plan %s, expires %s",
                           IdOf(session.name()), tower.degree(), tower.field(),
                           PlanName(session.plan()), TimeText(session.expire_time()));
  }
  return absl::StrFormat("%s: degree %d over %s, plan %s, expires %s", IdOf(session.name()),
                         session.tower().degree(), FieldName(session.tower()),
                         PlanName(session.plan()), TimeText(session.expire_time()));
}

// In brackets if it has several terms. Only their signs stand between blanks.
std::string AsFactor(const std::string& sum) {
  return sum.find(' ') == std::string::npos ? sum : '(' + sum + ')';
}

std::string Near(const v1::Level& level) {
  return level.has_choice() ? " near " + PointOf(level.choice()) : "";
}

class TextPrinter final : public Printer {
 public:
  explicit TextPrinter(std::ostream& out) : out_(out) {}

  void Values(const std::vector<std::string>& values) override {
    for (const std::string& value : values) out_ << value << '\n';
  }

  void Column(const std::vector<std::string>& values) override {
    out_ << "value\n";
    Values(values);
  }

  void Case(const v1::Case& found, const std::string& why) override {
    Heading(found.tower(), found.chosen_roots());
    // A program with no value shows its solutions.
    if (found.values().empty() && !found.has_undefined()) {
      for (const v1::Level* level : ShownLevels(found.tower(), found.chosen_roots())) {
        const std::string& decimal = level->choice().decimal();
        if (!decimal.empty()) out_ << "  " << level->root() << " = " << decimal << '\n';
      }
    }
    for (const v1::Value& value : found.values()) out_ << "  " << Text(value) << '\n';
    if (found.has_undefined()) out_ << "  undefined (" << why << ")\n";
  }

  void EndCases(const v1::Statistics& /*statistics*/) override {
    if (cases_ == 0) out_ << "no solutions\n";
  }

  void Files(const std::vector<std::string>& towers) override {
    for (std::size_t i = 0; i < towers.size(); ++i) {
      if (towers.size() > 1) out_ << "# component " << i + 1 << '\n';
      out_ << towers[i];
    }
  }

  void Fields(const v1::FactorResponse& factorization) override {
    for (const v1::Tower& field : factorization.fields()) Heading(field);
    EndCases({});
  }

  // One product, which reads back as the polynomial.
  void Factors(const v1::PolynomialFactors& found) override {
    const std::string& unit = found.unit().text();
    if (found.factors().empty()) return Values({unit});
    if (unit == "1" && found.factors_size() == 1 && found.factors(0).multiplicity() == 1)
      return Values({found.factors(0).polynomial().text()});
    std::vector<std::string> parts;
    if (unit != "1") parts.push_back(AsFactor(unit));
    for (const v1::PolynomialFactors::Factor& factor : found.factors()) {
      parts.push_back(AsFactor(factor.polynomial().text()));
      if (factor.multiplicity() > 1) absl::StrAppend(&parts.back(), "^", factor.multiplicity());
    }
    out_ << absl::StrJoin(parts, "*") << '\n';
  }

  // A tower file, with the roots in comments.
  void SplittingField(const v1::SplittingField& found) override {
    TowerFile(found.tower());
    out_ << "# degree " << found.tower().degree() << "; the polynomial has " << found.roots_size()
         << (found.roots_size() == 1 ? " root\n" : " roots\n");
    for (const v1::Element& root : found.roots()) out_ << "#   " << root.text() << '\n';
  }

  void Primitive(const v1::Tower& tower, const v1::PresentResponse& presentation) override {
    Accelerated(tower, presentation);
  }

  void Accelerated(const v1::Tower& tower, const v1::PresentResponse& presentation) override {
    for (int i = 0; i < presentation.tower().levels_size(); ++i) {
      const v1::Level& level = presentation.tower().levels(i);
      out_ << level.root() << " = " << presentation.elements().at(i).text() << '\n'
           << level.text() << " = 0\n";
    }
    for (int i = 0; i < presentation.roots_size(); ++i) {
      out_ << tower.levels().at(i).root() << " = " << presentation.roots(i).text() << '\n';
    }
  }

  void Plan(const v1::Tower& tower, const v1::ExplainResponse& report) override {
    int number = 0;
    for (const v1::Block& block : report.blocks()) {
      out_ << "block " << ++number << " (degree " << block.degree()
           << "): " << absl::StrJoin(Roots(tower, block), ", ") << '\n';
    }
    out_ << "estimates\n"
         << "  memory      " << Size(report.memory_bytes()) << '\n'
         << "  set-up      " << Duration(report.setup_time()) << '\n'
         << "  product     " << Duration(report.product_time()) << '\n'
         << "  conversion  " << Duration(report.conversion_time()) << '\n';
  }

  // The order of the terms that are left out is a comment, so that the line can be pasted back.
  void ContactValues(const std::vector<v1::ContactElement>& values) override {
    for (const v1::ContactElement& value : values) {
      out_ << value.polynomial().text().at(0);
      if (!value.order().empty()) out_ << "  # + O(weight " << value.order() << ')';
      out_ << '\n';
    }
  }

  void ContactInfo(const v1::DescribeContactResponse& report) override {
    out_ << "degree " << report.tower().degree() << (report.separable() ? ", " : ", not ")
         << "separable" << (report.regular() ? ", " : ", not ") << "regular\n";
    for (const v1::ContactLevel& level : report.tower().levels()) {
      out_ << level.coordinate() << ": slope " << level.slope() << ", ramification index "
           << level.ramification();
      if (level.degree() != 0) out_ << ", degree " << level.degree();
      out_ << '\n';
    }
    int number = 0;
    for (const v1::ContactBlock& block : report.blocks()) {
      out_ << "block " << ++number << " (degree " << block.degree() << ", "
           << TypeName(block.type()) << " type"
           << (block.defect() == "0" ? "" : ", defect " + block.defect())
           << "): " << absl::StrJoin(block.coordinates(), ", ") << '\n';
    }
  }

  void Curve(const v1::AnalyzeCurveResponse& branch) override {
    out_ << "# characteristic exponents: " << absl::StrJoin(branch.characteristic_exponents(), ", ")
         << '\n';
    if (!branch.puiseux_exponents().empty())
      out_ << "# Puiseux exponents: " << absl::StrJoin(branch.puiseux_exponents(), ", ") << '\n';
    out_ << ContactFile(branch.tower());
  }

  void CreatedSession(const v1::Session& session) override { out_ << IdOf(session.name()) << '\n'; }

  void Session(const v1::Session& session) override {
    out_ << "# " << Summary(session) << '\n';
    if (session.has_point_set()) {
      out_ << absl::StrJoin(session.point_set().variables(), ",") << '\n';
      for (const std::vector<std::string>& row : Rows(session.point_set()))
        out_ << absl::StrJoin(row, ",") << '\n';
      return;
    }
    if (session.has_contact_tower()) {
      out_ << ContactFile(session.contact_tower());
      return;
    }
    TowerFile(session.tower());
  }

  void Sessions(const std::vector<v1::Session>& sessions) override {
    for (const v1::Session& session : sessions) out_ << Summary(session) << '\n';
  }

  void StoredValues(const std::vector<v1::StoredValue>& values) override {
    for (const v1::StoredValue& value : values) {
      out_ << IdOf(value.name()) << " (" << RetentionName(value.retention()) << ")\n";
    }
  }

  void Deleted(const std::vector<std::string>& /*names*/) override {}

 private:
  void TowerFile(const v1::Tower& tower) {
    out_ << "field " << FieldName(tower) << '\n';
    for (const v1::Level& level : tower.levels()) {
      out_ << "root " << level.root() << ": " << level.text() << Near(level) << '\n';
    }
  }

  void Heading(const v1::Tower& solutions, const Levels& chosen_roots = {}) {
    out_ << "case " << ++cases_ << " (degree " << CountSolutions(solutions) << ")";
    const char* separator = ": ";
    for (const v1::Level* level : ShownLevels(solutions, chosen_roots)) {
      out_ << separator << level->text() << " = 0" << Near(*level);
      separator = ", ";
    }
    out_ << '\n';
  }

  std::ostream& out_;
  std::uint64_t cases_ = 0;  // Printed so far.
};

}  // namespace

std::string Text(const v1::Value& value) {
  switch (value.kind_case()) {
    case v1::Value::kBoolean:
      return value.boolean() ? "true" : "false";
    case v1::Value::kNumber:
      return value.number();
    case v1::Value::kElement:
      return value.element().text();
    case v1::Value::kPolynomial:
      return value.polynomial().text();
    case v1::Value::kAlgebraic:
      return value.algebraic();
    case v1::Value::kDecimal:
      return value.decimal();
    case v1::Value::kList: {
      const auto append = [](std::string* out, const v1::Value& item) { *out += Text(item); };
      return '[' + absl::StrJoin(value.list().items(), ", ", append) + ']';
    }
    case v1::Value::kDeepList:
      return value.deep_list();
    case v1::Value::KIND_NOT_SET:
      break;
  }
  ThrowUnknownValue();
}

std::unique_ptr<Printer> MakeTextPrinter(std::ostream& out) {
  return std::make_unique<TextPrinter>(out);
}

}  // namespace belvedere::command
