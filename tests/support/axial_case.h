#pragma once

#include <string>
#include <vector>

#include "benchmarks/slotted-pole/closed_forms.h"
#include "tests/support/solving.h"

namespace eddy2d {

inline constexpr axial::Substance air{0, 1};
inline constexpr axial::Substance ferrite{0, 500};
inline constexpr axial::Substance copper{5.8e7, 1};
inline constexpr axial::Substance steel{2e6, 2000};

/// The text of an axial case in millimetres that knows the materials above. It is static if the frequency is
/// zero.
std::string axial_case(const std::string& mesh_file, double frequency, const std::string& tables);

/// The tables for a steel region "body" with 1 A/m on the boundary "rim".
inline const std::string steel_in_unit_field =
    "regions.body.material = 'steel'\nboundaries.rim = { type = 'field', h = 1 }\n";

/// Ends a script: all its surfaces are "body", and all their outer curves "rim".
inline const std::string body_and_rim =
    "\nPhysical Surface(\"body\") = Surface{:};\n"
    "Physical Curve(\"rim\") = Abs(CombinedBoundary{ Surface{:}; });\n";

inline const std::string open_cascade = "SetFactory(\"OpenCASCADE\");\n";

/// Solves an axial case on the geometry that a script describes.
ResultPoint solve_axial(const std::string& script, double frequency, const std::string& tables,
                        double tolerance = 1e-3);

/// Checks the flux, the loss and both reluctances of a model in a field of 1 A/m.
void expect_flux(const ResultPoint& point, Complex flux, double frequency, double tolerance);

}  // namespace eddy2d
