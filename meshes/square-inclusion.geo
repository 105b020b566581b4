// A square with a square inclusion a third as wide, as a structured mesh of 18 n^2 triangles. Metres.
DefineConstant[ n = 10, width = 0.03 ];
For j In {0:3}
  For i In {0:3}
    Point(10 * j + i + 1) = {i * width / 3, j * width / 3, 0};
  EndFor
EndFor
For j In {0:3}
  For i In {0:2}
    Line(100 + 10 * j + i) = {10 * j + i + 1, 10 * j + i + 2};
    Line(200 + 10 * i + j) = {10 * i + j + 1, 10 * i + j + 11};
  EndFor
EndFor
For j In {0:2}
  For i In {0:2}
    Curve Loop(3 * j + i + 1) = {100 + 10 * j + i, 201 + 10 * j + i, -(110 + 10 * j + i), -(200 + 10 * j + i)};
    Plane Surface(3 * j + i + 1) = {3 * j + i + 1};
  EndFor
EndFor
Transfinite Curve{:} = n + 1; Transfinite Surface{:};
Physical Surface("inclusion") = {5};
Physical Surface("around") = {1:4, 6:9};
Physical Curve("outline") = {100:102, 130:132, 200:220:10, 203:223:10};
