// TLS, client certificates and token files.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>
#include <string>

#include "tests/e2e/server_process.h"

namespace belvedere::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kToken = "0123456789abcdef-secret";

class SecurityTest : public testing::Test {
 protected:
  // Writes NAME.pem and NAME.key. An authority has no signer.
  void Certify(const std::string& name, const std::string& signer = "") const {
    Words words = {BELVEDERE_OPENSSL,
                   "req",
                   "-x509",
                   "-newkey",
                   "ec",
                   "-pkeyopt",
                   "ec_paramgen_curve:prime256v1",
                   "-noenc",
                   "-subj",
                   "/CN=" + name,
                   "-keyout",
                   Key(name),
                   "-out",
                   Pem(name)};
    if (!signer.empty())
      words = words + Words{"-addext",  "subjectAltName=IP:127.0.0.1", "-CA", Pem(signer), "-CAkey",
                            Key(signer)};
    Process openssl(words);
    ASSERT_EQ(openssl.Wait(), 0) << openssl.Errors();
  }
  std::string Pem(const std::string& name) const { return folder.Path(name + ".pem"); }
  std::string Key(const std::string& name) const { return folder.Path(name + ".key"); }

  Words Tls() const {
    Certify("authority");
    Certify("server", "authority");
    return {"--tls-cert", Pem("server"), "--tls-key", Key("server")};
  }

  // The message of a server that must not start.
  std::string Refusal(int status, const Words& flags) const {
    Process server(Words{BELVEDERE_SERVER, "--data-dir", "/dev/null/none"} + flags);
    EXPECT_EQ(server.Wait(), status);
    return server.Errors();
  }

  const Folder folder;
  const Words create = {"session", "create", "s", "-t", folder.Write("t.tower", "field QQ")};
  const Words calculate = {"calc", "--session", "s", "1/2"};
};

TEST_F(SecurityTest, TlsAndATokenFileAsWindowsSavesIt) {
  const std::string tokens = folder.Write(
      "tokens", std::string("\xEF\xBB\xBF# Who may call.\r\n\r\n ada\t") + kToken + " \r\n");
  ServerProcess server(Tls() + Words{"--tokens", tokens});
  const Words trusting = {"--ca-cert", Pem("authority")};
  const Words token = {std::string("BELVEDERE_TOKEN=") + kToken};
  EXPECT_EQ(server.Command(create + trusting, token).Wait(), 0);
  EXPECT_EQ(server
                .Command(calculate + Words{"--token-file",
                                           folder.Write("token", std::string(kToken) + "\r\n")},
                         {"BELVEDERE_CA_CERT=" + Pem("authority")})
                .ReadLine(),
            "1/2");

  Process guess = server.Command(calculate + trusting, {"BELVEDERE_TOKEN=wrong-secret"});
  EXPECT_EQ(guess.Wait(), 3);
  EXPECT_THAT(guess.Errors(), HasSubstr("does not know the token"));
  Certify("stranger");
  EXPECT_EQ(server.Command(calculate + Words{"--ca-cert", Pem("stranger")}, token).Wait(), 3);
  EXPECT_EQ(server.Command(calculate, token).Wait(), 3);
  EXPECT_EQ(Process({BELVEDERE_SERVER, "--probe", "--listen", server.address, "--tls-cert",
                     Pem("server")})
                .Wait(),
            0);

  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_THAT(server.process.Errors(),
              testing::AllOf(HasSubstr(R"("identity":"ada")"), HasSubstr("UNAUTHENTICATED"),
                             Not(HasSubstr("secret"))));
}

TEST_F(SecurityTest, TheProbeWantsAHandshake) {
  const Words tls = Tls();
  const auto probe = [&](const std::string& address) {
    return Process(Words{BELVEDERE_SERVER, "--probe", "--listen", address} + tls).Wait();
  };
  const ServerProcess mutual(tls + Words{"--tls-client-ca", Pem("authority")});
  EXPECT_EQ(probe(mutual.address), 0);
  // The system still completes connections to it.
  kill(mutual.process.id(), SIGSTOP);
  EXPECT_EQ(probe(mutual.address), 1);
}

