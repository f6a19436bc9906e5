// The options of the commands.
#pragma once

#include <CLI/CLI.hpp>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/connection_flags.h"
#include "client/command/context/arguments.h"

namespace belvedere::command {

inline constexpr const char* kLimitGroup = "Limits (without --server)";

// Each member gives a command a group of options, which write to an Arguments.
class Declare {
 public:
  Declare(CLI::App& app, Arguments& arguments) : app_(app), arguments_(arguments) {}

  void TowerFile() {
    app_.add_option("-t,--tower", arguments_.tower_file,
                    "A file of `field` and `root` lines, a program, or a printed case")
        ->type_name("FILE");
  }

  void Session() {
    app_.add_option("--session", arguments_.session_id, "A session on the server, in place of -t")
        ->type_name("NAME")
        ->excludes("--tower");
  }

  void Pasted() {
    Field("QQ, GF(p) or GF(p^n, a), for a printed case, or a list from another system");
    Choice("--dialect", arguments_.dialect,
           {{"auto", v1::DIALECT_AUTO},
            {"plain", v1::DIALECT_PLAIN},
            {"singular", v1::DIALECT_SINGULAR}},
           "Whether 2b3 is 2*b3, or Singular's 2*b^3");
    Number("--component", arguments_.component, 1, "Which of several cases or lists");
    app_.get_option("--dialect")->needs("--field");
  }

  void Tower() {
    TowerFile();
    Pasted();
    Session();
    app_.get_option("--session")->excludes("--field", "--component");
  }

  // For a command that needs no tower.
  void TowerOrField() {
    Tower();
    app_.get_option("--field")->description("QQ (the default), GF(p) or GF(p^n, a)");
    for (const char* flag : {"--dialect", "--component"}) app_.get_option(flag)->needs("--tower");
  }

  // Follows Tower, for a command that takes a tower, a polynomial or both.
  void FieldOfPolynomial() {
    app_.get_option("--field")->description(
        "QQ (the default), GF(p) or GF(p^n, a): of POLY, or of a printed case or a list in -t");
  }

  void PointsFile() {
    app_.add_option("--points", arguments_.points_file,
                    "A table of points, whose header names the variables")
        ->type_name("FILE");
  }

  void Points() {
    Field("The field of the points: QQ, or GF(p)");
    PointsFile();
    app_.add_option("--session", arguments_.session_id,
                    "A session that holds the points, in place of these")
        ->type_name("NAME")
        ->excludes("--field", "--points");
  }

  void Polynomial() {
    app_.add_option("--poly", arguments_.polynomial_file, "A file with the polynomial")
        ->type_name("FILE");
  }

  void Method() {
    Choice("--method", arguments_.method,
           {{"auto", v1::MULTIPOINT_METHOD_AUTO},
            {"direct", v1::MULTIPOINT_METHOD_DIRECT},
            {"nusken-ziegler", v1::MULTIPOINT_METHOD_NUSKEN_ZIEGLER},
            {"amortized", v1::MULTIPOINT_METHOD_AMORTIZED}},
           "How to evaluate; it never changes a value");
  }

  void Weights() {
    app_.add_option("--weights", arguments_.weights,
                    "Of the variables, in the order of the header; 0 leaves one out")
        ->type_name("N,N,...");
  }

  // Follows TowerFile, Pasted and Workload, as the alternative to them.
  void PointsInstead() {
    PointsFile();
    app_.get_option("--field")->description(
        "QQ or GF(p), for points or a list of polynomials from another system");
    Method();
    cli::AddNumber(app_, "--degree", arguments_.degree, 1, std::numeric_limits<std::int32_t>::max(),
                   "Precompute now for polynomials of this total degree");
    for (const char* flag : {"--method", "--degree"}) app_.get_option(flag)->needs("--points");
    app_.get_option("--points")->excludes("--tower", "--one-shot-products", "--stored-products");
  }

  // Follows PointsInstead.
  void ContactInstead() {
    app_.add_option("--contact", arguments_.contact_file, "A file of `series` and `contact` lines")
        ->type_name("FILE")
        ->excludes("--tower", "--field", "--component", "--points", "--one-shot-products",
                   "--stored-products");
  }

  void ContactTower() {
    TowerFile();
    Session();
    app_.get_option("--tower")->description("A file of `field`, `series` and `contact` lines");
  }

  void Precision() {
    app_.add_option("--precision", arguments_.precision, "The relative precision, such as 1/4")
        ->type_name("RHO")
        ->check([](const std::string& word) { return word.empty() ? "it is empty" : ""; });
  }

  void Curve() {
    Field("QQ, or GF(p)");
    app_.add_option("--series", arguments_.series, "The name of z")->type_name("NAME");
    app_.add_option("--var", arguments_.variable, "The name of x, and the stem of x1, x2, ...")
        ->type_name("NAME");
  }

