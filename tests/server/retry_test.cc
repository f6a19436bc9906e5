// A request that is repeated with its id takes effect once, wherever the repeat arrives.
#include <string>

#include "server/session/receipts.h"
#include "tests/server/store_test.h"

namespace belvedere::test {
namespace {

using namespace std::chrono_literals;

constexpr const char* kSquareScratch =
    "calculations { expression: 'x*x' keep { value_id: 'x' } } calculations { expression: 'x + 1' "
    "}";

std::string WithId(const std::string& id) { return " request_id: '" + id + "' "; }

class RepeatTest : public EachStoreTest {};

INSTANTIATE_TEST_SUITE_P(Stores, RepeatTest, testing::Values("Sqlite", "Postgres"),
                         [](const auto& test) { return test.param; });

TEST_P(RepeatTest, ABatchKeepsOnceAndAnswersAlike) {
  Create("field GF(103)");
  Save("x", "2");
  const std::string keep = " keep { value_id: 'x' retention: RETENTION_SAVED } ";
  const auto calculate = [&] {
    return Calculate(WithId("c") + "calculations { expression: 'x' }" + Saving("x", "x*x") +
                     "calculations { expression: 'x + u + v' }"
                     "operands { key: 'u' value { text: '1' } }"
                     "operands { key: 'v' value { text: '2' } }");
  };
  const auto multiply = [&] {
    Multiply(WithId("m") + "products { left { value_id: 'x' } right { value_id: 'x' }" + keep +
             "}");
  };
  const auto convert = [&] {
    Convert(WithId("v") + "conversions { operand { text: 'x + 1' }" + keep + "}");
  };
  const auto recombine = [&] {
    service().Recombine(
        InS(WithId("r") + "recombinations { images { elements { text: '9' } }" + keep + "}"));
  };
  for (int round = 0; round < 3; ++round) {
    recombine();
    if (round == 0) Save("x", "2");
    EXPECT_THAT(calculate(),
                IsProto("results { text: '2' representation: REPRESENTATION_TRIANGULAR }"
                        "results { value_id: 'x' }"
                        "results { text: '7' representation: REPRESENTATION_TRIANGULAR }"));
    multiply();
    convert();
    EXPECT_EQ(Get("x"), "17") << round;
    if (round == 1) Restart();
  }
  EXPECT_THAT(FailureOf([&] { Calculate(WithId("c") + Saving("x", "0")); }),
              IsInvalid("request_id"));
}

TEST_P(RepeatTest, ADeletionSucceedsAgainAndSparesWhatIsNewer) {
  const auto forget = [&](const std::string& id) {
    service().DeleteValue(Proto("name: 'sessions/s/values/" + id + "'" + WithId(id)));
  };
  const auto remove = [&] { service().DeleteSession(Proto("name: 'sessions/s'" + WithId("d"))); };
  Create();
  Save("saved", "a");
  Store("scratch", "a");
  const auto save = [&] { Calculate(WithId("w") + Saving("late", "a")); };
  save();
  for (int round = 0; round < 2; ++round) {
    forget("saved");
    forget("scratch");
    remove();
  }
  Restart();
  Create();
  Save("saved", "b");
  Save("scratch", "b");
  forget("saved");
  forget("scratch");
  remove();
  save();
  EXPECT_THAT(ValueIds(), testing::ElementsAre("saved", "scratch"));
  // A request that failed leaves no receipt.
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(FailureOf([&] { forget("absent"); }).code(), grpc::NOT_FOUND);
  }
}

TEST_P(RepeatTest, ScratchAndTwinsAreKeptOnce) {
  Create("field QQ");
  Store("x", "3");
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(Calculate(WithId("s") + kSquareScratch).results(1).text(), "10");
  }
  EXPECT_EQ(Get("x"), "9");

  for (int i = 0; i < 30; ++i) {
    const std::string retention = i / 3 % 2 == 0 ? "" : "retention: RETENTION_SAVED";
    InParallel(3, [&](int /*twin*/) {
      Calculate(WithId(std::to_string(i)) +
                "calculations { expression: 'x + 1' keep { value_id: 'x' " + retention + " } }");
    });
  }
  EXPECT_EQ(Get("x"), "39");

  // Scratch took the place of a saved value, and is lost. The repeat still knows what it answered.
  Save("x", "5");
  Calculate(WithId("t") + kSquareScratch);
  Restart();
  EXPECT_EQ(Calculate(WithId("t") + kSquareScratch).results(1).text(), "26");
}

TEST_P(RepeatTest, ReceiptsExpire) {
  Create("field QQ");
  Save("x", "3");
  const auto square = [&] { Calculate(WithId("r") + Saving("x", "x*x")); };
  square();
  Advance(server::Receipts::kLifetime - 1s);
  Restart();  // A server that stops removes what has expired.
  square();
  EXPECT_EQ(Get("x"), "9");
  Advance(2min);
  Restart();
  square();
  EXPECT_EQ(Get("x"), "81");
}

using ReceiptTest = StoreTest;

TEST_F(ReceiptTest, LargeResultsAreLostButTheChangeIsNotRepeated) {
  Create("field QQ");
  Save("x", "3");
  const std::string request =
      WithId("r") + Saving("x", "x*x") +
      "calculations { expression: '2^9000000' } format { encoding: ENCODING_PACKED }";
  Calculate(request);
  EXPECT_THAT(FailureOf([&] { Calculate(request); }),
              IsFailure(grpc::ALREADY_EXISTS, v1::REASON_RESULTS_LOST, ""));
  EXPECT_EQ(Get("x"), "9");
  EXPECT_THAT(FailureOf([&] { Calculate(WithId(std::string(37, 'r'))); }), IsInvalid("request_id"));
}

TEST_F(ReceiptTest, MemoryIsBoundedAndTheWindowShrinksToMatch) {
  using server::Receipts;
  server::Store store(server::sql::OpenInMemory(), options.clock);
  Receipts receipts(options, store);
  const auto receipt = [&](std::size_t number, std::string results = "") {
    return server::Store::Receipt{"ada", std::to_string(number), "digest",
                                  options.clock() + Receipts::kLifetime, std::move(results)};
  };
  constexpr std::size_t kLarge = Receipts::kMostResultBytes / Receipts::kLargestResults + 1;
  for (std::size_t i = 0; i < Receipts::kMostHeld; ++i) {
    receipts.Hold(receipt(i, std::string(i < kLarge ? Receipts::kLargestResults : 0, 'x')), false);
  }
  EXPECT_EQ(receipts.Find(receipt(0), false).value().results.size(), 0);
  EXPECT_EQ(receipts.Find(receipt(1), false).value().results.size(), Receipts::kLargestResults);
  server::Store::Receipt foreign = receipt(1);
  foreign.owner = "bob";
  EXPECT_FALSE(receipts.Holds(foreign));
  EXPECT_EQ(receipts.RetryWindow(), 4min);

  Advance(10s);
  receipts.Hold(receipt(Receipts::kMostHeld), false);
  EXPECT_FALSE(receipts.Holds(receipt(0)));
  EXPECT_EQ(receipts.RetryWindow(), 5s);
  Advance(1h);
  receipts.ForgetExpired();
  EXPECT_FALSE(receipts.Holds(receipt(Receipts::kMostHeld)));
  EXPECT_EQ(receipts.RetryWindow(), 4min);
}

}  // namespace
}  // namespace belvedere::test
