#pragma once

#include <string>

#include "output/report/pictures.h"
#include "study/results.h"

namespace eddy2d {

/// The least and the greatest value that a setting has in a study.
struct Span {
  double least = infinity;
  double greatest = -infinity;
};

/// What the report says of the settings that a sweep may change.
struct ReportedSettings {
  explicit ReportedSettings(const std::vector<Case>& cases);

  Span depth;
  Span tolerance;
};

/// One self-contained page.
std::string report_as_html(const Results& results, const ReportedSettings& settings,
                           const std::vector<Picture>& pictures);

}  // namespace eddy2d
