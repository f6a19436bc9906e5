// Calls that overlap, wait, stall or are cancelled.
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <array>
#include <atomic>
#include <chrono>
#include <future>
#include <stop_token>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using std::chrono::milliseconds;
using testing::AnyOf;
using testing::ElementsAre;

constexpr const char* kSplitting = "field QQ; root a: (a - 1)*(a^2 - 2)";
// The larger case ends first, and the other never does.
constexpr const char* kEndless = "if a == 1 { while true { } }";

// An evaluation that has a worker from when the constructor returns until it is cancelled.
class Spinner {
 public:
  Spinner(const client::Client& service, const v1::EvaluateRequest& request) {
    outcome_ = std::async(std::launch::async, [this, service, request] {
      const auto receive = [this](const v1::EvaluateResponse& event) {
        if (event.has_finished_case()) running_.set_value();
      };
      return FailureOf([&] { service.Evaluate(request, receive, {.stop = stop_.get_token()}); });
    });
    EXPECT_EQ(running_.get_future().wait_for(std::chrono::minutes(1)), std::future_status::ready);
  }
  ~Spinner() { stop_.request_stop(); }

  grpc::StatusCode Cancel() {
    stop_.request_stop();
    return Wait();
  }
  grpc::StatusCode Wait() { return outcome_.get().code(); }

 private:
  std::stop_source stop_;
  std::promise<void> running_;
  std::future<client::CallError> outcome_;
};

class SchedulingTest : public ServiceTest {
 protected:
  SchedulingTest() { options.limits.max_steps = std::uint64_t{1} << 62; }

  static v1::EvaluateRequest Endless() { return InS(std::string("program: '") + kEndless + "'"); }
};

TEST_F(SchedulingTest, OneSessionServesManyCallers) {
  options.workers = 4;
  Create();
  InParallel(8, [&](int thread) {
    const std::string id = "x" + std::to_string(thread);
    const std::string step = "b + " + std::to_string(thread);
    Store(id, "1");
    const std::string product = "products { left { value_id: '" + id + "' } right { text: '" +
                                step + "' } keep { value_id: '" + id + "' } }";
    for (int i = 0; i < 40; ++i) Multiply(product);
    EXPECT_EQ(ValueOf(id), ValueOf("(" + step + ")^40"));
  });
}

TEST_F(SchedulingTest, ANameMeansOneElementThroughoutACall) {
  Create("field QQ");
  Store("x", "0");
  std::string reads;
  for (int i = 0; i < 200; ++i) reads += "conversions { operand { value_id: 'x' } }";
  InParallel(2, [&](int thread) {
    for (int i = 0; i < (thread == 0 ? 1000 : 50); ++i) {
      if (thread == 0) {
        Store("x", "x + 1");
      } else {
        const v1::ConvertResponse response = Convert(reads);
        EXPECT_EQ(response.results(0).text(), response.results(199).text());
      }
    }
  });
}

TEST_F(SchedulingTest, SimultaneousRetriesCreateOneSession) {
  options.workers = 4;
  const client::Client& client = service();
  const Proto request("request_id: 'r' session { tower { text: 'field GF(2^521 - 1)' } }");
  std::vector<std::string> names(8);
  InParallel(8, [&](int i) { names[i] = client.CreateSession(request).session().name(); });
  EXPECT_THAT(names, testing::Each(names[0]));
  EXPECT_THAT(SessionNames(), ElementsAre(names[0]));
}

TEST_F(SchedulingTest, CancellingFreesTheWorker) {
  options.workers = 1;
  Create(kSplitting);
  EXPECT_EQ(Spinner(service(), Endless()).Cancel(), grpc::CANCELLED);
  EXPECT_EQ(ValueOf("a^3"), "a^2 + 2*a - 2");
}

TEST_F(SchedulingTest, ADeadlineFreesTheWorker) {
  options.workers = 1;
  Create(kSplitting);
  const auto ignore = [](const v1::EvaluateResponse&) {};
  EXPECT_EQ(FailureOf([&] {
              service().Evaluate(Endless(), ignore, {.timeout = milliseconds(50)});
            }).code(),
            grpc::DEADLINE_EXCEEDED);
  EXPECT_EQ(ValueOf("a - a"), "0");
}

TEST_F(SchedulingTest, AReceiverThatThrowsFreesTheWorker) {
  options.workers = 1;
  Create(kSplitting);
  EXPECT_THROW(service().Evaluate(Endless(), [](const auto&) { throw std::domain_error("stop"); }),
               std::domain_error);
  EXPECT_EQ(ValueOf("a - a"), "0");
}

TEST_F(SchedulingTest, AClientThatStopsReadingLosesTheWorker) {
  options.workers = 1;
  options.stall_timeout = milliseconds(20);
  Create("field GF(11); root a: a^11 - a");
  const auto stall = [&](const v1::EvaluateResponse&) { EXPECT_EQ(ValueOf("a^11"), "a"); };
  const Proto request = InS("program: 'for i in range(11) { if a == i { return i } }'");
  EXPECT_EQ(FailureOf([&] { service().Evaluate(request, stall); }).code(), grpc::CANCELLED);
}

TEST_F(SchedulingTest, AFullQueueRefusesWorkButNotBookkeeping) {
  options.workers = 1;
  options.queue_length = 0;
  const Spinner spinner(service(),
                        Proto(std::string("program: '") + kSplitting + "; " + kEndless + "'"));
  EXPECT_THAT(FailureOf([&] { Create(); }),
              IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_OVERLOADED, ""));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());
}

