// The strip inner < x < outer, 0 < y < length: a flat layer, or the wall of a tube. Metres.
DefineConstant[ inner = 0.01, outer = 0.02, length = 0.1 ];
Point(1) = {inner, 0, 0}; Point(2) = {outer, 0, 0}; Point(3) = {outer, length, 0}; Point(4) = {inner, length, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Surface("layer") = {1};
Physical Curve("start") = {1};
Physical Curve("outer_face") = {2};
Physical Curve("end") = {3};
Physical Curve("inner_face") = {4};