  void Keep() {
    Repeated("--keep", arguments_.keep, "NAME",
             "Store a result in the session; the n-th --keep takes the n-th result")
        ->needs("--session");
    app_.add_flag("--scratch", arguments_.scratch, "Keep it only as long as the server has room")
        ->needs("--keep");
  }

  void Inputs() {
    Repeated("--input", arguments_.inputs, "NAME=EXPR", "The value of an `input` of the program");
    Repeated("--stored-input", arguments_.stored_inputs, "NAME=VALUE",
             "The same, from a value of the session")
        ->needs("--session");
  }

  void Representations() {
    Representation("--from", arguments_.from, arguments_.from_factors,
                   "The representation of the expressions");
    Representation("--to", arguments_.to, arguments_.to_factors,
                   "The representation of the results");
  }

  void Combine() {
    app_.add_flag("--combine", arguments_.combine,
                  "Join the cases into one value over the whole tower");
    app_.add_flag("--tree", arguments_.tree, "Draw how the tower split")->excludes("--combine");
  }

  // Follows Combine.
  void Solutions() {
    Choice("--solutions", arguments_.solutions,
           {{"real", v1::SOLUTIONS_REAL}, {"complex", v1::SOLUTIONS_COMPLEX}},
           "Run at each such solution in turn, with every root chosen");
    app_.get_option("--solutions")->excludes("--combine", "--tree");
  }

  void Digits() {
    Number("--digits", arguments_.digits, 1, "Print decimals, with this many significant digits");
  }

  void Accelerated() {
    app_.add_flag("--accelerated", arguments_.accelerated,
                  "Give the accelerated representation: an element for each run of levels");
  }

  void Variable() {
    app_.add_option("--var", arguments_.variable, "The name of T, and the stem of T1, T2, ...")
        ->type_name("NAME");
  }

  void Signed() {
    app_.add_flag("--signed", arguments_.signed_residues, "Print residues in (-p/2, p/2]");
  }

  void Workload() {
    Number("--one-shot-products", arguments_.one_shot_products, 0,
           "Expected products with operands and result in the roots");
    Number("--stored-products", arguments_.stored_products, 0,
           "Expected products whose results feed later ones");
  }

  void Ttl() {
    Number("--ttl", arguments_.ttl_seconds, 1, "Idle seconds after which it ends (default 3600)");
  }

  void Common() {
    app_.add_flag("--json", arguments_.json, "Print the result as JSON");
    Choice("--plan", arguments_.plan,
           {{"auto", v1::PLAN_AUTO},
            {"plain", v1::PLAN_PLAIN},
            {"accelerated", v1::PLAN_ACCELERATED},
            {"primitive", v1::PLAN_PRIMITIVE}},
           "How to compute; it never changes a value");
    cli::AddConnectionFlags(app_, arguments_.connection);
    for (const server::LimitFlag& limit : server::LimitFlags(arguments_.service)) {
      cli::AddNumber(app_, limit.flag, *limit.value, 1, limit.largest, std::string(limit.help))
          ->capture_default_str()
          ->group(kLimitGroup);
    }
  }

 private:
  void Field(const std::string& help) {
    app_.add_option("--field", arguments_.field, help)->type_name("F");
  }

  template <class Enum>
  using Choices = std::vector<std::pair<std::string, Enum>>;

  template <class Enum>
  void Choice(const std::string& flag, Enum& target, const Choices<Enum>& choices,
              const std::string& help) {
    std::string names;
    for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
    const auto set = [=, &target](const std::string& word) {
      const auto found = std::ranges::find(choices, word, &Choices<Enum>::value_type::first);
      if (found == choices.end()) cli::WrongUsage(flag + " takes one of " + names);
      target = found->second;
    };
    app_.add_option_function<std::string>(flag, set, help)->type_name(names);
  }

  // Images in the fields of the tower are triangular there.
  void Representation(const std::string& flag, v1::Representation& target, bool& factors,
                      const std::string& help) {
    Choice(flag, target,
           {{"triangular", v1::REPRESENTATION_TRIANGULAR},
            {"accelerated", v1::REPRESENTATION_ACCELERATED},
            {"primitive", v1::REPRESENTATION_PRIMITIVE},
            {"factors", v1::REPRESENTATION_TRIANGULAR}},
           help);
    app_.get_option(flag)->each(
        [&factors](const std::string& word) { factors = word == "factors"; });
  }

  CLI::Option* Repeated(const std::string& flag, std::vector<std::string>& target,
                        const std::string& value_name, const std::string& help) {
    return app_.add_option(flag, target, help)->type_name(value_name)->allow_extra_args(false);
  }

  void Number(const std::string& flag, std::uint64_t& target, std::uint64_t least,
              const std::string& help) {
    cli::AddNumber(app_, flag, target, least, std::numeric_limits<std::int64_t>::max(), help);
  }

  CLI::App& app_;
  Arguments& arguments_;
};

}  // namespace belvedere::command
