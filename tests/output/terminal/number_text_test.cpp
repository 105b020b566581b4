#include "output/terminal/number_text.h"

#include <gtest/gtest.h>

#include <random>

namespace eddy2d {
namespace {

std::string shown(Complex number, std::optional<double> error) {
  const RoundedValue text = rounded({"", "", "", number, number.imag() != 0, error, true, {}});
  return text.value + " | " + text.error;
}

TEST(NumberText, ValuesEndAtTheFirstDigitOfTheirError) {
  EXPECT_EQ(shown(0.4036878, 2.1e-5), "0.40369 | 3e-5");
  EXPECT_EQ(shown(23324489.7, 310), "2.33245e7 | 4e2");
  EXPECT_EQ(shown({1.70679e-5, -5.37963e-6}, 2e-9), "1.7068e-5 - j0.5380e-5 | 3e-9");
  EXPECT_EQ(shown(0.99996, 2e-4), "1.0000 | 3e-4");
  EXPECT_EQ(shown(-3e-9, 1.5e-6), "0 | 2e-6");
  EXPECT_EQ(shown(0, 0), "0 | 0");
  EXPECT_EQ(shown(1.23456789, {}), "1.234568 | ");
}

TEST(NumberText, TheBarThatIsShownHoldsTheBarThatWasComputed) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int i = 0; i < 2000; ++i) {
    const double size = std::pow(10.0, 15 * uniform(random));
    const double number = size * uniform(random);
    const double error = size * std::pow(10.0, 5 * uniform(random) - 4);
    const RoundedValue text = rounded({"", "", "", number, false, error, true, {}});
    // The margin is for reading the decimals back.
    ASSERT_LE(std::abs(std::stod(text.value) - number) + error, (1 + 1e-6) * std::stod(text.error))
        << text.value;
    // At worst 9.5 steps of error and half a step of rounding are shown as 20.
    ASSERT_LE(std::stod(text.error), 20 / 9.5 * error) << text.value;
  }
}

}  // namespace
}  // namespace eddy2d
