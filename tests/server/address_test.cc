#include "server/rpc/address.h"

#include <gtest/gtest.h>

#include <stdexcept>
#include <system_error>

#include "tests/support/sandbox.h"

namespace belvedere::server {
namespace {

TEST(Address, ReadsHostAndPort) {
  EXPECT_EQ(Address::Parse("127.0.0.1:65535").ToString(), "127.0.0.1:65535");
  EXPECT_EQ(Address::Parse("localhost:0").ToString(), "127.0.0.1:0");
  EXPECT_EQ(Address::Parse("[::1]:80").ToString(), "[::1]:80");
}

TEST(Address, RefusesAnythingElse) {
  for (const char* text : {"", "80", ":80", "127.0.0.1", "127.0.0.1:", "127.0.0.1:65536",
                           "127.0.0.1:-1", "127.0.0.1:8x", "::1:80", "[127.0.0.1]:80", "name:80"}) {
    EXPECT_THROW(Address::Parse(text), std::invalid_argument) << text;
  }
}

TEST(Address, KnowsLoopback) {
  for (const char* text : {"127.0.0.1:1", "127.9.9.9:1", "[::1]:1", "localhost:1"}) {
    EXPECT_TRUE(Address::Parse(text).IsLoopback()) << text;
  }
  for (const char* text : {"0.0.0.0:1", "[::]:1", "192.0.2.127:1"}) {
    EXPECT_FALSE(Address::Parse(text).IsLoopback()) << text;
  }
}

TEST(Address, SeesThatAPortIsTaken) {
  const test::DeadPort port;
  EXPECT_THROW(Address::Parse(port.address()).CheckAvailable(), std::system_error);
  EXPECT_NO_THROW(Address::Parse("127.0.0.1:0").CheckAvailable());
}

}  // namespace
}  // namespace belvedere::server
