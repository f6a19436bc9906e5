#include "client/load/target.h"

#include <cstdint>

#include "belvedere/program.h"

namespace belvedere::load {
namespace {

constexpr std::size_t kQuestions = 8;
// Its names are unlikely to be roots of a user's tower.
constexpr const char* kProgram =
    "input load_x; root load_u: load_u^2 - load_u\n"
    "if load_u == 0 { return load_x^2 } else { return load_x^3 + load_u }";

Coefficients RandomCoefficients(const Tower& tower, std::size_t count, std::mt19937_64& random) {
  const std::string p = tower.characteristic();
  const std::uint64_t bound = p == "0"         ? 256
                              : p.size() <= 19 ? std::stoull(p)
                                               : std::uint64_t{1} << 63;
  std::vector<std::uint64_t> words(count);
  for (std::uint64_t& word : words) word = random() % bound;
  return {8, std::string(reinterpret_cast<const char*>(words.data()), 8 * count), ""};
}

void Fill(v1::Coefficients& out, const Coefficients& coefficients) {
  out.set_width(static_cast<std::uint32_t>(coefficients.width));
  out.set_data(coefficients.data);
  out.set_denominator(coefficients.denominator);
}

std::string Fingerprint(const std::string& data, const std::string& denominator) {
  return std::to_string(data.size()) + ' ' + data + denominator;
}

std::string Fingerprint(const Coefficients& packed) {
  return Fingerprint(packed.data, packed.denominator);
}

std::string Fingerprint(const Case& found) {
  std::string text;
  for (std::size_t level = 0; level < found.tower.height(); ++level)
    text += found.tower.PrintLevel(level) + ';';
  for (const Value& value : found.values) text += value.Print() + ';';
  return text;
}

v1::Tower Pack(const Tower& tower) {
  v1::Tower out;
  out.set_characteristic(tower.characteristic());
  for (std::size_t i = 0; i < tower.height(); ++i) {
    v1::Level& level = *out.add_levels();
    level.set_root(tower.root(i));
    level.set_degree(tower.degree(i));
    Fill(*level.mutable_packed(), tower.PackLevel(i));
  }
  return out;
}

class Examiner {
 public:
  Examiner(const Tower& tower, const std::string& session, std::mt19937_64& random)
      : tower_(tower), session_(session), random_(random) {}

  Question<v1::MultiplyRequest> Products(std::size_t count) {
    auto question = Packed<v1::MultiplyRequest>();
    while (question.answer.size() < count) {
      v1::MultiplyRequest::Product& product = *question.request.add_products();
      const Element left = Choose(*product.mutable_left());
      question.answer.push_back(Fingerprint((left * Choose(*product.mutable_right())).Pack()));
    }
    return question;
  }

  // To the accelerated representation, which every tower has, or back.
  Question<v1::ConvertRequest> Conversions(std::size_t count, bool back) {
    auto question = Packed<v1::ConvertRequest>();
    if (!back)
      question.request.mutable_format()->set_representation(v1::REPRESENTATION_ACCELERATED);
    while (question.answer.size() < count) {
      v1::Element& operand = *question.request.add_conversions()->mutable_operand();
      const Element x = Choose(operand);
      const Coefficients accelerated = x.Pack(Representation::kAccelerated);
      if (back) {
        operand.set_representation(v1::REPRESENTATION_ACCELERATED);
        Fill(*operand.mutable_packed(), accelerated);
      }
      question.answer.push_back(Fingerprint(back ? x.Pack() : accelerated));
    }
    return question;
  }

  Question<v1::EvaluateRequest> Program() {
    Question<v1::EvaluateRequest> question;
    question.request.set_session(session_);
    question.request.set_program(kProgram);
    EvaluateOptions options;
    options.inputs.emplace("load_x", Choose((*question.request.mutable_inputs())["load_x"]));
    options.on_case = [&](const Case& found) { question.answer.push_back(Fingerprint(found)); };
    Evaluate({"program", kProgram}, tower_, options);
    return question;
  }

 private:
  template <class Request>
  Question<Request> Packed() const {
    Question<Request> question;
    question.request.set_session(session_);
    question.request.mutable_format()->set_encoding(v1::ENCODING_PACKED);
    return question;
  }

  Element Choose(v1::Element& operand) {
    const Coefficients coefficients = RandomCoefficients(tower_, tower_.degree(), random_);
    Fill(*operand.mutable_packed(), coefficients);
    return tower_.Unpack(coefficients);
  }

  const Tower& tower_;
  const std::string& session_;
  std::mt19937_64& random_;
};

}  // namespace

Target::Target(const Tower& tower, const std::string& session_id, std::size_t batch,
               const Needs& needs, std::mt19937_64& random)
    : name("sessions/" + session_id) {
  creation.set_session_id(session_id);
  *creation.mutable_session()->mutable_tower() = Pack(tower);
  Examiner examiner(tower, name, random);
  for (std::size_t i = 0; i < kQuestions; ++i) {
    if (needs.products) products.push_back(examiner.Products(batch));
    if (needs.conversions) conversions.push_back(examiner.Conversions(batch, i % 2 == 1));
    if (needs.programs) programs.push_back(examiner.Program());
  }
}

Tower RandomTower(std::size_t height, std::mt19937_64& random) {
  Tower tower = Tower::Over("1152921504606846883", Plan::kPlain);
  while (tower.height() < height) {
    Coefficients monic = RandomCoefficients(tower, 2 * tower.degree(), random);
    monic.data.append("\1\0\0\0\0\0\0\0", 8);
    tower = tower.Extend('a' + std::to_string(tower.height() + 1), 2, monic);
  }
  return tower;
}

std::vector<std::string> Fingerprints(
    const google::protobuf::RepeatedPtrField<v1::Element>& packed) {
  std::vector<std::string> prints;
  for (const v1::Element& x : packed)
    prints.push_back(Fingerprint(x.packed().data(), x.packed().denominator()));
  return prints;
}

std::string Fingerprint(const v1::Case& found) {
  std::string text;
  for (const v1::Level& level : found.tower().levels()) text += level.text() + ';';
  for (const v1::Value& value : found.values()) text += value.element().text() + ';';
  return text;
}

}  // namespace belvedere::load
