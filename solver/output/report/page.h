#pragma once

#include <string_view>

/// The files of page/, which cmake/ReportPage.cmake builds in.
namespace eddy2d::page {

extern const std::string_view style;
extern const std::string_view controls;
extern const std::string_view script;
/// The bytes of the script's SHA-256.
extern const std::string_view script_digest;

}  // namespace eddy2d::page
