// The strip 0 < x < outer, 0 < y < length, with a shell along x = middle: a flat sheet, or a tube. Metres.
DefineConstant[ middle = 0.02, outer = 0.03, length = 0.1 ];
Point(1) = {0, 0, 0}; Point(2) = {middle, 0, 0}; Point(3) = {outer, 0, 0};
Point(4) = {0, length, 0}; Point(5) = {middle, length, 0}; Point(6) = {outer, length, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6};
Line(5) = {1, 4}; Line(6) = {2, 5}; Line(7) = {3, 6};
Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2};
Physical Surface("inside") = {1};
Physical Surface("outside") = {2};
Physical Curve("inner_face") = {5};
Physical Curve("shell") = {6};
Physical Curve("outer_face") = {7};
Physical Curve("start") = {1, 2};
Physical Curve("end") = {3, 4};
