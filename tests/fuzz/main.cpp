// libFuzzer's entry. The environment variable EDDY2D_FUZZ_TARGET names the parser.

#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("EDDY2D_FUZZ_TARGET");
  eddy2d::try_parser(target == nullptr ? "case" : target, {data, data + size});
  return 0;
}
