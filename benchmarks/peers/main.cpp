// Prints the closed forms and converged values against which compare.py measures each program's error.

#include <fmt/core.h>

#include "benchmarks/switched-cylinder/reference.h"
#include "benchmarks/team30/reference.h"

int main() {
  using namespace eddy2d;
  // Bessel's solution, then values from another finite-element code on graded meshes, good to 2e-5.
  fmt::print("pole 0.48613382048 0.4036878 0.1938278 0.01891948\nteam30");
  for (const Team30Point& row : team30_table) {
    const Team30Point exact = team30_series(row.speed);
    fmt::print(" {} {}", exact.torque, exact.rotor_loss);
  }
  for (const double speed : {90, 900}) {
    fmt::print("\ncylinder{}", speed);
    for (const double time : {0.005, 0.02, 0.05, 0.2}) {
      const auto [field, loss, torque] = SwitchedCylinder{0.05, 3.54e7, speed, 0.1}.at(time);
      fmt::print(" {} {} {} {}", field.x, field.y, loss, torque);
    }
  }
  fmt::print("\n");
}
