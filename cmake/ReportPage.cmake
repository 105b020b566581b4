# Builds the report's style sheet and script into the solver, so that a page needs no other file.

set(page ${PROJECT_SOURCE_DIR}/solver/output/report/page)
set(scripts unpack.js raster.js colours.js tip.js maps.js viewer.js charts.js)
list(TRANSFORM scripts PREPEND ${page}/)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts} ${page}/report.css ${page}/controls.html)

file(READ ${page}/report.css page_style)
file(READ ${page}/controls.html page_controls)
set(page_script "\n'use strict';\n")
foreach(script IN LISTS scripts)
  file(READ ${script} text)
  string(APPEND page_script "${text}")
endforeach()
string(SHA256 page_digest "${page_script}")
string(REGEX REPLACE "(..)" "\\\\x\\1" page_digest ${page_digest})

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/report_page.cpp @ONLY CONTENT [[
#include "output/report/page.h"

namespace eddy2d::page {

const std::string_view style = R"page(@page_style@)page";
const std::string_view controls = R"page(@page_controls@)page";
const std::string_view script = R"page(@page_script@)page";
const std::string_view script_digest("@page_digest@", 32);

}  // namespace eddy2d::page
]])
target_sources(eddy2d_solver PRIVATE ${PROJECT_BINARY_DIR}/report_page.cpp)
