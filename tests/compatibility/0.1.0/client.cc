// Makes each call of belvedere::client, with the messages of release 0.1.0.
#include <belvedere/client.h>
#include <google/protobuf/text_format.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <cstdlib>
#include <iostream>

namespace {

namespace v1 = belvedere::v1;
using belvedere::client::CallError;
using belvedere::client::CallOptions;
using belvedere::client::Client;
using belvedere::client::ClientOptions;
using belvedere::client::Tls;
using std::chrono::seconds;

// A request in protobuf's text format.
template <class Request>
Request Read(const std::string& text) {
  Request request;
  if (!google::protobuf::TextFormat::ParseFromString(text, &request)) throw std::logic_error(text);
  return request;
}

// Only fields are shown, never whole messages, since those may gain fields.
template <class... Items>
void Show(const char* label, const Items&... items) {
  std::cout << label << ':' << std::boolalpha;
  ((std::cout << " | " << items), ...);
  std::cout << '\n';
}

void ShowRefusal(const char* label, const std::function<void()>& call) {
  try {
    call();
    Show(label, "not refused");
  } catch (const CallError& failure) {
    const v1::Error& error = failure.error();
    Show(label, failure.code(), v1::Reason_Name(error.reason()), error.field(),
         error.position().column(), error.factor_size(), error.limit(),
         error.message() == failure.what());
  }
}

void Sessions(const Client& client) {
  const auto creation = Read<v1::CreateSessionRequest>(R"(session_id: "s" request_id: "first"
      session { tower { text: "field QQ; root a: a^2 - 2; root b: b^2 - 8" } plan: PLAN_PLAIN
                workload { one_shot_products: 1 stored_products: 2 } idle_ttl { seconds: 600 } })");
  client.CreateSession(creation);
  const v1::Session session = client.CreateSession(creation).session();
  Show("created", session.name(), session.tower().degree(), v1::Plan_Name(session.plan()),
       session.idle_ttl().seconds(),
       session.create_time().seconds() < session.expire_time().seconds());
  client.CreateSession(Read<v1::CreateSessionRequest>(R"(session_id: "t" session { tower {
      characteristic: "7" levels { root: "i" degree: 2 packed { width: 1 data: "\1\0\1" } } } })"));
  Show("packed", client
                     .GetSession(Read<v1::GetSessionRequest>(
                         R"(name: "sessions/t" format { encoding: ENCODING_TEXT })"))
                     .session()
                     .tower()
                     .levels(0)
                     .text());
  auto listing = Read<v1::ListSessionsRequest>("page_size: 1");
  listing.set_page_token(client.ListSessions(listing).next_page_token());
  Show("second page", client.ListSessions(listing).sessions(0).name());
  client.DeleteSession(Read<v1::DeleteSessionRequest>(R"(name: "sessions/t")"));
  Show("left", client.ListSessions({}).sessions_size());
}

