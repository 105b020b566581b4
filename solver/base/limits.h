#pragma once

// What input may ask for. Each is far above real use, and is in the table of docs/limits.md.

#include <cstddef>
#include <cstdint>

namespace eddy2d::limits {

constexpr std::uintmax_t text_file_bytes = std::uintmax_t{64} << 20;
constexpr std::uintmax_t mesh_file_bytes = std::uintmax_t{8} << 30;

constexpr int toml_nesting = 32;
constexpr int toml_values = 1'000'000;
constexpr std::size_t key_length = 1000;
constexpr std::size_t text_length = 100'000;  ///< of a TOML string, or a line of a table
constexpr int table_lines = 5'000'000;
constexpr std::size_t table_cells = 50'000'000;

constexpr std::size_t expression_length = 4000;
constexpr int expression_nesting = 200;
constexpr double magnitude = 1e100;  ///< so that products of numbers stay finite
/// For measured data, of which higher powers are taken. Instruments write 9.9e37 for an overload.
constexpr double data_magnitude = 1e30;
constexpr int parameters = 1000;
constexpr int circuit_elements = 1000;
constexpr int strands = 1'000'000;
constexpr int subcircuit_windings = 12;

constexpr std::size_t include_depth = 100;
constexpr std::size_t script_files = 1000;

/// Of a DXF drawing or a FEMM model.
constexpr int drawing_curves = 100'000;  ///< with blocks put in, and crossings cut
constexpr int drawing_faces = 10'000;
constexpr long close_pairs = 5'000'000;  ///< of curves or points that healing has to compare
constexpr int block_nesting = 32;
constexpr int spline_degree = 11;
constexpr int femm_properties = 10'000;  ///< of each kind; also the points of a B-H curve

constexpr int sweep_points = 10'000;
constexpr int output_times = 100'000;
constexpr std::size_t result_rows = 10'000'000;  ///< sweep points times output times
constexpr int unknowns = 50'000'000;

}  // namespace eddy2d::limits
