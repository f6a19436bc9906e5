// What the command line asks for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "belvedere/v1/multipoint.pb.h"
#include "belvedere/v1/program.pb.h"
#include "belvedere/v1/tower.pb.h"
#include "client/cli/connection.h"
#include "server/options/options.h"

namespace belvedere::command {

class Context;

// Options that a command does not take keep their defaults.
struct Arguments {
  void (*command)(Context&) = nullptr;
  std::vector<std::string> operands;

  cli::ConnectionSettings connection;  // With no server, the service is inside this process,
  server::Options service;             // and has these options.

  std::optional<std::string> tower_file;
  std::optional<std::string> session_id;
  v1::Dialect dialect = v1::DIALECT_UNSPECIFIED;
  std::uint64_t component = 0;  // From 1, or 0 if none is chosen.
  v1::Plan plan = v1::PLAN_UNSPECIFIED;
  std::uint64_t one_shot_products = 0;
  std::uint64_t stored_products = 0;
  std::uint64_t ttl_seconds = 0;  // 0 for the service's default.

  std::optional<std::string> field;
  std::optional<std::string> points_file;
  std::optional<std::string> polynomial_file;
  std::optional<std::string> weights;
  v1::MultipointMethod method = v1::MULTIPOINT_METHOD_UNSPECIFIED;
  std::uint64_t degree = 0;  // The total degree that a session of points is prepared for.

  std::optional<std::string> contact_file;
  std::string precision;
  std::string series;

  std::vector<std::string> inputs;         // NAME=EXPR.
  std::vector<std::string> stored_inputs;  // NAME=VALUE.
  std::vector<std::string> keep;
  bool scratch = false;

  v1::Representation from = v1::REPRESENTATION_UNSPECIFIED;
  v1::Representation to = v1::REPRESENTATION_UNSPECIFIED;
  bool from_factors = false;  // `--from factors`, for which `from` is triangular.
  bool to_factors = false;
  bool accelerated = false;
  bool combine = false;
  bool tree = false;
  std::string variable;  // Of --var.
  bool signed_residues = false;
  std::uint64_t digits = 0;  // 0 for exact values.
  v1::Solutions solutions = v1::SOLUTIONS_UNSPECIFIED;
  bool json = false;
};

}  // namespace belvedere::command
