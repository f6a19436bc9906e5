// The results under --json. Scripts rely on these keys, which docs/command.md lists.
#include <nlohmann/json.hpp>

#include <string_view>
#include <utility>

#include "client/command/output/printer.h"

namespace belvedere::command {
namespace {

using Json = nlohmann::ordered_json;

// A list that is nested too deeply for protobuf comes as text, such as "[[a + 1, 2], true]". Its
// leaves hold no square bracket or quote, so it becomes JSON once they are put in quotes.
Json FromPrintedList(std::string_view text) {
  std::string json;
  while (!text.empty()) {
    if (std::string_view("[], ").find(text.front()) != std::string_view::npos) {
      json += text.front();
      text.remove_prefix(1);
      continue;
    }
    // A comma may stand within the brackets of `root_of`.
    std::size_t end = 0;
    for (int open = 0; end < text.size() && text[end] != ']' && (open > 0 || text[end] != ',');
         ++end)
      open += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
    const std::string item(text.substr(0, end));
    json += item == "true" || item == "false" ? item : '"' + item + '"';
    text.remove_prefix(item.size());
  }
  return Json::parse(json);
}

Json ToJson(const google::protobuf::RepeatedPtrField<v1::Value>& values);

Json ToJson(const v1::Value& value) {
  switch (value.kind_case()) {
    case v1::Value::kBoolean:
      return value.boolean();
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
    case v1::Value::kList:
      return ToJson(value.list().items());
    case v1::Value::kDeepList:
      return FromPrintedList(value.deep_list());
    case v1::Value::KIND_NOT_SET:
      break;
  }
  ThrowUnknownValue();
}

Json ToJson(const google::protobuf::RepeatedPtrField<v1::Value>& values) {
  Json list = Json::array();
  for (const v1::Value& value : values) list.push_back(ToJson(value));
  return list;
}

template <class Messages>
Json Texts(const Messages& messages) {
  Json texts = Json::array();
  for (const auto& message : messages) texts.push_back(message.text());
  return texts;
}

void AddChoice(Json& json, const v1::Level& level) {
  if (!level.has_choice()) return;
  json["near"][level.root()] = PointOf(level.choice());
  if (!level.choice().decimal().empty()) json["decimals"][level.root()] = level.choice().decimal();
}

Json ToJson(const v1::Tower& solutions, const Levels& chosen_roots = {}) {
  Json json = {
      {"degree", CountSolutions(solutions)}, {"roots", Json::array()}, {"tower", Json::array()}};
  for (const v1::Level* level : ShownLevels(solutions, chosen_roots)) {
    json["roots"].push_back(level->root());
    json["tower"].push_back(level->text());
    AddChoice(json, *level);
  }
  return json;
}

template <class Repeated>
Json ListOf(const Repeated& items) {
  return std::vector(items.begin(), items.end());
}

Json ContactLevels(const v1::ContactTower& tower) {
  Json levels = Json::array();
  for (const v1::ContactLevel& level : tower.levels()) {
    Json json = {{"coordinate", level.coordinate()},
                 {"slope", level.slope()},
                 {"ramification", level.ramification()}};
    if (level.degree() != 0) json["degree"] = level.degree();
    if (level.has_polynomial()) json["polynomial"] = level.polynomial().text().at(0);
    levels.push_back(std::move(json));
  }
  return levels;
}

Json ToJson(const v1::Session& session) {
  Json json = {{"name", IdOf(session.name())}};
  if (session.has_point_set()) {
    const v1::PointSet& points = session.point_set();
    json.update({{"field", points.field()},
                 {"size", points.size()},
                 {"variables", ListOf(points.variables())}});
  } else if (const v1::ContactTower& tower = session.contact_tower(); session.has_contact_tower()) {
    json.update({{"field", tower.field()},
                 {"degree", tower.degree()},
                 {"series", tower.series()},
                 {"levels", ContactLevels(tower)},
                 {"plan", PlanName(session.plan())}});
  } else {
    json.update({{"field", FieldName(session.tower())},
                 {"degree", session.tower().degree()},
                 {"roots", Roots(session.tower())},
                 {"plan", PlanName(session.plan())}});
  }
  json.update({{"ttl_seconds", Seconds(session.idle_ttl())},
               {"created", TimeText(session.create_time())},
               {"expires", TimeText(session.expire_time())}});
  return json;
}

class JsonPrinter final : public Printer {
 public:
  explicit JsonPrinter(std::ostream& out) : out_(out) {}

  void Values(const std::vector<std::string>& values) override { Print({{"values", values}}); }

  void Column(const std::vector<std::string>& values) override { Values(values); }

  void Case(const v1::Case& found, const std::string& why) override {
    Json json = ToJson(found.tower(), found.chosen_roots());
    json["status"] = found.has_undefined() ? "undefined" : "ok";
    json["values"] = ToJson(found.values());
    if (found.has_undefined()) json["why"] = why;
    if (!found.path().empty()) json["path"] = ListOf(found.path());
    cases_.push_back(std::move(json));
  }

  void EndCases(const v1::Statistics& statistics) override {
    Print({{"cases", std::move(cases_)},
           {"stats", {{"passes", statistics.passes()}, {"depth", statistics.depth()}}}});
  }