TEST_F(SecurityTest, GrpcsTracesDoNotReachTheLog) {
  Process server({BELVEDERE_SERVER, "--listen", "127.0.0.1:0", "--data-dir", folder.Path("data"),
                  "--tokens", folder.Write("tokens", std::string("ada ") + kToken)},
                 {"GRPC_TRACE=all", "GRPC_VERBOSITY=debug"});
  const std::string line = server.ReadLine();
  EXPECT_EQ(
      Process({BELVEDERE_COMMAND, "session", "list", "--server", line.substr(line.rfind(' ') + 1)},
              {std::string("BELVEDERE_TOKEN=") + kToken})
          .Wait(),
      0);
  EXPECT_EQ(server.Stop(SIGTERM), 0);
  EXPECT_THAT(server.Errors(), testing::AllOf(HasSubstr("ListSessions"), Not(HasSubstr("secret"))));
}

TEST_F(SecurityTest, AClientCertificateIsAnIdentity) {
  ServerProcess server(Tls() + Words{"--tls-client-ca", Pem("authority")});
  const auto as = [&](const std::string& name) {
    return Words{"--ca-cert",    Pem("authority"), "--client-cert",   Pem(name),
                 "--client-key", Key(name),        "--retry-seconds", "0"};
  };
  Certify("ada", "authority");
  Certify("ben \"b\"", "authority");
  EXPECT_EQ(server.Command(create + as("ada")).Wait(), 0);
  EXPECT_EQ(server.Command(calculate + as("ada")).ReadLine(), "1/2");
  Process other = server.Command(calculate + as("ben \"b\""));
  EXPECT_EQ(other.Wait(), 1);
  EXPECT_THAT(other.Errors(), HasSubstr("there is no session"));

  Certify("ada");  // The same name, which nobody vouches for.
  EXPECT_EQ(server.Command(calculate + as("ada")).Wait(), 3);
  EXPECT_EQ(server.Command(calculate + Words{"--ca-cert", Pem("authority"), "--retry-seconds", "0"})
                .Wait(),
            3);
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_THAT(server.process.Errors(), HasSubstr(R"("identity":"ben \u0022b\u0022")"));
}

// The store cannot be opened, so none of these servers ever listens.
TEST_F(SecurityTest, BeyondLoopbackItNeedsEncryptionAndAuthentication) {
  const Words everywhere = {"--listen", "0.0.0.0:0"};
  const Words tokens = {"--tokens", folder.Write("tokens", std::string("ada ") + kToken)};
  const Words tls = Tls();
  for (const Words& flags :
       {everywhere, everywhere + tokens, everywhere + tls, Words{"--metrics", "0.0.0.0:0"}}) {
    EXPECT_THAT(Refusal(2, flags), HasSubstr("--insecure allows it"));
  }
  for (const Words& flags :
       {Words{"--insecure"}, tls + tokens, tls + Words{"--tls-client-ca", Pem("authority")}}) {
    EXPECT_THAT(Refusal(1, everywhere + flags), HasSubstr("cannot open /dev/null/none"));
  }
}

TEST_F(SecurityTest, AFaultyFileIsNamedAndNotShown) {
  const auto tokens = [&](const std::string& text) {
    return Refusal(1, {"--tokens", folder.Write("tokens", text)});
  };
  const std::string line = std::string("ada ") + kToken + '\n';
  EXPECT_THAT(tokens("# Nobody.\n"), HasSubstr("tokens: it holds no token"));
  EXPECT_THAT(
      tokens(line + kToken),
      testing::AllOf(HasSubstr("tokens:2: expected a name and a token"), Not(HasSubstr("secret"))));
  EXPECT_THAT(tokens("ada 0123456789abcde"), HasSubstr("tokens:1: a token needs at least 16"));
  EXPECT_THAT(tokens(line + "ben " + kToken),
              HasSubstr("tokens:2: an earlier line has the same token"));
  EXPECT_THAT(Refusal(2, {"--tokens", ""}), HasSubstr("it is empty"));

  Tls();
  EXPECT_THAT(Refusal(2, {"--tls-cert", Pem("server")}), HasSubstr("go together"));
  EXPECT_THAT(Refusal(1, {"--tls-cert", Key("server"), "--tls-key", Key("server")}),
              HasSubstr("server.key: it holds no certificate"));
  EXPECT_THAT(Refusal(1, {"--tls-cert", Pem("server"), "--tls-key", Key("authority")}),
              HasSubstr("authority.key: it is not the key"));
}

}  // namespace
}  // namespace belvedere::test
