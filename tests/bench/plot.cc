#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "tests/bench/driver.h"

namespace belvedere::bench {

std::string Plot(const Curves& curves) {
  constexpr int kLeft = 70;
  constexpr int kRight = 560;
  constexpr int kTop = 40;
  constexpr int kBottom = 440;
  // From degree 2^2 to 2^16, and from 10 ns to 100 s.
  const auto x = [](double degree) {
    return kLeft + (std::log2(degree) - 2) / 14 * (kRight - kLeft);
  };
  const auto y = [](double seconds) {
    return kBottom - (std::log10(seconds) + 8) / 10 * (kBottom - kTop);
  };
  std::ostringstream svg;
  svg.precision(4);
  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='820' height='490' "
         "font-family='sans-serif' font-size='13'>\n"
      << "<rect width='820' height='490' fill='white'/>\n"
      << "<text x='" << kLeft
      << "' y='24' font-size='15'>One product in a dense tower of quadratic levels</text>\n"
      << "<text x='" << (kLeft + kRight) / 2 << "' y='480' text-anchor='middle'>degree</text>\n";
  const std::array decades = {"10 ns", "100 ns", "1 µs", "10 µs", "100 µs", "1 ms",
                              "10 ms", "100 ms", "1 s",  "10 s",  "100 s"};
  for (std::size_t i = 0; i < decades.size(); ++i) {
    const double at = y(std::pow(10, static_cast<double>(i) - 8));
    svg << "<path d='M" << kLeft << " " << at << "H" << kRight << "' stroke='#ddd'/><text x='"
        << kLeft - 8 << "' y='" << at + 4 << "' text-anchor='end'>" << decades.at(i) << "</text>\n";
  }
  for (int degree = 4; degree <= 65536; degree *= 4) {
    svg << "<path d='M" << x(degree) << " " << kTop << "V" << kBottom
        << "' stroke='#ddd'/><text x='" << x(degree) << "' y='" << kBottom + 18
        << "' text-anchor='middle'>" << degree << "</text>\n";
  }
  // Okabe and Ito's colours, which remain distinct to the colour-blind.
  const std::array colours = {"#0072b2", "#d55e00", "#009e73", "#000000",
                              "#cc79a7", "#e69f00", "#56b4e9"};
  std::size_t index = 0;
  for (const auto& [name, points] : curves) {
    std::ostringstream style;
    style << "' fill='none' stroke='" << colours.at(index % colours.size()) << "' stroke-width='"
          << (name.starts_with("Belvedere") ? 3.5 : 1.5)
          << (name.ends_with("no tower") ? "' stroke-dasharray='6 4" : "") << "'/>";
    svg << "<polyline points='";
    for (const auto& [degree, seconds] : points)
      svg << x(static_cast<double>(degree)) << "," << y(seconds) << " ";
    const std::size_t legend = kTop + 20 + 24 * index++;
    svg << style.str() << "\n<path d='M" << kRight + 20 << " " << legend << "h30" << style.str()
        << "<text x='" << kRight + 58 << "' y='" << legend + 4 << "'>" << name << "</text>\n";
  }
  svg << "</svg>\n";
  return svg.str();
}

}  // namespace belvedere::bench
