// A rail -thickness < x < 0 under an air gap 0 < x < gap, over one pitch in y. The top of the gap carries a
// sheet over 0 < y < length. Metres.
DefineConstant[ thickness = 0.1, gap = 0.001, length = 0.1, pitch = 1 ];
xs[] = {-thickness, 0, gap};
ys[] = {-length, 0, length, pitch - length};
For i In {0:2}
  For j In {0:3}
    Point(10 * i + j + 1) = {xs[i], ys[j], 0};
  EndFor
  For j In {1:3}
    Line(10 * i + j) = {10 * i + j, 10 * i + j + 1};
  EndFor
EndFor
For i In {0:1}
  Line(100 + i) = {10 * i + 1, 10 * i + 11}; Line(110 + i) = {10 * i + 4, 10 * i + 14};
  Curve Loop(i + 1) = {100 + i, 10 * i + 11:10 * i + 13, -(110 + i), -(10 * i + 3):-(10 * i + 1)};
  Plane Surface(i + 1) = {i + 1};
EndFor
Physical Surface("rail") = {1};
Physical Surface("gap") = {2};
Physical Curve("back") = {1:3};
Physical Curve("sheet") = {22};
Physical Curve("iron") = {21, 23};
Physical Curve("start") = {100, 101};
Physical Curve("end") = {110, 111};
