// The ring inner < r < outer. Metres.
SetFactory("OpenCASCADE");
DefineConstant[ inner = 0.01, outer = 0.02 ];
Circle(1) = {0, 0, 0, inner}; Circle(2) = {0, 0, 0, outer};
Curve Loop(1) = {2}; Curve Loop(2) = {1}; Plane Surface(1) = {1, 2};
Physical Surface("layer") = {1};
Physical Curve("inner_face") = {1};
Physical Curve("outer_face") = {2};
