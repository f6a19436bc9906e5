#include "client/cli/pem.h"

#include <openssl/pem.h>
#include <openssl/x509.h>

#include <memory>

#include "client/cli/failure.h"
#include "client/cli/text_file.h"

namespace belvedere::cli {
namespace {

// The first object in the text that `read` takes, or null. It never asks for a password.
template <class Object, class Read>
std::unique_ptr<Object, void (*)(Object*)> ParsePem(const std::string& text, Read read,
                                                    void (*release)(Object*)) {
  const std::unique_ptr<BIO, int (*)(BIO*)> bytes(
      BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  pem_password_cb* const no_password = [](char*, int, int, void*) { return -1; };
  return {read(bytes.get(), nullptr, no_password, nullptr), release};
}

}  // namespace

std::string ReadCertificates(const std::string& path) {
  std::string text = ReadSettings(path);
  if (!ParsePem(text, PEM_read_bio_X509, X509_free))
    Refuse(path, "it holds no certificate in PEM form");
  return text;
}

std::string ReadKey(const std::string& path, const std::string& certificates) {
  std::string text = ReadSettings(path);
  const auto key = ParsePem(text, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key) Refuse(path, "it holds no unencrypted private key in PEM form");
  if (X509_check_private_key(ParsePem(certificates, PEM_read_bio_X509, X509_free).get(),
                             key.get()) != 1) {
    Refuse(path, "it is not the key of the certificate");
  }
  return text;
}

}  // namespace belvedere::cli
