#include "output/report/packing.h"

#include <vtkBase64Utilities.h>
#include <vtkNew.h>
#include <vtkZLibDataCompressor.h>

namespace eddy2d {
namespace {

/// Higher levels take twice as long, and save a few per cent.
constexpr int deflate_level = 3;

const unsigned char* unsigned_bytes(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}

std::string deflated(std::string_view bytes) {
  const vtkNew<vtkZLibDataCompressor> compressor;
  compressor->SetCompressionLevel(deflate_level);
  std::string result(compressor->GetMaximumCompressionSpace(bytes.size()), '\0');
  result.resize(compressor->Compress(unsigned_bytes(bytes), bytes.size(),
                                     reinterpret_cast<unsigned char*>(result.data()), result.size()));
  return result;
}

}  // namespace

std::string base64(std::string_view bytes) {
  std::string text(4 * (bytes.size() / 3 + 1), '\0');
  text.resize(vtkBase64Utilities::Encode(unsigned_bytes(bytes), bytes.size(),
                                         reinterpret_cast<unsigned char*>(text.data())));
  return text;
}

// The "zigzag" and "varint" forms of Protocol Buffers.
std::string packed(const std::vector<std::int32_t>& numbers, int stride) {
  constexpr std::uint64_t more_follows = 0x80;
  std::string bytes;
  for (long i = 0; i < std::ssize(numbers); ++i) {
    const std::int64_t change = std::int64_t{numbers[i]} - (i >= stride ? numbers[i - stride] : 0);
    auto rest = static_cast<std::uint64_t>(change < 0 ? -2 * change - 1 : 2 * change);
    for (; rest >= more_follows; rest /= more_follows) bytes += static_cast<char>(rest | more_follows);
    bytes += static_cast<char>(rest);
  }
  return base64(deflated(bytes));
}

}  // namespace eddy2d
