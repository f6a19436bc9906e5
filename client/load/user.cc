#include "client/load/user.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace belvedere::load {
namespace {

using Verdict = Outcome::Verdict;

constexpr std::size_t kOwnSessions = 4;

void Expect(bool right, const char* otherwise = "the answer differs") {
  if (!right) throw std::domain_error(otherwise);
}

bool IsNoAnswer(const client::CallError& error) {
  const v1::Reason reason = error.error().reason();
  return reason == v1::REASON_UNSPECIFIED || reason == v1::REASON_OVERLOADED ||
         reason == v1::REASON_CANCELLED || reason == v1::REASON_STORE_UNAVAILABLE ||
         reason == v1::REASON_STORE_READ_ONLY || reason == v1::REASON_STORE_FULL ||
         reason == v1::REASON_LIMIT;
}

Outcome Judge(std::string_view kind, const std::function<void()>& operation) {
  try {
    operation();
    return {kind};
  } catch (const client::CallError& error) {
    const v1::Reason reason = error.error().reason();
    return {kind, IsNoAnswer(error) ? Verdict::kFailed : Verdict::kWrong,
            reason == v1::REASON_UNSPECIFIED ? "gRPC code " + std::to_string(error.code())
                                             : v1::Reason_Name(reason)};
  } catch (const std::exception& error) {
    return {kind, Verdict::kWrong, error.what()};
  }
}

void ExpectRefusal(const std::function<bool(const client::CallError&)>& is_right,
                   const std::function<void()>& call) {
  try {
    call();
  } catch (const client::CallError& error) {
    if (is_right(error)) return;
    throw;
  }
  Expect(false, "a bad request succeeded");
}

auto Because(v1::Reason reason) {
  return [=](const client::CallError& error) { return error.error().reason() == reason; };
}

}  // namespace

struct User::Kind {
  std::string_view name;
  void (User::*operate)();
};

const std::vector<User::Kind>& User::AllKinds() {
  static const std::vector<Kind> kinds = {
      {"multiply", &User::Multiply}, {"convert", &User::Convert}, {"evaluate", &User::Evaluate},
      {"store", &User::Store},       {"session", &User::Churn},   {"invalid", &User::Misbehave}};
  return kinds;
}

std::vector<std::string_view> User::Kinds() {
  std::vector<std::string_view> names;
  for (const Kind& kind : AllKinds()) names.push_back(kind.name);
  return names;
}

User::User(client::Client client, std::span<const Target> targets, const Mix& mix, std::string id,
           std::uint64_t seed)
    : client_(std::move(client)),
      targets_(targets),
      id_(std::move(id)),
      value_id_("load_" + id_),
      random_(seed) {
  std::vector<double> weights;
  for (const Kind& kind : AllKinds()) {
    const auto weight = mix.find(kind.name);
    weights.push_back(weight == mix.end() ? 0 : static_cast<double>(weight->second));
  }
  kinds_ = {weights.begin(), weights.end()};
}

Outcome User::Operate() {
  const Kind& kind = AllKinds()[kinds_(random_)];
  return Judge(kind.name, [&] { (this->*kind.operate)(); });
}

Outcome User::Audit() {
  return Judge("audit", [&] {
    for (const auto& [session, value] : in_targets_) Verify(value);
    while (!in_own_sessions_.empty()) RetireOldestSession();
  });
}

void User::Multiply() {
  const auto& question = Any(Any(targets_).products);
  Expect(Fingerprints(client_.Multiply(question.request).results()) == question.answer);
}

void User::Convert() {
  const auto& question = Any(Any(targets_).conversions);
  Expect(Fingerprints(client_.Convert(question.request).results()) == question.answer);
}

void User::Evaluate() {
  const auto& question = Any(Any(targets_).programs);
  std::vector<std::string> cases;
  client_.Evaluate(question.request, [&](const v1::EvaluateResponse& event) {
    if (event.has_finished_case()) cases.push_back(Fingerprint(event.finished_case()));
  });
  Expect(cases == question.answer);
}