TEST_F(SchedulingTest, TheQueueIsBoundedInCallsAndInBytes) {
  options.workers = 1;
  options.queue_length = 3;
  options.max_queue_bytes = 1000;
  Create(kSplitting);
  Spinner spinner(service(), Endless());
  std::vector<std::future<std::string>> waiting;
  // The request has 18 bytes beside the expression.
  const auto padded = [&](std::size_t bytes) {
    return ValueOf(std::string(bytes - 19, ' ') + "a");
  };
  const auto enqueue = [&](std::size_t bytes) {
    waiting.push_back(std::async(std::launch::async, padded, bytes));
    EXPECT_TRUE(Eventually([&] { return gauges().waiting_calls == waiting.size(); }));
  };
  const auto overloaded = IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_OVERLOADED, "");
  enqueue(600);
  EXPECT_TRUE(Eventually([&] { return gauges().queued_bytes == 600; }));
  EXPECT_THAT(FailureOf([&] { padded(401); }), overloaded);
  enqueue(200);
  enqueue(150);
  EXPECT_THAT(FailureOf([&] { padded(30); }), overloaded);
  spinner.Cancel();
  for (std::future<std::string>& call : waiting) EXPECT_EQ(call.get(), "a");
}

TEST_F(SchedulingTest, ResponsesThatAreNeverReadMakeWayForOthers) {
  options.max_queue_bytes = 20'000'000;
  std::atomic<int> cancelled = 0;
  options.on_call = [&](const server::CallReport& call) {
    cancelled += call.code == grpc::CANCELLED ? 1 : 0;
  };
  const server::Server server(options, server::Address::Parse("127.0.0.1:0"));
  const client::Client client(server.address()->ToString());
  client.CreateSession(
      Proto("session_id: 's' session { tower { text: 'field GF(7); root a: a^1000000' } }"));
  const v1::ConvertRequest request =
      InS("conversions { operand { text: 'a' } } format { encoding: ENCODING_PACKED }");

  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  grpc::TemplatedGenericStub<v1::ConvertRequest, v1::ConvertResponse> stub(
      grpc::CreateCustomChannel(server.address()->ToString(), grpc::InsecureChannelCredentials(),
                                arguments));
  grpc::CompletionQueue queue;
  std::array<grpc::ClientContext, 2> contexts;
  std::vector<
      std::unique_ptr<grpc::ClientAsyncReaderWriter<v1::ConvertRequest, v1::ConvertResponse>>>
      streams;
  // The request of a unary call, on a stream that never asks for the 8 MB of the response.
  for (grpc::ClientContext& context : contexts) {
    auto& stream = *streams.emplace_back(
        stub.PrepareCall(&context, "/belvedere.v1.BelvedereService/Convert", &queue));
    void* tag = nullptr;
    bool ok = false;
    stream.StartCall(&stream);
    queue.Next(&tag, &ok);
    stream.WriteLast(request, {}, &stream);
    queue.Next(&tag, &ok);
  }
  EXPECT_TRUE(Eventually([&] { return server.gauges().queued_bytes > 16'000'000; }));
  EXPECT_EQ(cancelled, 0);
  EXPECT_EQ(client.Convert(request).results(0).packed().data().size(), 8'000'000U);
  EXPECT_TRUE(
      Eventually([&] { return cancelled == 1 && server.gauges().queued_bytes < 9'000'000; }));
}

TEST_F(SchedulingTest, ARunningCallOutlivesItsSession) {
  Create(kSplitting);
  std::vector<std::string> values;
  service().Evaluate(InS("program: 'if a == 1 { for i in range(100000) { } }; return a^2'"),
                     [&](const v1::EvaluateResponse& event) {
                       if (!event.has_finished_case()) return;
                       if (values.empty()) service().DeleteSession(Proto("name: 'sessions/s'"));
                       values.push_back(event.finished_case().values(0).element().text());
                     });
  EXPECT_THAT(values, ElementsAre("2", "1"));
}

TEST_F(SchedulingTest, NothingIsAcknowledgedAsSavedInASessionThatHasGone) {
  const auto database = std::make_shared<server::sql::Database*>();
  options.open_database = [database, open = options.open_database] {
    auto opened = open();
    *database = opened.get();
    return opened;
  };
  Create();
  Store("x", "a");
  // The server has looked the session up already, and does not learn of this until it writes.
  (*database)->Run(server::sql::Database::Access::kChange,
                   [](auto& connection) { connection.Query("DELETE FROM sessions"); });
  EXPECT_EQ(
      FailureOf([&] {
        Calculate(
            "calculations { expression: 'x' keep { value_id: 'y' retention: RETENTION_SAVED } }");
      })
          .error()
          .reason(),
      v1::REASON_SESSION_NOT_FOUND);
}

TEST_F(SchedulingTest, ASessionInUseDoesNotExpireButCanBeDeleted) {
  Create(kSplitting);
  Spinner spinner(service(), Endless());
  Advance(std::chrono::days(1));
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s"));
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());
  EXPECT_EQ(spinner.Cancel(), grpc::CANCELLED);
}

TEST_F(SchedulingTest, ShutdownCancelsWhatOutlastsTheTimeToDrain) {
  options.drain_time = milliseconds(10);
  Create(kSplitting);
  Spinner spinner(service(), Endless());
  Stop();
  EXPECT_THAT(spinner.Wait(), AnyOf(grpc::UNAVAILABLE, grpc::CANCELLED));
}

}  // namespace
}  // namespace belvedere::test
