// An elliptic plate with the footprint of a round probe at its centre. Metres.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 0.002, half_length = 0.02, half_width = 0.006 ];
Circle(1) = {0, 0, 0, radius}; Ellipse(2) = {0, 0, 0, half_length, half_width};
Curve Loop(1) = {1}; Plane Surface(1) = {1};
Curve Loop(11) = {2}; Curve Loop(12) = {1}; Plane Surface(2) = {11, 12};
Physical Surface("footprint") = {1};
Physical Surface("rest") = {2};
