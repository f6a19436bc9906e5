// Reads certificates and keys, and checks them, since gRPC would only say that it has failed.
// A Failure names the file, and never shows what is in it.
#pragma once

#include <string>

namespace belvedere::cli {

std::string ReadCertificates(const std::string& path);

// The private key of the first of `certificates`.
std::string ReadKey(const std::string& path, const std::string& certificates);

}  // namespace belvedere::cli
