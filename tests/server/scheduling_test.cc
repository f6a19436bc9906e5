// Calls that overlap, wait, stall or are cancelled.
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

  template <class Body>
  static void InParallel(int threads, const Body& body) {
    std::vector<std::future<void>> results;
    results.reserve(threads);
    for (int i = 0; i < threads; ++i) results.push_back(std::async(std::launch::async, body, i));
    for (std::future<void>& result : results) result.get();
  }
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

TEST_F(SchedulingTest, ASessionInUseDoesNotExpireButCanBeDeleted) {
  Create(kSplitting);
  Spinner spinner(service(), Endless());
  Advance(std::chrono::days(1));
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s"));
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());
  EXPECT_EQ(spinner.Cancel(), grpc::CANCELLED);
}

TEST_F(SchedulingTest, ShutdownCancelsWhatOutlastsTheGracePeriod) {
  options.shutdown_grace = milliseconds(10);
  Create(kSplitting);
  Spinner spinner(service(), Endless());
  Stop();
  EXPECT_THAT(spinner.Wait(), AnyOf(grpc::UNAVAILABLE, grpc::CANCELLED));
}

}  // namespace
}  // namespace belvedere::test
