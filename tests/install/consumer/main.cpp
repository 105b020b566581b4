// Prints the loss in a slotted pole for each slot count on the command line, after the case file.

#include <eddy2d/eddy2d.h>

#include <iostream>

int main(int argc, char** argv) try {
  eddy2d::Simulation pole(argc > 1 ? argv[1] : "slots.toml");
  pole.set_tolerance(1e-5);
  for (int i = 2; i < argc; ++i) {
    pole.set("slots", std::stod(argv[i]));
    const eddy2d::Answer answer = pole.solve().points.front();
    std::cout << argv[i] << " slots: " << answer["total.loss"].value.real() << " W\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