void Values(const Client& client) {
  const auto products = client.Multiply(Read<v1::MultiplyRequest>(R"(session: "sessions/s"
      products { left { text: "a + 1" } right { packed { width: 1 data: "\0\0\1" denominator: "\2" } } }
      products { left { text: "a" } right { text: "b" } keep { value_id: "x" retention: RETENTION_SAVED } })"));
  Show("products", products.results(0).text(), products.results(1).value_id());
  const auto sums = client.Calculate(Read<v1::CalculateRequest>(R"(session: "sessions/s"
      operands { key: "y" value { value_id: "x" } }
      calculations { expression: "y + 1" keep { value_id: "z" retention: RETENTION_SCRATCH } }
      calculations { expression: "z^2" })"));
  Show("calculated", sums.results(1).text());
  const auto converted = client.Convert(Read<v1::ConvertRequest>(R"(session: "sessions/s"
      conversions { operand { value_id: "x" } }
      conversions { operand { text: "U" representation: REPRESENTATION_PRIMITIVE variable: "U" } }
      format { representation: REPRESENTATION_PRIMITIVE variable: "Y" })"));
  Show("converted", converted.results(0).text(), converted.results(1).text());
  const v1::StoredValue x =
      client.GetValue(Read<v1::GetValueRequest>(R"(name: "sessions/s/values/x")")).value();
  Show("value", x.name(), v1::Retention_Name(x.retention()), x.element().text());
  client.DeleteValue(Read<v1::DeleteValueRequest>(R"(name: "sessions/s/values/x")"));
  const auto left = client.ListValues(Read<v1::ListValuesRequest>(R"(parent: "sessions/s")"));
  Show("values", left.values_size(), left.values(0).name());
}

void Structure(const Client& client) {
  const auto flat = client.Present(Read<v1::PresentRequest>(
      R"(session: "sessions/s" format { representation: REPRESENTATION_PRIMITIVE })"));
  Show("presented", flat.tower().levels(0).text(), flat.blocks(0).level_count(),
       flat.elements(0).text(), flat.roots(0).text());
  Show("explained", client
                        .Explain(Read<v1::ExplainRequest>(
                            R"(session: "sessions/s" workload { stored_products: 9 })"))
                        .blocks_size());
  for (const std::string kind :
       {"TRACE", "NORM", "CHARACTERISTIC_POLYNOMIAL", "MINIMAL_POLYNOMIAL"}) {
    const auto request = Read<v1::ComputeInvariantsRequest>(
        R"(session: "sessions/s" operands { text: "a + 1" } kind: INVARIANT_KIND_)" + kind);
    Show("invariant", client.ComputeInvariants(request).results(0).text());
  }
  for (const char* subject : {R"(session: "sessions/s")", R"(text: "field Q; root a: a^4 - 1")"})
    Show("factors", client.Factor(Read<v1::FactorRequest>(subject)).fields(1).levels(0).text());
  const v1::Images images =
      client.Reduce(Read<v1::ReduceRequest>(R"(session: "sessions/s" operands { text: "b + 1" })"))
          .results(0);
  auto recombination = Read<v1::RecombineRequest>(R"(session: "sessions/s")");
  *recombination.add_recombinations()->mutable_images() = images;
  Show("images", images.elements(0).text(), images.elements(1).text(),
       client.Recombine(recombination).results(0).text());
  Show("imported", client
                       .ImportTowers(Read<v1::ImportTowersRequest>(
                           R"(field: "QQ" text: "a2-2" dialect: DIALECT_SINGULAR)"))
                       .files(0));
}

void Programs(const Client& client) {
  const auto request = Read<v1::EvaluateRequest>(R"(session: "sessions/s" paths: true
      program: "input x; var X; return 1/x, x == 1, 1/2, [X + a]"
      inputs { key: "x" value { text: "b - 2a" } })");
  client.Evaluate(request, [](const v1::EvaluateResponse& event) {
    if (event.has_statistics()) Show("passes", event.statistics().passes());
    if (!event.has_finished_case()) return;
    const v1::Case& found = event.finished_case();
    Show("case", found.tower().levels(1).text(), found.path(0),
         v1::Reason_Name(found.undefined().reason()));
    if (found.has_undefined()) return;
    Show("  values", found.values(0).element().text(), found.values(1).boolean(),
         found.values(2).number(), found.values(3).list().items(0).polynomial().text());
  });
}

void ManyPoints(const Client& client) {
  // With two runs, it is sent by UploadSession.
  client.CreateSession(Read<v1::CreateSessionRequest>(R"(session_id: "p" session { point_set {
      field: "QQ" variables: ["x", "y"] method: MULTIPOINT_METHOD_DIRECT prepared_degree: 2
      coordinates { text: ["1", "2"] } coordinates { text: ["3", "1/2"] } } })"));
  std::string values;
  client.EvaluateAtPoints(Read<v1::EvaluateAtPointsRequest>(
                              R"(session: "sessions/p" polynomial { text: ["x*y", " + 1"] })"),
                          [&](const v1::EvaluateAtPointsResponse& run) {
                            for (const std::string& value : run.values().text())
                              values += value + ';';
                          });
  const auto request =
      Read<v1::FindVanishingPolynomialRequest>(R"(session: "sessions/p" weights: [1, 0])");
  Show("points", values, client.FindVanishingPolynomial(request).polynomial().text(0));
}

void Contact(const Client& client) {
  const auto curve = client.AnalyzeCurve(Read<v1::AnalyzeCurveRequest>(
      R"(field: "QQ" series: "z" variable: "x" polynomial { text: "x^2 - z^3" })"));
  Show("curve", curve.characteristic_exponents(1), curve.puiseux_exponents(0),
       curve.tower().levels(0).slope());
  client.CreateSession(Read<v1::CreateSessionRequest>(R"(session_id: "c" session { contact_tower {
      text: "field QQ; series z; contact x slope 3/2: x^2 - z^3; contact y slope 4" } })"));
  const auto facts = client.DescribeContact(
      Read<v1::DescribeContactRequest>(R"(session: "sessions/c" precision: "2")"));
  Show("contact", facts.tower().degree(), facts.separable(), facts.regular(),
       facts.blocks(0).coordinates(0));
  const auto products = client.CalculateContact(Read<v1::CalculateContactRequest>(R"(
      session: "sessions/c" calculations { operation: CONTACT_OPERATION_PRODUCT precision: "2"
      operands { polynomial { text: "x" } } operands { polynomial { text: "x" } } })"));
  const v1::ContactElement& square = products.results(0).values(0);
  Show("square", square.polynomial().text(0), square.order(), square.valuation());
}

void Refusals(const Client& client, const std::string& address) {
  for (const char* expression : {"1 + * 2", "1/(b - 2a)", "2^2^2^2^2^2"}) {
    auto request = Read<v1::CalculateRequest>(R"(session: "sessions/s")");
    request.add_calculations()->set_expression(expression);
    ShowRefusal(expression, [&] { client.Calculate(request); });
  }
  ShowRefusal("no session",
              [&] { client.GetSession(Read<v1::GetSessionRequest>(R"(name: "sessions/t")")); });
  ShowRefusal("no value", [&] {
    client.GetValue(Read<v1::GetValueRequest>(R"(name: "sessions/s/values/x")"));
  });
  ShowRefusal("other subject",
              [&] { client.Factor(Read<v1::FactorRequest>(R"(session: "sessions/p")")); });
  const std::stop_source stop;
  stop.request_stop();
  ShowRefusal("stopped", [&] {
    client.Evaluate(
        Read<v1::EvaluateRequest>(R"(program: "field QQ; while true { }")"),
        [](const v1::EvaluateResponse&) {},
        CallOptions{.timeout = seconds(60), .stop = stop.get_token()});
  });
  ShowRefusal("TLS to a plain server", [&] {
    Client(address, {.tls = Tls{.authority = "", .certificate = "", .key = ""}}).ListSessions({});
  });
}

}  // namespace

int main() try {
  const std::string address = std::getenv("SERVER");
  const Client client(address, ClientOptions{.tls = std::nullopt,
                                             .token = "",
                                             .timeout = seconds(60),
                                             .retry_time = seconds(1),
                                             .stop = {}});
  Sessions(client);
  Values(client);
  Structure(client);
  Programs(client);
  ManyPoints(client);
  Contact(client);
  Refusals(client, address);
  grpc::ChannelArguments direct;
  direct.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const Client on_channel(
      grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), direct));
  Show("own channel", on_channel.ListSessions({}).sessions_size());
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
