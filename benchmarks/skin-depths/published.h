#pragma once

// Table 1 of the encyclopedia article "Eddy Currents".

#include <array>

namespace eddy2d {

struct SkinDepthColumn {
  double frequency = 0;
  double unit = 0;        ///< in m
  double last_digit = 0;  ///< in that unit
};

inline constexpr std::array<SkinDepthColumn, 4> skin_depth_columns{
    {{60, 1e-2, 0.01}, {1e3, 1e-3, 0.01}, {1e6, 1e-3, 0.001}, {3e9, 1e-6, 0.01}}};

struct SkinDepthRow {
  const char* material = "";
  std::array<double, 4> depths{};  ///< zero where the table gives none
};

inline constexpr std::array<SkinDepthRow, 13> published_skin_depths{{
    {"silver", {0.83, 2.03, 0.064, 1.17}},
    {"copper", {0.85, 2.09, 0.066, 1.21}},
    {"gold", {0.97, 2.37, 0.075, 1.37}},
    {"chromium", {1.05, 2.58, 0.082, 1.49}},
    {"aluminum", {1.09, 2.67, 0.085, 1.54}},
    {"zinc", {1.51, 3.69, 0.117, 2.13}},
    {"brass", {1.63, 3.99, 0.126, 2.30}},
    {"nickel", {0.18, 0.44, 0.014, 0.25}},
    {"magnetic_iron", {0.15, 0.36, 0.011, 0.21}},
    {"tin", {2.20, 5.40, 0.171, 3.12}},
    {"mumetal", {0.04, 0.09, 0.003, 0.05}},
    {"graphite", {20.55, 50.33, 1.592, 29.06}},
    {"sea_water", {2905.76, 7117.63, 225.079, 0}},
}};

}  // namespace eddy2d
