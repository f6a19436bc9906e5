#include <belvedere/client.h>

#include <iostream>

int main(int /*argc*/, char** argv) {
  belvedere::v1::FactorRequest request;
  request.set_text("field QQ; root a: a^4 - 1");
  std::cout << belvedere::client::Client(argv[1]).Factor(request).fields_size() << '\n';
}
