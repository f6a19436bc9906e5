// Uses each class, function and member of belvedere::core, as release 0.1.0 declared them.
#include <belvedere/contact.h>
#include <belvedere/error.h>
#include <belvedere/import.h>
#include <belvedere/multipoint.h>
#include <belvedere/program.h>
#include <belvedere/scope.h>
#include <belvedere/structure.h>
#include <belvedere/thread_pool.h>
#include <belvedere/tower.h>

#include <future>
#include <iostream>

using namespace belvedere;  // NOLINT(google-build-using-namespace)

namespace {

template <class... Items>
void Show(const char* label, const Items&... items) {
  std::cout << label << ':' << std::boolalpha;
  ((std::cout << ' ' << items), ...);
  std::cout << '\n';
}

// The wording of a message may change, so it is not shown.
void ShowRefusal(const char* label, Reason expected, const std::function<void()>& work) {
  try {
    work();
    Show(label, "not refused");
  } catch (const Error& error) {
    Show(label, error.reason() == expected, '[' + error.limit() + ']');
    if (const std::optional<Position>& at = error.position())
      Show("  at", at->source, at->line, at->column, at->excerpt, at->excerpt_column);
    for (const std::string& level : error.factor()) Show("  factor", level);
  }
}

std::string Levels(const Tower& tower) {
  std::string text;
  for (std::size_t i = 0; i < tower.height(); ++i) text += '[' + tower.PrintLevel(i) + ']';
  return text;
}

std::string Bytes(const Coefficients& packed) {
  std::string text = "width " + std::to_string(packed.width) + ',';
  for (const char byte : packed.data)
    text += ' ' + std::to_string(static_cast<unsigned char>(byte));
  return text;
}

Tower Biquadratic(Plan plan = Plan::kAuto) {
  return Tower::Parse({"tower", "field QQ; root s: s^2 - 2; root t: t^2 - 3"}, plan);
}

void Arithmetic() {
  for (const Plan plan : {Plan::kAuto, Plan::kPlain, Plan::kAccelerated, Plan::kPrimitive}) {
    const Tower tower = Biquadratic(plan);
    const Element x = tower.Calculate({.name = "x", .text = "s + t"});
    const Names names = [&](std::string_view name) -> std::optional<Element> {
      return name == "x" ? std::optional(x) : std::nullopt;
    };
    const Element y = tower.Calculate({"y", "x/3 - 1"}, names);
    Show("operators", tower.plan() == plan, (x + y).Print(), '|', (x - y).Print(), '|',
         (-x).Print(), '|', (x * y).Print(), '|', x.Inverse().Print(), '|', x.Power(-3).Print(),
         x == y, x != y);
  }
  const Tower tower = Biquadratic();
  const Element x = tower.Calculate({"x", "s + t/2"});
  Show("tower", x.tower().characteristic(), tower.height(), tower.degree(), tower.root(1),
       tower.degree(1), Levels(tower));
  const std::vector<Element> operands = {x, x * x};
  for (const Use use : {Use::kStored, Use::kOneShot})
    Show("batch", Multiply(operands, operands, use).at(1).Print());
  Show("invariants", Trace(x * x).Print(), Norm(x).Print(), CharacteristicPolynomial(x * x).Print(),
       '|', MinimalPolynomial(x * x).Print({.variable = "Y"}));

  const std::optional<std::string> note =
      tower.Prepare({.one_shot_products = 10, .stored_products = 10});
  const PlanReport report = tower.Explain(Workload{1, 0});
  Show("plan", note.has_value(), tower.Prepare().has_value(), report.blocks.front().first_level,
       report.memory_bytes < 1U << 30,
       report.setup_seconds + report.product_seconds + report.conversion_seconds >= 0);
}

void Representations() {
  const Tower tower = Biquadratic();
  const Element x = tower.Calculate({"x", "s*t - s/3"});
  for (const Representation representation :
       {Representation::kTriangular, Representation::kAccelerated, Representation::kPrimitive}) {
    const std::string text = x.Print({representation, false, "U"});
    Show("printed", text, tower.Read({"text", text}, representation, "U") == x,
         tower.Unpack(x.Pack(representation), representation) == x);
  }
  const auto& [flat, blocks, elements, roots] = tower.Present(Representation::kPrimitive);
  Show("primitive", Levels(flat), blocks.at(0).level_count, blocks.at(0).degree,
       elements.at(0).Print(), '|', roots.at(0).Print(), '|',
       tower.Read({"text", "T^2"}, Representation::kPrimitive).Print());
  const Presentation accelerated = tower.Present(Representation::kAccelerated, "V");
  Show("accelerated", Levels(accelerated.tower));
  Show("fractions", tower.Unpack({.width = 1, .data = "\x01\xfe", .denominator = "\x03"}).Print());

  const Tower small = Tower::Over("101", Plan::kPlain).Extend("a", 2, {1, {"\x02\x00\x01", 3}, ""});
  const Element a = small.Unpack({1, "\x03\x64", ""});
  Show("residues", Levels(small), a.Print(), '|', a.Print({.signed_residues = true}), '|',
       small.PrintLevel(0, {.signed_residues = true}));
  Show("packed", Bytes(a.Pack()), '|', Bytes(small.PackLevel(0)), '|',
       Bytes(small.MultiplyPacked(a.Pack(), a.Pack())));
  const MonicPolynomial minimal = MinimalPolynomial(a);
  Show("monic", minimal.degree(), Bytes(minimal.Pack()));
}

void Factors() {
  const Tower tower = Tower::Parse({"tower", "field QQ; root a: a^2 - 2; root b: b^2 - 8"});
  const Factorization factorization(tower);
  const std::vector<Element> images = factorization.Reduce(tower.Calculate({"x", "a + b"}));
  for (std::size_t i = 0; i < images.size(); ++i)
    Show("field", Levels(factorization.fields().at(i)), images[i].Print());
  Show("recombined", factorization.Recombine(images).Print());
}

std::string Describe(const Value& value) {
  switch (value.kind()) {
    case Value::Kind::kBoolean:
      return value.boolean() ? "yes" : "no";
    case Value::Kind::kNumber:
      return "number " + value.Print();
    case Value::Kind::kElement:
      return "element " + value.element().Print();
    case Value::Kind::kPolynomial:
      return "constant " + value.coefficients().at(0).Print();
    case Value::Kind::kList:
      return "first " + value.items().at(0).Print({.signed_residues = true});
    default:
      return "a later kind";
  }
}

void Programs() {
  const Tower tower = Tower::Parse({"tower", "field QQ; root a: a^3 - a"});
  EvaluateOptions options;
  options.inputs.emplace("x", tower.Calculate({"x", "2a"}));
  options.inputs.emplace("y", Source{"y", "a + 5"});
  options.paths = true;
  std::uint64_t told = 0;
  options.on_progress = [&](const Statistics& so_far) { told = so_far.passes; };
  options.on_note = [](const std::string& note) { Show("note", note); };
  options.on_case = [](const Case& found) {
    Show("case", Levels(found.tower), Levels(found.path.at(0)));
    if (found.undefined) Show("  undefined", found.undefined->reason() == Reason::kDivisionByZero);
    for (const Value& value : found.values) Show("  value", Describe(value));
  };
  const Statistics statistics = Evaluate(
      {"program", "input x, y; var X; return y == 0, 1/2, 1/x, X + y, [y]"}, tower, options);
  Show("statistics", statistics.passes, statistics.depth, told > 0);

  Evaluate({"program", "field GF(7); root a: a^2 - a; if a == 0 { return 3 }; return 5"},
           Plan::kPlain,
           {.on_case = [](Case found) { Show("combined", found.values.at(0).Print()); },  // NOLINT
            .combine = true});
}

void Imports() {
  const Tower field = Tower::Over("0");
  for (const Dialect dialect : {Dialect::kPlain, Dialect::kSingular})
    Show("dialect", Import({"text", "a2-2"}, field, dialect).files.at(0));
  const auto [files, notes] = Import({"text", "[x(1)^2 - 2, b^2 - x(1)]"}, field);
  Show("imported", files.size(), notes.size(), files.at(0));
  Show("auto", Import({"text", "{a^2 - 2}"}, field, Dialect::kAuto).files.at(0));
}

void ManyPoints() {
  const Tower field = Tower::Over("101");
  const PolynomialRing ring(field, {"x", "y"});
  const std::vector<std::string_view> numbers = {"1", "0",   "0",   "1", "-1",
                                                 "0", "3/5", "0.8", "0", "-1"};
  const std::vector<Scalars> runs = {Scalars::Parse(field, numbers)};
  const PointSet points(ring, runs);
  Show("points", points.size(), points.ring().variables().at(1), ring.field().characteristic(),
       points.Coordinates(3, 1).Print(0), runs[0].field().height(),
       Scalars::Unpack(field, runs[0].Pack(4, 2)).Print(0, {.signed_residues = true}));

  const auto f = MultivariatePolynomial::Parse(ring, {"f", "(x + 2y)^2 - 1"});
  const std::vector<Scalars> coefficients = {f.coefficients()};
  Show("polynomial", f.Print(), '|', f.exponents().size(), f.exponents().back(),
       MultivariatePolynomial::FromTerms(f.ring(), f.exponents(), coefficients)
           .Print({.signed_residues = true}));
  for (const MultipointMethod method :
       {MultipointMethod::kAuto, MultipointMethod::kDirect, MultipointMethod::kNuskenZiegler,
        MultipointMethod::kAmortized}) {
    points.Prepare(2, method);
    const Scalars values = points.Evaluate(f, method);
    Show("values", values.size(), values.Print(1), values.Print(3), points.Evaluate(f).Print(0));
  }
  const std::vector<std::uint32_t> weights = {1, 0};
  Show("vanishing", points.VanishingPolynomial().Print(), '|',
       points.VanishingPolynomial(weights).Print());
}

void Contact() {
  const PolynomialRing plane(Tower::Over("0"), {"z", "x"});
  const CurveBranch branch =
      CurveBranch::Of(MultivariatePolynomial::Parse(plane, {"curve", "(x^2 - z^3)^2 - z^5*x"}));
  Show("branch", branch.characteristic_exponents.at(2), branch.puiseux_exponents.at(1),
       branch.tower.Print());

  const ContactTower tower = ContactTower::Parse({"file", branch.tower.Print()}, Plan::kPlain);
  Show("contact", tower.plan() == Plan::kPlain, tower.height(), tower.degree(), tower.slope(1),
       tower.ramification(1), tower.degree(0), tower.IsSeparable(), tower.IsRegular());
  const std::vector<std::string> slopes = {"3/2", "13/4", "15/2"};
  const std::vector<MultivariatePolynomial> levels = {tower.polynomial(0), tower.polynomial(1)};
  Show("rebuilt", ContactTower(tower.ring(), slopes, levels).Print() == tower.Print());
  const Flattening flattening = tower.Prepare("1/2", 10);
  const Flattening::Block& block = flattening.blocks.at(0);
  Show("flattening", flattening.note.has_value(), block.coordinates.at(0), block.degree,
       block.defect, block.type == FlatteningType::kTrivial, block.type == FlatteningType::kFirst,
       block.type == FlatteningType::kSecond, tower.Prepare("1").blocks.size());

  const ContactElement a = tower.Read({"a", "x^2 - z^3 - z^2*x"});
  const ContactElement square = a.Multiply(a, "1/2");
  Show("element", a.Print(), '|', a.valuation().value(), a.order().has_value(), a.plain_degree(),
       a.tower().height(), a.InitialForm().Print(), '|', (-a + a - a).Print());
  Show("product", square.Print(), '|', square.order().value(), a.Truncate("1/4").Print(), '|',
       a.WithOrder("7/2").Print(), '|', a.WithOrder("4", 2).order().value());
  const ContactElement::Terms terms = tower.Read({"b", "x/z"}, "2").terms();
  Show("terms", tower.FromPolynomial(terms.polynomial, terms.shift, "1").Print(), '|',
       tower.FromPolynomial(tower.polynomial(0)).Print());
  Show("plain", a.ToPlain().Print(), '|',
       tower.FromPlain(tower.Plain().Read({"c", "x^3"})).Print());
  const ContactElement divisor = tower.Read({"d", "x2 + z^6*x"});
  const auto [quotient, remainder] = tower.Read({"e", "x2^2"}).Divide(divisor, "2");
  Show("division", quotient.Print(), '|', remainder.Print(), '|', divisor.PreInverse("2").Print());
}

void Refusals() {
  const Tower tower = Tower::Parse({"tower", "field QQ; root a: a^2 - 1"});
  const auto calculating = [&](const char* text) {
    return [=] { tower.Calculate({"text", text}); };
  };
  ShowRefusal("syntax", Reason::kSyntax, calculating("1 + * 2"));
  ShowRefusal("name", Reason::kUnknownName, calculating("a + unheard_of"));
  ShowRefusal("type", Reason::kType, calculating("a + [1]"));
  ShowRefusal("index", Reason::kIndex, calculating("[a][1]"));
  ShowRefusal("zero", Reason::kDivisionByZero, calculating("1/(a - a)"));
  ShowRefusal("zero divisor", Reason::kZeroDivisor, calculating("1/(a - 1)"));
  ShowRefusal("field", Reason::kInvalidField, [] { Tower::Over("6"); });
  ShowRefusal("tower", Reason::kInvalidTower,
              [] { Tower::Parse({"text", "field QQ; root a: 1"}); });
  ShowRefusal("argument", Reason::kInvalidArgument, [&] { tower.Unpack({2, "odd", ""}); });
  ShowRefusal("primitive", Reason::kNoPrimitiveElement, [] {
    Tower::Parse({"text", "field GF(2); root a: a^2 - a; root b: b^2 - b"})
        .Present(Representation::kPrimitive);
  });
  ShowRefusal("our own", Reason::kLimit, [] {
    Error error(Reason::kLimit, "a message");
    error.set_position({"source", 1, 2, "excerpt", 3});
    error.set_factor({"a"});
    error.set_limit(static_cast<const std::runtime_error&>(error).what());
    throw Error(error);
  });
}

class Inline final : public Executor {
 public:
  std::size_t concurrency() const override { return 2; }
  void Offer(std::function<void()> task) override { task(); }
};

void Scopes() {
  {
    const Scope scope({.limits = {.max_degree = 2,
                                  .max_height = 9,
                                  .max_prime_bits = 64,
                                  .max_coefficient_bits = 999,
                                  .max_nesting = 9,
                                  .max_call_depth = 9,
                                  .max_steps = 9999,
                                  .max_memory = 1U << 30}});
    ShowRefusal("limit", Reason::kLimit, [] { Biquadratic(); });
  }
  {
    const Scope scope({.cancelled = [] { return true; }});
    try {
      Evaluate({"program", "field QQ; while true { }"}, Plan::kAuto,
               {.on_case = [](const Case&) {}});
    } catch (const Error& error) {
      Show("cancelled", error.reason() == Reason::kCancelled);
    }
  }
  ThreadPool pool(2, 4);
  std::promise<std::size_t> submitted;
  const bool queued = pool.Submit([&] { submitted.set_value(pool.concurrency()); });
  Show("pool", queued, submitted.get_future().get());
  pool.Offer([] {});
  Inline own;
  for (Executor* executor : {static_cast<Executor*>(&pool), static_cast<Executor*>(&own)}) {
    const Scope scope(Scope::Options{Limits(), nullptr, executor, true});
    const Element x = Biquadratic().Calculate({"x", "(s + t)^5"});
    Show("executor", x.Print(), scope.memory() > 0);
  }
}

}  // namespace

int main() {
  Arithmetic();
  Representations();
  Factors();
  Programs();
  Imports();
  ManyPoints();
  Contact();
  Refusals();
  Scopes();
}