  void Files(const std::vector<std::string>& towers) override { Print({{"files", towers}}); }

  void Fields(const v1::FactorResponse& factorization) override {
    for (const v1::Tower& field : factorization.fields()) cases_.push_back(ToJson(field));
    Print({{"cases", std::move(cases_)}});
  }

  void Factors(const v1::PolynomialFactors& found) override {
    Json factors = Json::array();
    for (const v1::PolynomialFactors::Factor& factor : found.factors()) {
      factors.push_back(
          {{"polynomial", factor.polynomial().text()}, {"multiplicity", factor.multiplicity()}});
    }
    Print({{"unit", found.unit().text()}, {"factors", std::move(factors)}});
  }

  void SplittingField(const v1::SplittingField& found) override {
    Json json = ToJson(found.tower());
    json["values"] = Texts(found.roots());
    json["field"] = FieldName(found.tower());
    Print(json);
  }

  void Primitive(const v1::Tower& /*tower*/, const v1::PresentResponse& presentation) override {
    Print({{"element", presentation.elements().at(0).text()},
           {"minpoly", presentation.tower().levels().at(0).text()},
           {"generators", Texts(presentation.roots())}});
  }

  void Accelerated(const v1::Tower& tower, const v1::PresentResponse& presentation) override {
    Json blocks = Json::array();
    for (int i = 0; i < presentation.tower().levels_size(); ++i) {
      const v1::Level& level = presentation.tower().levels(i);
      blocks.push_back({{"variable", level.root()},
                        {"roots", Roots(tower, presentation.blocks().at(i))},
                        {"element", presentation.elements().at(i).text()},
                        {"minpoly", level.text()}});
    }
    Print({{"blocks", std::move(blocks)}, {"generators", Texts(presentation.roots())}});
  }

  void Plan(const v1::Tower& tower, const v1::ExplainResponse& report) override {
    Json blocks = Json::array();
    for (const v1::Block& block : report.blocks()) {
      blocks.push_back({{"roots", Roots(tower, block)}, {"degree", block.degree()}});
    }
    Print({{"blocks", std::move(blocks)},
           {"memory_bytes", report.memory_bytes()},
           {"setup_seconds", Seconds(report.setup_time())},
           {"product_seconds", Seconds(report.product_time())},
           {"conversion_seconds", Seconds(report.conversion_time())}});
  }

  void ContactValues(const std::vector<v1::ContactElement>& values) override {
    Json json = {{"values", Json::array()}, {"orders", Json::array()}};
    for (const v1::ContactElement& value : values) {
      json["values"].push_back(value.polynomial().text().at(0));
      json["orders"].push_back(value.order().empty() ? Json() : Json(value.order()));
    }
    Print(json);
  }

  void ContactInfo(const v1::DescribeContactResponse& report) override {
    Json blocks = Json::array();
    for (const v1::ContactBlock& block : report.blocks()) {
      blocks.push_back({{"coordinates", ListOf(block.coordinates())},
                        {"type", TypeName(block.type())},
                        {"degree", block.degree()},
                        {"defect", block.defect()}});
    }
    Print({{"degree", report.tower().degree()},
           {"separable", report.separable()},
           {"regular", report.regular()},
           {"levels", ContactLevels(report.tower())},
           {"blocks", std::move(blocks)}});
  }

  void Curve(const v1::AnalyzeCurveResponse& branch) override {
    Print({{"file", ContactFile(branch.tower())},
           {"levels", ContactLevels(branch.tower())},
           {"characteristic_exponents", ListOf(branch.characteristic_exponents())},
           {"puiseux_exponents", ListOf(branch.puiseux_exponents())}});
  }

  void CreatedSession(const v1::Session& session) override { Print(ToJson(session)); }

  void Session(const v1::Session& session) override {
    Json json = ToJson(session);
    if (session.has_point_set()) {
      json["points"] = Rows(session.point_set());
    } else if (session.has_tower()) {
      json["tower"] = Texts(session.tower().levels());
      for (const v1::Level& level : session.tower().levels()) AddChoice(json, level);
    }
    Print(json);
  }

  void Sessions(const std::vector<v1::Session>& sessions) override {
    Json list = Json::array();
    for (const v1::Session& session : sessions) list.push_back(ToJson(session));
    Print({{"sessions", std::move(list)}});
  }

  void StoredValues(const std::vector<v1::StoredValue>& values) override {
    Json list = Json::array();
    for (const v1::StoredValue& value : values) {
      list.push_back(
          {{"name", IdOf(value.name())}, {"retention", RetentionName(value.retention())}});
    }
    Print({{"values", std::move(list)}});
  }

  void Deleted(const std::vector<std::string>& names) override { Print({{"deleted", names}}); }

 private:
  void Print(const Json& json) { out_ << json << '\n'; }

  std::ostream& out_;
  Json cases_ = Json::array();  // Held back until the object is whole.
};

}  // namespace

std::unique_ptr<Printer> MakeJsonPrinter(std::ostream& out) {
  return std::make_unique<JsonPrinter>(out);
}

}  // namespace belvedere::command