// The value is read long after it was written, and perhaps through another replica.
void User::Store() {
  const std::string& session = Any(targets_).name;
  Register& value = in_targets_.try_emplace(session, Register{session}).first->second;
  Verify(value);
  Write(value);
}

void User::Churn() {
  if (in_own_sessions_.size() == kOwnSessions) RetireOldestSession();
  v1::CreateSessionRequest request = Any(targets_).creation;
  request.set_session_id("load-" + id_ + '-' + std::to_string(++serial_));
  Write(in_own_sessions_.emplace_back(Register{client_.CreateSession(request).session().name()}));
}

void User::Misbehave() {
  static const std::array<std::pair<std::string, v1::Reason>, 5> expressions = {{
      {"1 + * 2", v1::REASON_SYNTAX},
      {"load_nothing + 1", v1::REASON_UNKNOWN_NAME},
      {"1/element(0)", v1::REASON_DIVISION_BY_ZERO},
      {"2^2^2^2^2^2", v1::REASON_LIMIT},
      {"len(range(10^30))", v1::REASON_LIMIT},
  }};
  const std::string& session = Any(targets_).name;
  const std::size_t choice = random_() % (expressions.size() + 3);
  if (choice < expressions.size()) {
    v1::CalculateRequest request;
    request.set_session(session);
    request.add_calculations()->set_expression(expressions[choice].first);
    ExpectRefusal(Because(expressions[choice].second), [&] { client_.Calculate(request); });
  } else if (choice == expressions.size()) {
    v1::EvaluateRequest request;
    request.set_session(session);
    request.set_program("while true { }");
    ExpectRefusal(
        [](const client::CallError& error) { return error.code() == grpc::DEADLINE_EXCEEDED; },
        [&] {
          client_.Evaluate(request, [](const auto&) {}, {.timeout = std::chrono::milliseconds(20)});
        });
  } else {
    const bool elsewhere = choice % 2 == 0;
    v1::ConvertRequest request;
    request.set_session(elsewhere ? "sessions/load-none" : session);
    request.add_conversions()->mutable_operand()->mutable_packed()->set_data("no width");
    ExpectRefusal(Because(elsewhere ? v1::REASON_SESSION_NOT_FOUND : v1::REASON_INVALID_ARGUMENT),
                  [&] { client_.Convert(request); });
  }
}

// If the value is known it is added to, so that a write that took effect twice would show.
void User::Write(Register& value) {
  v1::CalculateRequest request;
  request.set_session(value.session);
  v1::CalculateRequest::Calculation& item = *request.add_calculations();
  ++serial_;
  const bool known = value.acknowledged != 0 && value.in_doubt.empty();
  item.set_expression(known ? value_id_ + " + " + std::to_string(serial_ - value.acknowledged)
                            : std::to_string(serial_));
  item.mutable_keep()->set_value_id(value_id_);
  item.mutable_keep()->set_retention(v1::RETENTION_SAVED);
  value.in_doubt.insert(serial_);
  client_.Calculate(request);
  value.in_doubt.erase(serial_);
  value.acknowledged = serial_;
}

// The server does the comparing, since in a small field numbers coincide.
void User::Verify(const Register& value) const {
  v1::CalculateRequest request;
  request.set_session(value.session);
  if (value.acknowledged == 0) {
    client_.Calculate(request);
    return;
  }
  const auto compare = [&](std::uint64_t n) {
    request.add_calculations()->set_expression(value_id_ + " - " + std::to_string(n));
  };
  compare(value.acknowledged);
  std::ranges::for_each(value.in_doubt, compare);
  const v1::CalculateResponse response = client_.Calculate(request);
  Expect(std::ranges::count(response.results(), "0", &v1::Element::text) > 0,
         "a saved value is stale");
}

void User::RetireOldestSession() {
  Verify(in_own_sessions_.front());
  v1::DeleteSessionRequest removal;
  removal.set_name(in_own_sessions_.front().session);
  in_own_sessions_.pop_front();
  client_.DeleteSession(removal);
  v1::GetSessionRequest request;
  request.set_name(removal.name());
  ExpectRefusal(Because(v1::REASON_SESSION_NOT_FOUND), [&] { client_.GetSession(request); });
}

}  // namespace belvedere::load
