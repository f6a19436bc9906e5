// A session to put load on: requests to it, and their answers, which are worked out here with plain
// arithmetic.
#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <vector>

#include "belvedere/tower.h"
#include "belvedere/v1/service.pb.h"

namespace belvedere::load {

template <class Request>
struct Question {
  Request request;
  std::vector<std::string> answer;  // See Fingerprints.
};

struct Target {
  // Answers can take long, so only those of some kinds are worked out.
  struct Needs {
    bool products = true;
    bool conversions = true;
    bool programs = true;
  };

  // Multiplications and conversions come in batches of the given size.
  Target(const Tower& tower, const std::string& session_id, std::size_t batch, const Needs& needs,
         std::mt19937_64& random);

  std::string name;
  v1::CreateSessionRequest creation;
  std::vector<Question<v1::MultiplyRequest>> products;
  std::vector<Question<v1::ConvertRequest>> conversions;
  std::vector<Question<v1::EvaluateRequest>> programs;
};

// Dense quadratic levels over GF(2^60 - 93).
Tower RandomTower(std::size_t height, std::mt19937_64& random);

// Strings that are equal exactly if the results are.
std::vector<std::string> Fingerprints(
    const google::protobuf::RepeatedPtrField<v1::Element>& packed);
std::string Fingerprint(const v1::Case& found);

}  // namespace belvedere::load
