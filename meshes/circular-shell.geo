// A circle, for a cylindrical shell, inside a wider one. Metres.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 0.05, far = 0.1 ];
Circle(1) = {0, 0, 0, radius}; Circle(2) = {0, 0, 0, far};
Curve Loop(1) = {1}; Plane Surface(1) = {1};
Curve Loop(11) = {2}; Curve Loop(12) = {1}; Plane Surface(2) = {11, 12};
Physical Surface("inside") = {1};
Physical Surface("outside") = {2};
Physical Curve("shell") = {1};
Physical Curve("far") = {2};
