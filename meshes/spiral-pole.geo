// Round pole with one spiral cut from near its centre to its rim, as in a wound tape. Millimetres.
// The spiral is a chain of half circles about two alternating centres.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 2.5, pitch = 0.7, cut_width = 0.03 ];
half_turns = Ceil(2 * radius / pitch) + 1;
Point(1) = {-pitch / 4, 0, 0}; Point(2) = {pitch / 4, 0, 0};
For wall In {0:1}
  n = 1000 * (wall + 1); offset = (wall - 0.5) * cut_width;
  Point(n) = {pitch / 4 + offset, 0, 0};
  For k In {0:half_turns - 1}
    centre = 1 + k % 2; side = 1 - 2 * (k % 2); r = (k + 1) * pitch / 2 + offset; i = n + 2 * k;
    Point(i + 1) = {-side * pitch / 4, side * r, 0};
    Point(i + 2) = {-side * (pitch / 4 + r), 0, 0};
    Circle(i) = {i, centre, i + 1}; Circle(i + 1) = {i + 1, centre, i + 2};
  EndFor
EndFor
last = 2 * half_turns;
Line(1) = {2000, 1000}; Line(2) = {1000 + last, 2000 + last};
Curve Loop(1) = {1, 1000:1000 + last - 1, 2, 2000 + last - 1:2000:-1};
Plane Surface(1) = {1};
Disk(2) = {0, 0, 0, radius};
pole[] = BooleanDifference{ Surface{2}; Delete; }{ Surface{1}; Delete; };
Physical Surface("pole") = pole[];
Physical Curve("outline") = Abs(Boundary{ Surface{pole[]}; });
